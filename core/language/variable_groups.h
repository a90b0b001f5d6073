// Which bounds of a `var` statement go with which of its variables, as far as its text tells.
#pragma once

#include <span>
#include <vector>

#include "language/model_outline.h"
#include "language/syntax.h"

namespace vilab {

/// A bound holds for all names since the last bound, as in x, y >= 0.
struct VariableGroup {
    std::vector<const Syntax*> variables{};
    std::vector<const Syntax*> lower{};
    std::vector<const Syntax*> upper{};
};

/// `items` stand between the statement's commas. None if one of them is neither a variable of `names` nor a bound.
std::vector<VariableGroup> groupsOfVariables(std::span<const Syntax> items, const OutlinedNames& names);

}  // namespace vilab
