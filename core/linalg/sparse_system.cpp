#include "linalg/sparse_system.h"

#include <Eigen/SparseCholesky>
#include <Eigen/SparseLU>
#include <algorithm>
#include <utility>

namespace vilab {
namespace {

bool samePattern(const SparseMatrix& a, const SparseMatrix& b) {
    return a.cols() == b.cols() && a.nonZeros() == b.nonZeros() &&
           std::equal(a.outerIndexPtr(), a.outerIndexPtr() + a.cols(), b.outerIndexPtr()) &&
           std::equal(a.innerIndexPtr(), a.innerIndexPtr() + a.nonZeros(), b.innerIndexPtr());
}

}  // namespace

struct SparseSystem::Solvers {
    Eigen::SimplicialLDLT<SparseMatrix> cholesky;
    Eigen::SparseLU<SparseMatrix> lu;
    bool choleskyAnalysed = false;
    bool luAnalysed = false;
};

SparseSystem::SparseSystem(const SparseMatrix& b) : b_(b) {
    refresh();
}

SparseSystem::~SparseSystem() = default;

void SparseSystem::refresh() {
    SparseMatrix identity(size(), size());
    identity.setIdentity();
    completed_ = b_ + 0 * identity;
    if (!samePattern(completed_, block_)) {
        block_ = completed_;
        solvers_ = std::make_unique<Solvers>();
    }
    largest_ = completed_.coeffs().abs().maxCoeff();
    const SparseMatrix asymmetry = completed_ - SparseMatrix(completed_.transpose());
    symmetric_ = asymmetry.coeffs().abs().maxCoeff() <= 1e-15 * largest_;
}

void SparseSystem::multiply(const VectorIn& x, VectorOut y) {
    y = shift() * x;
    y.noalias() += b_ * x;
}

bool SparseSystem::factor(const Mask& free, const Vector* extra) {
    double* value = block_.valuePtr();
    for (Index j = 0; j < size(); ++j) {
        for (SparseMatrix::InnerIterator entry(completed_, j); entry; ++entry, ++value) {
            if (entry.row() == j) {
                *value = free[j] ? entry.value() + diagonalTerm(j, extra) : 1;
            } else {
                *value = free[j] && free[entry.row()] ? entry.value() : 0;
            }
        }
    }
    auto& [cholesky, lu, choleskyAnalysed, luAnalysed] = *solvers_;
    if (symmetric_) {
        if (!std::exchange(choleskyAnalysed, true)) {
            cholesky.analyzePattern(block_);
        }
        cholesky.factorize(block_);
    }
    // Without pivoting, LDLᵀ is stable for a definite matrix only.
    usedCholesky_ = symmetric_ && cholesky.info() == Eigen::Success && cholesky.vectorD().minCoeff() > 0;
    if (usedCholesky_) {
        return true;
    }
    if (!std::exchange(luAnalysed, true)) {
        lu.analyzePattern(block_);
    }
    lu.factorize(block_);
    return lu.info() == Eigen::Success;
}

void SparseSystem::solve(VectorOut x) {
    const Vector right = x;
    if (usedCholesky_) {
        x = solvers_->cholesky.solve(right);
    } else {
        x = solvers_->lu.solve(right);
    }
}

}  // namespace vilab
