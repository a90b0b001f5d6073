#pragma once

#include "io/table_grid.h"

namespace vilab {

/// The numbers of a grid that has nothing else left in it. Throws InputError for a cell that is no number, for rows of
/// different lengths, and for marks that may group thousands.
Matrix numbersOfGrid(const TableGrid& grid, Warnings& warnings);

}  // namespace vilab
