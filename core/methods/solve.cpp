#include "vilab/solve.h"

#include <fmt/format.h>

#include <cmath>
#include <stdexcept>
#include <utility>

#include "methods/driver.h"
#include "methods/messages.h"
#include "methods/registry.h"
#include "methods/trusted_solutions.h"
#include "problem/player_check.h"
#include "problem/solvability.h"

namespace vilab {
namespace {

void requireUsable(const Problem& problem, const Vector& start) {
    if (!problem.f || problem.f->size() != problem.size()) {
        throw InputError(
            fmt::format("F has {} components, but the set has {}", problem.f ? problem.f->size() : 0, problem.size()));
    }
    if (start.size() != problem.size()) {
        throw InputError(fmt::format("the start has {} components, but n is {}", start.size(), problem.size()));
    }
    if (!start.allFinite()) {
        throw InputError("the start has a component that is not finite");
    }
}

/// The loop that all methods share.
class Driver {
public:
    Driver(const Problem& problem, const MethodDescriptor& method, const Settings& settings, const Control& control,
           TrustedSolutions* trusted, double secondsLeft = infinity)
        : run_(problem, method, settings, control), control_(control) {
        run_.trusted = trusted;
        // Now, so that no step has to allocate.
        for (const StepKindSpec& spec : method.stepKinds) {
            if (static_cast<std::size_t>(spec.kind) >= stepKindCount) {
                result_.ownStepCounts[spec.kind] = 0;
            }
        }
        if (secondsLeft < infinity) {
            run_.interrupt.endWithin(secondsLeft);
        }
    }

    Result solve(const Vector& start) {
        Ending ending{Status::NotFinite, "at the start"};
        bool finite = false;
        try {
            method_ = run_.method.make(run_);
            finite = begin(start);
        } catch (const Interrupted& interrupted) {
            // The search for a first point is unfinished, so all that is known is the start as it was given.
            run_.current.assign(start, Vector::Constant(start.size(), notANumber));
            hasPoint_ = false;
            ending = {interrupted.status, ""};
        }
        report();
        if (finite) {
            run_.start = run_.current.x;
            try {
                if (!run_.knownResidual()) {
                    // An interruption has kept it from being computed.
                    run_.interrupt.check();
                }
                watch_.emplace(run_);
                ending = iterate();
            } catch (const Interrupted& interrupted) {
                ending = {interrupted.status, ""};
            }
        }
        return finish(std::move(ending));
    }

private:
    bool begin(const Vector& start) {
        Point& point = run_.current;
        point.x = start;
        if (!run_.options.projectStart && run_.evaluate(point)) {
            return true;
        }
        point.x = run_.projectStart(start);
        if (!run_.options.projectStart && point.x != start) {
            run_.warn("F is not finite at the start, so the start was projected on C.");
        }
        if (run_.evaluate(point)) {
            return true;
        }
        const bool moved = method_->findFiniteStart(run_);
        if (moved) {
            run_.warn("F is not finite at the start, so the run began at a nearby point of C where it is.");
        }
        return moved;
    }

    Ending iterate() {
        std::optional<Ending> reasonToEnd;
        while (!run_.passes() || (result_.steps < run_.settings.maxSteps && method_->goesOn(run_))) {
            if (!std::isfinite(run_.stoppingResidual(run_.current))) {
                return {Status::Stalled, "the projection on C, which the residual needs, could not be computed"};
            }
            if (result_.steps == run_.settings.maxSteps) {
                return {Status::StepLimit, ""};
            }
            // A run on a problem with no solution should not use up its whole allowance.
            constexpr int suspiciouslyLong = 50;
            if ((reasonToEnd || result_.steps == suspiciouslyLong) && run_.settings.stop != StopRule::Paper &&
                disprove()) {
                return {Status::NoSolution, ""};
            }
            if (reasonToEnd && !method_->changeCourse()) {
                return *reasonToEnd;
            }
            run_.interrupt.check();
            run_.record = {.k = result_.steps + 1};
            run_.geometry = {};
            if (auto ending = method_->step(run_)) {
                return *ending;
            }
            // A step counts once its residual is known, so that a run which is stopped here still has one to give.
            run_.stoppingResidual(run_.next);
            std::swap(run_.current, run_.next);
            run_.record.stepLength = (run_.current.x - run_.next.x).norm();
            count(run_.record.kind);
            reasonToEnd = watch_->afterStep(run_);
            report();
        }
        return {Status::Converged, ""};
    }

    void count(StepKind kind) {
        ++result_.steps;
        const auto position = static_cast<std::size_t>(kind);
        int& ofKind = position < stepKindCount ? result_.stepCounts.at(position) : result_.ownStepCounts[kind];
        if (++ofKind == 1) {
            // This refuses a kind that the descriptor does not list.
            static_cast<void>(run_.method.stepKind(kind));
        }
    }

