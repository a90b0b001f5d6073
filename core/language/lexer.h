#pragma once

#include <array>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "language/formula_error.h"

namespace vilab {

using Digits = std::array<std::string_view, 10>;
inline constexpr Digits superscriptDigits{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
inline constexpr Digits subscriptDigits{"₀", "₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉"};

/// A line that is only shown to people may also hold …, ∞, ᵀ, ‖a‖ and ⟨a, b⟩, which a problem cannot
/// compute. A line of a typed method may hold those, and conditions. A model has conditions, sets and loops.
enum class Purpose { ForComputing, ForShowing, ForMethods, ForModels };

inline bool hasConditions(Purpose purpose) {
    return purpose == Purpose::ForMethods || purpose == Purpose::ForModels;
}

struct Token {
    enum class Kind {
        Number,
        Name,
        Plus,
        Minus,
        Times,
        Divide,
        Power,
        Superscript,
        Open,
        Close,
        Comma,
        AtMost,
        AtLeast,
        Equal,
        Less,  ///< this and the next five only where there are conditions
        Greater,
        Unequal,
        And,
        Or,
        Not,
        For,  ///< this and the next eight in Purpose::ForModels only
        In,
        If,
        Perp,
        Minimizes,
        Maximizes,
        Dots,
        Colon,
        Text,       ///< between quotation marks, which are not in the token's text
        Symbol,     ///< … or ∞
        Transpose,  ///< ᵀ
        Command,    ///< \frac; tokenise leaves none
        Bar,        ///< |, with the value −1 if it can only open and 1 if it can only close; tokenise leaves none
        End
    };

    Kind kind;
    Span span;
    /// As typed, except that a name is written plainly: x1 for x₁, exp for np.exp, alpha_12 for \alpha_{12}.
    std::string text;
    /// Of a number or a superscript.
    double value = 0;
    /// Written as in LaTeX, where names side by side are a product.
    bool isLatex = false;
    /// A name that means a function or a constant whatever is declared, as np.sign and \sinh do.
    bool isBuiltIn = false;
    /// A name that multiplies the bracket after it.
    bool isFactor = false;
    /// Not in the text, but implied by it, as the / of \frac is. Its span is that of a token nearby.
    bool isAdded = false;
};

/// Whether a name is that of a variable or a parameter. It decides whether LaTeX's ax_1 is one name or two.
using IsDeclared = std::function<bool(const Token& name)>;

/// Reads formulas as people type them, or paste them from MATLAB, NumPy or LaTeX. The last token is End. Throws
/// FormulaError.
std::vector<Token> tokenise(std::string_view text, Purpose purpose = Purpose::ForComputing,
                            const IsDeclared& isDeclared = {});

/// Without what only surrounds a formula where it was copied from: $…$, \(…\), \[…\], and the ; , . or \\ that ends its
/// line.
std::string_view withoutSurroundings(std::string_view text);

/// Whether `word`, after a backslash, is a LaTeX command that formulas take.
bool isLatexCommand(std::string_view word);

/// The bracket that closes an Open token.
std::string_view closingBracket(const Token& open);
/// Whether an Open token begins a norm or an inner product, and so does more than group.
bool enclosesMeaning(const Token& open);

}  // namespace vilab
