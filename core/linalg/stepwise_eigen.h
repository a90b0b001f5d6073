#pragma once

#include "linalg/lapack.h"

namespace vilab {

/// symmetricEigen, in steps between which it can be interrupted. A small matrix is left to LAPACK.
EigenDecomposition symmetricEigen(const Matrix& matrix, const Interrupt& interrupt);

}  // namespace vilab
