#include "io/table_numbers.h"

#include <fmt/format.h>

#include "support/errand.h"
#include "support/text.h"

namespace vilab {
namespace {

/// 1,234 or 1.234: the mark may group thousands.
bool mayGroupThousands(std::string_view cell, char mark) {
    if (cell.starts_with('(') && cell.ends_with(')')) {
        cell = cell.substr(1, cell.size() - 2);
    }
    cell.remove_prefix(cell.starts_with('-') ? 1 : 0);
    const auto at = cell.find(mark);
    return at >= 1 && at <= 3 && cell.size() == at + 4 && cell[0] != '0' &&
           cell.find_first_not_of("0123456789", at + 1) == std::string_view::npos;
}

struct MarkUse {
    std::string_view example;
    bool alwaysLikeThousands = true;
};

MarkUse findMark(const TableGrid& grid, char mark) {
    MarkUse use;
    for (const Cells& row : grid.rows) {
        checkErrand();
        for (const std::string_view cell : row) {
            if (cell.find(mark) != std::string_view::npos) {
                use = {use.example.empty() ? cell : use.example,
                       use.alwaysLikeThousands && mayGroupThousands(cell, mark)};
            }
        }
    }
    return use;
}

void requireOneDecimalMark(const TableGrid& grid, Warnings& warnings) {
    const MarkUse comma = findMark(grid, ',');
    const MarkUse point = findMark(grid, '.');
    if (!comma.example.empty() && !point.example.empty()) {
        throw InputError(fmt::format("{} has a comma and {} a point, so one may group thousands; save the numbers with "
                                     "one decimal mark and no grouping",
                                     inQuotes(comma.example), inQuotes(point.example)),
                         grid.placeOf(comma.example));
    }
    if (!comma.example.empty() && comma.alwaysLikeThousands && grid.delimiter != ';') {
        throw InputError(fmt::format("the comma in {} may be a decimal mark or may group thousands; use decimal "
                                     "points and no grouping",
                                     inQuotes(comma.example)),
                         grid.placeOf(comma.example));
    }
    if (!point.example.empty() && point.alwaysLikeThousands && grid.delimiter == ';') {
        warnings.push_back(grid.warningAt(
            point.example, fmt::format("the point in {} was read as a decimal mark, not as grouping thousands.",
                                       inQuotes(point.example))));
    }
}

}  // namespace

Matrix numbersOfGrid(const TableGrid& grid, Warnings& warnings) {
    requireOneDecimalMark(grid, warnings);
    const Index width = std::ssize(grid.rows.front());
    std::vector<double> values;
    for (const Cells& row : grid.rows) {
        checkErrand();
        for (const std::string_view cell : row) {
            const auto value = cellNumber(cell);
            if (!value) {
                throw InputError(whyNoNumber(cell), grid.placeOf(cell));
            }
            values.push_back(*value);
        }
        if (std::ssize(row) != width) {
            throw InputError(
                fmt::format("this row has {}, but the first has {}{}", counted(std::ssize(row), "number"), width,
                            grid.delimiter == ',' ? "; with decimal commas, put semicolons between the numbers" : ""),
                grid.placeOf(row.front()));
        }
    }
    return Eigen::Map<const Matrix>(values.data(), width, std::ssize(grid.rows)).transpose();
}

}  // namespace vilab
