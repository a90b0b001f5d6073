#pragma once

#include <map>
#include <string>
#include <string_view>

#include "language/expression.h"
#include "language/lexer.h"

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

/// Both throw FormulaError.
NodeId parseFormula(std::string_view text, const Scope& scope, Expressions& expressions);
/// A chain such as 0 <= a + b <= 1 gives one relation for each sign.
std::vector<Relation> parseConstraint(std::string_view text, const Scope& scope, Expressions& expressions);

/// Whether it has the form x3 or x_3.
bool namesComponent(const std::string& name);
/// Why `name` cannot be given to a variable or a parameter; empty if it can.
std::string nameProblem(const std::string& name);

}  // namespace vilab
