#include "io/labelled_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "io/member_labels.h"
#include "io/table_headings.h"
#include "io/table_numbers.h"
#include "support/errand.h"
#include "support/text.h"

namespace vilab {
namespace {

/// R's V1, V2, …, and the numbers that pandas and R give to rows and columns without names.
bool areMadeUpLabels(Cells labels) {
    for (std::string_view& label : labels) {
        label.remove_prefix(label.starts_with('V') || label.starts_with('X') ? 1 : 0);
    }
    return countsAsIndex(labels);
}

class LabelledTable {
public:
    LabelledTable(TableGrid grid, const ParamFile& file, const Domain& domain, const MemberNames& names)
        : grid_(std::move(grid)), rows_(grid_.rows), file_(file), domain_(domain), names_(names) {
        for (std::size_t position = 0; position < domain.arity(); ++position) {
            axes_.emplace_back(domain, position, names);
        }
        fillLastRow();
        const TableHeadings headings = takeHeadings(grid_, warnings_);
        header_ = headings.header;
        // R leaves out the corner, but it quotes its labels. Else coal,1,5 under two names has a decimal comma.
        const auto isAlongTop = [this](const MemberLabels& axis) { return axis.countIn(header_) > 0; };
        if (headings.headerWasShort && grid_.delimiter == ',' && isText(0) && !grid_.isQuoted(rows_[0][0]) &&
            std::ranges::none_of(axes_, isAlongTop)) {
            header_.erase(header_.begin());
        }
        dropMargin(headings.margin);
        for (const Cells& row : rows_) {
            width_ = std::max(width_, row.size());
        }
    }

    std::optional<NumbersInFile> read(Warnings& doubts) {
        Keys best;
        std::vector<std::size_t> taken;
        findKeys(taken, best);
        const bool isOneSet = domain_.factors.size() == 1;
        if (best.found == domain_.size() && width_ > axes_.size()) {
            return fromKeyedRows(best);
        }
        if (axes_.size() == 1 && namesColumns(axes_[0])) {
            return fromOneRow();
        }
        const auto holdsNames = [](const MemberLabels& axis) { return axis.members().holdsNames(); };
        const bool hasNamedKeys = best.found > 0 && std::ranges::all_of(axes_, holdsNames);
        if (axes_.size() == 2 && !hasNamedKeys && isWide(best.found > 0)) {
            return fromMatrix();
        }
        if (best.found > 0 && width_ > axes_.size() && (hasNamedKeys || axes_.size() > 1)) {
            return fromKeyedRows(best);
        }
        if (isOneSet && isText(0) && holdsNames(axes_[0])) {
            refuseMissing(0);
        }
        if (axes_.size() == 1 && rows_.size() == 1 && holdsNames(axes_[0]) && header_.size() > 1 &&
            !areMadeUpLabels(header_)) {
            return fromOneRow();
        }
        if (axes_.size() == 1 && width_ > 1 && mayBeOtherMembers()) {
            if (width_ == 2 || headsAs(heading(0), axes_[0].setName())) {
                refuseMissing(best.found > 0 ? firstMissing(best.rows) : 0);
            }
            doubts.push_back(grid_.warningAt(
                rows_[0][0],
                fmt::format("the rows were read in the order of {}, since the column {} does not hold its members.",
                            axes_[0].setName(), inQuotes(heading(0)))));
        }
        return std::nullopt;
    }

private:
    /// The columns that hold the members, and for each element its row or −1.
    struct Keys {
        std::vector<std::size_t> columns{};
        std::vector<Index> rows{};
        Index found = 0;
        /// A row whose members an earlier one has too.
        Index repeated = -1;
    };

    /// The headings are judged by its width, and a column that is not needed may be empty there.
    void fillLastRow() {
        for (const Cells& row : rows_) {
            if (Cells& last = rows_.back(); row.size() > last.size() && std::ranges::any_of(row, holdsNumber)) {
                last.resize(row.size(), last.back().substr(last.back().size()));
            }
        }
    }

    void dropMargin(std::size_t margin) {
        const auto drop = [margin](Cells& row) {
            const auto isEmpty = [](std::string_view cell) { return cell.empty(); };
            if (row.size() > margin && std::ranges::all_of(std::span(row).first(margin), isEmpty)) {
                row.erase(row.begin(), row.begin() + static_cast<std::ptrdiff_t>(margin));
            }
        };
        std::ranges::for_each(rows_, drop);
        drop(header_);
    }

