#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace vilab {

/// A fault in a formula, at a byte of its text.
class FormulaError : public std::runtime_error {
public:
    FormulaError(const std::string& cause, std::size_t offset) : std::runtime_error(cause), offset_(offset) {}

    [[nodiscard]] std::size_t offset() const { return offset_; }

private:
    std::size_t offset_;
};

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
        End
    };

    Kind kind;
    std::size_t offset;
    /// As typed, except that a name has its subscript digits written plainly.
    std::string text;
    /// Of a number or a superscript.
    double value = 0;
};

/// Reads formulas as people type or paste them. The last token is End. Throws FormulaError.
std::vector<Token> tokenise(std::string_view text);

}  // namespace vilab
