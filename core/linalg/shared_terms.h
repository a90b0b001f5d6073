// The part L·Rᵀ of a Jacobian, worked with and never written out. Each column k is one term, lₖ·rₖᵀ.
#pragma once

#include "linalg/linear_system.h"
#include "vilab/problem.h"

namespace vilab {

/// Those of `shared`, and u·1ᵀ as one more. Both factors have n rows, even if there is no term.
SharedTerms allSharedTerms(const Jacobian& jacobian, Index n);

/// y += L Rᵀ x
void addProduct(const SharedTerms& terms, const VectorIn& x, VectorOut y);
/// |L| |R|ᵀ |x|, which bounds the size of the terms in that product.
Vector absoluteProduct(const SharedTerms& terms, const Vector& x);
Vector diagonalOf(const SharedTerms& terms);
/// The square of Frobenius' norm.
double squaredNorm(const SharedTerms& terms);
/// Multiplies entry (i, j) of L Rᵀ by rowsᵢ · columnsⱼ.
void scaleTerms(SharedTerms& terms, const Vector& rows, const Vector& columns);

/// HᵀH − SᵀS for H = S + L Rᵀ, which has twice as many terms.
SharedTerms termsOfNormalMatrix(const SparseMatrix& sparse, const SharedTerms& terms);

/// For each row of left·rightᵀ, the largest entry that any one term has in it. For the columns, swap the two.
Vector largestInRows(const SparseMatrix& left, const SparseMatrix& right);

/// A vector d <= 0 with xᵀ L Rᵀ x >= Σ dᵢ xᵢ² for all x. It is 0 where each lₖ is a positive multiple of its rₖ.
Vector diagonalBelow(const SharedTerms& terms);

}  // namespace vilab