    [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
        const Cells& cells = rows_[row];
        return column < cells.size() ? cells[column] : cells.back().substr(cells.back().size());
    }

    [[nodiscard]] std::string_view heading(std::size_t column) const {
        return column < header_.size() ? header_[column] : "";
    }

    [[nodiscard]] bool isText(std::size_t column) const {
        const auto isName = [&](const Cells& row) { return column < row.size() && isLabel(row[column]); };
        return 2 * std::ranges::count_if(rows_, isName) > std::ssize(rows_);
    }

    /// Whether it only numbers the rows.
    [[nodiscard]] bool isIndex(std::size_t column) const {
        return !header_.empty() && (heading(column).empty() || namesAnIndex(heading(column))) &&
               countsAsIndex(grid_.column(column));
    }

    [[nodiscard]] bool holdsParam(std::size_t column) const {
        return std::ranges::any_of(*file_.params,
                                   [&](const std::string& param) { return headsAs(heading(column), param); });
    }

    /// Numbers are members only in the first columns of numbers, since data may look like them by chance.
    [[nodiscard]] bool mayHoldMembers(std::size_t column, const MemberLabels& axis) const {
        if (!axis.members().holdsNames()) {
            std::size_t earlier = 0;
            for (std::size_t other = 0; other < column; ++other) {
                earlier += isText(other) || isIndex(other) ? 0 : 1;
            }
            const bool isPandasIndex = isIndex(column) && heading(column).empty() && axes_.size() > 1;
            if ((earlier >= axes_.size() && !headsAs(heading(column), axis.setName())) || holdsParam(column) ||
                isPandasIndex || (column + 1 == width_ && !headsAs(heading(column), axis.setName()))) {
                return false;
            }
        }
        return std::ranges::any_of(
            rows_, [&](const Cells& row) { return column < row.size() && axis.find(row[column]) >= 0; });
    }

    /// Tries the columns for each index from the left, and keeps those that give the most elements a row.
    void findKeys(std::vector<std::size_t>& taken, Keys& best) {
        constexpr std::size_t mostColumns = 12;
        constexpr int mostTrials = 24;
        if (taken.size() == axes_.size()) {
            ++trials_;
            if (Keys keys = keysIn(taken);
                keys.found > best.found || (keys.found == best.found && best.repeated >= 0 && keys.repeated < 0)) {
                best = std::move(keys);
            }
            return;
        }
        for (std::size_t column = 0; column < std::min(width_, mostColumns); ++column) {
            const bool isDone = (best.found == domain_.size() && best.repeated < 0) || trials_ >= mostTrials;
            // Two indices with like members are never exchanged.
            const bool isInOrder =
                taken.empty() || column > taken.back() || axes_[taken.size()].countIn(grid_.column(taken.back())) == 0;
            if (!isDone && std::ranges::count(taken, column) == 0 && isInOrder &&
                mayHoldMembers(column, axes_[taken.size()])) {
                const int before = trials_;
                taken.push_back(column);
                findKeys(taken, best);
                taken.pop_back();
                trials_ = std::max(trials_, before + 1);
            }
        }
    }

    [[nodiscard]] Keys keysIn(const std::vector<std::size_t>& columns) const {
        Keys keys{columns, std::vector<Index>(domain_.size(), -1)};
        for (Index row = 0; row < std::ssize(rows_); ++row) {
            checkErrand();
            TupleRoom tuple;
            std::size_t position = 0;
            for (Index member = 0;
                 position < axes_.size() && (member = axes_[position].find(cell(row, columns[position]))) >= 0;
                 ++position) {
                tuple[position] = axes_[position].members().at(member, 0);
            }
            const Index element = position == axes_.size() ? domain_.find(std::span(tuple).first(position)) : -1;
            if (element >= 0 && keys.rows[element] >= 0) {
                keys.repeated = keys.repeated < 0 ? row : keys.repeated;
            } else if (element >= 0) {
                keys.rows[element] = row;
                ++keys.found;
            }
        }
        return keys;
    }

    /// Whether the first column looks like the members of another set of numbers, such as other years.
    [[nodiscard]] bool mayBeOtherMembers() const {
        const Cells cells = grid_.column(0);
        return !axes_[0].members().holdsNames() && header_.size() > 1 && !holdsParam(0) && !isIndex(0) &&
               startOfCount(cells) != 0 && areDistinctWholeNumbers(cells);
    }

