#pragma once

#include <optional>

#include "language/expression.h"
#include "vilab/problem.h"

namespace vilab {

/// F(x) = M x + q + the formulas. There are no formulas, n of them, or one that is `indexed`.
/// The Jacobian is exact, in the structure that M and the formulas give it. Throws FormulaError.
std::shared_ptr<const Operator> makeFormulaOperator(const SparseMatrix& m, Vector q, Expressions& expressions,
                                                    const std::vector<NodeId>& formulas, bool indexed);

/// g(x) = aᵀx + constant
struct LinearForm {
    std::vector<std::pair<Index, double>> coefficients{};
    double constant = 0;
};

/// The form of g if it is linear.
std::optional<LinearForm> linearForm(Expressions& expressions, NodeId g, Index n);

/// g(x) <= 0, with exact first and second derivatives. Throws InputError if it has too many variables.
std::shared_ptr<const ConvexConstraint> makeFormulaConstraint(std::string name, Expressions& expressions, NodeId g,
                                                              Index n);

}  // namespace vilab
