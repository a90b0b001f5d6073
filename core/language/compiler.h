// Gives the names of a syntax tree their meaning, and adds what it computes to an expression graph.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "language/expression.h"
#include "language/syntax.h"

namespace vilab {

/// What the names in a formula mean. x1, x_1, x(1) and x[1] always name the components, as do `variables`.
struct Scope {
    Index n = 0;
    std::map<std::string, Index> variables{};
    std::map<std::string, double> parameters{};
    /// Whether the formula stands for every component, and so may use i.
    bool indexed = false;
};

/// left − right <= 0, or = 0.
struct Relation {
    NodeId difference;
    bool isEquality;
};

/// Both throw a FormulaError for the first fault from the left, be it one of meaning or the tree's own.
NodeId compileFormula(const SyntaxTree& tree, const Scope& scope, Expressions& expressions);
/// A chain such as 0 <= a + b <= 1 gives one relation for each sign.
std::vector<Relation> compileConstraint(const SyntaxTree& tree, const Scope& scope, Expressions& expressions);

}  // namespace vilab
