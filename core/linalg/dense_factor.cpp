#include "linalg/dense_factor.h"

#include <algorithm>
#include <cmath>

#include "linalg/blocked_factors.h"
#include "linalg/lapack.h"
#include "support/invariant.h"

namespace vilab {

DenseFactor::DenseFactor(Index order) {
    // 74 kB at most. A larger matrix may never be needed whole, and costs far more to factor than to allocate.
    constexpr Index largestReserved = 2 * blasOrder;
    prepare(std::min(order, largestReserved));
}

Eigen::Map<Matrix> DenseFactor::prepare(Index order) {
    if (order > pivots_.size()) {
        // An order that has grown once tends to creep on. A sixteenth to spare costs 13% more memory.
        constexpr Index orderPerSpareRow = 16;
        const Index room = pivots_.size() == 0 ? order : order + order / orderPerSpareRow;
        storage_.resize(room * room);
        pivots_.resize(room);
    }
    order_ = order;
    return {storage_.data(), order, order};
}

bool DenseFactor::factorLu(const Interrupt& interrupt) {
    cholesky_ = false;
    if (order_ < blasOrder) {
        return factorSmallLu();
    }
    if (order_ > largestAtOnce) {
        return factorLuInBlocks(prepare(order_), pivots_.data(), interrupt);
    }
    interrupt.check();
    useOneBlasThread();
    const int n = static_cast<int>(order_);
    int info = 0;
    dgetrf_(&n, &n, storage_.data(), &n, pivots_.data(), &info);
    VILAB_ASSERT(info >= 0);  // a negative one names a bad argument
    return info == 0;
}

bool DenseFactor::factorCholesky(const Interrupt& interrupt) {
    cholesky_ = true;
    if (order_ > largestAtOnce) {
        return factorCholeskyInBlocks(prepare(order_), interrupt);
    }
    interrupt.check();
    useOneBlasThread();
    const int n = static_cast<int>(order_);
    int info = 0;
    dpotrf_("L", &n, storage_.data(), &n, &info, 1);
    VILAB_ASSERT(info >= 0);
    return info == 0;
}

// The layout of dgetrf, without its global lock, which would serialise the threads of a map.
bool DenseFactor::factorSmallLu() {
    Eigen::Map<Matrix> a(storage_.data(), order_, order_);
    for (Index k = 0; k < order_; ++k) {
        Index pivot = k;
        for (Index i = k + 1; i < order_; ++i) {
            pivot = std::abs(a(i, k)) > std::abs(a(pivot, k)) ? i : pivot;
        }
        if (!(std::abs(a(pivot, k)) > 0)) {
            return false;
        }
        pivots_[k] = static_cast<int>(pivot) + 1;
        if (pivot != k) {
            a.row(k).swap(a.row(pivot));
        }
        const double inverse = 1 / a(k, k);
        for (Index i = k + 1; i < order_; ++i) {
            a(i, k) *= inverse;
        }
        for (Index j = k + 1; j < order_; ++j) {
            const double factor = a(k, j);
            if (factor == 0) {
                continue;
            }
            for (Index i = k + 1; i < order_; ++i) {
                a(i, j) -= a(i, k) * factor;
            }
        }
    }
    return true;
}

void DenseFactor::solve(VectorOut x) const {
    VILAB_ASSERT(x.size() == order_);
    const Eigen::Map<const Matrix> a(storage_.data(), order_, order_);
    if (cholesky_) {
        // A = L Lᵀ: solves L y = b, then Lᵀx = y.
        for (Index k = 0; k < order_; ++k) {
            x[k] /= a(k, k);
            x.tail(order_ - k - 1) -= x[k] * a.col(k).tail(order_ - k - 1);
        }
        for (Index k = order_ - 1; k >= 0; --k) {
            x[k] = (x[k] - a.col(k).tail(order_ - k - 1).dot(x.tail(order_ - k - 1))) / a(k, k);
        }
        return;
    }
    // P A = L U, with ones on the diagonal of L: permutes b, solves L y = P b, then U x = y. Pivots count from 1.
    for (Index k = 0; k < order_; ++k) {
        std::swap(x[k], x[pivots_[k] - 1]);
    }
    for (Index k = 0; k < order_; ++k) {
        const double known = x[k];
        for (Index i = k + 1; i < order_; ++i) {
            x[i] -= a(i, k) * known;
        }
    }
    for (Index k = order_ - 1; k >= 0; --k) {
        x[k] /= a(k, k);
        const double known = x[k];
        for (Index i = 0; i < k; ++i) {
            x[i] -= a(i, k) * known;
        }
    }
}

}  // namespace vilab