    static Index firstMissing(const std::vector<Index>& places) {
        return std::ranges::find(places, -1) - places.begin();
    }

    [[nodiscard]] std::string labelOf(Index element) const {
        TupleRoom tuple;
        domain_.writeTuple(element, tuple.data());
        return names_.label(std::span(tuple).first(axes_.size()));
    }

    [[noreturn]] void refuseMissing(Index element) const {
        throw InputError(fmt::format("{} has no row for {}; the rows begin with {}", file_.param, labelOf(element),
                                     cellsInQuotes(grid_.column(isIndex(0) && width_ > 2 ? 1 : 0))),
                         {file_.path});
    }

    [[nodiscard]] std::size_t valueColumn(const Keys& keys) const {
        std::vector<std::size_t> columns;
        for (std::size_t column = 0; column < width_; ++column) {
            const bool isKey = std::ranges::count(keys.columns, column) > 0;
            if (!isKey && heading(column) == file_.param) {
                return column;
            }
            if (!isKey && !isText(column) && !(isIndex(column) && column < keys.columns[0])) {
                columns.push_back(column);
            }
        }
        const auto isOwn = [this](std::size_t column) { return headsAs(heading(column), file_.param); };
        if (std::ranges::count_if(columns, isOwn) == 1) {
            return *std::ranges::find_if(columns, isOwn);
        }
        if (columns.size() != 1) {
            throw InputError(fmt::format("the file has {} of numbers, and none is headed {}{}",
                                         counted(std::ssize(columns), "column"), inQuotes(file_.param),
                                         header_.empty() ? "" : "; the header is " + cellsInQuotes(header_)),
                             {file_.path});
        }
        return columns[0];
    }

    NumbersInFile fromKeyedRows(const Keys& keys) {
        if (keys.found < domain_.size()) {
            refuseMissing(firstMissing(keys.rows));
        }
        if (keys.repeated >= 0) {
            throw InputError(
                fmt::format("an earlier row has these members too, so {} would have two values", file_.param),
                grid_.placeOf(rows_[keys.repeated].front()));
        }
        const std::size_t column = valueColumn(keys);
        warnOfNumbersAsKeys(keys, column);
        warnOfUnused(keys.rows, grid_.column(keys.columns[0]), "row");
        Cells cells;
        std::ranges::transform(keys.rows, std::back_inserter(cells), [&](Index row) { return cell(row, column); });
        const std::string_view name = heading(column);
        return numbersOf(cells, name.empty() ? "by name" : "by name, from the column " + inQuotes(name));
    }

    void warnOfNumbersAsKeys(const Keys& keys, std::size_t values) {
        const std::size_t column = keys.columns[0];
        if (axes_.size() > 1 || axes_[0].members().holdsNames()) {
            return;
        }
        const auto isWhole = [](std::string_view cell) { return wholeNumberIn(cell).has_value(); };
        const bool isNamed =
            heading(column).empty() || namesAnIndex(heading(column)) || headsAs(heading(column), axes_[0].setName());
        if (grid_.delimiter == ',' && width_ == 2 && header_.size() < 2 &&
            std::ranges::all_of(grid_.column(values), isWhole)) {
            warn(cell(0, column),
                 fmt::format("each row was read as a member of {} and its value. If it is one number with a "
                             "decimal comma, write a decimal point; if not, add a header of two names.",
                             axes_[0].setName()));
        } else if (!isNamed && !std::ranges::is_sorted(keys.rows)) {
            warn(cell(0, column),
                 fmt::format("the column {} was read as the members of {}, which puts the rows in another order.",
                             inQuotes(heading(column)), axes_[0].setName()));
        }
    }

    [[nodiscard]] bool namesColumns(const MemberLabels& axis) const {
        return axis.countIn(header_) > (axis.members().holdsNames() ? 0 : 1);
    }

    /// A vector under a header of members: the only row, or the one that has the param's name.
    NumbersInFile fromOneRow() {
        const auto own = std::ranges::find_if(rows_, [this](const Cells& row) { return headsAs(row[0], file_.param); });
        if (own == rows_.end() && rows_.size() > 1) {
            throw InputError(
                fmt::format("the file has {} rows, and none begins with {}", rows_.size(), inQuotes(file_.param)),
                {file_.path});
        }
        const std::size_t first = heading(0).empty() || isText(0) ? 1 : 0;
        Cells cells;
        for (const Index column : placesOf(axes_[0], headingsFrom(first), 0, "column")) {
            cells.push_back(cell(own != rows_.end() ? own - rows_.begin() : 0, first + column));
        }
        return numbersOf(cells, "by name");
    }

