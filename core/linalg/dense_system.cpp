#include "linalg/dense_system.h"

#include "support/invariant.h"

namespace vilab {

DenseSystem::DenseSystem(const Matrix& b, Kind kind)
    : b_(b), kind_(kind), freeIndices_(b.rows()), packed_(b.rows()), factor_(b.rows()) {
    refresh();
}

void DenseSystem::refresh() {
    VILAB_ASSERT(b_.rows() == packed_.size() && b_.cols() == packed_.size());
    // The largest entry of a positive definite matrix is on its diagonal.
    largest_ = kind_ == Kind::PositiveDefinite ? b_.diagonal().maxCoeff() : b_.cwiseAbs().maxCoeff();
}

void DenseSystem::multiply(const VectorIn& x, VectorOut y) {
    const Index n = size();
    y = shift() * x;
    // For small n the set-up of Eigen's kernel costs more than it saves.
    constexpr Index plainLoopsUpTo = 16;
    // Steps on a box are often mostly zeros, whose columns the plain loops skip. That pays from a third of them on.
    const auto hasFewZeros = [&] { return 3 * (x.array() != 0).count() > 2 * n; };
    if (n > plainLoopsUpTo && hasFewZeros()) {
        y.noalias() += b_ * x;
        return;
    }
    for (Index j = 0; j < n; ++j) {
        const double weight = x[j];
        if (weight == 0) {
            continue;
        }
        for (Index i = 0; i < n; ++i) {
            y[i] += b_(i, j) * weight;
        }
    }
}

void DenseSystem::gather(const Vector* extra, bool lowerOnly, const Interrupt& interrupt) {
    auto block = factor_.prepare(freeCount_);
    for (Index j = 0; j < freeCount_; ++j) {
        interrupt.checkInRound(j, columnsBetweenChecks);
        const Index column = freeIndices_[j];
        for (Index i = lowerOnly ? j : 0; i < freeCount_; ++i) {
            block(i, j) = b_(freeIndices_[i], column);
        }
        block(j, j) += diagonalTerm(column, extra);
    }
}

bool DenseSystem::factor(const Mask& free, const Vector* extra, const Interrupt& interrupt) {
    VILAB_ASSERT(free.size() == size() && (extra == nullptr || extra->size() == size()));
    freeCount_ = 0;
    for (int i = 0; i < free.size(); ++i) {
        if (free[i]) {
            freeIndices_[freeCount_++] = i;
        }
    }
    if (kind_ == Kind::PositiveDefinite && freeCount_ >= DenseFactor::blasOrder) {
        gather(extra, true, interrupt);
        if (factor_.factorCholesky(interrupt)) {
            return true;
        }
    }
    gather(extra, false, interrupt);
    return factor_.factorLu(interrupt);
}

void DenseSystem::solve(VectorOut x) {
    for (Index i = 0; i < freeCount_; ++i) {
        packed_[i] = x[freeIndices_[i]];
    }
    factor_.solve(packed_.head(freeCount_));
    for (Index i = 0; i < freeCount_; ++i) {
        x[freeIndices_[i]] = packed_[i];
    }
}

void DenseSystem::copyTo(MatrixOut dense) {
    dense = b_;
    dense.diagonal().array() += shift();
}

}  // namespace vilab
