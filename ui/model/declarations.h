// The two ways to give an unknown name a meaning, as changes to a problem file's text.
#pragma once

#include <string>

#include "io/problem_definition.h"

namespace vilab {

/// Not if one formula stands for all components, or if there are too many to name.
bool takesNamedVariables(const ProblemDefinition& definition);

/// The name goes to the first component that has none and that nothing refers to. If there is no such component, one
/// is added: it is unbounded, and 0 in the starts and the matrices. Throws InputError.
std::string withVariable(const std::string& content, const std::string& name);

/// A parameter of 1, with a slider from −10 to 10. Throws InputError.
std::string withSlider(const std::string& content, const std::string& name);

}  // namespace vilab
