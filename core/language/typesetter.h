#pragma once

#include <functional>
#include <string_view>

#include "language/lexer.h"
#include "language/math_tree.h"

namespace vilab {

struct SyntaxTree;

/// A formula, a relation or a name, from its syntax tree. One that is still being typed is set as far as it goes, with
/// □ for the operand to come. Other text that does not parse is Words. A long text is cut short with "…".
Math typeset(std::string_view text, Purpose purpose = Purpose::ForShowing);

/// The same for the first `longest` bytes, with another way to set their tree.
Math typesetBeginning(std::string_view text, Purpose purpose, std::size_t longest,
                      const std::function<Math(const SyntaxTree& tree, bool isCut)>& set);

/// To `digits` digits, with its power of ten raised.
Math typesetNumber(double value, int digits);

}  // namespace vilab
