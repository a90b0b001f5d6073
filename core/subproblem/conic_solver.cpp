#include "subproblem/conic_solver.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "subproblem/box_vi.h"

namespace vilab {
namespace {

/// From this error down, Newton's method has found the place, and has only stalled short of rounding.
constexpr double nearlySolved = 1e-5;

}  // namespace

ConicSolver::ConicSolver(const Polyhedron& polyhedron, const LocalConstraints& cones, const Interrupt& interrupt)
    : problem_(polyhedron, cones, interrupt),
      newton_(problem_),
      trial_(problem_.zeroPoint()),
      best_(trial_),
      last_(trial_) {}

void ConicSolver::keepIfBest(double error) {
    if (error < error_) {
        error_ = error;
        best_ = trial_;
        tight_ = newton_.tight();
    }
}

// The slacks keep the rounding of y/σ. So where the force is far larger than the point, as in projecting from afar, a
// result counts for less until it has been confirmed with their ratio as σ.
void ConicSolver::tryNewton(ConicNewton::Tuning tuning) {
    constexpr double noticeableStiffness = 1e3;
    // Springs that grew with σ would drown M in their rounding. They stay this much stiffer than σ, at least.
    constexpr double softest = 1e-3;
    const auto solveWith = [&](double sigma) {
        return newton_.solve(trial_, {sigma, std::min(softest, tuning.softness * std::sqrt(sigma))});
    };
    const double error = solveWith(tuning.stiffness);
    const double sigma = stiffness();
    if (error > nearlySolved || sigma <= noticeableStiffness * tuning.stiffness) {
        keepIfBest(error);
        return;
    }
    // A cone about the origin has no size of its own, beside which the rounding of the force could matter.
    const double discount = problem_.hasOffsets() ? sigma / tuning.stiffness : noticeableStiffness;
    keepIfBest(discount * std::max(error, std::numeric_limits<double>::epsilon()));
    keepIfBest(solveWith(sigma));
}

bool ConicSolver::sharpen() {
    // Constraints that are nearly dependent need stiffer springs, and a nearly singular M softer ones.
    constexpr double stiffSprings = 1e-11;
    constexpr double softSprings = 1e-4;
    // Some 500 ε, which the rounding in a sum of many terms may reach.
    constexpr double wellSolved = 1e-13;
    for (const double softness : {stiffSprings, softSprings}) {
        if (error_ > wellSolved && error_ <= nearlySolved) {
            trial_ = best_;
            tryNewton({.softness = softness});
        }
    }
    return error_ <= acceptedBoxViError;
}

double ConicSolver::stiffness() const {
    // A constraint with less than this share of the force may be a far one, whose multiplier is on its way to 0.
    constexpr double loadedFrom = 1e-6;
    const double force = problem_.q().lpNorm<Eigen::Infinity>();
    const double slack =
        (trial_.y.array().abs() > loadedFrom * force).select(problem_.slackAtZero().array().abs(), 0.0).maxCoeff();
    const double length = problem_.sizeOfX() + trial_.d.lpNorm<Eigen::Infinity>() + slack;
    return length > 0 ? std::max(1.0, force / length) : 1;
}

bool ConicSolver::followPath() {
    // The error of a point on the path is about the root of its gap, so each leg gains two digits.
    constexpr double shrinking = 1e-4;
    // The last legs are for a set that is tiny beside the step that q asks for.
    constexpr int mostLegs = 12;
    ConicPath& path = path_ ? *path_ : path_.emplace(problem_);
    path.restart();
    double share = shrinking;
    bool advances = true;
    for (int leg = 0; leg < mostLegs && advances; ++leg) {
        share *= shrinking;
        advances = path.advanceTo(share);
        trial_ = path.point();
        const double sigma = stiffness();
        tryNewton({});
        if (error_ > acceptedBoxViError && sigma > 1) {
            trial_ = path.point();
            tryNewton({.stiffness = sigma});
        }
        if (error_ <= acceptedBoxViError) {
            break;
        }
    }
    return sharpen();
}

bool ConicSolver::solve(LinearSystem& m, const Vector& x, const Vector& q, Vector& d) {
    const bool wasWarm = std::exchange(warm_, false);
    if (!problem_.load(m, x, q)) {
        return false;
    }
    error_ = infinity;
    newton_.guess(trial_);
    if (wasWarm) {
        best_.d = last_.d - x;
        best_.y = last_.y;
        problem_.toOwnUnits(best_);
        if (newton_.residual(best_) < newton_.residual(trial_)) {
            trial_ = best_;
        }
    }
    tryNewton({});
    if (!sharpen() && !followPath()) {
        return false;
    }
    last_ = best_;
    problem_.toGivenUnits(last_);
    d = last_.d;
    problem_.landOn(tight_, x, d);
    last_.d = x + d;
    problem_.multipliers(last_.y, multipliers_);
    warm_ = true;
    return true;
}

}  // namespace vilab
