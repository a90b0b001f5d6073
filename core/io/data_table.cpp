#include "io/data_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "io/variable_labels.h"
#include "support/text.h"

namespace vilab {
namespace {

class TableFitter {
public:
    TableFitter(DataTable& table, const TableUse& use, Warnings& warnings)
        : table_(table), use_(use), warnings_(warnings) {}

    void fit() {
        const Cut cut = chooseCut();
        warnOfRow(cut);
        warnOfColumn(cut);
        apply(cut);
        followLabels();
    }

private:
    using Kind = TableUse::Kind;
    using Odds = DoubtfulEdge::Odds;
    using Order = Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, SparseMatrix::StorageIndex>;

    /// Which of the first row and the first column are skipped.
    struct Cut {
        bool row;
        bool column;
    };

    [[nodiscard]] bool fits(Cut cut) const {
        if ((cut.row && !table_.firstRow) || (cut.column && !table_.firstColumn)) {
            return false;
        }
        const Index rows = table_.values.rows() - (cut.row ? 1 : 0);
        const Index columns = table_.values.cols() - (cut.column ? 1 : 0);
        const bool hasWidth = use_.n.value_or(columns) == columns;
        const bool isVector = std::min(rows, columns) == 1;
        switch (use_.kind) {
            case Kind::Operator: return hasWidth && rows == columns;
            case Kind::ConstraintRows: return hasWidth && use_.constraints.value_or(rows) == rows;
            case Kind::PerVariable: return isVector && use_.n.value_or(rows * columns) == rows * columns;
            case Kind::PerConstraint: return isVector && use_.constraints.value_or(rows * columns) == rows * columns;
            case Kind::Points: return hasWidth || (columns == 1 && (rows == use_.n || (!cut.row && !cut.column)));
        }
        return false;
    }

    [[nodiscard]] Cut chooseCut() const {
        const bool usually = table_.firstColumn && table_.firstColumn->odds == Odds::Good;
        for (const Cut cut : {Cut{false, usually}, Cut{false, !usually}, Cut{true, usually}, Cut{true, !usually}}) {
            if (fits(cut)) {
                return cut;
            }
        }
        return {false, usually};
    }

    void warn(const Place& place, const std::string& words) { warnings_.emplace_back(InputError(words, place).what()); }

    void warnOfRow(Cut cut) {
        if (!table_.firstRow) {
            return;
        }
        const auto& [odds, place, cells] = *table_.firstRow;
        // Above one column, pandas' header is a single 0.
        const bool mayBeHeader = odds == Odds::Even || (table_.values.cols() == 1 && use_.n != 1);
        if (cut.row && odds == Odds::Slim) {
            warn(place, fmt::format("the first row, {}, was skipped as a header that numbers the columns. If it is "
                                    "data, there is a row too many.",
                                    cells));
        } else if (!cut.row && mayBeHeader && fits({true, cut.column})) {
            warn(place,
                 fmt::format("the first row, {}, was read as data, but may be a header that numbers the columns, "
                             "as pandas writes it. If so, remove it; if not, put a row of names above it.",
                             cells));
        }
    }

    void warnOfColumn(Cut cut) {
        if (!table_.firstColumn) {
            return;
        }
        const auto& [odds, place, cells] = *table_.firstColumn;
        if (cut.column && odds != Odds::Good && (odds == Odds::Slim || fits({!cut.row, false}))) {
            warn(place,
                 fmt::format("the first column, {}, was skipped as an index that numbers the rows. If it is data, "
                             "or the whole part of numbers with decimal commas, the table has the wrong size.",
                             cells));
        } else if (!cut.column && (odds == Odds::Good || (odds == Odds::Even && fits({cut.row, true})))) {
            warn(place,
                 fmt::format("the first column, {}, was read as data, but may be an index that numbers the rows. "
                             "If so, remove it.",
                             cells));
        }
    }

    static void dropFirst(std::vector<std::string>& labels) {
        if (!labels.empty()) {
            labels.erase(labels.begin());
        }
    }

    void apply(Cut cut) {
        SparseMatrix& values = table_.values;
        if (cut.row) {
            table_.skipped.push_back("the header " + table_.firstRow->cells);
            dropFirst(table_.rowLabels);
        }
        if (cut.column) {
            table_.skipped.push_back("the index " + table_.firstColumn->cells);
            dropFirst(table_.columnLabels);
            if (table_.rowLabels.empty()) {
                for (Index row = cut.row ? 1 : 0; row < values.rows(); ++row) {
                    table_.rowLabels.push_back(exactText(values.coeff(row, 0)));
                }
            }
        }
        if (cut.row || cut.column) {
            values = SparseMatrix(
                values.bottomRightCorner(values.rows() - (cut.row ? 1 : 0), values.cols() - (cut.column ? 1 : 0)));
        }
        table_.firstRow.reset();
        table_.firstColumn.reset();
    }