    /// Into a record or a result. What an interruption has left unknown is NaN.
    template <typename Measures>
    void writeMeasures(Measures& measures) {
        if (hasPoint_) {
            run_.measureCurrent();
        }
        const Point& point = run_.current;
        measures.residual = point.residual.value_or(notANumber);
        measures.merit = point.residual ? point.merit : notANumber;
        measures.naturalResidual = point.naturalResidual.value_or(notANumber);
    }

    void report() {
        if (!run_.observed) {
            return;
        }
        StepRecord& record = run_.record;
        writeMeasures(record);
        record.fEvaluations = run_.fEvaluations;
        record.jacobianEvaluations = run_.jacobianEvaluations;
        record.seconds = run_.interrupt.seconds();
        const auto& [z, y, v, xHat, b, lines] = run_.geometry;
        control_.observer({record, run_.current.x, z, y, v, xHat, b, lines});
        run_.interrupt.refund(run_.interrupt.seconds() - record.seconds);
    }

    /// Looks, once, for a proof that there is no solution. An interruption ends the search, and finds none.
    bool disprove() {
        if (!std::exchange(searchedForProof_, true)) {
            try {
                escapeDirection_ = findEscapeDirection(run_.problem, run_.interrupt);
            } catch (const Interrupted&) {
                return false;
            }
        }
        return escapeDirection_.has_value();
    }

    /// A run that is interrupted here keeps its status, and has no estimate.
    void assess() {
        method_.reset();  // for its memory
        try {
            const Accuracy& accuracy = run_.accuracy();
            result_.errorEstimate = accuracy.distance;
            result_.doubt = accuracy.doubt();
            if (run_.trusted != nullptr) {
                run_.trusted->offer(accuracy);
            }
        } catch (const Interrupted&) {
            result_.doubt =
                "The run was stopped before x could be checked: a small residual alone does not show that "
                "a solution is near.";
        }
    }

    void warnAboutPlayers() {
        try {
            for (const std::string& warning : checkPlayers(run_.problem, run_.current.x, result_.errorEstimate,
                                                           run_.settings.tolerance, run_.interrupt)) {
                run_.warn(warning);
            }
        } catch (const Interrupted&) {
            run_.warn("The run was stopped before the players' objectives could be checked at x.");
        } catch (const InputError& error) {
            run_.warn("The players' objectives could not be checked at x: " + error.cause());
        }
    }

    Result finish(Ending ending) {
        writeMeasures(result_);
        // A method that went on from a point which had passed may end at another such.
        if (watch_ && run_.knownResidual().value_or(infinity) < run_.settings.tolerance) {
            ending = {Status::Converged, ""};
        } else if (ending.status == Status::Converged) {
            throw std::logic_error("a method called a point converged whose residual has not passed");
        }
        const bool failed = ending.status == Status::Stalled || ending.status == Status::Diverged ||
                            ending.status == Status::NoSolution ||
                            (ending.status == Status::StepLimit && result_.steps > 0);
        if (failed && disprove() && escapeDirection_) {
            const std::string proof = describeEscapeDirection(*escapeDirection_);
            if (run_.settings.stop == StopRule::Paper) {
                run_.warn(proof);
            } else {
                ending = {Status::NoSolution, proof};
            }
        }
        result_.status = ending.status;
        result_.seconds = run_.interrupt.seconds();
        if (result_.converged()) {
            assess();
        }
        // The studies that share solutions between their runs keep no warnings.
        if (result_.converged() && run_.trusted == nullptr) {
            warnAboutPlayers();
        }
        result_.message = describeEnding(run_, ending, result_, watch_ ? &*watch_ : nullptr);
        warnAboutResult(run_, result_);
        result_.warnings = std::move(run_.warnings);
        result_.x = std::move(run_.current.x);
        result_.f = std::move(run_.current.f);
        result_.fEvaluations = run_.fEvaluations;
        result_.jacobianEvaluations = run_.jacobianEvaluations;
        return std::move(result_);
    }

    RunState run_;
    const Control& control_;
    std::unique_ptr<Method> method_;
    std::optional<ProgressWatch> watch_;
    bool hasPoint_ = true;
    bool searchedForProof_ = false;
    std::optional<Vector> escapeDirection_;
    Result result_;
};

}  // namespace

Result solve(const Problem& problem, const Vector& start, const MethodDescriptor& method, const Settings& settings,
             const Control& control, TrustedSolutions* trusted) {
    requireUsable(problem, start);
    return Driver(problem, method, settings, control, trusted).solve(start);
}

Result solveWithin(double secondsLeft, const Problem& problem, const Vector& start, const MethodDescriptor& method,
                   const Settings& settings, const Control& control) {
    requireUsable(problem, start);
    return Driver(problem, method, settings, control, nullptr, secondsLeft).solve(start);
}

Result solve(const Problem& problem, const Vector& start, const Settings& settings, const Control& control) {
    return solve(problem, start, *findMethod(settings.method), settings, control);
}

}  // namespace vilab
