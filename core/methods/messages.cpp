#include "methods/messages.h"

#include <fmt/format.h>

#include <cmath>

#include "support/text.h"

namespace vilab {
namespace {

std::string_view residualName(const RunState& run) {
    return run.settings.stop == StopRule::Paper ? "paper's residual" : "natural residual";
}

std::string nonFiniteComponent(const Problem& problem, const Point& point) {
    for (Index i = 0; i < point.f.size(); ++i) {
        if (!std::isfinite(point.f[i])) {
            const char* fault = std::isnan(point.f[i]) ? "undefined" : "infinite";
            return problem.model ? fmt::format("the condition of {} is {}", problem.variableName(i), fault)
                                 : fmt::format("component {} of F is {}", i + 1, fault);
        }
    }
    return "F is too large to compute with";
}

/// " Try the hybrid method.", or nothing.
std::string adviseRemedy(const RunState& run) {
    return run.method.remedy.empty() ? "" : fmt::format(" Try the {} method.", run.method.remedy);
}

std::string adviseOnStall(RunState& run, const Ending& ending) {
    if (std::isnan(run.stoppingResidual(run.current))) {
        return run.problem.set.curved().empty()
                   ? "The constraints may nearly depend on each other, or leave no room between them."
                   : "A constraint may not be smooth there, or the constraints may only just touch.";
    }
    // A run that has strayed far also has a residual that is small beside x, so the start must be of that size too.
    const double size = std::min(run.current.x.lpNorm<Eigen::Infinity>(), 1e3 * (1 + run.start.norm()));
    if (ending.byRounding ||
        run.stoppingResidual(run.current) < 1e-13 * (size + run.current.f.lpNorm<Eigen::Infinity>())) {
        return "That is as far as rounding allows at this scale: try a larger tolerance, or rescale the problem.";
    }
    return run.method.adviceOnStall + adviseRemedy(run);
}

/// How many more steps the tolerance would take, if the residual is falling at a steady rate or faster.
std::optional<double> stepsToGo(RunState& run, int steps, const ProgressWatch& watch) {
    // Under a decay like 1/k, the last quarter of a run has 0.7 of the rate of the quarter before it.
    constexpr double steadyShare = 0.85;
    // A run may be this far above its best and still be on its way.
    constexpr double mostRebound = 10;
    // A rate says little of a span that is many times as long as the run.
    constexpr double longestForecast = 10;
    const auto rate = [](ProgressWatch::Mark from, ProgressWatch::Mark to) {
        return std::log(from.best / to.best) / (to.k - from.k);
    };
    const ProgressWatch::Mark now{steps, watch.best()};
    const ProgressWatch::Mark late = watch.markAt(steps - steps / 4);
    const double latest = rate(late, now);
    const bool steady = latest > 0 && latest >= steadyShare * rate(watch.markAt(steps / 2), late) &&
                        2 * rate(watch.markAt(steps - steps / 8), now) >= latest;
    const double residual = run.stoppingResidual(run.current);
    const double needed = std::ceil(std::log(residual / run.settings.tolerance) / latest);
    if (steady && residual <= mostRebound * now.best && needed <= longestForecast * steps) {
        return needed;
    }
    return std::nullopt;
}

std::string describeLimit(RunState& run, const Ending& ending, int steps, const ProgressWatch* watch) {
    constexpr int fewestForATrend = 10;
    if (watch == nullptr || steps < fewestForATrend) {
        return "That is too few to show a trend: allow more." + adviseRemedy(run);
    }
    const auto [k, best] = watch->markAt(steps - steps / 4);
    const double factor = best / watch->best();
    const std::string fall =
        factor >= 2 ? fmt::format("by a factor of {:.3g}", factor) : fmt::format("by {:.2g}%", 100 * (1 - 1 / factor));
    if (const auto needed = stepsToGo(run, steps, *watch)) {
        return fmt::format("It fell steadily, {} in the last {} steps, so more steps may do: about {} at that rate.{}",
                           fall, steps - k, *needed, adviseRemedy(run));
    }
    // A fall by a fifth.
    constexpr double leastFactorOfProgress = 1.25;
    return fmt::format("Progress {}: the best residual fell {} in the last {} steps. {}",
                       factor >= leastFactorOfProgress ? "was slow or uneven" : "had stalled", fall, steps - k,
                       adviseOnStall(run, ending));
}

}  // namespace

std::string describeEnding(RunState& run, const Ending& ending, const Result& result, const ProgressWatch* watch) {
    const std::string after = counted(result.steps, "step");
    const std::optional<double> known = run.knownResidual();
    const double residual = known.value_or(notANumber);
    if (ending.status == Status::Converged) {
        return fmt::format("Converged in {}{}: the {} {:.3g} is below the tolerance {:.3g}.{}", after,
                           result.solved() ? "" : ", but in doubt", residualName(run), residual, run.settings.tolerance,
                           result.solved() ? "" : " " + result.doubt + adviseRemedy(run));
    }
    const std::string numbers = known ? fmt::format("The {} is {:.3g}, against a tolerance of {:.3g}.",
                                                    residualName(run), residual, run.settings.tolerance)
                                      : fmt::format("The {} had not been computed yet.", residualName(run));
    std::string text;
    switch (ending.status) {
        case Status::StepLimit:
            text = fmt::format("Reached the limit of {}. {} {}", after, numbers,
                               describeLimit(run, ending, result.steps, watch));
            break;
        case Status::TimeLimit:
            text = fmt::format("Reached the time limit of {:g} s after {}. {}{}", run.settings.timeLimit, after,
                               numbers, known ? adviseRemedy(run) : "");
            break;
        case Status::Stalled:
            text = fmt::format("Stalled after {}: {}. {} {}", after, ending.cause, numbers, adviseOnStall(run, ending));
            break;
        case Status::Diverged:
            text = fmt::format("Diverged after {}: {}. {} {}", after, ending.cause, numbers,
                               run.method.adviceOnDivergence + adviseRemedy(run));
            break;
        case Status::NotFinite:
            if (ending.byMethod) {
                text = fmt::format("Stopped after {}: {}. {}{}", after, ending.cause, numbers, adviseRemedy(run));
                break;
            }
            text =
                fmt::format("Stopped after {}: {} {}. Try another start, or bounds that keep x where F is defined.{}",
                            after, nonFiniteComponent(run.problem, watch != nullptr ? run.next : run.current),
                            ending.cause, adviseRemedy(run));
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
