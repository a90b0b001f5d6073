// The syntax tree says how a formula is written, and nothing of what its names mean.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "language/formula_error.h"
#include "language/lexer.h"

namespace vilab {

/// A node of the tree. A chain such as a + b − c is one node with an operand for each link, so the depth of a tree
/// follows the nesting of the text, which is limited, and not its length. It is safe to recurse.
struct Syntax {
    enum class Kind {
        Number,  ///< also a superscript, as the ² of x²
        Name,    ///< x1, price
        Call,    ///< a name and its arguments, in brackets of any shape: sin(a), x[i], cost[s, t]
        Bracket,  ///< (a), [a] or {a}; in Purpose::ForShowing also ‖a‖ and ⟨a, b⟩; in models, any number of operands
        Signed,      ///< +a or −a; also not a, and the <= 1 of var x >= 0, <= 1
        Power,       ///< the base and the exponent
        Product,     ///< two or more factors and divisors
        Sum,         ///< two or more terms
        Relation,    ///< two or more sides: 0 <= a <= 1
        Logic,       ///< two or more conditions, joined by and, or else by or
        Symbol,      ///< … or ∞, in Purpose::ForShowing
        Transposed,  ///< Aᵀ, in Purpose::ForShowing
        Text,        ///< "arcs.csv"; this and the next four in Purpose::ForModels
        Range,       ///< 1..n
        Membership,  ///< i in S, or with `not` as its joint, i not in S
        Loop,        ///< a body, the Memberships after its `for`, and perhaps a condition that is joined by `if`
        Statement,   ///< perhaps a keyword; items between commas; perhaps a formula joined by perp, minimizes or
                     ///< maximizes
        Missing,     ///< stands where the tree's fault kept an operand from being read
    };

    Kind kind;
    /// All its tokens, with those of its operands. A Missing node has the token at which reading stopped.
    std::span<const Token> tokens;
    std::vector<Syntax> operands{};
    /// The operator or comma between this node and the operand before it. An implied product has none.
    const Token* joint = nullptr;
    /// Whether the tree's fault came before the closing bracket of this Call or Bracket.
    bool unclosed = false;

    /// The number, the name of a Name or a Call, the opening bracket of a Bracket, or the sign of a Signed.
    [[nodiscard]] const Token& firstToken() const { return tokens.front(); }
    /// Of a Call or a Bracket.
    [[nodiscard]] const Token& openingBracket() const { return tokens[kind == Kind::Call ? 1 : 0]; }
    [[nodiscard]] Span span() const { return {tokens.front().span.begin, tokens.back().span.end}; }
    [[nodiscard]] bool isJoinedBy(Token::Kind sign) const { return joint != nullptr && joint->kind == sign; }
};

/// Text with a fault still has a tree, of all that stands before the fault. So whoever gives the names their meaning
/// can report the first thing that is wrong, be it a name or a bracket.
struct SyntaxTree {
    SyntaxTree() = default;
    // The nodes point into `tokens`, so a tree can be moved but not copied.
    SyntaxTree(SyntaxTree&&) = default;
    SyntaxTree& operator=(SyntaxTree&&) = default;

    std::vector<Token> tokens;
    Syntax root{};
    std::optional<FormulaError> fault;
};

}  // namespace vilab
