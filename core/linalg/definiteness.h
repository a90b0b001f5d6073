#pragma once

#include "linalg/linear_system.h"

namespace vilab {

/// Whether the symmetric part of M is positive definite up to rounding, so that a subproblem has one solution, and it
/// does not matter which method finds it. False also where that would be too costly to decide.
bool provesDefinite(LinearSystem& m, const Interrupt& interrupt);

}  // namespace vilab
