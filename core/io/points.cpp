#include <fmt/format.h>

#include "io/number_table.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {

std::vector<Vector> tableToPoints(const Matrix& table, Index n, const std::string& what, const Place& place) {
    if (!table.allFinite()) {
        throw InputError(fmt::format("{} has a component that is not finite", what), place);
    }
    if (table.cols() == 1 && table.rows() == n) {
        return {table};
    }
    if (table.cols() != n && table.cols() != 1) {
        throw InputError(fmt::format("{} has {}, but n is {}", what, counted(table.cols(), "component"), n), place);
    }
    requireMemory(static_cast<double>(table.rows() * n) * sizeof(double), "these points");
    std::vector<Vector> points;
    for (Index row = 0; row < table.rows(); ++row) {
        points.emplace_back(table.row(row).transpose().replicate(n / table.cols(), 1));
    }
    return points;
}

Vector parsePoint(std::string_view text, Index n, const std::string& what) {
    Warnings ignored;
    Matrix table;
    try {
        table = parseNumberTable(text, "", TableShape::Any, ignored);
    } catch (const InputError& error) {
        throw InputError(fmt::format("{} {} cannot be read: {}", what, inQuotes(text), error.cause()));
    }
    const std::vector<Vector> points = tableToPoints(table, n, what, {});
    if (points.size() != 1) {
        throw InputError(fmt::format("{} must be one point, but {} were given", what, points.size()));
    }
    return points.front();
}

}  // namespace vilab
