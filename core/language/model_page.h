// A whole model as mathematics, and the F that was derived from it.
#pragma once

#include <string>
#include <vector>

#include "language/math_tree.h"
#include "problem/model_parts.h"

namespace vilab {

/// As Lines, in the order of the text. Short declarations stand side by side. The statements may be half typed.
Math typesetModel(const std::vector<std::string>& statements);

/// What says most in a few lines: the conditions, and as far as there is room the constraints, variables and lets.
/// It ends in "…" if any of those are left out.
Math typesetGistOfModel(const std::vector<std::string>& statements);

/// Those that its blocks run over, of which the text lacks the ones from files. Large sets are left out.
std::vector<std::string> namedMembersOf(const ModelParts& parts);

/// The rows of F that `parts` holds, each block followed by how many more it has.
Math typesetDerivedF(const ModelParts& parts, const std::vector<std::string>& statements);

}  // namespace vilab
