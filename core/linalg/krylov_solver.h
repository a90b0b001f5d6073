#pragma once

#include <vector>

#include "linalg/linear_system.h"

namespace vilab {

/// Solves with a sparse matrix by products alone: conjugate gradients if it is symmetric, else BiCGSTAB, and where
/// those fail conjugate gradients on the normal equations, which cannot break down and suit a matrix that is mostly
/// skew. Each gives up as soon as its pace shows that it would not arrive.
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
    bool needsNormalEquations_ = false;
    Vector solution_;
};

}  // namespace vilab
