#pragma once

#include <optional>
#include <vector>

#include "linalg/linear_system.h"

namespace vilab {

/// Solves with a sparse matrix by products alone: conjugate gradients if it is symmetric, and else BiCGSTAB. For a
/// matrix that is mostly skew, and where those fail, it takes conjugate gradients on the normal equations.
/// Eigen's own can neither be interrupted nor give up early, as these do when their pace shows they would not arrive.
class KrylovSolver {
public:
    /// Takes the free part of matrix + diag(diagonal).
    void prepare(const SparseMatrix& matrix, const Vector& diagonal, const Mask& free, bool symmetric);

    /// In place, until the residual has fallen to the share `fall`. False, with x as it was, if that would take more
    /// than `mostProducts` products with the matrix.
    bool solve(VectorOut x, double fall, double mostProducts, const Interrupt& interrupt);

private:
    class Pace;

    bool byConjugateGradients(Vector r, Pace pace);
    bool byBiCgStab(Vector r, Pace pace);
    bool byNormalEquations(Vector r, Pace pace);

    std::vector<int> freeIndices_;
    /// The block is S A S for this diagonal S, which brings its diagonal near 1.
    Vector scales_;
    SparseRows block_;
    bool symmetric_ = false;
    std::optional<bool> prefersNormalEquations_;
    Vector solution_;
};

}  // namespace vilab
