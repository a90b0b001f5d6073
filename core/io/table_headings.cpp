#include "io/table_headings.h"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "support/errand.h"
#include "support/text.h"

namespace vilab {
namespace {

bool isBrokenValue(std::string_view cell) {
    return isErrorValue(cell) || isOverflowMark(cell);
}

/// A first row of numbers with a slip in it must be reported, not skipped.
bool looksNumeric(std::string_view cell) {
    if (cell.empty() || cell == "...1") {
        return false;
    }
    const bool hasPrefix = (cell.starts_with('(') || cell.starts_with('$')) && !hasWord(cell);
    const std::string_view bare = cell.substr(hasPrefix ? 1 : 0);
    return isMissingValue(cell) || holdsNumber(cell) || isBrokenValue(cell) ||
           (!bare.empty() && std::string_view("0123456789+-.#").find(bare[0]) != std::string_view::npos);
}

class HeadingFinder {
public:
    HeadingFinder(TableGrid& grid, Warnings& warnings)
        : grid_(grid), rows_(grid.rows), warnings_(warnings), width_(rows_.back().size()) {}

    TableHeadings take() {
        findMargin();
        std::size_t count = 0;
        while (count < rows_.size() && isHeading(count)) {
            ++count;
        }
        const auto end = rows_.begin() + static_cast<std::ptrdiff_t>(count);
        found_.rows.assign(std::make_move_iterator(rows_.begin()), std::make_move_iterator(end));
        rows_.erase(rows_.begin(), end);
        chooseHeader();
        return std::move(found_);
    }

private:
    void findMargin() {
        std::size_t& margin = found_.margin;
        margin = width_ - 1;
        for (const Cells& row : rows_) {
            checkErrand();
            if (&row == &rows_.back() || (row.size() == width_ && std::ranges::any_of(row, holdsNumber))) {
                margin = std::min<std::size_t>(margin,
                                               std::ranges::find_if_not(row, &std::string_view::empty) - row.begin());
            }
        }
        labelled_ = width_ > margin + 1 && isLabel(rows_.back()[margin]);
    }

    bool isHeading(std::size_t index) {
        const Cells& row = rows_[index];
        const bool isRule = row.size() == 1 && width_ > 1 && row[0].starts_with('*');
        if (isRule || std::ranges::none_of(row, looksNumeric)) {
            return true;
        }
        if (index + 1 == rows_.size() || std::ranges::any_of(row, isBrokenValue)) {
            return false;
        }
        if (isTitleWithNumber(index)) {
            return true;
        }
        if (found_.header.empty() && isNumericHeader(index)) {
            setHeader(row);
            return true;
        }
        return false;
    }

    [[nodiscard]] bool isTitleWithNumber(std::size_t index) const {
        const Cells& row = rows_[index];
        const Cells& next = rows_[index + 1];
        constexpr std::size_t shortestFirstWord = 4;
        // Among labelled rows, it may as well be one that has lost a number.
        const bool mayBeRow = labelled_ && holdsNumber(row.back()) && next.size() > found_.margin &&
                              isLabel(next[found_.margin]) && looksNumeric(next.back());
        return row.size() != width_ && hasWord(row.front()) && !holdsNumber(row.front()) &&
               !isMissingValue(row.front()) && row.front().size() >= shortestFirstWord && !mayBeRow;
    }

    /// The first cells of the full rows below a row.
    [[nodiscard]] Cells labelsBelow(std::size_t index) const {
        Cells labels;
        for (std::size_t i = index + 1; i < rows_.size(); ++i) {
            if (rows_[i].size() == width_) {
                labels.push_back(rows_[i][found_.margin]);
            }
        }
        return labels;
    }

