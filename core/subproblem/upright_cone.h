#pragma once

#include <optional>

#include "subproblem/local_constraint.h"

namespace vilab {

/// A cone or an ellipsoid whose axes are those of the coordinates, with the bounds on its variables:
/// ‖(wᵢ (xᵢ − cᵢ))ᵢ‖ <= t, where t is constant or a function of one more variable, the axis.
class UprightCone {
public:
    /// Nothing for any other shape, for an empty set, or if a bound other than the axis's cuts something off.
    static std::optional<UprightCone> of(const LocalConstraint& constraint, const Polyhedron& bounds);

    /// Writes the cone's own components of d = P(x − force) − x.
    void displacement(const Vector& x, const Vector& force, Vector& d) const;

private:
    struct Term {
        Index variable;
        double weight;
        double centre;
    };

    /// The projection has the radius t, and xᵢ − cᵢ shrunk by t/(t + μ wᵢ²).
    struct Shrinkage {
        double t;
        double mu;
    };

    [[nodiscard]] bool isWithin(const Polyhedron& bounds) const;
    /// For a point at which t is `radius`. A multiplier μ adds `growth`·μ to that.
    [[nodiscard]] Shrinkage shrinkage(const Vector& x, const Vector& force, double radius, double growth) const;

    std::vector<Term> terms_;
    /// t = slope_·x[axis_] + offset_, or offset_ alone where axis_ is −1.
    Index axis_ = -1;
    double slope_ = 0;
    double offset_ = 0;
    double lowerOfAxis_ = -infinity;
    double upperOfAxis_ = infinity;
};

}  // namespace vilab
