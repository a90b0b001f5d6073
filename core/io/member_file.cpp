#include "io/member_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "io/matrix_market.h"
#include "io/npy_file.h"
#include "io/table_grid.h"
#include "support/errand.h"
#include "support/text.h"

namespace vilab {
namespace {

constexpr std::string_view wordsForTails = "from source src tail origin orig init_node from_node start";
constexpr std::string_view wordsForHeads = "to target dst head destination dest term_node to_node end";
constexpr std::string_view wordsForMembers =
    "name id label member item node city town place site plant market firm player region country zone good product "
    "brand period year agent type";

bool isAmongHeadings(std::string_view cell, std::string_view words) {
    return std::ranges::any_of(splitWords(words), [&](std::string_view word) { return headsAs(cell, word); });
}

bool isMemberNumber(std::string_view cell) {
    const auto number = parseNumber(cell);
    return number && std::isfinite(*number);
}

class MemberReader {
public:
    MemberReader(TableGrid grid, const std::string& set, std::size_t arity, MemberNames& names, Warnings& warnings)
        : grid_(std::move(grid)), rows_(grid_.rows), set_(set), arity_(arity), names_(names), warnings_(warnings) {}

    MembersInFile read() {
        if (rows_.empty()) {
            throw InputError("there are no members", {grid_.name});
        }
        regroupCells();
        dropTitles();
        if (rows_.size() > 1 && beginsWithHeader()) {
            header_ = rows_.front();
            skipped_.push_back("the header " + cellsInQuotes(header_));
            rows_.erase(rows_.begin());
        }
        const std::vector<std::size_t> columns = chooseColumns();
        for (const std::size_t column : columns) {
            warnOfStranger(grid_.column(column));
        }
        auto members = std::make_shared<MemberSet>(columns.size());
        for (const Cells& row : rows_) {
            checkErrand();
            addRow(row, columns, *members);
        }
        const std::string reading = fmt::format("{}: {}", counted(members->size(), "member"), names_.outline(*members));
        return {members, skipped_.empty() ? reading : reading + "; skipped " + join(skipped_, ", ")};
    }

private:
    [[nodiscard]] std::size_t width() const { return rows_.back().size(); }

    /// In a list of single names a blank parts nothing, and the list may stand in one row.
    void regroupCells() {
        const bool isCsv = lowerCase(grid_.name).ends_with(".csv");
        const auto isOneName = [](const Cells& row) {
            return row.size() == 1 || !std::ranges::all_of(std::span(row).subspan(1), holdsNumber);
        };
        if (grid_.delimiter == ' ' && rows_.size() > 1 && (arity_ == 1 || (arity_ == 0 && isCsv)) &&
            isOneName(rows_.back())) {
            for (Cells& row : rows_) {
                row = {std::string_view(row.front().data(), row.back().data() + row.back().size())};
            }
        } else if (rows_.size() == 1 && (arity_ == 1 || (arity_ == 0 && width() != 2))) {
            for (const std::string_view cell : Cells(std::exchange(rows_, {}).front())) {
                rows_.push_back({cell});
            }
        }
        const auto hasMargin = [this](const Cells& row) { return row.size() < width() || row.front().empty(); };
        while (width() > 1 && std::ranges::all_of(rows_, hasMargin)) {
            for (Cells& row : rows_) {
                row.erase(row.begin(), row.begin() + (row.front().empty() ? 1 : 0));
            }
        }
    }

    [[nodiscard]] bool isHeadingWord(std::string_view cell) const {
        const bool isHeading = headsAs(cell, set_) || isAmongHeadings(cell, wordsForMembers) ||
                               isAmongHeadings(cell, wordsForTails) || isAmongHeadings(cell, wordsForHeads);
        return isHeading && !names_.find(cell);
    }

    void dropTitles() {
        constexpr std::size_t mostTitles = 5;
        // A spreadsheet's sep=; is one too.
        const auto isSentence = [](const Cells& row) {
            return row.front().find_first_of(" =") != std::string_view::npos;
        };
        std::size_t titles = 0;
        for (std::size_t i = 0; i < std::min(mostTitles, rows_.size() - 1) && isSentence(rows_[i]); ++i) {
            // Among single names, only a header below it tells a title from New York.
            const bool isTitle = width() > 1 ? rows_[i].size() == 1 : isHeadingWord(rows_[i + 1].front());
            titles = isTitle ? i + 1 : titles;
        }
        if (titles > 0) {
            skipped_.push_back(counted(static_cast<Index>(titles), "line") + " of text");
            rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(titles));
        }
    }

