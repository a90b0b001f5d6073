// What a feasible set must pass before any solver sees it. The functions throw InputError.
#pragma once

#include "subproblem/local_constraint.h"
#include "support/interrupt.h"
#include "vilab/problem.h"

namespace vilab {

/// Sizes that agree and are within the limits, finite rows, and bounds in order.
void requireWellFormed(const Polyhedron& polyhedron, const ConvexConstraints& curved);

/// A point of the polyhedron, whose rows have length 1, at which all constraints are defined. Refuses an empty
/// polyhedron and a constraint found not to be convex.
Vector findDefinedPoint(const Polyhedron& polyhedron, const LocalConstraints& curved, const Interrupt& interrupt);

/// A point of a set whose anchor is so far only such a point. Refuses an empty set.
Vector findFeasiblePoint(const FeasibleSet& set, const Interrupt& interrupt);

}  // namespace vilab
