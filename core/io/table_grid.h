// A table's text cut into rows of cells, before it is known which of them are numbers.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/number_table.h"
#include "io/table_cells.h"

namespace vilab {

struct TableGrid {
    std::string_view text;
    /// Of the file. Without one, messages have no place.
    std::string name;
    char delimiter = noDelimiter;
    /// Written as [1 2; 3 4], and so without headers and labels.
    bool bracketed = false;
    std::vector<Cells> rows{};
    /// Whole lines, with their # or %.
    std::vector<std::string_view> comments{};

    [[nodiscard]] Place placeOf(std::string_view cell) const;
    /// `words` after the cell's place.
    [[nodiscard]] std::string warningAt(std::string_view cell, const std::string& words) const;
    [[nodiscard]] bool isQuoted(std::string_view cell) const;
    [[nodiscard]] bool areQuotedWholeNumbers(const Cells& cells) const;
    /// A row that ends before the column gives an empty cell.
    [[nodiscard]] Cells column(std::size_t index) const;
};

/// Leaves out empty rows and comments.
TableGrid splitTable(std::string_view text, const std::string& name, const TableRequest& request, Warnings& warnings);

}  // namespace vilab
