#pragma once

#include "io/notation.h"

namespace vilab {

/// A model's text with the parameters, the starts and the names of data files that are in `changes`. All else, comments
/// too, stays as it was. Throws InputError if a statement that would have to change cannot be read.
std::string modelWithChanges(const std::string& model, const TextChanges& changes);

}  // namespace vilab
