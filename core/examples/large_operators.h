// The maps of the paper's large examples, each in the structure that it has.
#pragma once

#include "vilab/problem.h"

namespace vilab {

/// Fᵢ = slope·xᵢ − sin xᵢ
std::shared_ptr<const Operator> makeSineOperator(Index n, double slope);
/// F = tridiag(−1, middle, −1) x − 1, plus exp(x) on request.
std::shared_ptr<const Operator> makeTridiagonalOperator(Index n, double middle, bool withExponential);
/// F = M x − 1, where M has 1 on the diagonal and 2 above it.
std::shared_ptr<const Operator> makeTriangularOperator(Index n);
/// F = M x + q + weights ∘ arctan(x)
std::shared_ptr<const Operator> makeDenseOperator(Matrix m, Vector q, Vector weights);

}  // namespace vilab