    /// Nothing unless the labels are the variables. Column i of (values · order) is that of variable i.
    [[nodiscard]] std::optional<Order> orderOf(const std::vector<std::string>& labels) const {
        const std::vector<std::size_t> places = placesOfVariables({labels.begin(), labels.end()}, use_.variables);
        if (labels.empty() || places.size() != labels.size()) {
            return std::nullopt;
        }
        Order order(std::ssize(places));
        std::ranges::copy(places, order.indices().data());
        return order;
    }

    static bool moves(const std::optional<Order>& order) {
        return order && !std::is_sorted(order->indices().begin(), order->indices().end());
    }

    void followLabels() {
        SparseMatrix& values = table_.values;
        // An index that counts says nothing, and can be long.
        if (countsAsIndex({table_.rowLabels.begin(), table_.rowLabels.end()})) {
            table_.rowLabels.clear();
        }
        const bool rowsAreVariables =
            use_.kind == Kind::Operator || (use_.kind == Kind::PerVariable && values.cols() == 1) ||
            (use_.kind == Kind::Points && values.cols() == 1 && use_.n.value_or(0) == values.rows());
        std::optional<Order> rows = rowsAreVariables ? orderOf(table_.rowLabels) : std::nullopt;
        std::optional<Order> columns = use_.kind != Kind::PerConstraint ? orderOf(table_.columnLabels) : std::nullopt;
        if (use_.kind == Kind::Operator && values.rows() == values.cols() && (!rows || !columns) &&
            (moves(rows) || moves(columns))) {
            warn({table_.name},
                 fmt::format("only the {0} are named after the variables, and in another order. The {1} "
                             "were taken to be in that order too, and not in the problem's; name them to "
                             "settle it.",
                             rows ? "rows" : "columns", rows ? "columns" : "rows"));
            rows = rows ? rows : columns;
            columns = rows;
        }
        if (moves(rows)) {
            values = SparseMatrix(rows->transpose() * values);
        }
        if (moves(columns)) {
            values = SparseMatrix(values * *columns);
        }
        table_.reordered = table_.reordered || moves(rows) || moves(columns);
        if (rowsAreVariables && !rows && rowsSeemShuffled()) {
            warn({table_.name},
                 fmt::format("the rows {} were read in the order in which they stand, and not in that of "
                             "their labels. If the labels count, sort the rows.",
                             cellsInQuotes({table_.rowLabels.begin(), table_.rowLabels.end()})));
        }
        if (!columns && use_.kind != Kind::PerConstraint) {
            warnOfStrayVariable();
        }
    }

    /// Whether the rows have the labels of the columns, or the numbers of an index, in another order.
    [[nodiscard]] bool rowsSeemShuffled() const {
        const Cells labels(table_.rowLabels.begin(), table_.rowLabels.end());
        const Cells columns(table_.columnLabels.begin(), table_.columnLabels.end());
        const auto sorted = [](Cells cells) {
            std::ranges::sort(cells, {}, [](std::string_view cell) { return std::pair(cell.size(), cell); });
            return cells;
        };
        if (use_.kind == Kind::Operator && sorted(labels) == sorted(columns) && labels != columns) {
            return true;
        }
        return countsAsIndex(sorted(labels));
    }

    /// A header that names only some of the variables is not followed, which matters if one stands elsewhere.
    void warnOfStrayVariable() {
        const std::vector<std::string>& labels = table_.columnLabels;
        if (labels.size() != use_.variables.size()) {
            return;
        }
        std::set<std::string> names;
        for (const std::string& name : use_.variables) {
            names.insert(lowerCase(name));
        }
        for (std::size_t i = 0; i < labels.size(); ++i) {
            if (lowerCase(labels[i]) != lowerCase(use_.variables[i]) && names.contains(lowerCase(labels[i]))) {
                warn({table_.name},
                     fmt::format("the column {} was read as the variable {}, by its place and not by its "
                                 "name, since the header does not name all the variables.",
                                 inQuotes(labels[i]), inQuotes(use_.variables[i])));
                return;
            }
        }
    }

    DataTable& table_;
    const TableUse& use_;
    Warnings& warnings_;
};

}  // namespace

std::string DataTable::reading() const {
    std::string words = fmt::format("{} × {}", values.rows(), values.cols());
    if (reordered) {
        words += ", put in the order of the variables";
    }
    return skipped.empty() ? words : words + "; skipped " + join(skipped, ", ");
}

void fitTable(DataTable& table, const TableUse& use, Warnings& warnings) {
    TableFitter(table, use, warnings).fit();
}

}  // namespace vilab
