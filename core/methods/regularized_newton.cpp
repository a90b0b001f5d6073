#include "methods/regularized_newton.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "methods/central_path.h"
#include "methods/courses.h"
#include "support/invariant.h"

namespace vilab {
namespace {

/// The factors on θ, which works as an inverse trust radius. It falls fast while the model predicts F well, since
/// quick convergence needs a small μ, and rises more gently, so that one hard step does not slow the next ones.
constexpr double thetaAfterWholeStep = 0.1;
constexpr double thetaAfterBacktracking = 3;
/// A subproblem that fails gives no step at all, and each further try costs a solve.
constexpr double thetaAfterFailure = 10;

}  // namespace

RegularizedNewton::RegularizedNewton(RunState& run, Model model)
    : SafeguardedMethod(run), keepsMonotone_(model == Model::MonotoneJacobian), exact_(run.problem.set, run.interrupt) {
    if (model == Model::Bfgs) {
        bfgs_.emplace(run.problem.size(), static_cast<Index>(run.options.memory),
                      budgetInBytes(run.options.memoryBudget));
        difference_.resize(run.problem.size());
    }
    if (run.options.rho > 0) {
        inexact_.emplace(run.problem.set, run.interrupt);
        e_.resize(run.problem.size());
    }
}

std::optional<Ending> RegularizedNewton::step(RunState& /*run*/) {
    prepareModel();
    return safeguardedStep();
}

std::optional<Ending> RegularizedNewton::safeguardedStep() {
    StepRecord& record = run_.record;
    if (!findTrialStep()) {
        return Ending{Status::Stalled, "the subproblem could not be solved, even with its matrix made definite"};
    }
    if (d_.isZero(0)) {
        return Ending{Status::Stalled, "the subproblem returned x itself"};
    }
    const bool zIsFinite = evaluateTrial(1);
    const bool hasUnitStep = bfgs_ || (run_.options.acceptBestResidual && !keepsMonotone_);
    if (hasUnitStep && passesUnitTest() && zIsFinite) {
        updateBfgs(trial_);
        acceptTrial(StepKind::Unit);
        scaleTheta(thetaAfterWholeStep);
        return std::nullopt;
    }
    if (passesHyperplaneTest(system(), zIsFinite)) {
        record.kind = StepKind::Hyperplane;
        scaleTheta(thetaAfterWholeStep);
    } else if (searchLine()) {
        record.kind = StepKind::LineSearch;
        if (record.backtracks > 0) {
            scaleTheta(thetaAfterBacktracking);
        }
    } else {
        record.kind = StepKind::Restore;
    }
    if (record.kind != StepKind::Restore && descendsToTrial(run_)) {
        acceptTrial(StepKind::Descent);
        return std::nullopt;
    }
    std::optional<Ending> ending = record.kind == StepKind::Restore ? restore() : correct();
    if (!ending) {
        updateBfgs(run_.options.secantAtIterate ? run_.next : trial_);
    }
    return ending;
}

LinearSystem& RegularizedNewton::system() {
    return bfgs_ ? bfgs_->system() : jacobian_;
}

void RegularizedNewton::prepareModel() {
    // Up to this order the few more factorisations from a fresh guess cost next to nothing.
    constexpr Index freshGuessUpTo = 32;

    const bool jacobianIsCurrent = hasJacobian_ && run_.problem.f->isAffine();
    if (!bfgs_ && !jacobianIsCurrent) {
        run_.differentiate(run_.current, jacobian_.jacobian());
        jacobian_.refresh();
        hasJacobian_ = true;
        // An indefinite subproblem may have several solutions. Where a fresh guess costs little, pivoting starts from
        // the bounds that x suggests, so that the step depends on x and not on the way there.
        if (d_.size() <= freshGuessUpTo && run_.problem.set.isBox()) {
            exact_.forgetActiveSet();
        }
    }
    if (run_.options.acceptBestResidual) {
        bestResidual_ = std::min(bestResidual_, run_.naturalResidual(run_.current));
    }
    showMatrix(system());
}

void RegularizedNewton::forgetHistory() {
    bestResidual_ = infinity;
    theta_ = 1;
    exact_.forgetActiveSet();
}

void RegularizedNewton::scaleTheta(double factor) {
    VILAB_ASSERT(factor > 0 && theta_ >= leastTheta && theta_ <= mostTheta);
    theta_ = std::clamp(theta_ * factor, leastTheta, mostTheta);
}

// Finds z in C with <φ(z), u − z> >= 0 for all u in C, where φ(z) = F(x) + (B + μI)(z − x).
bool RegularizedNewton::solveSubproblem(double mu) {
    StepRecord& record = run_.record;
    VILAB_ASSERT(record.k >= 1 && (bfgs_ || hasJacobian_));
    const Point& at = run_.current;
    record.mu = mu;
    system().setShift(mu);
    if (inexact_) {
        // ρₖ = ρ / ((k + 1) max(1, μ)) tends to 0 and keeps ρₖμ below 1. The record's k is already k + 1.
        rho_ = run_.options.rho / (record.k * std::max(1.0, mu));
        if (inexact_->solve(system(), at.x, at.f, rho_ * mu, d_, e_, record)) {
            return true;
        }
    }
    const int before = exact_.iterations();
    const bool solved = exact_.solve(system(), at.x, at.f, d_);
    record.innerIterations += exact_.iterations() - before;
    if (inexact_) {
        // The exact solution has e = 0, which meets both conditions.
        record.errorNormTest = atMost(0, rho_ * mu * d_.norm());
        record.errorProductTest = atMost(0, rho_ * mu * d_.squaredNorm());
    }
    rho_ = 0;
    return solved;
}

bool RegularizedNewton::findTrialStep() {
    const bool adaptive = run_.options.adaptiveRegularization;
    const double residual = adaptive ? run_.naturalResidual(run_.current) : run_.residual(run_.current);
    const double shift = keepsMonotone_ ? std::max(0.0, -smallestEigenvalue(jacobian_.jacobian(), d_.size())) : 0;
    run_.record.extraShift = shift;
    while (!solveSubproblem(shift + (adaptive ? theta_ * residual : residual))) {
        if (adaptive && theta_ < mostTheta) {
            scaleTheta(thetaAfterFailure);
            continue;
        }
        // Where F is not monotone, B + μI can be indefinite. Adding −λ, for the least eigenvalue λ of B's symmetric
        // part, mends that. The margin stands well above the rounding in λ, for a μ that is itself next to nothing.
        constexpr double relativeMargin = 1e-10;
        const double lowest = bfgs_ ? 0 : smallestEigenvalue(jacobian_.jacobian(), d_.size());
        run_.record.extraShift = std::max(0.0, -lowest) + relativeMargin * system().magnitude();
        run_.warn("A subproblem could not be solved as it stood, so μ was raised to make its matrix definite.");
        return solveSubproblem(run_.record.mu + run_.record.extraShift);
    }
    return true;
}

bool RegularizedNewton::takeTrialFromCentralPath() {
    VILAB_ASSERT(!bfgs_ && hasJacobian_);
    run_.record.mu = notANumber;
    run_.record.innerIterations += followCentralPath(run_, jacobian_, trial_);
    if (!run_.problem.set.contains(trial_.x)) {
        run_.projector.project(trial_.x, trial_.x);
    }
    showTrialAsZ();
    return run_.evaluate(trial_);
}

// f(z) <= γ f(x) for the merit f; or ‖R(z)‖² <= γ min ‖R(xⱼ)‖², over the run so far, for the natural residual R.
bool RegularizedNewton::passesUnitTest() {
    const double gamma = run_.options.gamma;
    Comparison& test = run_.record.unitTest;
    if (run_.options.acceptBestResidual) {
        test = squareAtMost(run_.naturalResidual(trial_), gamma, bestResidual_);
    } else {
        test = atMost(run_.merit(trial_), gamma * run_.merit(run_.current));
        test.passed = test.passed && std::isfinite(test.left);
    }
    return test.passed;
}

// The cautious update: only where tᵀs / sᵀs >= hμʳ, which keeps B positive definite.
void RegularizedNewton::updateBfgs(const Point& end) {
    if (!bfgs_) {
        return;
    }
    StepRecord& record = run_.record;
    Vector& s = work_;
    Vector& t = difference_;
    s = end.x - run_.current.x;
    t = end.f - run_.current.f;
    record.curvatureTest = atLeast(t.dot(s) / s.squaredNorm(), run_.options.h * std::pow(record.mu, run_.options.r));
    const bool wasLimited = bfgs_->imposedMemory().has_value();
    record.matrixUpdated =
        record.curvatureTest.passed && std::isfinite(record.curvatureTest.left) && bfgs_->update(s, t, run_.interrupt);
    if (const auto memory = bfgs_->imposedMemory(); memory && !wasLimited) {
        run_.warn(
            fmt::format("From step {} on, BFGS keeps only its last {} pairs: more would pass memory_budget = {} MB.",
                        record.k, *memory, run_.options.memoryBudget));
    }
}

std::unique_ptr<Method> makeIrqn(RunState& run) {
    return std::make_unique<RegularizedNewton>(run, RegularizedNewton::Model::Bfgs);
}

std::unique_ptr<Method> makeCautiousCourse(RunState& run) {
    return std::make_unique<RegularizedNewton>(run, RegularizedNewton::Model::MonotoneJacobian);
}

std::unique_ptr<Method> makeInm(RunState& run) {
    return std::make_unique<RegularizedNewton>(run, RegularizedNewton::Model::Jacobian);
}

}  // namespace vilab