    /// Only where the row cannot be one of data. Where it can, the size that is wanted decides later.
    bool isNumericHeader(std::size_t index) {
        const Cells& row = rows_[index];
        const bool isQuotedAlone = grid_.areQuotedWholeNumbers(row) && !grid_.isQuoted(rows_.back().back());
        if (isQuotedAlone && row.size() == width_ && countsAsIndex(row)) {
            return true;
        }
        const std::size_t margin = found_.margin;
        const bool isShort = row.size() + 1 == width_ && margin == 0;
        if (!isShort && (row.size() != width_ || width_ < margin + 2)) {
            return false;
        }
        const Cells names(row.begin() + static_cast<std::ptrdiff_t>(isShort ? 0 : margin + 1), row.end());
        const Cells labels = labelsBelow(index);
        const bool fromZero = startOfCount(names) == 0;
        const bool isIndexed = labels.size() > 1 && countsAsIndex(labels);
        const bool countAlike = labels.size() > 1 && startOfCount(names) && startOfCount(names) == startOfCount(labels);
        bool& isHeader = found_.headerIsNumeric;
        if (isShort) {
            const bool isIndented = grid_.delimiter == ' ' && grid_.placeOf(row.front()).column > 1;
            isHeader = areDistinctWholeNumbers(names) && !endsInEmptyCell(row) &&
                       (labelled_ || isQuotedAlone || (isIndexed && (countsAsIndex(names) || isIndented)) ||
                        (fromZero && isIndented && areDistinctWholeNumbers(labels)));
        } else if (row[margin].empty()) {
            // Such as years, or the numbers of nodes.
            const auto ascend = [](const Cells& cells) {
                return areDistinctWholeNumbers(cells) && std::ranges::is_sorted(cells, {}, wholeNumberIn);
            };
            const bool areKeys = labels.size() > 1 && ascend(names) && ascend(labels);
            isHeader = labelled_ || fromZero || isIndexed || countAlike || areKeys;
            const bool isSure = labelled_ || names == labels || !holdsNumber(names.front()) ||
                                (countsAsIndex(names) && areDistinctWholeNumbers(labels));
            if (isHeader && !isSure) {
                warnings_.push_back(grid_.warningAt(
                    row[margin], fmt::format("the row {} was read as a header, and the first column as an index. If "
                                             "both are data, fill this empty cell.",
                                             cellsInQuotes(names))));
            }
        } else {
            const bool isCorner = isLabel(row[margin]) && !labelled_;
            isHeader =
                isCorner && ((fromZero && areDistinctWholeNumbers(labels)) || (isIndexed && startOfCount(names)));
        }
        return isHeader;
    }

    /// Such a row is short for want of its last number, and not of a corner.
    [[nodiscard]] bool endsInEmptyCell(const Cells& row) const {
        const std::string_view after = grid_.text.substr(row.back().data() + row.back().size() - grid_.text.data());
        return grid_.delimiter != ' ' &&
               after.substr(0, after.find('\n')).find(grid_.delimiter) != std::string_view::npos;
    }

    void setHeader(const Cells& row) {
        found_.header = row;
        found_.headerWasShort = row.size() + 1 == width_;
        if (found_.headerWasShort) {
            found_.header.insert(found_.header.begin(), row.front().substr(0, 0));
        }
    }

    void chooseHeader() {
        const std::vector<Cells>& headings = found_.rows;
        if (rows_.empty() || headings.empty()) {
            return;
        }
        // A labelled row with all its cells empty has become a line of one word, like a title.
        if (labelled_ && grid_.delimiter != ' ' && headings.size() > 1 && headings.back().size() == found_.margin + 1 &&
            headings[headings.size() - 2].size() == width_) {
            throw InputError(fmt::format("the row {} has no numbers", inQuotes(headings.back().back())),
                             grid_.placeOf(headings.back().back()));
        }
        for (auto row = headings.rbegin(); row != headings.rend() && found_.header.empty(); ++row) {
            const bool hasEmptyCorner =
                row->size() > width_ && (*row)[found_.margin].empty() && !(*row)[found_.margin + 1].empty();
            if (row->size() == width_ || (row->size() + 1 == width_ && found_.margin == 0) || hasEmptyCorner) {
                setHeader(*row);
            }
        }
    }

    TableGrid& grid_;
    std::vector<Cells>& rows_;
    Warnings& warnings_;
    std::size_t width_;
    /// Whether the rows begin with a name.
    bool labelled_ = false;
    TableHeadings found_;
};

}  // namespace

TableHeadings takeHeadings(TableGrid& grid, Warnings& warnings) {
    TableHeadings headings =
        grid.rows.empty() || grid.bracketed ? TableHeadings() : HeadingFinder(grid, warnings).take();
    if (grid.rows.empty()) {
        throw InputError("there are no numbers", {grid.name});
    }
    return headings;
}

}  // namespace vilab
