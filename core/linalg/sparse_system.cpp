#include "linalg/sparse_system.h"

#include <Eigen/SparseCholesky>
#include <Eigen/SparseLU>
#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace vilab {
namespace {

bool samePattern(const SparseMatrix& a, const SparseMatrix& b) {
    return a.cols() == b.cols() && a.nonZeros() == b.nonZeros() &&
           std::equal(a.outerIndexPtr(), a.outerIndexPtr() + a.cols(), b.outerIndexPtr()) &&
           std::equal(a.innerIndexPtr(), a.innerIndexPtr() + a.nonZeros(), b.innerIndexPtr());
}

/// A diagonal entry is the pivot if it is at least this share of its column's largest.
constexpr double pivotThreshold = 0.1;

bool hasStrongDiagonal(const SparseMatrix& matrix) {
    for (Index j = 0; j < matrix.cols(); ++j) {
        const double diagonal = std::abs(matrix.coeff(j, j));
        for (SparseMatrix::InnerIterator entry(matrix, j); entry; ++entry) {
            // The margin leaves room for the entries to grow in the elimination.
            if (diagonal < 4 * pivotThreshold * std::abs(entry.value())) {
                return false;
            }
        }
    }
    return true;
}

}  // namespace

struct SparseSystem::Solvers {
    /// Minimum degree on the pattern of A + Aᵀ. SparseLU reads a permutation the other way round than AMDOrdering
    /// writes it.
    struct SymmetricOrdering {
        void operator()(const SparseMatrix& matrix, Eigen::AMDOrdering<int>::PermutationType& permutation) const {
            Eigen::AMDOrdering<int>::PermutationType inverse;
            Eigen::AMDOrdering<int>()(matrix, inverse);
            permutation = inverse.inverse();
        }
    };

    /// One of Eigen's solvers, which analyses the pattern when it is first used.
    template <typename Solver>
    struct Analysed {
        bool factor(const SparseMatrix& matrix) {
            if (!std::exchange(analysed, true)) {
                solver.analyzePattern(matrix);
            }
            solver.factorize(matrix);
            return solver.info() == Eigen::Success;
        }

        Solver solver;
        bool analysed = false;
    };

    Solvers() {
        diagonalLu.solver.isSymmetric(true);
        diagonalLu.solver.setPivotThreshold(pivotThreshold);
    }

    Analysed<Eigen::SimplicialLDLT<SparseMatrix>> cholesky;
    /// Far less fill while the pivots stay on the diagonal, and no bound on it when they leave.
    Analysed<Eigen::SparseLU<SparseMatrix, SymmetricOrdering>> diagonalLu;
    Analysed<Eigen::SparseLU<SparseMatrix>> generalLu;
};

bool fillsIn(const SparseMatrix& matrix) {
    constexpr Index smallest = 200;
    constexpr Index largest = 6000;
    if (matrix.rows() < smallest || matrix.rows() > largest) {
        return false;
    }
    struct Symbolic : Eigen::SimplicialLDLT<SparseMatrix> {
        [[nodiscard]] double operations() const { return m_nonZerosPerCol.cast<double>().squaredNorm(); }
    } symbolic;
    symbolic.analyzePattern(matrix + SparseMatrix(matrix.transpose()));
    // A dense LU takes 2n³/3 operations, each about 16 times as fast.
    return 24 * symbolic.operations() > std::pow(static_cast<double>(matrix.rows()), 3);
}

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
    // Without pivoting, LDLᵀ is stable for a definite matrix only.
    if (symmetric_ && solvers_->cholesky.factor(block_) && solvers_->cholesky.solver.vectorD().minCoeff() > 0) {
        factors_ = Factors::Cholesky;
        return true;
    }
    factors_ = !symmetric_ && hasStrongDiagonal(block_) ? Factors::DiagonalLu : Factors::GeneralLu;
    return factors_ == Factors::DiagonalLu ? solvers_->diagonalLu.factor(block_) : solvers_->generalLu.factor(block_);
}

void SparseSystem::solve(VectorOut x) {
    const Vector right = x;
    switch (factors_) {
        case Factors::Cholesky: x = solvers_->cholesky.solver.solve(right); break;
        case Factors::DiagonalLu: x = solvers_->diagonalLu.solver.solve(right); break;
        case Factors::GeneralLu: x = solvers_->generalLu.solver.solve(right); break;
    }
}

// Projected successive over-relaxation. For a symmetric M each move lowers ½uᵀM u + qᵀu.
bool SparseSystem::relax(const Vector& q, const Vector& lower, const Vector& upper, Vector& u) {
    if (factors_ == Factors::GeneralLu) {
        return false;
    }
    // The factorisation takes at least (entries of L)² / n operations, and a sweep one for each entry of B.
    const auto filled =
        static_cast<double>(symmetric_ ? solvers_->cholesky.solver.matrixL().nestedExpression().nonZeros()
                                       : solvers_->diagonalLu.solver.nnzL());
    const double sweeps = std::min(100.0, filled * filled / static_cast<double>(3 * size() * completed_.nonZeros()));
    const Vector diagonal = completed_.diagonal().array() + shift();
    if (sweeps < 4 || !(diagonal.minCoeff() > 0)) {
        return false;
    }
    // Young's factor for a grid as wide as the sweeps can carry a change. Without symmetry it may diverge.
    const double factor = symmetric_ ? 2 / (1 + std::numbers::pi / sweeps) : 1;
    const Vector stepSizes = factor * diagonal.cwiseInverse();
    Vector point = u.cwiseMax(lower).cwiseMin(upper);
    Vector w = q + completed_ * point + shift() * point;
    const auto residual = [&] {
        return ((point - stepSizes.cwiseProduct(w)).cwiseMax(lower).cwiseMin(upper) - point).norm();
    };
    const double before = residual();
    for (int sweep = 0; sweep < sweeps; ++sweep) {
        for (Index i = 0; i < size(); ++i) {
            const double moved = std::min(std::max(point[i] - stepSizes[i] * w[i], lower[i]), upper[i]);
            if (const double change = moved - std::exchange(point[i], moved); change != 0) {
                w[i] += change * shift();
                w += change * completed_.col(i);
            }
        }
    }
    if (!point.allFinite() || !(symmetric_ || residual() < before)) {
        return false;
    }
    u = point;
    return true;
}

}  // namespace vilab