    bool beginsWithHeader() {
        Cells& first = rows_.front();
        // R leaves the index out of its header.
        if (first.size() + 1 == width() && countsAsIndex(cellsBelowFirst(0))) {
            first.insert(first.begin(), first.front().substr(0, 0));
        }
        for (std::size_t column = 0; column < std::min(first.size(), width()); ++column) {
            const Cells below = cellsBelowFirst(column);
            const bool isOverNumbers = !cellNumber(first[column]) && std::ranges::all_of(below, holdsNumber);
            const bool isPandas = column == 0 && first[0] == "0" && std::ranges::none_of(below, holdsNumber);
            if ((isOverNumbers && !isMissingValue(first[column]) && !isErrorValue(first[column])) || isPandas ||
                first[0].empty()) {
                return true;
            }
        }
        return (first.size() > 1 &&
                std::ranges::any_of(
                    first, [this](std::string_view cell) { return headsAs(cell, set_) && !names_.find(cell); })) ||
               hasHeaderOfNames();
    }

    /// Where all are names, a header is known by its words, or by their standing nowhere else.
    bool hasHeaderOfNames() {
        const Cells& first = rows_.front();
        const std::size_t count = std::min(first.size(), arity_ > 0 ? arity_ : width());
        const Cells own(first.begin(), first.begin() + static_cast<std::ptrdiff_t>(count));
        std::multiset<std::string_view> others;
        for (std::size_t column = 0; column < count; ++column) {
            const Cells below = cellsBelowFirst(column);
            others.insert(below.begin(), below.end());
        }
        const auto isKnown = [this](std::string_view cell) { return names_.find(cell).has_value(); };
        const auto isMember = [&](std::string_view cell) {
            return cellNumber(cell) || others.contains(cell) || isKnown(cell);
        };
        if (std::ranges::any_of(own, isMember)) {
            return false;
        }
        if (std::ranges::all_of(own, [this](std::string_view cell) { return isHeadingWord(cell); })) {
            return true;
        }
        const bool restAreKnown = std::ranges::all_of(others, isKnown);
        const bool restAreLinked = count > 1 && std::ranges::adjacent_find(others) != others.end();
        const auto isCapital = [](std::string_view cell) { return !cell.empty() && cell[0] >= 'A' && cell[0] <= 'Z'; };
        const bool standsOut = others.size() > 1 && std::ranges::none_of(others, [&](std::string_view cell) {
                                   return isCapital(cell) == isCapital(own[0]);
                               });
        const bool isHeader = restAreKnown || restAreLinked;
        if ((isHeader && !(restAreKnown && count > 1)) || (!isHeader && standsOut)) {
            warnings_.push_back(grid_.warningAt(
                first.front(),
                fmt::format(
                    "the first row, {}, was {}. To settle it, give the file the header '{}'.", cellsInQuotes(own),
                    isHeader ? "skipped as a header, but may be a member" : "read as a member, but may be a header",
                    count == 2 ? "from,to" : set_)));
        }
        return isHeader;
    }

    [[nodiscard]] Cells cellsBelowFirst(std::size_t column) const {
        Cells cells = grid_.column(column);
        cells.erase(cells.begin());
        return cells;
    }

    template <typename Test>
    [[nodiscard]] std::optional<std::size_t> columnHeaded(const Test& test) const {
        const auto found = std::ranges::find_if(header_, test);
        return found != header_.end() ? std::optional<std::size_t>(found - header_.begin()) : std::nullopt;
    }

    /// Of a table whose set the model only takes as a whole.
    [[nodiscard]] std::size_t guessArity(std::size_t first) const {
        std::size_t labels = 0;
        while (first + labels < width() && labels < limits::modelIndices && !cellNumber(rows_.back()[first + labels])) {
            ++labels;
        }
        const Cells cells = grid_.column(first);
        const bool repeats = std::set(cells.begin(), cells.end()).size() < cells.size();
        const bool arePairs = width() > first + 1 && (repeats || (width() == first + 2 && header_.empty()));
        return labels > 0 ? labels : (arePairs ? 2 : 1);
    }

