#include "subproblem/conic_newton.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "subproblem/box_vi.h"
#include "support/tolerances.h"

namespace vilab {

ConicNewton::ConicNewton(ConicProblem& problem)
    : problem_(problem),
      weights_(problem.zeroWeights()),
      tight_(problem.rows()),
      force_(problem.size()),
      mismatch_(problem.rows()),
      scratch_(problem.rows()),
      step_(problem.zeroPoint()),
      trial_(step_),
      best_(step_) {}

// For v = y − σ s = (t, w), P(v) is v inside the cone, 0 inside its polar, and otherwise ½(t + ‖w‖)(1, w/‖w‖).
// An eigenvalue p of its derivative gives the weight σ p/(1 − p).
void ConicNewton::evaluateCone(std::size_t k, const Vector& y) {
    const Index first = problem_.cones()[k].first;
    const Index end = first + problem_.cones()[k].size;
    const double rigid = tuning_.stiffness / tuning_.softness;
    Vector& u = weights_.entries;
    const double t = y[first] - mismatch_[first];
    double squares = 0;
    for (Index i = first + 1; i < end; ++i) {
        u[i] = y[i] - mismatch_[i];
        squares += u[i] * u[i];
    }
    const double length = std::sqrt(squares);
    const bool isSlack = length <= -t;
    const bool isAtTip = !isSlack && length <= t;
    const double height = isSlack ? 0 : (t + length) / 2;
    for (Index i = first; i < end; ++i) {
        u[i] = i == first ? 1 : (isSlack || isAtTip ? 0 : u[i] / length);
        mismatch_[i] = isAtTip ? mismatch_[i] : y[i] - height * u[i];
        tight_[i] = isAtTip;
    }
    if (isSlack) {
        weights_.cones[k] = {};
    } else if (isAtTip) {
        weights_.cones[k] = {rigid, rigid, rigid};
    } else {
        weights_.cones[k] = {rigid, 0, std::min(rigid, tuning_.stiffness * (length + t) / (length - t))};
    }
}

double ConicNewton::evaluate(const ConicPoint& point) {
    problem_.forceLeft(point, force_);
    problem_.multiplyRows(point.d, mismatch_);
    mismatch_ = tuning_.stiffness * (mismatch_ + problem_.slackAtZero());
    for (Index row = 0; row < problem_.linearRows(); ++row) {
        tight_[row] = row < problem_.equalities() || point.y[row] > mismatch_[row];
        weights_.entries[row] = tight_[row] ? tuning_.stiffness / tuning_.softness : 0;
        mismatch_[row] = tight_[row] ? mismatch_[row] : point.y[row];
    }
    for (std::size_t k = 0; k < problem_.cones().size(); ++k) {
        evaluateCone(k, point.y);
    }
    return std::sqrt(force_.squaredNorm() + mismatch_.squaredNorm());
}

double ConicNewton::residual(const ConicPoint& point) {
    tuning_ = {};
    return evaluate(point);
}

void ConicNewton::guess(ConicPoint& point) const {
    point.d.setZero();
    Vector& y = point.y;
    problem_.balancingMultipliers(y);
    for (Index row = problem_.equalities(); row < problem_.linearRows(); ++row) {
        y[row] = y[row] > problem_.slackAtZero()[row] ? std::max(0.0, y[row]) : 0;
    }
    // A ball's t has no variable to tell its multiplier. It is what q pushes outwards, if x is near enough to feel it.
    for (const auto& [first, size, constraint] : problem_.cones()) {
        if (constraint->cone()->hasConstantRadius()) {
            const auto u = problem_.slackAtZero().segment(first + 1, size - 1);
            auto across = y.segment(first + 1, size - 1);
            across -= u;
            const double reach = across.norm();
            y[first] = std::max(0.0, reach - problem_.slackAtZero()[first]);
            across *= y[first] > 0 ? y[first] / reach : 0;
        }
    }
}

double ConicNewton::relativeError(const ConicPoint& point) const {
    // Where there is no solution, d runs off along a null vector of M. Its rounding must not pass for an answer.
    constexpr double longestStep = 1e6;
    // The rounding of s₀ moves d by ε‖x‖, however small q is, and this share of that may stay in the force.
    constexpr double shareOfX = 1e-4;
    const double push = problem_.q().lpNorm<Eigen::Infinity>();
    const double data = push + problem_.sizeOfX() + problem_.violation();
    const double force = push + std::min(point.d.lpNorm<Eigen::Infinity>(), longestStep * data) + tinyScale;
    const double ofForce = force_.lpNorm<Eigen::Infinity>() / (force + shareOfX * problem_.sizeOfX());
    const double ofSlack = (mismatch_.array().abs() /
                            (force + shareOfX * problem_.sizeOfX() + tuning_.stiffness * problem_.slackTerms().array()))
                               .maxCoeff();
    return std::max(ofForce, ofSlack);
}

// With the mismatch r, Newton's equations are Δy = −r − W (G Δd + r/σ) and M Δd − GᵀΔy = −force.
bool ConicNewton::findStep() {
    if (!problem_.factor(weights_)) {
        return false;
    }
    scratch_ = mismatch_ / tuning_.stiffness;
    problem_.weigh(weights_, scratch_);
    scratch_ += mismatch_;
    step_.d = -force_;
    problem_.addForceOf(scratch_, -1, step_.d);
    problem_.solve(step_.d);
    problem_.multiplyRows(step_.d, step_.y);
    step_.y += mismatch_ / tuning_.stiffness;
    problem_.weigh(weights_, step_.y);
    step_.y = -mismatch_ - step_.y;
    return std::isfinite(step_.d.sum() + step_.y.sum());
}

double ConicNewton::solve(ConicPoint& point, const Tuning& tuning) {
    constexpr int mostIterations = 50;
    // Iterations in a row that may fail to halve the least residual. While constraints change sides, a few do.
    constexpr int patience = 5;
    // Where 1/256 of the step does not pay, the direction is poor.
    constexpr int mostHalvings = 8;
    tuning_ = tuning;
    double length = evaluate(point);
    double error = std::isfinite(length) ? relativeError(point) : infinity;
    double least = length;
    best_ = point;
    // A step must only beat the worst of the last few, since one that crosses a kink is often worse at first.
    std::array<double, 3> recent{};
    recent.fill(2 * length);
    int withoutProgress = 0;
    for (int iteration = 0; iteration < mostIterations && error > roundingNoise / 4 && findStep(); ++iteration) {
        const double allowed = *std::ranges::max_element(recent);
        const bool isAccepted = error <= acceptedBoxViError;
        int halvings = 0;
        for (; halvings <= mostHalvings; ++halvings) {
            trial_.d = point.d + std::ldexp(1.0, -halvings) * step_.d;
            trial_.y = point.y + std::ldexp(1.0, -halvings) * step_.y;
            length = evaluate(trial_);
            if (length < allowed || isAccepted) {
                break;
            }
        }
        std::swap(point, trial_);
        recent[iteration % recent.size()] = length;
        withoutProgress = length < least / 2 ? 0 : withoutProgress + 1;
        least = std::min(least, length);
        if (const double reached = std::isfinite(length) ? relativeError(point) : infinity; reached < error) {
            error = reached;
            best_ = point;
        }
        // An accurate point that a step cannot better is at the level of rounding.
        if (halvings > mostHalvings || withoutProgress >= (isAccepted ? 2 : patience)) {
            break;
        }
    }
    point = best_;
    evaluate(point);
    return error;
}

}  // namespace vilab
