// What can be said of a point, and of how a run came to it.
#pragma once

#include <optional>

#include "support/interrupt.h"
#include "vilab/problem.h"

namespace vilab {

struct ActiveConstraint {
    std::string name;
    /// F(x) + Σ multiplier · ∇g = 0 at a solution, with each constraint written g(x) <= 0 or g(x) = 0.
    /// At the tip of a cone, a subgradient stands for ∇g.
    double multiplier;
    /// Whether it is a bound on one variable.
    bool isBound = false;
};

/// The constraints that hold with equality at x, up to `most` of them. `f` is F(x).
std::vector<ActiveConstraint> activeConstraints(const Problem& problem, const Vector& x, const Vector& f,
                                                std::size_t most, const Interrupt& interrupt = Interrupt::never());

/// To the nearest known solution; NaN if none is known.
double distanceToSolution(const Problem& problem, const Vector& x);

/// p in rₖ₊₁ ≈ c·rₖᵖ, fitted to the last few residuals. Nothing if they do not fall steadily.
std::optional<double> observedOrder(const std::vector<double>& residuals);

/// Two points of this norm that both pass the tolerance are taken for one solution within this distance.
double sameSolutionRadius(double tolerance, double norm);

}  // namespace vilab
