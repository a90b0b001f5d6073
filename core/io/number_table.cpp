#include "io/number_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <iterator>

#include "io/table_headings.h"
#include "io/table_numbers.h"
#include "io/variable_labels.h"
#include "support/text.h"

namespace vilab {
namespace {

/// Data often begin 0, 1 or 1, 2 by chance, and seldom go on.
constexpr std::size_t shortestTellingCount = 3;
/// A count from here on is taken for years.
constexpr std::int64_t earliestYear = 1800;

/// Finds the columns that hold the numbers.
class TableReader {
public:
    TableReader(TableGrid grid, const TableRequest& request, Warnings& warnings)
        : grid_(std::move(grid)),
          request_(request),
          warnings_(warnings),
          headings_(takeHeadings(grid_, warnings)),
          header_(headings_.header) {}

    DataTable read() {
        table_.name = grid_.name;
        if (!grid_.bracketed && !(request_.columns && takeVariables(*request_.columns))) {
            dropLabels();
            takeColumnOfKey();
            doubtFirstRow();
            nameColumns();
        }
        noteHeadings();
        table_.values = numbersOfGrid(grid_, warnings_).sparseView();
        return std::move(table_);
    }

private:
    using Odds = DoubtfulEdge::Odds;

    [[nodiscard]] std::size_t width() const { return grid_.rows.back().size(); }
    [[nodiscard]] bool hasFullHeader() const { return !header_.empty() && !headings_.headerWasShort; }

    /// The comments above the numbers that have a word for each column, as np.savetxt writes a header; nearest first.
    [[nodiscard]] std::vector<Cells> headersInComments() const {
        std::vector<Cells> headers;
        for (const std::string_view comment : grid_.comments) {
            if (comment.data() > grid_.rows.front().front().data()) {
                break;
            }
            std::string_view words = comment.substr(std::min(comment.find_first_not_of("#%"), comment.size()));
            // As in "# columns: a b c".
            words.remove_prefix(words.find(':') == std::string_view::npos ? 0 : words.find(':') + 1);
            for (const char delimiter : {',', ';', grid_.delimiter, ' '}) {
                if (Cells cells = splitCells(words, delimiter); cells.size() == width()) {
                    headers.push_back(std::move(cells));
                    break;
                }
            }
        }
        std::ranges::reverse(headers);
        return headers;
    }

    /// Whether a header that is one cell short can be so for want of a name for the first column.
    [[nodiscard]] bool firstColumnMayBeIndex() const {
        const Cells cells = grid_.column(0);
        // A single row "1,5,2" under two names more likely has a decimal comma.
        const bool mayBeDecimal =
            grid_.delimiter == ',' && !grid_.isQuoted(cells.front()) && (cells.size() == 1 || !countsAsIndex(cells));
        return std::ranges::all_of(cells, isLabel) || (areDistinctWholeNumbers(cells) && !mayBeDecimal);
    }

    bool takeVariables(const std::vector<std::string>& names) {
        std::vector<Cells> headers;
        if (!header_.empty() && (!headings_.headerWasShort || firstColumnMayBeIndex())) {
            headers.push_back(header_);
        }
        for (auto row = headings_.rows.rbegin(); row != headings_.rows.rend(); ++row) {
            if (row == headings_.rows.rbegin() || row->size() == width()) {
                headers.push_back(*row);
            }
        }
        std::ranges::move(headersInComments(), std::back_inserter(headers));
        for (const Cells& header : headers) {
            const std::vector<std::size_t> places = placesOfVariables(header, names);
            // One column would be taken to fill the whole point.
            if (places.size() >= (names.empty() ? 2 : names.size())) {
                header_ = header;
                takeColumns(places);
                table_.reordered = !std::ranges::is_sorted(places);
                return true;
            }
        }
        return false;
    }

    void takeColumnOfKey() {
        const auto named = std::ranges::find(header_, lowerCase(request_.key), lowerCase);
        if (!request_.key.empty() && named != header_.end() && grid_.rows.size() > 1 && width() > 1 &&
            !headings_.headerWasShort) {
            auto place = static_cast<std::size_t>(named - header_.begin());
            if (place > 0 && table_.firstColumn && table_.firstColumn->odds == Odds::Good) {
                skipAsLabels(grid_.column(0));
                --place;
            }
            takeColumns({place});
            table_.firstColumn.reset();
        }
    }

    void takeColumns(const std::vector<std::size_t>& places) {
        const std::size_t last = std::ranges::max(places);
        for (Cells& row : grid_.rows) {
            if (row.size() > header_.size() || row.size() <= last) {
                throw InputError(fmt::format("this row has {}, but the header has {}", counted(std::ssize(row), "cell"),
                                             header_.size()),
                                 grid_.placeOf(row.front()));
            }
            Cells taken;
            std::ranges::transform(places, std::back_inserter(taken), [&](std::size_t place) { return row[place]; });
            row = std::move(taken);
        }
        if (header_.size() > places.size()) {
            table_.skipped.push_back(counted(std::ssize(header_) - std::ssize(places), "other column"));
        }
    }