    [[nodiscard]] Cells headingsFrom(std::size_t first) const {
        return {header_.begin() + static_cast<std::ptrdiff_t>(std::min(first, header_.size())), header_.end()};
    }

    /// Whether a table of two indices has one of them along each edge.
    [[nodiscard]] bool isWide(bool hasSomeKeys) const {
        const Cells& top = header_.empty() ? rows_[0] : header_;
        if (domain_.factors.size() == 1) {
            return axes_[1].countIn(top) == axes_[1].size() && (!header_.empty() || !cellNumber(top[0]));
        }
        const Index more = std::ssize(rows_) - axes_[0].size();
        return !hasSomeKeys || more == 0 || more == 1 || namesColumns(axes_[0]) || namesColumns(axes_[1]);
    }

    NumbersInFile fromMatrix() {
        const auto namesIn = [](const MemberLabels& axis, const Cells& cells) {
            return axis.members().holdsNames() ? axis.countIn(cells) : 0;
        };
        const Cells left = grid_.column(0);
        const bool isTurned = domain_.factors.size() == 2 && namesIn(axes_[1], left) + namesIn(axes_[0], header_) >
                                                                 namesIn(axes_[0], left) + namesIn(axes_[1], header_);
        const MemberLabels& down = axes_[isTurned ? 1 : 0];
        const MemberLabels& across = axes_[isTurned ? 0 : 1];
        const std::size_t first = takeEdges(down, across);
        std::vector<Index> rows = placesOf(down, first > 0 ? grid_.column(0) : Cells(), rows_.size(), "row");
        std::vector<Index> columns = placesOf(across, headingsFrom(first), width_ - first, "column");
        const bool namesRows = first > 0 && down.countIn(grid_.column(0)) == down.size();
        const bool isSquare = domain_.factors.size() == 2 && domain_.factors[0].set == domain_.factors[1].set;
        if (isSquare && rows != columns && namesRows != (across.countIn(header_) == across.size())) {
            followNamedEdge(namesRows ? rows : columns, namesRows ? columns : rows);
        }
        Cells cells;
        for (Index element = 0; element < domain_.size(); ++element) {
            TupleRoom tuple;
            domain_.writeTuple(element, tuple.data());
            cells.push_back(cell(rows[down.members().find({&tuple[isTurned ? 1 : 0], 1})],
                                 first + columns[across.members().find({&tuple[isTurned ? 0 : 1], 1})]));
        }
        return numbersOf(cells, fmt::format("{} down the side and {} along the top", down.setName(), across.setName()));
    }

    /// Of a table that has one set along both edges, and names on one of them only.
    void followNamedEdge(const std::vector<Index>& named, std::vector<Index>& other) {
        if (std::ranges::max(named) < std::ssize(other)) {
            other = named;
            warn(rows_[0][0],
                 "only one edge of this table has names, and they are not in the set's order. The other "
                 "edge was taken to be in their order too; name it to settle that.");
        }
    }

    /// Makes a first row of numbers the header where it must be one. Returns the number of columns of labels.
    std::size_t takeEdges(const MemberLabels& down, const MemberLabels& across) {
        const auto labelsAll = [](const MemberLabels& axis, const Cells& cells) {
            return axis.countIn(cells) == axis.size() || (countsAsIndex(cells) && std::ssize(cells) == axis.size());
        };
        const Cells& top = rows_[0];
        const bool hasCorner = !cellNumber(top[0]) && down.find(top[0]) < 0;
        if (header_.empty() && rows_.size() > 1 && std::ssize(rows_) > down.size() &&
            (hasCorner || std::ssize(rows_) == down.size() + 1) &&
            labelsAll(across, {top.begin() + (hasCorner || std::ssize(top) > across.size() ? 1 : 0), top.end()})) {
            header_ = top;
            rows_.erase(rows_.begin());
        }
        const bool isUnderCorner =
            !header_.empty() && (heading(0).empty() || (across.find(heading(0)) < 0 && namesColumns(across)));
        const bool isExtra = static_cast<Index>(width_) == across.size() + 1;
        const bool hasLabels = isText(0) ||
                               (isUnderCorner && (heading(0).empty() || labelsAll(down, grid_.column(0)) || isExtra)) ||
                               (isExtra && labelsAll(down, grid_.column(0)));
        return hasLabels && width_ > 1 ? 1 : 0;
    }

