// Text of many lines, cut into its statements.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "language/formula_error.h"
#include "language/lexer.h"

namespace vilab {

/// A statement is a line, and goes on while a bracket is open or the line ends in an operator or a comma.
struct TextLine {
    /// Trimmed, and with blanks in place of its comments, so that each byte keeps its distance from the first.
    std::string text;
    /// Where it begins in the whole text: the byte, and the line from 1.
    std::size_t offset = 0;
    int number = 1;
    /// What follows its # signs.
    std::string comment{};
};

struct TextLines {
    /// The comments that stand before the first statement or blank line.
    std::string heading;
    std::vector<TextLine> lines;
};

/// Throws a FormulaError for a bracket that is never closed. In a model, what stands between quotation marks is left
/// alone, and a statement also goes on over a line break next to a word such as `for` or `perp`.
TextLines splitIntoStatements(std::string_view text, Purpose purpose = Purpose::ForMethods);

/// Does `read` on a part of a text that begins at `offset`, and places a FormulaError in the whole.
template <typename Read>
auto readingAt(std::size_t offset, const Read& read) {
    const auto moved = [offset](Span span) { return Span{span.begin + offset, span.end + offset}; };
    try {
        return read();
    } catch (const UnknownNameError& error) {
        throw UnknownNameError(error.what(), moved(error.span()), error.name());
    } catch (const FormulaError& error) {
        throw FormulaError(error.what(), moved(error.span()));
    }
}

}  // namespace vilab
