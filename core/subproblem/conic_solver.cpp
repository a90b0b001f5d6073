#include "subproblem/conic_solver.h"

#include <algorithm>
#include <utility>

#include "subproblem/box_vi.h"
#include "support/tolerances.h"

namespace vilab {

ConicSolver::ConicSolver(const Polyhedron& polyhedron, const LocalConstraints& cones, const Interrupt& interrupt)
    : problem_(polyhedron, cones, interrupt),
      newton_(problem_),
      trial_(problem_.zeroPoint()),
      best_(trial_),
      last_(trial_) {}

bool ConicSolver::tryNewton(const ConicNewton::Tuning& tuning) {
    if (const double error = newton_.solve(trial_, tuning); error < error_) {
        error_ = error;
        best_ = trial_;
        tight_ = newton_.tight();
    }
    return error_ <= acceptedBoxViError;
}

double ConicSolver::stiffness() const {
    const double force = problem_.q().lpNorm<Eigen::Infinity>();
    const double length = problem_.sizeOfX() + trial_.d.lpNorm<Eigen::Infinity>();
    return length > 0 ? std::max(1.0, force / length) : 1;
}

bool ConicSolver::followPath() {
    // The error of a point on the path is about the root of its gap, so each leg gains two digits.
    constexpr double shrinking = 1e-4;
    // The last legs are for a set that is tiny beside the step that q asks for.
    constexpr int mostLegs = 7;
    ConicPath& path = path_ ? *path_ : path_.emplace(problem_);
    path.restart();
    double share = shrinking;
    bool advances = true;
    for (int leg = 0; leg < mostLegs && advances; ++leg) {
        share *= shrinking;
        advances = path.advanceTo(share);
        trial_ = path.point();
        const double sigma = stiffness();
        if (tryNewton({})) {
            return true;
        }
        trial_ = path.point();
        if (sigma > 1 && tryNewton({.stiffness = sigma})) {
            return true;
        }
    }
    return false;
}

bool ConicSolver::solve(LinearSystem& m, const Vector& x, const Vector& q, Vector& d) {
    // Constraints that are nearly dependent need stiffer springs, and a nearly singular M softer ones.
    constexpr double stiffSprings = 1e-11;
    constexpr double softSprings = 1e-4;
    // Newton's method has then only stalled short of rounding.
    constexpr double nearlySolved = 1e-5;
    constexpr double wellSolved = 1e-13;
    // The slacks keep the rounding of y/σ, which is this much more than their own.
    constexpr double noticeableStiffness = 1e3;
    const auto sharpen = [&] {
        for (const double softness : {stiffSprings, softSprings}) {
            if (error_ > wellSolved && error_ <= nearlySolved) {
                trial_ = best_;
                tryNewton({.softness = softness});
            }
        }
        return error_ <= acceptedBoxViError;
    };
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
    if (!sharpen()) {
        followPath();
        if (!sharpen()) {
            return false;
        }
    }
    trial_ = best_;
    if (const double sigma = stiffness(); sigma > noticeableStiffness && sigma * roundingNoise < 1) {
        error_ = acceptedBoxViError;
        tryNewton({.stiffness = sigma});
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
