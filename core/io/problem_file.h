#pragma once

#include "io/problem_definition.h"

namespace vilab {

/// Both throw InputError for what can be found without building the problem.
SourcePointer sourceFromDefinition(ProblemDefinition definition);
SourcePointer readProblemFile(const std::filesystem::path& path);

}  // namespace vilab
