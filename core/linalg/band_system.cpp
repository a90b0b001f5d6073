#include "linalg/band_system.h"

#include <algorithm>

#include "linalg/jacobian_system.h"
#include "linalg/lapack.h"
#include "support/invariant.h"

namespace vilab {

void BandSystem::multiply(const VectorIn& x, VectorOut y) {
    y = (b_.bands.col(b_.below).array() + shift()) * x.array();
    for (Index offset = -b_.below; offset <= b_.above; ++offset) {
        const Index first = std::max<Index>(0, -offset);
        const Index length = size() - std::abs(offset);
        if (offset != 0 && length > 0) {
            y.segment(first, length) +=
                b_.bands.col(b_.below + offset).segment(first, length).cwiseProduct(x.segment(first + offset, length));
        }
    }
}

void BandSystem::split(SplitMatrix& parts) {
    parts = {withDiagonal(toSparse({b_}), shift())};
}

inline double BandSystem::entry(Index i, Index offset, const Mask& free, const Vector* extra) const {
    if (offset == 0) {
        return free[i] ? b_.bands(i, b_.below) + diagonalTerm(i, extra) : 1;
    }
    return free[i] && free[i + offset] ? b_.bands(i, b_.below + offset) : 0;
}

bool BandSystem::factor(const Mask& free, const Vector* extra, const Interrupt& interrupt) {
    VILAB_ASSERT(free.size() == size());
    if (isDiagonal()) {
        factors_.resize(size(), 1);
        for (Index i = 0; i < size(); ++i) {
            factors_(i, 0) = entry(i, 0, free, extra);
        }
        return (factors_.array() != 0).all();
    }
    interrupt.check();
    useOneBlasThread();
    pivots_.resize(size());
    return isTridiagonal() ? factorTridiagonal(free, extra) : factorWide(free, extra);
}

bool BandSystem::factorTridiagonal(const Mask& free, const Vector* extra) {
    const int n = static_cast<int>(size());
    // The columns hold the diagonals below, on and above the main one, and a second upper one that pivoting fills.
    factors_.resize(n, 4);
    for (Index i = 0; i + 1 < n; ++i) {
        factors_(i, 0) = entry(i + 1, -1, free, extra);
        factors_(i, 1) = entry(i, 0, free, extra);
        factors_(i, 2) = entry(i, 1, free, extra);
    }
    factors_(n - 1, 1) = entry(n - 1, 0, free, extra);
    int info = 0;
    dgttrf_(&n, &factors_(0, 0), &factors_(0, 1), &factors_(0, 2), &factors_(0, 3), pivots_.data(), &info);
    VILAB_ASSERT(info >= 0);  // a negative one names a bad argument
    return info == 0;
}

bool BandSystem::factorWide(const Mask& free, const Vector* extra) {
    const int n = static_cast<int>(size());
    const int below = static_cast<int>(b_.below);
    const int above = static_cast<int>(b_.above);
    // LAPACK keeps entry (i, j) at (below + above + i − j, j). The first `below` rows are room for pivoting.
    const int height = 2 * below + above + 1;
    factors_.setZero(height, n);
    for (Index i = 0; i < n; ++i) {
        for (Index offset = -std::min(b_.below, i); offset <= std::min(b_.above, n - 1 - i); ++offset) {
            factors_(below + above - offset, i + offset) = entry(i, offset, free, extra);
        }
    }
    int info = 0;
    dgbtrf_(&n, &n, &below, &above, factors_.data(), &height, pivots_.data(), &info);
    VILAB_ASSERT(info >= 0);
    return info == 0;
}

void BandSystem::solve(VectorOut x) {
    const int n = static_cast<int>(size());
    const int one = 1;
    int info = 0;
    if (isDiagonal()) {
        x.array() /= factors_.col(0).array();
    } else if (isTridiagonal()) {
        dgttrs_("N", &n, &one, &factors_(0, 0), &factors_(0, 1), &factors_(0, 2), &factors_(0, 3), pivots_.data(),
                x.data(), &n, &info, 1);
    } else {
        const int below = static_cast<int>(b_.below);
        const int above = static_cast<int>(b_.above);
        const int height = static_cast<int>(factors_.rows());
        dgbtrs_("N", &n, &below, &above, &one, factors_.data(), &height, pivots_.data(), x.data(), &n, &info, 1);
    }
    VILAB_ASSERT(info == 0);
}

}  // namespace vilab
