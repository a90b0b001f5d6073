#pragma once

#include "modelling/expansion.h"

namespace vilab {

/// C, from the bounds and the constraints of a model whose symbols are all declared. Throws FormulaError, Interrupted,
/// or an InputError at a statement's place.
FeasibleSet buildSet(Expansion& expansion);

}  // namespace vilab
