#include "linalg/sparse_system.h"

#include <Eigen/SparseCholesky>
#include <Eigen/SparseLU>
#include <algorithm>
#include <cmath>
#include <numbers>

#include "support/invariant.h"

namespace vilab {
namespace {

bool samePattern(const SparseMatrix& a, const SparseMatrix& b) {
    return a.cols() == b.cols() && a.nonZeros() == b.nonZeros() &&
           std::equal(a.outerIndexPtr(), a.outerIndexPtr() + a.cols(), b.outerIndexPtr()) &&
           std::equal(a.innerIndexPtr(), a.innerIndexPtr() + a.nonZeros(), b.innerIndexPtr());
}

/// A diagonal entry is the pivot if it is at least this share of its column's largest. A lower share keeps more pivots
/// on the diagonal, and so the fill small; but one elimination may then make an entry 1 + 1/share times as large.
constexpr double pivotThreshold = 0.1;
/// A diagonal must pass that threshold by this factor, which leaves room for the entries to grow in the elimination.
constexpr double growthMargin = 4;

bool hasStrongDiagonal(const SparseMatrix& matrix) {
    for (Index j = 0; j < matrix.cols(); ++j) {
        const double diagonal = std::abs(matrix.coeff(j, j));
        for (SparseMatrix::InnerIterator entry(matrix, j); entry; ++entry) {
            if (diagonal < growthMargin * pivotThreshold * std::abs(entry.value())) {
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
            if (!analysed) {
                solver.analyzePattern(matrix);
                analysed = true;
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

double factorOperations(const SparseMatrix& matrix) {
    // Eigen keeps the column counts of L protected. A factorisation takes about the sum of their squares.
    struct Symbolic : Eigen::SimplicialLDLT<SparseMatrix> {
        [[nodiscard]] double operations() const { return m_nonZerosPerCol.cast<double>().squaredNorm(); }
    } symbolic;
    symbolic.analyzePattern(matrix + SparseMatrix(matrix.transpose()));
    return symbolic.operations();
}

bool fillsIn(const SparseMatrix& matrix) {
    // Below this order either way is quick, and the analysis would not repay its cost.
    constexpr Index smallest = 200;
    // At this order a dense copy and its factors take 576 MB.
    constexpr Index largest = 6000;
    if (matrix.rows() < smallest || matrix.rows() > largest) {
        return false;
    }
    // A dense LU takes 2n³/3 operations, each about this many times as fast.
    constexpr double denseSpeedUp = 16;
    return 1.5 * denseSpeedUp * factorOperations(matrix) > std::pow(static_cast<double>(matrix.rows()), 3);
}

SparseSystem::SparseSystem(const SparseMatrix& b) : b_(b) {
    refresh();
}

SparseSystem::~SparseSystem() = default;

void SparseSystem::refresh() {
    SparseMatrix identity(size(), size());
    identity.setIdentity();
    completed_ = b_ + 0 * identity;  // a sparse sum stores every entry of both patterns, zero or not
    if (!samePattern(completed_, block_)) {
        block_ = completed_;
        solvers_ = std::make_unique<Solvers>();
    }
    largest_ = completed_.coeffs().abs().maxCoeff();
    const SparseMatrix asymmetry = completed_ - SparseMatrix(completed_.transpose());
    // A few ε: two formulas for the same derivative may differ in their last digits.
    constexpr double symmetryTolerance = 1e-15;
    symmetric_ = asymmetry.coeffs().abs().maxCoeff() <= symmetryTolerance * largest_;
}

void SparseSystem::multiply(const VectorIn& x, VectorOut y) {
    y = shift() * x;
    y.noalias() += b_ * x;
}

bool SparseSystem::factor(const Mask& free, const Vector* extra, const Interrupt& interrupt) {
    // The loop walks through the entries of both matrices in step.
    VILAB_ASSERT(samePattern(completed_, block_) && free.size() == size());
    interrupt.check();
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

// Projected successive over-relaxation: with w = M u + q, each uᵢ in turn moves to clamp(uᵢ − ω wᵢ / mᵢᵢ).
// For a symmetric M each move lowers ½uᵀM u + qᵀu.
bool SparseSystem::relax(const Vector& q, const Vector& lower, const Vector& upper, Vector& u) {
    if (factors_ == Factors::GeneralLu) {
        return false;
    }
    // More sweeps would carry a change further, on an active set that the next pivot corrects anyway.
    constexpr double mostSweeps = 100;
    // Fewer gain little over a pivot, and ω below would fall to about 1 or less.
    constexpr double fewestSweeps = 4;
    // The factorisation takes at least (entries of L)² / n operations, and a sweep one for each entry of B.
    // The sweeps are given a third as many, so that they cost little where they do not help.
    constexpr Index costRatio = 3;
    const auto filled =
        static_cast<double>(symmetric_ ? solvers_->cholesky.solver.matrixL().nestedExpression().nonZeros()
                                       : solvers_->diagonalLu.solver.nnzL());
    const double sweeps =
        std::min(mostSweeps, filled * filled / static_cast<double>(costRatio * size() * completed_.nonZeros()));
    const Vector diagonal = completed_.diagonal().array() + shift();
    if (sweeps < fewestSweeps || !(diagonal.minCoeff() > 0)) {
        return false;
    }
    // Young's ω = 2 / (1 + π/N) for a grid as wide as the sweeps can carry a change. Without symmetry it may diverge.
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
            const double change = moved - point[i];
            point[i] = moved;
            if (change != 0) {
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
