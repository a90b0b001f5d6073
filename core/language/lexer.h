#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "language/formula_error.h"

namespace vilab {

using Digits = std::array<std::string_view, 10>;
inline constexpr Digits superscriptDigits{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
inline constexpr Digits subscriptDigits{"₀", "₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉"};

/// A line that is only shown to people may also hold …, ∞, ᵀ, ‖a‖ and ⟨a, b⟩, which cannot be computed.
enum class Purpose { ForComputing, ForShowing };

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
        Symbol,     ///< … or ∞
        Transpose,  ///< ᵀ
        End
    };

    Kind kind;
    Span span;
    /// As typed, except that a name has its subscript digits written plainly.
    std::string text;
    /// Of a number or a superscript.
    double value = 0;
};

/// Reads formulas as people type or paste them. The last token is End. Throws FormulaError.
std::vector<Token> tokenise(std::string_view text, Purpose purpose = Purpose::ForComputing);

/// The bracket that closes an Open token.
std::string_view closingBracket(const Token& open);
/// Whether an Open token begins a norm or an inner product, and so does more than group.
bool enclosesMeaning(const Token& open);

}  // namespace vilab
