#pragma once

#include "support/interrupt.h"
#include "vilab/problem.h"

namespace vilab {

/// Projection by the dual active-set method of Goldfarb and Idnani (1983). It takes in one violated constraint at a
/// time and holds n at most, so its cost grows with their number only by the search for the next. It suits few
/// variables under many constraints, and points far from the set.
///
/// A curved constraint is taken in as its tangents. That converges only linearly, but needs no second derivative, and
/// so also works at the tip of a cone.
class DualProjector {
public:
    /// The set stays the caller's.
    explicit DualProjector(const FeasibleSet& set, const Interrupt& interrupt = Interrupt::never());

    /// d = P(x − force) − x. False if it did not get there.
    bool displacement(const Vector& x, const Vector& force, Vector& d);

private:
    /// Writes the unit normal of the constraint that x + d violates most to `normal_`, and returns by how much.
    double worstViolation(const Vector& x, const Vector& d);
    /// Moves d until that constraint holds, and lets go of those whose multipliers reach 0 on the way.
    bool takeIn(double excess, Vector& d);
    /// Splits a normal into `across_`, which is orthogonal to the first `count` columns of Q, and `along_` those.
    void split(const Eigen::Ref<const Vector>& normal, Index count);
    /// Makes the normal that was last split the given column of Q and R.
    void storeSplit(Index column);
    void release(Index position);

    const FeasibleSet& set_;
    const Interrupt& interrupt_;
    /// The normals of the active constraints are the first `active_` columns of N = Q R.
    Matrix normals_;
    Matrix q_;
    Matrix r_;
    Vector multipliers_;
    Index active_ = 0;
    /// b − A x
    Vector slack_;
    Vector normal_;
    Vector across_;
    Vector along_;
    Vector rates_;
    Vector point_;
    Vector gradient_;
};

}  // namespace vilab
