// Whole statements as mathematics: a problem, and a test with its values.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "language/math_tree.h"
#include "problem/problem_source.h"

namespace vilab {

/// F and C, as Lines. `variables` are the names of the components, if they have any.
Math typesetProblem(const ProblemInfo& info, const std::vector<std::string>& variables);

/// The small matrices and vectors that F and C name, such as M = […], as a Flow.
Math typesetData(const ProblemInfo& info);

/// An inequality with the value of each side under it. `sign` is the one that the test asks for; where the test has
/// failed, the values have the one that holds between them.
Math typesetTest(std::string_view formula, const std::string& sign, const Comparison& outcome);

}  // namespace vilab