    /// For each member, its place among the rows or columns, of which there are `count` if they have no labels.
    std::vector<Index> placesOf(const MemberLabels& axis, const Cells& labels, std::size_t count,
                                std::string_view what) {
        std::vector<Index> places(axis.size(), -1);
        const Index found = axis.countIn(labels);
        const bool areNames = axis.members().holdsNames();
        const bool countFromZero = startOfCount(labels) == 0 && axis.find("0") < 0;
        const bool sayNothing =
            labels.empty() || (found == 0 && areMadeUpLabels(labels)) ||
            (found < axis.size() && !areNames && (countFromZero || std::ranges::all_of(labels, isLabel)));
        if (sayNothing && domain_.factors.size() == axes_.size()) {
            count = labels.empty() ? count : labels.size();
            if (static_cast<Index>(count) != axis.size()) {
                throw InputError(fmt::format("the file has {} of numbers for {}, but {} has {}",
                                             counted(static_cast<Index>(count), what), file_.param, axis.setName(),
                                             counted(axis.size(), "member")),
                                 {file_.path});
            }
            std::iota(places.begin(), places.end(), 0);
            return places;
        }
        for (Index place = 0; place < std::ssize(labels); ++place) {
            const Index member = axis.find(labels[place]);
            if (member >= 0 && std::exchange(places[member], place) >= 0) {
                throw InputError(fmt::format("there are two {}s for {}", what, axis.label(member)),
                                 grid_.placeOf(labels[place]));
            }
        }
        if (found < axis.size()) {
            throw InputError(
                fmt::format("{} has no {} for {}{}", file_.param, what, axis.label(firstMissing(places)),
                            labels.empty() ? "" : fmt::format("; the {}s are {}", what, cellsInQuotes(labels))),
                {file_.path});
        }
        if (domain_.factors.size() == axes_.size()) {
            warnOfUnused(places, labels, what);
        }
        return places;
    }

    void warn(std::string_view cell, const std::string& words) { warnings_.push_back(grid_.warningAt(cell, words)); }

    void warnOfUnused(const std::vector<Index>& used, const Cells& labels, std::string_view what) {
        std::vector<bool> isUsed(labels.size());
        for (const Index place : used) {
            isUsed[place] = true;
        }
        const auto first = std::find(isUsed.begin(), isUsed.end(), false) - isUsed.begin();
        if (const Index more = std::ssize(labels) - std::ssize(used) - 1; more >= 0) {
            warn(labels[first],
                 fmt::format("{} does not run over this {}, {}, which was skipped{}.", file_.param, what,
                             inQuotes(labels[first]), more > 0 ? fmt::format(" with {} more", more) : ""));
        }
    }

    NumbersInFile numbersOf(const Cells& cells, const std::string& how) {
        for (const Cells& row : rows_) {
            // With decimal commas between commas, as in coal,1,5, the wrong half would be taken.
            if (!header_.empty() && row.size() > header_.size()) {
                throw InputError(fmt::format("this row has {}, but the header has {}", counted(std::ssize(row), "cell"),
                                             header_.size()),
                                 grid_.placeOf(row.front()));
            }
        }
        const Matrix values = numbersOfGrid({grid_.text, grid_.name, grid_.delimiter, false, {cells}}, warnings_);
        return {{values.data(), values.data() + values.size()},
                fmt::format("{}, {}", counted(values.size(), "number"), how),
                std::move(warnings_)};
    }

    TableGrid grid_;
    std::vector<Cells>& rows_;
    const ParamFile& file_;
    const Domain& domain_;
    const MemberNames& names_;
    Warnings warnings_;
    Cells header_;
    std::size_t width_ = 0;
    std::vector<MemberLabels> axes_;
    int trials_ = 0;
};

}  // namespace

std::optional<NumbersInFile> numbersByName(const ParamFile& file, const Domain& domain, const MemberNames& names,
                                           Warnings& warnings) {
    Warnings ofSplitting;
    TableGrid grid = splitTable(*file.content, file.path, {}, ofSplitting);
    if (grid.bracketed) {
        return std::nullopt;
    }
    std::optional<NumbersInFile> read = LabelledTable(std::move(grid), file, domain, names).read(warnings);
    if (read) {
        read->warnings.insert(read->warnings.begin(), ofSplitting.begin(), ofSplitting.end());
    }
    return read;
}

}  // namespace vilab
