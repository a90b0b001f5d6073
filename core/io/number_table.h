#pragma once

#include <optional>
#include <string_view>

#include "io/text_file.h"

namespace vilab {

/// What the caller will accept. For a vector, lines such as "1,5" can only be numbers with decimal commas.
enum class TableShape { Any, Vector };

/// For a table of points: the names of the variables, which may be none. If the header has them all, or x1 … xk, then
/// those columns are taken in that order, whatever their places and whatever else there is.
using ColumnNames = std::optional<std::vector<std::string>>;

/// Numbers as spreadsheets and people write them: cells between commas, semicolons, tabs or spaces, below a title or
/// a header, with decimal points or commas; or in brackets, as [1 2; 3 4] and [[1, 2], [3, 4]].
/// Throws an InputError that gives the line and column in the file called `name`.
Matrix parseNumberTable(std::string_view text, const std::string& name, TableShape shape, Warnings& warnings,
                        const ColumnNames& columns = {});

/// The rows of a table as points with n components. A single column of n numbers is one point, and a row of one
/// number is the point filled with it.
std::vector<Vector> tableToPoints(const Matrix& table, Index n, const std::string& what, const Place& place);

/// One point as typed on a command line or into a field.
Vector parsePoint(std::string_view text, Index n, const std::string& what);

}  // namespace vilab
