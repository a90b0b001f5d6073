#pragma once

#include <optional>
#include <string_view>

#include "io/data_table.h"

namespace vilab {

/// What the caller will accept. For a vector, lines such as "1,5" may be numbers with decimal commas.
enum class TableShape { Any, Vector };

/// For a table of points: the names of the variables, which may be none. If the header has them all, or x1 … xk, then
/// those columns are taken in that order, whatever their places and whatever else there is.
using ColumnNames = std::optional<std::vector<std::string>>;

struct TableRequest {
    TableShape shape = TableShape::Any;
    ColumnNames columns{};
    /// What the problem calls a vector. Of several columns, one with this name is taken.
    std::string key{};
    /// Whether a person typed it, to whom (1.5) alone is a point.
    bool typed = false;
};

/// Numbers as programs and people write them: cells between commas, semicolons, tabs or spaces, below titles and a
/// header, after labels, with decimal points or commas; or in brackets, as [1 2; 3 4] and [[1, 2], [3, 4]].
/// The result is to be given to fitTable. Throws an InputError that gives the line and column in the file `name`.
DataTable readNumberTable(std::string_view text, const std::string& name, const TableRequest& request,
                          Warnings& warnings);

/// The same for what was typed or pasted. A first row or column of numbers is data, unless the header says otherwise.
Matrix parseNumberTable(std::string_view text, const std::string& name, TableShape shape, Warnings& warnings,
                        const ColumnNames& columns = {});

/// The rows of a table as points with n components. A single column of n numbers is one point, and a row of one
/// number is the point filled with it.
std::vector<Vector> tableToPoints(const Matrix& table, Index n, const std::string& what, const Place& place);

/// One point as typed on a command line or into a field.
Vector parsePoint(std::string_view text, Index n, const std::string& what);

}  // namespace vilab
