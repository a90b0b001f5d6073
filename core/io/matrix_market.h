#pragma once

#include <string_view>

#include "io/number_table.h"
#include "vilab/problem.h"

namespace vilab {

/// Coordinate and array files; real, integer and pattern; general, symmetric and skew-symmetric. Repeated entries add
/// up. Throws an InputError that gives the line and column in the file called `name`.
SparseMatrix parseMatrixMarket(std::string_view text, const std::string& name, Warnings& warnings);

/// Matrix Market if the text or the name says so, else a table of numbers.
SparseMatrix parseMatrixText(std::string_view text, const std::string& name, TableShape shape, Warnings& warnings,
                             const ColumnNames& columns = {});

/// A list of starts for a problem, a row for each.
std::vector<Vector> readPointsFile(const std::filesystem::path& path, const Problem& problem, Warnings& warnings);

}  // namespace vilab
