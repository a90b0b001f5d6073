// LaTeX's ways of writing a formula, turned into ordinary tokens, so that the parser and all after it need not know
// them. The new tokens keep their places in the text.
#pragma once

#include <string_view>
#include <vector>

#include "language/lexer.h"

namespace vilab {

/// Writes out \frac, \sqrt, |a|, \sin x and \sin^2 x as brackets and calls. No Command or Bar is left. `text` is what
/// the tokens were read from. Throws FormulaError.
std::vector<Token> withoutLatexCommands(std::vector<Token> tokens, std::string_view text);

/// Splits names that are factors run together, as in x_1x_2 and ax_1, and marks those that multiply the bracket after
/// them. A declared name stays whole.
std::vector<Token> withLatexProducts(std::vector<Token> tokens, const IsDeclared& isDeclared);

}  // namespace vilab
