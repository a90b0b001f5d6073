#pragma once

#include <string_view>

#include "language/lexer.h"
#include "language/math_tree.h"

namespace vilab {

/// A formula, a relation or a name, from its syntax tree. One that is still being typed is set as far as it goes, with
/// □ for the operand to come. Other text that does not parse is Words. A long text is cut short with "…".
Math typeset(std::string_view text, Purpose purpose = Purpose::ForShowing);

/// To `digits` digits, with its power of ten raised.
Math typesetNumber(double value, int digits);

}  // namespace vilab
