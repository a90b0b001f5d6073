// Numbers as a file gave them, and their fitting to the place that they have in a problem.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/text_file.h"

namespace vilab {

/// A first row or column of numbers that may be a header or an index.
struct DoubtfulEdge {
    enum class Odds {
        /// Data often look like this. It is skipped only if the size demands it, and then with a warning.
        Slim,
        /// It is skipped if the size demands it. If the size allows both, it is kept with a warning.
        Even,
        /// The header or its quotation marks call it an index. It is kept only if the size demands it, and then with a
        /// warning.
        Good
    };

    Odds odds = Odds::Slim;
    Place place;
    /// Its first cells, in quotation marks.
    std::string cells;
};

struct DataTable {
    SparseMatrix values;
    /// Of the file.
    std::string name{};
    /// For people, such as "the header 'a, b'".
    std::vector<std::string> skipped{};
    /// One for each row and column of `values`, or none.
    std::vector<std::string> rowLabels{};
    std::vector<std::string> columnLabels{};
    /// These are still among the values.
    std::optional<DoubtfulEdge> firstRow{};
    std::optional<DoubtfulEdge> firstColumn{};
    /// Whether its names have put it in another order.
    bool reordered = false;

    /// Its shape and what was skipped: "2 × 3; skipped the header 'a, b, c'".
    [[nodiscard]] std::string reading() const;
};

/// What a table is for. The sizes are given as far as the rest of the problem tells them.
struct TableUse {
    enum class Kind { Operator, ConstraintRows, PerVariable, PerConstraint, Points };

    Kind kind = Kind::ConstraintRows;
    std::optional<Index> n{};
    std::optional<Index> constraints{};
    std::vector<std::string> variables{};
};

/// Decides about a doubtful first row and column, and puts what is labelled with the variables in their order.
/// A table that cannot fit is left for its user to refuse.
void fitTable(DataTable& table, const TableUse& use, Warnings& warnings);

}  // namespace vilab
