// What statements will cost at least, from the sizes of their sets and without running their loops.
#pragma once

#include "modelling/evaluator.h"

namespace vilab {

/// Throws a FormulaError at the first of the statements with which they pass a limit. A set that needs a symbol which
/// is not ready counts as empty, so what passes here may still be refused while it is written out.
void requireWithinLimits(const Model& model, std::span<const ModelStatement> statements, Evaluator& evaluator);

}  // namespace vilab
