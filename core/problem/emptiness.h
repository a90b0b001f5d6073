#pragma once

#include <optional>

#include "support/interrupt.h"
#include "vilab/problem.h"

namespace vilab {

/// Checked Farkas multipliers of the rows, which have length 1, if any are found.
std::optional<Vector> proveEmpty(const Polyhedron& polyhedron, const Interrupt& interrupt);

/// Throws an InputError that names the rows of the proof, or says that there is none.
[[noreturn]] void refuseEmpty(const Polyhedron& polyhedron, const std::optional<Vector>& proof);

}  // namespace vilab
