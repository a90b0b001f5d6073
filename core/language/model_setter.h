// How the statements of a model become mathematics: subscripts, ∑ with its range, ∈, ⟂, cases and tables.
#pragma once

#include <string_view>

#include "language/math_tree.h"
#include "language/model_outline.h"

namespace vilab {

/// A statement or a formula, which may be half typed. `names` tell the members of sets, which stand upright.
Math typesetInModel(std::string_view text, const OutlinedNames& names);

}  // namespace vilab
