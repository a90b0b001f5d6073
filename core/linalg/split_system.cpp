#include "linalg/split_system.h"

#include "linalg/lapack.h"
#include "linalg/shared_system.h"
#include "support/invariant.h"

namespace vilab {

void SplitSystem::refresh() {
    VILAB_ASSERT(b_.left.cols() == b_.right.cols());
    b_.sparse.makeCompressed();
    const bool known = sparse_ && hadShared_ == b_.shared.has_value();
    hadShared_ = b_.shared.has_value();
    if (known && b_.shared) {
        static_cast<SharedSystem&>(*sparse_).refresh();
    } else if (known) {
        static_cast<SparseSystem&>(*sparse_).refresh();
    } else if (b_.shared) {
        sparse_ = std::make_unique<SharedSystem>(b_.sparse, *b_.shared);
    } else {
        sparse_ = std::make_unique<SparseSystem>(b_.sparse);
    }
    sparse_->setShift(shift());
    lowRankMagnitude_ = 0;
    for (Index j = 0; j < splitRank(); ++j) {
        lowRankMagnitude_ = std::max(lowRankMagnitude_, b_.left.col(j).norm() * b_.right.col(j).norm());
    }
}

void SplitSystem::setShift(double shift) {
    LinearSystem::setShift(shift);
    if (sparse_) {
        sparse_->setShift(shift);
    }
}

void SplitSystem::multiply(const VectorIn& x, VectorOut y) {
    sparse_->multiply(x, y);
    for (Index j = 0; j < splitRank(); ++j) {
        y += b_.right.col(j).dot(x) * b_.left.col(j);
    }
}

// (S + L Rᵀ)⁻¹ b = y − Y (I + RᵀY)⁻¹ Rᵀy, with y = S⁻¹b and Y = S⁻¹L.
bool SplitSystem::factor(const Mask& free, const Vector* extra, const Interrupt& interrupt) {
    if (!sparse_->factor(free, extra, interrupt)) {
        return false;
    }
    if (splitRank() == 0) {
        return true;
    }
    solved_.resize(size(), splitRank());
    for (Index j = 0; j < splitRank(); ++j) {
        interrupt.check();
        solved_.col(j) = free.select(b_.left.col(j), 0);
        sparse_->solve(solved_.col(j));
    }
    auto middle = middle_.prepare(splitRank());
    middle.setIdentity();
    multiplyMatrices(b_.right, solved_, middle, Transposed::Left, 1, interrupt);
    return middle_.factorLu(interrupt);
}

void SplitSystem::solve(VectorOut x) {
    sparse_->solve(x);
    reduced_.resize(splitRank());
    for (Index j = 0; j < splitRank(); ++j) {
        reduced_[j] = b_.right.col(j).dot(x);
    }
    if (splitRank() > 0) {
        middle_.solve(reduced_);
    }
    for (Index j = 0; j < splitRank(); ++j) {
        x -= reduced_[j] * solved_.col(j);
    }
}

void SplitSystem::solveRoughly(VectorOut x, double fall) {
    if (splitRank() > 0) {
        solve(x);
    } else {
        sparse_->solveRoughly(x, fall);
    }
}

void SplitSystem::split(SplitMatrix& parts) {
    parts = {withDiagonal(b_.sparse, shift()), b_.left, b_.right, b_.shared};
}

}  // namespace vilab
