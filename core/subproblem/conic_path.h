#pragma once

#include "subproblem/conic_problem.h"

namespace vilab {

/// The primal-dual interior-point method with Nesterov and Todd's scaling and Mehrotra's corrector. It needs no guess,
/// and nears a solution of any monotone problem that has one, but cannot reach it to rounding.
class ConicPath {
public:
    explicit ConicPath(ConicProblem& problem);

    /// Goes back to a point far inside the cones.
    void restart();
    /// Steps on until <s, y> and the residuals are down to `share` of what they were at first. False if it cannot.
    bool advanceTo(double share);
    [[nodiscard]] const ConicPoint& point() const { return point_; }

private:
    /// Calls visit(first, size) for each half-line and each cone.
    template <typename Visit>
    void forEachCone(const Visit& visit) const;
    [[nodiscard]] double meanGap(const Vector& s, const Vector& y) const;
    /// Sets W with W s = y, its root V, and λ = V s.
    void scale();
    /// The step for V Δs + V⁻¹Δy = target_. Returns how much of it stays within the cones.
    double findStep();
    /// target_ solves λ ∘ target_ = gap·e − λ ∘ λ − (V Δs) ∘ (V⁻¹Δy), for the last step.
    void aimAt(double gap);

    ConicProblem& problem_;
    ConicPoint point_;
    ConicPoint step_;
    Vector s_;
    Vector stepOfS_;
    ConeWeights weights_;
    ConeWeights roots_;
    Vector lambda_;
    Vector target_;
    /// V Δs and V⁻¹Δy
    Vector scaledS_;
    Vector scaledY_;
    Vector force_;
    /// s₀ + G d − s
    Vector drift_;
    double firstGap_ = 0;
    /// The share of the first residuals that is left.
    double infeasibility_ = 1;
    int iterations_ = 0;
};

}  // namespace vilab
