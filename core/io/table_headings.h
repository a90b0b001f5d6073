// What stands above the numbers of a table: titles, and a header that names the columns.
#pragma once

#include <cstddef>
#include <vector>

#include "io/table_grid.h"

namespace vilab {

struct TableHeadings {
    /// All the rows above the numbers.
    std::vector<Cells> rows;
    /// The one of them that has a cell for each column, if there is one.
    Cells header;
    /// Whether it had none for the first column, as R's write.table and pandas' to_string leave it. An empty one
    /// was put there. A title of the right length looks the same.
    bool headerWasShort = false;
    /// Whether it is made of numbers, and is known for a header only by the labels of the rows.
    bool headerIsNumeric = false;
    /// The columns on the left that are empty.
    std::size_t margin = 0;
};

/// Removes them from the grid. Throws InputError if no row is left.
TableHeadings takeHeadings(TableGrid& grid, Warnings& warnings);

}  // namespace vilab
