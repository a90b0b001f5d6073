// Models as sources of problems: in files of their own, and under the key `model` of a problem file.
#pragma once

#include "io/notation.h"
#include "io/problem_definition.h"

namespace vilab {

std::shared_ptr<const Notation> makeModelNotation();

/// Makes hybrid the method, as it is for a model that names no other.
void preferHybrid(ProblemInfo& info);

/// Of a definition that has a model. Its data files are looked for where `text` says. Throws InputError for what can
/// be found without writing out more than the sets of its variables and its data.
SourcePointer makeModelSource(ProblemDefinition definition, ProblemText text);

}  // namespace vilab
