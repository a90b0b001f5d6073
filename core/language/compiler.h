// Gives the names of a syntax tree their meaning, and adds what it computes to an expression graph.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "language/expression.h"
#include "language/functions.h"
#include "language/syntax.h"

namespace vilab {

/// What the names in a formula mean. x1, x_1, x(1) and x[1] always name the components, as do `variables`.
struct Scope {
    Index n = 0;
    std::map<std::string, Index> variables{};
    std::map<std::string, double> parameters{};
    /// Whether the formula stands for every component, and so may use i.
    bool indexed = false;
    /// The last i, where that is not n.
    std::optional<Index> count{};

    /// The name of the variable or the parameter that a token stands for; empty if there is none.
    [[nodiscard]] std::string declaredName(const Token& name) const;
    /// The tree of a formula that is to be compiled in this scope.
    [[nodiscard]] SyntaxTree parse(std::string_view text) const;
};

/// A part of a formula that can be computed, but is hardly meant. `words` go on from its text: "is always 0".
struct Remark {
    Span span;
    std::string words;
};

/// left − right <= 0, or = 0.
struct Relation {
    NodeId difference;
    bool isEquality;
};

/// Both throw a FormulaError for the first fault from the left, be it one of meaning or the tree's own. They add to
/// `remarks`, if it is given, until that holds a handful.
NodeId compileFormula(const SyntaxTree& tree, const Scope& scope, Expressions& expressions,
                      std::vector<Remark>* remarks = nullptr);
/// A chain such as 0 <= a + b <= 1 gives one relation for each sign.
std::vector<Relation> compileConstraint(const SyntaxTree& tree, const Scope& scope, Expressions& expressions,
                                        std::vector<Remark>* remarks = nullptr);

/// What joins an operand to the part of a Sum, a Product or a Power that stands before it.
Op operationBefore(const Syntax& operand, Syntax::Kind chain);
/// Throws a FormulaError if the call has too many or too few.
void requireArguments(const FormulaFunction& function, const Syntax& call);

}  // namespace vilab
