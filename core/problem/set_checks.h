// What a feasible set must pass before any solver sees it. Both functions throw InputError.
#pragma once

#include "support/interrupt.h"
#include "vilab/problem.h"

namespace vilab {

/// Sizes that agree and are within the limits, finite rows, and bounds in order.
void requireWellFormed(const Polyhedron& polyhedron, const ConvexConstraints& curved);

/// A point of the set, whose rows have length 1. Refuses an empty set and a constraint found not to be convex.
Vector findFeasiblePoint(const Polyhedron& polyhedron, const ConvexConstraints& curved, const Interrupt& interrupt);

}  // namespace vilab
