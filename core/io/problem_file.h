// The notation of problem files, which are TOML.
#pragma once

#include "io/notation.h"
#include "io/problem_definition.h"

namespace vilab {

std::shared_ptr<const Notation> makeProblemFileNotation();

/// `text` says where the definition's text came from. Throws InputError for what can be found without building the
/// problem.
SourcePointer sourceFromDefinition(ProblemDefinition definition, ProblemText text = {});

}  // namespace vilab