    /// Removes the first column, which has these cells, from the rows and the header.
    void skipAsLabels(const Cells& cells) {
        table_.skipped.push_back((areDistinctWholeNumbers(cells) ? "the index " : "the row labels ") +
                                 cellsInQuotes(cells));
        table_.rowLabels.assign(cells.begin(), cells.end());
        for (Cells& row : grid_.rows) {
            if (row.size() == 1) {
                throw InputError(fmt::format("the row {} has no numbers", inQuotes(row.front())),
                                 grid_.placeOf(row.front()));
            }
            row.erase(row.begin());
        }
        if (!header_.empty()) {
            header_.erase(header_.begin());
        }
    }

    void dropLabels() {
        // More would be no labels, and each costs a pass over the table.
        constexpr int mostLabelColumns = 8;
        const auto margin = static_cast<std::ptrdiff_t>(headings_.margin);
        const auto hasMargin = [&](const Cells& row) {
            return std::ssize(row) > margin &&
                   std::all_of(row.begin(), row.begin() + margin, std::mem_fn(&std::string_view::empty));
        };
        if (std::ranges::all_of(grid_.rows, hasMargin)) {
            for (Cells& row : grid_.rows) {
                row.erase(row.begin(), row.begin() + margin);
            }
            header_.erase(header_.begin(), header_.begin() + std::min(margin, std::ssize(header_)));
        }
        if (header_.size() > width()) {
            throw InputError(fmt::format("the column {} has no numbers", inQuotes(header_.back())),
                             grid_.placeOf(header_.back()));
        }
        // A word before the numbers of a single line is more likely a slip.
        if (grid_.rows.size() == 1 && header_.empty()) {
            return;
        }
        for (int dropped = 0; dropped < mostLabelColumns && width() > 1; ++dropped) {
            const Cells cells = grid_.column(0);
            if (!areLabels(cells, dropped == 0)) {
                doubtFirstColumn(cells, dropped == 0);
                return;
            }
            warnOfDecimalCommaAfterLabel(cells);
            warnOfTotal(cells.back());
            skipAsLabels(cells);
        }
    }

    [[nodiscard]] bool headerCallsIndex(std::size_t column) const {
        return hasFullHeader() && column + 1 < header_.size() &&
               (header_[column].empty() || namesAnIndex(header_[column]));
    }

    [[nodiscard]] bool areLabels(const Cells& cells, bool isFirst) const {
        const auto some = [&](const auto& test) { return std::ranges::any_of(cells, test); };
        const auto all = [&](const auto& test) { return std::ranges::all_of(cells, test); };
        if (some([](std::string_view cell) { return isErrorValue(cell) || isOverflowMark(cell); })) {
            return false;
        }
        // NA is also North America.
        if (some(isLabel) && all([](std::string_view cell) { return isLabel(cell) || cell == "NA"; })) {
            return true;
        }
        if ((isFirst && headings_.headerIsNumeric) ||
            (headerCallsIndex(0) && header_[0].empty() && headerCallsIndex(1))) {
            return true;
        }
        if (headerCallsIndex(0) && some([](std::string_view cell) { return !cell.empty() && !cellNumber(cell); })) {
            return true;
        }
        return isQuotedAsIndex(cells) && countsAsIndex(cells);
    }

    /// R quotes the numbers of its rows, and no other number.
    [[nodiscard]] bool isQuotedAsIndex(const Cells& cells) const {
        const auto isQuotedValue = [&](const Cells& row) { return row.size() > 1 && grid_.isQuoted(row[1]); };
        return grid_.areQuotedWholeNumbers(cells) && std::ranges::none_of(grid_.rows, isQuotedValue);
    }

    void warnOfTotal(std::string_view label) {
        const std::string name = lowerCase(label);
        if (name == "total" || name == "grand total" || name == "sum" || name == "summe" || name == "gesamt") {
            warnings_.push_back(grid_.warningAt(
                label, fmt::format("the row {} was read as data. If it only adds up the others, remove it.",
                                   inQuotes(label))));
        }
    }

    /// "Coal 4,5" may be 5 for 'Coal 4', or 4.5 for 'Coal'.
    void warnOfDecimalCommaAfterLabel(const Cells& labels) {
        const auto endsInNumber = [&](std::string_view label) {
            return !grid_.isQuoted(label) && label.find(' ') != std::string_view::npos &&
                   cellNumber(label.substr(label.rfind(' ') + 1));
        };
        if (grid_.delimiter == ',' && width() == 2 && !hasFullHeader() && std::ranges::all_of(labels, endsInNumber) &&
            std::ranges::all_of(grid_.column(1),
                                [](std::string_view cell) { return wholeNumberIn(cell).has_value(); })) {
            warnings_.push_back(grid_.warningAt(
                labels.front(), fmt::format("{} was read as a label. If its end and what follows are one number with a "
                                            "decimal comma, write a decimal point.",
                                            inQuotes(labels.front()))));
        }
    }

