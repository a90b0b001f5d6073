#pragma once

#include "linalg/jacobian_system.h"
#include "methods/run_state.h"

namespace vilab {

/// The interior-point method applied to F itself, on a polyhedron: each iteration has a new Jacobian. The whole path
/// costs about as much as one linear model does by that method.
///
/// `system` holds the Jacobian at run.current, and is left with another. Writes the last point to `end.x`; it is within
/// the bounds, and meets the rows if the path was followed to its end. Returns the number of iterations.
int followCentralPath(RunState& run, JacobianSystem& system, Point& end);

}  // namespace vilab
