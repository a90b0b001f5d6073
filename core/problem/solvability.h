#pragma once

#include <optional>

#include "support/interrupt.h"
#include "vilab/problem.h"

namespace vilab {

/// A direction u in which C is unbounded, with <F(x), u> < 0 at every x of C. Then y = x + u refutes every x, so there
/// is no solution. It is sought for an affine F on a polyhedron of moderate size, where for monotone F it exists
/// whenever there is no solution.
std::optional<Vector> findEscapeDirection(const Problem& problem, const Interrupt& interrupt = Interrupt::never());

}  // namespace vilab
