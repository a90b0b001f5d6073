#include "methods/messages.h"

#include <fmt/format.h>

#include <cmath>

#include "support/text.h"

namespace vilab {
namespace {

std::string_view residualName(const RunState& run) {
    return run.settings.stop == StopRule::Paper ? "paper's residual" : "natural residual";
}

std::string nonFiniteComponent(const Point& point) {
    for (Index i = 0; i < point.f.size(); ++i) {
        if (!std::isfinite(point.f[i])) {
            return fmt::format("component {} of F is {}", i + 1, std::isnan(point.f[i]) ? "undefined" : "infinite");
        }
    }
    return "F is too large to compute with";
}

std::string adviseOnStall(RunState& run) {
    if (std::isnan(run.stoppingResidual(run.current))) {
        return "A constraint may not be smooth there, as at the tip of a cone, or the constraints may only just touch.";
    }
    const double scale = run.current.x.lpNorm<Eigen::Infinity>() + run.current.f.lpNorm<Eigen::Infinity>();
    if (run.stoppingResidual(run.current) < 1e-13 * scale) {
        return "That is as far as rounding allows at this scale: try a larger tolerance, or rescale the problem.";
    }
    return run.method.adviceOnStall;
}

std::string describeLimit(RunState& run, int steps, const ProgressWatch* watch) {
    if (watch == nullptr || steps < 10) {
        return "Allow more steps to go on.";
    }
    const auto [factor, span] = watch->recentProgress(steps);
    if (factor >= 2) {
        return fmt::format("It fell by a factor of {:.3g} in the last {} steps, so more steps may do.", factor, span);
    }
    // A fall by a fifth.
    constexpr double leastFactorOfProgress = 1.25;
    return fmt::format("Progress {}: the best residual fell by {:.2g}% in the last {} steps. {}",
                       factor >= leastFactorOfProgress ? "was slow" : "had stalled", 100 * (1 - 1 / factor), span,
                       adviseOnStall(run));
}

}  // namespace

std::string describeEnding(RunState& run, const Ending& ending, int steps, const ProgressWatch* watch) {
    const std::string after = counted(steps, "step");
    const double residual = run.stoppingResidual(run.current);
    if (ending.status == Status::Converged) {
        return fmt::format("Converged in {}: the {} {:.3g} is below the tolerance {:.3g}.", after, residualName(run),
                           residual, run.settings.tolerance);
    }
    const std::string numbers = fmt::format("The {} is {:.3g}, against a tolerance of {:.3g}.", residualName(run),
                                            residual, run.settings.tolerance);
    std::string text;
    switch (ending.status) {
        case Status::StepLimit:
            text = fmt::format("Reached the limit of {}. {} {}", after, numbers, describeLimit(run, steps, watch));
            break;
        case Status::TimeLimit:
            text = fmt::format("Reached the time limit of {:g} s after {}. {}", run.settings.timeLimit, after, numbers);
            break;
        case Status::Stalled:
            text = fmt::format("Stalled after {}: {}. {} {}", after, ending.cause, numbers, adviseOnStall(run));
            break;
        case Status::Diverged:
            text = fmt::format("Diverged after {}: {}. {} {}", after, ending.cause, numbers,
                               run.method.adviceOnDivergence);
            break;
        case Status::NotFinite:
            text = fmt::format("Stopped after {}: {} {}. Try another start, or bounds that keep x where F is defined.",
                               after, nonFiniteComponent(watch != nullptr ? run.next : run.current), ending.cause);
            break;
        case Status::NoSolution: return fmt::format("{} {}", ending.cause, numbers);
        default: return fmt::format("Cancelled after {}. {}", after, numbers);
    }
    if (run.violation) {
        text += fmt::format(
            " F is not monotone along this run: <F(y) − F(x), y − x> = {:.3g} for iterates {} and {}, so convergence "
            "is not guaranteed.",
            run.violation->product, run.violation->step - 1, run.violation->step);
    }
    return text;
}

std::string describeEscapeDirection(const Vector& direction) {
    return fmt::format(
        "There is no solution: C is unbounded in the direction u = {}, and <F(x), u> < 0 at every x in C.",
        pointText(direction, 12, 4));
}

void warnAboutResult(RunState& run, const Result& result) {
    if (result.converged() && result.naturalResidual > 5 * run.settings.tolerance) {
        run.warn(fmt::format(
            "The paper's residual passes, but the natural residual is {:.3g}, {:.3g} times the tolerance: x may be far "
            "from a solution. Use the natural stopping rule to be sure.",
            result.naturalResidual, result.naturalResidual / run.settings.tolerance));
    }
}

}  // namespace vilab
