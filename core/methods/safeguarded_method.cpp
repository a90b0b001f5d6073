#include "methods/safeguarded_method.h"

#include <fmt/format.h>

#include <cmath>

#include "methods/correction.h"
#include "support/invariant.h"
#include "support/tolerances.h"

namespace vilab {

SafeguardedMethod::SafeguardedMethod(RunState& run)
    : run_(run), trial_(run.problem.size()), d_(run.problem.size()), v_(run.problem.size()), work_(run.problem.size()) {
    if (run.observed) {
        xHat_.resize(run.problem.size());
    }
}

void SafeguardedMethod::showMatrix(LinearSystem& m) {
    // StepView promises B up to this order. A larger one is too much to keep for every step, or to read.
    constexpr Index observedMatrixUpTo = 10;
    if (run_.observed && d_.size() <= observedMatrixUpTo) {
        b_.resize(d_.size(), d_.size());
        m.setShift(0);
        m.copyTo(b_);
        run_.geometry.b = &b_;
    }
}

void SafeguardedMethod::showTrialAsZ() {
    if (run_.observed) {
        z_ = trial_.x;
        run_.geometry.z = &z_;
    }
}

bool SafeguardedMethod::evaluateTrial(double fraction) {
    VILAB_ASSERT(fraction >= 0 && fraction <= 1);
    run_.interrupt.check();
    if (fraction == 1) {
        addStep(run_.problem.set, run_.current.x, d_, trial_.x);
        showTrialAsZ();
    } else {
        trial_.x = run_.current.x + fraction * d_;
    }
    return run_.evaluate(trial_);
}

void SafeguardedMethod::acceptTrial(StepKind kind) {
    run_.record.kind = kind;
    std::swap(run_.next, trial_);
    run_.geometry.y = &run_.current.x;  // where the driver will have put the accepted point
}

// With y = z − e and v = F(y) − φ(z) + e, the test is ‖v + μ(y − x)‖ <= ημ‖y − x‖. It says that y nearly solves the
// proximal problem, and gives <v, x − y> >= (1 − η)μ‖y − x‖², so the hyperplane through y has x on its positive side.
bool SafeguardedMethod::passesHyperplaneTest(LinearSystem& m, bool zIsFinite) {
    VILAB_ASSERT(e_.size() > 0 || rho_ == 0);
    const double mu = run_.record.mu;
    bool finite = zIsFinite;
    m.multiply(d_, v_);
    work_ = d_;
    if (rho_ > 0) {
        trial_.x -= e_;
        finite = run_.evaluate(trial_);
        work_ -= e_;
        v_ -= e_;
    }
    // So far v_ = (B + μI)(z − x) − e, which is φ(z) − e − F(x); and work_ = y − x.
    v_ = trial_.f - (run_.current.f + v_);
    Comparison& test = run_.record.hyperplaneTest;
    test = atMost((v_ + mu * work_).norm(), run_.options.eta * mu * work_.norm());
    test.passed = test.passed && finite && std::isfinite(test.left);
    return test.passed;
}

// The least m for which y = x + βᵐ(z − x) has <F(y), x − z> >= λ(1 − ρₖ)μ‖z − x‖². Then v = F(y).
bool SafeguardedMethod::searchLine(int mostTrials) {
    StepRecord& record = run_.record;
    VILAB_ASSERT(record.backtracks == 0);
    const double demanded = run_.options.lambda * (1 - rho_) * record.mu * d_.squaredNorm();
    record.stepSize = 1;
    for (; record.backtracks < mostTrials; ++record.backtracks, record.stepSize *= run_.options.beta) {
        // After an exact solve the trial point is still z.
        const bool alreadyEvaluated = record.backtracks == 0 && rho_ == 0;
        const bool finite = alreadyEvaluated ? trial_.f.allFinite() : evaluateTrial(record.stepSize);
        record.lineSearchTest = atLeast(finite ? -trial_.f.dot(d_) : notANumber, demanded);
        if (record.lineSearchTest.passed) {
            v_ = trial_.f;
            return true;
        }
    }
    return false;
}

// x̂ = x − t v with t = <v, x − y> / ‖v‖², and x⁺ = P(x̂). For monotone F every solution x* has <v, x* − y> <= 0,
// so neither projection moves away from it: ‖x⁺ − x*‖² <= ‖x − x*‖² − ‖x̂ − x‖².
std::optional<Ending> SafeguardedMethod::correct(double farthest) {
    VILAB_ASSERT(run_.record.hyperplaneTest.passed || run_.record.lineSearchTest.passed);
    const Vector& x = run_.current.x;
    run_.geometry.y = &trial_.x;
    run_.geometry.v = &v_;
    const double largest = v_.lpNorm<Eigen::Infinity>();
    if (largest == 0) {
        // y solves the problem.
        run_.next = trial_;
        return std::nullopt;
    }
    // The hyperplane does not depend on the length of v, whose square may overflow or underflow.
    if (largest > 1 / tinyScale || largest < tinyScale) {
        v_ /= largest;
    }
    const double gap = v_.dot(x - trial_.x);
    double t = gap / v_.squaredNorm();
    if (run_.observed) {
        xHat_ = x - t * v_;
        run_.geometry.xHat = &xHat_;
    }
    if (run_.options.correctOnIntersection && !run_.problem.set.isWhole()) {
        const double onIntersection = projectOnIntersection(run_.projector, x, v_, gap, work_);
        if (work_.norm() > farthest) {
            run_.projector.displacement(x, v_, t, work_);
        } else {
            t = onIntersection;
        }
    } else {
        run_.projector.displacement(x, v_, t, work_);
    }
    // Where F is undefined at the new point, a shorter step towards the hyperplane still nears the solutions.
    // The halvings outnumber the 53 bits of a double, so the last step is below the rounding of the first.
    constexpr int mostHalvings = 60;
    for (int halving = 0; halving < mostHalvings; ++halving) {
        addStep(run_.problem.set, x, work_, run_.next.x);
        if (run_.evaluate(run_.next)) {
            return std::nullopt;
        }
        t /= 2;
        run_.projector.displacement(x, v_, t, work_);
    }
    return Ending{Status::NotFinite, "however short the step is made"};
}

std::optional<Ending> SafeguardedMethod::restore() {
    if (run_.problem.set.contains(run_.current.x)) {
        return Ending{Status::Stalled, fmt::format("the line search failed in {} backtracks", mostBacktracks)};
    }
    run_.projector.project(run_.current.x, run_.next.x);
    evaluateTrial(1);  // step 7 takes y = z
    run_.geometry.y = &trial_.x;
    if (!run_.evaluate(run_.next)) {
        return Ending{Status::NotFinite, "at the projection of x on C"};
    }
    return std::nullopt;
}

}  // namespace vilab
