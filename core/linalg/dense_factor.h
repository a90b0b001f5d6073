#pragma once

#include "linalg/linear_system.h"

namespace vilab {

/// LU or Cholesky of a dense matrix whose order changes from call to call, in storage that only grows.
class DenseFactor {
public:
    /// Reserves room up to `order` where that is small, so that small problems allocate nothing later.
    explicit DenseFactor(Index order);

    /// The matrix for the caller to fill.
    Eigen::Map<Matrix> prepare(Index order);
    /// With partial pivoting. False if a pivot is zero.
    bool factorLu(const Interrupt& interrupt);
    /// Reads the lower triangle. False, with the matrix spoilt, if it is not positive definite.
    bool factorCholesky(const Interrupt& interrupt);
    void solve(VectorOut x) const;

    /// From this order on, OpenBLAS is faster than plain loops.
    static constexpr Index blasOrder = 48;
    /// Up to this order LAPACK takes less than 0.2 s. Beyond it, the work is done in blocks that can be interrupted.
    static constexpr Index largestAtOnce = 2000;

private:
    bool factorSmallLu();

    Vector storage_;
    Eigen::VectorXi pivots_;
    Index order_ = 0;
    bool cholesky_ = false;
};

}  // namespace vilab