    /// Whether the whole values beyond the first row or column are written like 4.0, so that a plain 0 is not one.
    [[nodiscard]] bool valuesHaveDecimals(std::size_t firstRow, std::size_t firstColumn) const {
        for (std::size_t i = firstRow; i < grid_.rows.size(); ++i) {
            for (std::size_t j = firstColumn; j < grid_.rows[i].size(); ++j) {
                if (grid_.rows[i][j].find_first_of(".,eE") == std::string_view::npos) {
                    return false;
                }
            }
        }
        const auto endsInZero = [](std::string_view cell) { return cell.ends_with(".0") || cell.ends_with(",0"); };
        return std::ranges::any_of(grid_.rows, [&](const Cells& row) { return std::ranges::any_of(row, endsInZero); });
    }

    /// Whether each row may be one number that the delimiter has cut in two, as 1,5 or 1 234 or 1 1/2.
    [[nodiscard]] bool mayBeCutNumbers() const {
        const auto mayBeRest = [&](std::string_view cell) {
            constexpr std::size_t digitsInGroup = 3;
            if (grid_.delimiter == ' ') {
                return cell.find('/') != std::string_view::npos ||
                       cell.substr(0, cell.find_first_of(".,")).size() == digitsInGroup;
            }
            return grid_.delimiter == ',' && wholeNumberIn(cell);
        };
        return width() == 2 && !hasFullHeader() && std::ranges::all_of(grid_.column(1), mayBeRest);
    }

    void doubtFirstColumn(const Cells& cells, bool isFirst) {
        std::optional<Odds> odds;
        const auto start = startOfCount(cells);
        const bool isNamedIndex = headerCallsIndex(0) && (header_[0].empty() || countsAsIndex(cells));
        const bool isPrinted = headings_.headerWasShort && grid_.delimiter != ',' && countsAsIndex(cells);
        if (isNamedIndex || isQuotedAsIndex(cells)) {
            odds = Odds::Good;
        } else if (!isFirst || request_.typed || (cells.size() == 1 && !isPrinted)) {
            return;
        } else if (start && (*start <= 1 || (*start >= earliestYear && !header_.empty()))) {
            const bool isTelling = cells.size() >= shortestTellingCount || isPrinted || valuesHaveDecimals(0, 1);
            odds = isTelling && !mayBeCutNumbers() ? Odds::Even : Odds::Slim;
        } else if (!header_.empty() && areDistinctWholeNumbers(cells)) {
            odds = Odds::Slim;
        }
        if (odds) {
            table_.firstColumn = {*odds, grid_.placeOf(cells.front()), cellsInQuotes(cells)};
        }
    }

    void doubtFirstRow() {
        const Cells& cells = grid_.rows.front();
        const auto start = startOfCount(cells);
        if (hasFullHeader() || headings_.headerIsNumeric || request_.typed || grid_.rows.size() == 1) {
            return;
        }
        const bool isQuotedAlone = grid_.areQuotedWholeNumbers(cells) && !grid_.isQuoted(grid_.rows.back().back());
        std::optional<Odds> odds;
        if (start == 0) {
            odds = cells.size() > 1 || valuesHaveDecimals(1, 0) ? Odds::Even : Odds::Slim;
        } else if ((start >= earliestYear && cells.size() > 1) || isQuotedAlone) {
            odds = Odds::Even;
        } else if (start == 1 && cells.size() >= shortestTellingCount) {
            odds = Odds::Slim;
        }
        if (odds) {
            table_.firstRow = {*odds, grid_.placeOf(cells.front()), cellsInQuotes(cells)};
        }
    }

    void nameColumns() {
        const std::vector<Cells> comments = header_.empty() ? headersInComments() : std::vector<Cells>();
        const Cells& names = comments.empty() ? header_ : comments.front();
        if (names.size() == grid_.rows.front().size()) {
            table_.columnLabels.assign(names.begin(), names.end());
        }
    }

    void noteHeadings() {
        std::vector<std::string> above;
        if (!grid_.comments.empty()) {
            above.push_back(counted(std::ssize(grid_.comments), "comment line"));
        }
        const Index titles = std::ssize(headings_.rows) - (headings_.header.empty() ? 0 : 1);
        if (titles > 0) {
            above.push_back(counted(titles, "line") + " of text");
        }
        if (!headings_.header.empty()) {
            above.push_back("the header " + cellsInQuotes(headings_.header));
        }
        table_.skipped.insert(table_.skipped.begin(), above.begin(), above.end());
    }

    TableGrid grid_;
    const TableRequest& request_;
    Warnings& warnings_;
    TableHeadings headings_;
    /// The names of the columns that are left.
    Cells header_;
    DataTable table_;
};

}  // namespace

DataTable readNumberTable(std::string_view text, const std::string& name, const TableRequest& request,
                          Warnings& warnings) {
    return TableReader(splitTable(text, name, request, warnings), request, warnings).read();
}

Matrix parseNumberTable(std::string_view text, const std::string& name, TableShape shape, Warnings& warnings,
                        const ColumnNames& columns) {
    DataTable table = readNumberTable(text, name, {.shape = shape, .columns = columns, .typed = true}, warnings);
    // The variables are not known here, so only their default names could be followed.
    table.columnLabels.clear();
    fitTable(table, {}, warnings);
    return table.values;
}

}  // namespace vilab
