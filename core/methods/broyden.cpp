// The paper's safeguard around a monotone secant model. docs/broyden.md has the step and the argument for it.
#include "methods/broyden.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "linalg/secant_matrix.h"
#include "methods/safeguarded_method.h"
#include "support/text.h"
#include "support/tolerances.h"

namespace vilab {
namespace {

class Broyden final : public SafeguardedMethod {
public:
    explicit Broyden(RunState& run)
        : SafeguardedMethod(run),
          model_(run.problem.size(), static_cast<Index>(run.options.memory), budgetInBytes(run.options.memoryBudget)),
          exact_(run.problem.set, run.interrupt),
          patience_(static_cast<int>(run.options.own.at(patienceOption))),
          s_(run.problem.size()),
          t_(run.problem.size()) {}

    std::optional<Ending> step(RunState& run) override {
        bestResidual_ = std::min(bestResidual_, run.naturalResidual(run.current));
        if (!findTrialStep()) {
            return Ending{Status::Stalled, "the subproblem could not be solved, or returned x itself"};
        }
        std::optional<Ending> ending = useTrialStep();
        stepsWaited_ = run.record.kind == learningStep ? stepsWaited_ + 1 : 0;
        return ending;
    }

private:
    /// In μ = θ · natural residual, 1/θ is about the longest step. The guarantee needs only that θ has some range;
    /// this one leaves room for variables in any sensible units.
    static constexpr double leastTheta = 1e-12;
    static constexpr double mostTheta = 1e12;
    /// θ falls fast while the model predicts F well, since quick convergence needs a small μ, and more slowly if only
    /// the direction of the step was good. It rises gently, so that one hard step does not slow the next ones.
    static constexpr double afterGoodModel = 0.1;
    static constexpr double afterGoodDirection = 0.3;
    static constexpr double afterShortMove = 3;
    /// Where F bends strongly, B learns nothing of use from a z that is far away, so the next z is sought nearer.
    static constexpr double afterLearning = 2;
    /// A hyperplane that moves x by less than this share of ‖z − x‖ lies nearly along the step. A larger μ turns it.
    static constexpr double shortMove = 0.3;
    /// A subproblem that fails gives no step at all, and each further try costs a solve.
    static constexpr double afterFailure = 100;
    /// Where F has grown by more than this factor, as an exponential does, its slope says nothing about F near x.
    static constexpr double mostGrowthOfF = 1e3;
    /// Rounding can leave C and the half-space no common point, and the search for one then runs off. A move of this
    /// many times ‖z − x‖ is taken for that. The paper's correction, which replaces it, has the same guarantee.
    static constexpr double farthestCorrection = 1e6;

    void scaleTheta(double factor) { theta_ = std::clamp(theta_ * factor, leastTheta, mostTheta); }

    // B + μI is definite, so only rounding can keep the subproblem from a solution. The plainest B then takes over.
    bool findTrialStep() {
        if (solveSubproblem()) {
            return true;
        }
        scaleTheta(afterFailure);
        if (solveSubproblem()) {
            return true;
        }
        model_.forget();
        while (!solveSubproblem()) {
            if (theta_ == mostTheta) {
                return false;
            }
            scaleTheta(afterFailure);
        }
        return true;
    }

    bool solveSubproblem() {
        StepRecord& record = run_.record;
        LinearSystem& system = model_.system();
        showMatrix(system);
        record.mu = theta_ * run_.naturalResidual(run_.current);
        system.setShift(record.mu + model_.safeShift());
        const int before = exact_.iterations();
        const bool solved = exact_.solve(system, run_.current.x, run_.current.f, d_);
        record.innerIterations += exact_.iterations() - before;
        return solved && !d_.isZero(0);
    }

    std::optional<Ending> useTrialStep() {
        StepRecord& record = run_.record;
        const bool zIsFinite = evaluateTrial(1);
        record.unitTest =
            squareAtMost(zIsFinite ? run_.naturalResidual(trial_) : infinity, run_.options.gamma, bestResidual_);
        if (record.unitTest.passed) {
            learnFrom(trial_);
            acceptTrial(StepKind::Unit);
            scaleTheta(afterGoodModel);
            return std::nullopt;
        }
        const bool isInstructive = zIsFinite && trial_.f.stableNorm() <= mostGrowthOfF * run_.current.f.stableNorm();
        const bool mayWait = isInstructive && stepsWaited_ < patience_;
        if (passesHyperplaneTest(model_.system(), zIsFinite)) {
            record.kind = StepKind::Hyperplane;
        } else if (searchLine(mayWait ? 1 : mostBacktracks)) {
            record.kind = StepKind::LineSearch;
        } else {
            return goOnWithoutHyperplane(mayWait);
        }
        learnFrom(trial_);
        std::optional<Ending> ending = correct(farthestCorrection * d_.norm());
        if (!ending) {
            learnFrom(run_.next);
            scaleTheta(factorAfterHyperplane());
        }
        return ending;
    }

    [[nodiscard]] double factorAfterHyperplane() const {
        if (run_.record.kind == StepKind::Hyperplane) {
            return afterGoodModel;
        }
        const bool movedFar = (run_.next.x - run_.current.x).norm() >= shortMove * d_.norm();
        return run_.record.backtracks == 0 && movedFar ? afterGoodDirection : afterShortMove;
    }

    std::optional<Ending> goOnWithoutHyperplane(bool mayWait) {
        StepRecord& record = run_.record;
        record.stepSize = notANumber;
        if (mayWait) {
            learnFrom(trial_);
        } else if (stepsWaited_ >= patience_ || !run_.problem.set.contains(run_.current.x)) {
            record.kind = StepKind::Restore;
            return restore();
        }
        if (!record.matrixUpdated) {
            // The same B would only propose the same z.
            model_.forget();
        }
        scaleTheta(mayWait ? afterLearning : afterFailure);
        record.kind = learningStep;
        run_.next = run_.current;
        return std::nullopt;
    }

    /// The pair s = end − x, t = F(end) − F(x).
    void learnFrom(const Point& end) {
        const Point& from = run_.current;
        s_ = end.x - from.x;
        t_ = end.f - from.f;
        // Over a step within the rounding of x, t is rounding too.
        if ((s_.array().abs() <= roundingNoise * from.x.array().abs()).all()) {
            return;
        }
        if (model_.update(s_, t_, run_.interrupt)) {
            run_.record.matrixUpdated = true;
        }
        if (const auto memory = model_.imposedMemory(); memory && !std::exchange(warnedOfMemory_, true)) {
            run_.warn(
                fmt::format("From step {} on, B is cut back to its last {}: more would pass memory_budget = {} MB.",
                            run_.record.k, counted(*memory, "step"), run_.options.memoryBudget));
        }
    }

    SecantMatrix model_;
    ExactSolver exact_;
    int patience_;
    /// The learning steps since x last moved.
    int stepsWaited_ = 0;
    double theta_ = 1;
    double bestResidual_ = infinity;
    bool warnedOfMemory_ = false;
    Vector s_;
    Vector t_;
};

}  // namespace

std::unique_ptr<Method> makeBroyden(RunState& run) {
    return std::make_unique<Broyden>(run);
}

}  // namespace vilab
