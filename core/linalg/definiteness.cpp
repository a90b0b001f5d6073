#include "linalg/definiteness.h"

#include "linalg/dense_factor.h"
#include "linalg/multifrontal_lu.h"
#include "linalg/shared_terms.h"

namespace vilab {

bool provesDefinite(LinearSystem& m, const Interrupt& interrupt) {
    if (m.isKnownDefinite()) {
        return true;
    }
    // So that a singular matrix with a shift below rounding passes.
    constexpr double relativeMargin = 1e-12;
    const double margin = relativeMargin * m.magnitude();
    const Index n = m.size();
    if (m.isDense() || n <= DenseFactor::blasOrder) {
        DenseFactor factor(n);
        auto symmetric = factor.prepare(n);
        m.copyTo(symmetric);
        symmetric.triangularView<Eigen::Lower>() += symmetric.transpose();
        symmetric.diagonal().array() += margin;
        return factor.factorCholesky(interrupt);
    }
    SplitMatrix parts;
    m.split(parts);
    // The symmetric part of l·rᵀ has no eigenvalue below (rᵀl − ‖l‖‖r‖) / 2.
    double ofLowRank = 0;
    for (Index j = 0; j < parts.left.cols(); ++j) {
        ofLowRank += parts.right.col(j).dot(parts.left.col(j)) - parts.left.col(j).norm() * parts.right.col(j).norm();
    }
    SparseMatrix symmetric = parts.sparse + SparseMatrix(parts.sparse.transpose());
    symmetric.diagonal().array() += margin + ofLowRank;
    if (parts.shared) {
        symmetric.diagonal() += 2 * diagonalBelow(*parts.shared);
    }
    // Gershgorin's discs come first, as they need no factors.
    const Vector rowSums = symmetric.cwiseAbs() * Vector::Ones(n);
    if ((2 * symmetric.diagonal() - rowSums).minCoeff() > 0) {
        return true;
    }
    constexpr double mostOperations = 1e9;
    symmetric.prune(0.0);
    if (guessOperations(symmetric) > mostOperations) {
        return false;
    }
    MultifrontalLu lu(planElimination(symmetric, interrupt));
    return lu.factor(symmetric, Vector::Zero(n), Mask::Constant(n, true), 0, interrupt) && lu.hasPositiveDiagonal();
}

}  // namespace vilab
