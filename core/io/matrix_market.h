#pragma once

#include <string_view>

#include "io/text_file.h"

namespace vilab {

/// Coordinate and array files; real, integer and pattern; general, symmetric and skew-symmetric. Repeated entries add
/// up. Throws an InputError that gives the line and column in the file called `name`.
SparseMatrix parseMatrixMarket(std::string_view text, const std::string& name, Warnings& warnings);

/// Whether the text or the name says so.
bool isMatrixMarket(std::string_view text, const std::string& name);

}  // namespace vilab
