#include "linalg/dense_system.h"

namespace vilab {

DenseSystem::DenseSystem(const Matrix& b, Kind kind)
    : b_(b), kind_(kind), freeIndices_(b.rows()), packed_(b.rows()), factor_(b.rows()) {
    refresh();
}

void DenseSystem::refresh() {
    largest_ = kind_ == Kind::PositiveDefinite ? b_.diagonal().maxCoeff() : b_.cwiseAbs().maxCoeff();
}

void DenseSystem::multiply(const VectorIn& x, VectorOut y) {
    const Index n = size();
    y = shift() * x;
    // Steps on a box are often mostly zeros, and for small n the set-up of Eigen's kernel costs more than it saves.
    if (n > 16 && (x.array() != 0).count() * 3 > 2 * n) {
        y.noalias() += b_ * x;
        return;
    }
    for (Index j = 0; j < n; ++j) {
        const double weight = x[j];
        for (Index i = 0; weight != 0 && i < n; ++i) {
            y[i] += b_(i, j) * weight;
        }
    }
}

void DenseSystem::gather(const Vector* extra, bool lowerOnly) {
    auto block = factor_.prepare(freeCount_);
    for (Index j = 0; j < freeCount_; ++j) {
        const Index column = freeIndices_[j];
        for (Index i = lowerOnly ? j : 0; i < freeCount_; ++i) {
            block(i, j) = b_(freeIndices_[i], column);
        }
        block(j, j) += diagonalTerm(column, extra);
    }
}

bool DenseSystem::factor(const Mask& free, const Vector* extra) {
    freeCount_ = 0;
    for (int i = 0; i < free.size(); ++i) {
        if (free[i]) {
            freeIndices_[freeCount_++] = i;
        }
    }
    if (kind_ == Kind::PositiveDefinite && freeCount_ >= DenseFactor::blasOrder) {
        gather(extra, true);
        if (factor_.factorCholesky()) {
            return true;
        }
    }
    gather(extra, false);
    return factor_.factorLu();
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