    std::vector<std::size_t> chooseColumns() {
        const auto tail = columnHeaded([](std::string_view cell) { return isAmongHeadings(cell, wordsForTails); });
        const auto head = columnHeaded([](std::string_view cell) { return isAmongHeadings(cell, wordsForHeads); });
        if (tail && head && (arity_ == 0 || arity_ == 2)) {
            return {*tail, *head};
        }
        if (const auto own = columnHeaded([this](std::string_view cell) { return headsAs(cell, set_); });
            own && arity_ <= 1) {
            mayRepeat_ = width() > 1;
            return {*own};
        }
        const bool hasCorner = !header_.empty() && header_[0].empty() && width() > 1;
        if (hasCorner && arity_ > 1 && !cellNumber(rows_.back()[0]) && cellNumber(rows_.back()[1])) {
            throw InputError(
                fmt::format("this is a table of numbers, but {} needs a row for each of its members", set_),
                grid_.placeOf(header_[0]));
        }
        const bool mayBeIndex = (hasCorner && (arity_ > 1 || !cellNumber(rows_.back()[1]))) ||
                                (!header_.empty() && namesAnIndex(header_[0]) && arity_ > 1 && width() > arity_);
        const std::size_t first = mayBeIndex && areDistinctWholeNumbers(grid_.column(0)) ? 1 : 0;
        std::vector<std::size_t> columns(arity_ > 0 ? arity_ : guessArity(first));
        std::iota(columns.begin(), columns.end(), first);
        return columns;
    }

    /// A misspelt town in a list of roads would be a new town, which no balance holds for.
    void warnOfStranger(const Cells& cells) {
        const auto isKnown = [this](std::string_view cell) { return names_.find(cell).has_value(); };
        const auto stranger = std::ranges::find_if_not(cells, isKnown);
        if (stranger != cells.end() && !stranger->empty() &&
            2 * std::ranges::count_if(cells, isKnown) > std::ssize(cells)) {
            warnings_.push_back(grid_.warningAt(
                *stranger,
                fmt::format("{} is in no earlier set, unlike most names in its column, and was taken for a new member.",
                            inQuotes(*stranger))));
        }
    }

    void addRow(const Cells& row, const std::vector<std::size_t>& columns, MemberSet& members) {
        std::vector<ModelValue> tuple;
        for (const std::size_t column : columns) {
            if (column >= row.size() || row[column].empty()) {
                throw InputError(
                    fmt::format("this row has no name in column {}, which each member of {} needs", column + 1, set_),
                    grid_.placeOf(row.front()));
            }
            const std::string_view cell = row[column];
            if (isErrorValue(cell) || isOverflowMark(cell)) {
                throw InputError(whyNoNumber(cell), grid_.placeOf(cell));
            }
            tuple.push_back(isMemberNumber(cell) ? ModelValue::of(*parseNumber(cell))
                                                 : ModelValue::named(names_.add(cell)));
        }
        if (!members.add(tuple) && !mayRepeat_) {
            throw InputError(fmt::format("{} is listed twice for {}", names_.label(tuple), set_),
                             grid_.placeOf(row.front()));
        }
    }

    TableGrid grid_;
    std::vector<Cells>& rows_;
    const std::string& set_;
    std::size_t arity_;
    MemberNames& names_;
    Warnings& warnings_;
    Cells header_;
    std::vector<std::string> skipped_;
    /// As in a column that is headed by the set's name, in a table with a row for each pair.
    bool mayRepeat_ = false;
};

}  // namespace

MembersInFile readMembers(std::string_view text, const std::string& path, const std::string& set, std::size_t arity,
                          MemberNames& names, Warnings& warnings) {
    if (isNpy(text) || isMatrixMarket(text, path)) {
        throw InputError("a set is read from a table of text, such as a .csv", {path});
    }
    return MemberReader(splitTable(text, path, {}, warnings), set, std::min(arity, limits::modelIndices), names,
                        warnings)
        .read();
}

}  // namespace vilab
