#pragma once

#include <optional>

#include "support/interrupt.h"
#include "vilab/problem.h"

namespace vilab {

/// The thorough way decomposes a dense matrix of the order of the rows that take part.
enum class Cleaning { Quick, Thorough };

/// Multipliers y of the rows (>= 0 on inequalities) for which yᵀ(A x − b) > 0 on the whole box, so that the polyhedron
/// is empty. They are `estimate` cleaned of rounding, and are returned only if they pass that check.
std::optional<Vector> certifyEmpty(const Polyhedron& polyhedron, const Vector& estimate,
                                   const Interrupt& interrupt = Interrupt::never(),
                                   Cleaning cleaning = Cleaning::Thorough);

}  // namespace vilab
