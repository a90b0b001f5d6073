// The names that have a meaning in every formula.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "language/lexer.h"

namespace vilab {

/// α for alpha; any other name as it is.
std::string_view withGreekLetter(std::string_view name);

/// The declared names that a token may stand for, the likeliest first. LaTeX's \alpha_{1} is alpha_1, alpha1, α_1 or
/// α1.
std::vector<std::string> spellingsOf(const Token& name);

/// The 3 of x3 or x_3.
std::optional<double> componentNumber(std::string_view name);
/// Whether it has the form x3 or x_3.
bool namesComponent(const std::string& name);
/// Whether brackets of any shape after it hold the index of a component, as in x(3) or x_{3}.
bool takesComponentIndex(std::string_view name);

/// Why `name` cannot be given to a variable or a parameter; empty if it can.
std::string nameProblem(const std::string& name);

}  // namespace vilab
