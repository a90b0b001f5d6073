// LAPACK's dgetrf and dpotrf cannot be interrupted, and at order 15,000 take a minute. These give the same factors in
// the same layout, from calls to BLAS that each take a tenth of a second at most. Both throw Interrupted.
#pragma once

#include "linalg/linear_system.h"

namespace vilab {

/// P A = L U in place, with pivots that count from 1. False, with the matrix spoilt, if a pivot is zero.
bool factorLuInBlocks(MatrixOut a, int* pivots, const Interrupt& interrupt);

/// A = L Lᵀ in the lower triangle. False, with the matrix spoilt, if it is not positive definite.
bool factorCholeskyInBlocks(MatrixOut a, const Interrupt& interrupt);

}  // namespace vilab
