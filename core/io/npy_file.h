// NumPy's .npy format.
#pragma once

#include <string>
#include <string_view>

#include "vilab/types.h"

namespace vilab {

bool isNpy(std::string_view bytes);

/// Versions 1 to 3, with floats, integers or booleans in either byte order, by rows or by columns. An array of one
/// dimension is a row, and one of none is 1 × 1. Throws an InputError for the file called `name`.
Matrix parseNpy(std::string_view bytes, const std::string& name);

}  // namespace vilab
