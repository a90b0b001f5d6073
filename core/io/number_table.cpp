#include "io/number_table.h"

#include <fmt/format.h>

#include <algorithm>

#include "support/text.h"

namespace vilab {
namespace {

/// Views into the text, so that each cell knows its place.
using Cells = std::vector<std::string_view>;

constexpr char noDelimiter = '\n';

std::string_view trimCell(std::string_view cell) {
    for (std::size_t before = std::string_view::npos; cell.size() != before;) {
        before = cell.size();
        cell = trim(cell);
        for (const std::string_view blank : {"\u00A0", "\u202F", "\u200B", "\uFEFF"}) {
            cell.remove_prefix(cell.starts_with(blank) ? blank.size() : 0);
            cell.remove_suffix(cell.ends_with(blank) ? blank.size() : 0);
        }
        if (cell.size() >= 2 && cell.front() == '"' && cell.back() == '"') {
            cell = cell.substr(1, cell.size() - 2);
        }
    }
    return cell;
}

/// Calls `visit` with the position of each `delimiter` outside quotation marks.
template <typename Visit>
void forEachDelimiter(std::string_view line, char delimiter, const Visit& visit) {
    bool quoted = false;
    for (std::size_t i = 0; i < line.size(); ++i) {
        quoted = quoted != (line[i] == '"');
        if (!quoted && line[i] == delimiter) {
            visit(i);
        }
    }
}

/// Without the empty cells at its end.
Cells splitCells(std::string_view line, char delimiter) {
    Cells cells;
    if (delimiter == ' ') {
        cells = splitWords(line);
    } else {
        std::size_t start = 0;
        forEachDelimiter(line, delimiter, [&](std::size_t at) {
            cells.push_back(line.substr(start, at - start));
            start = at + 1;
        });
        cells.push_back(line.substr(start));
    }
    std::ranges::transform(cells, cells.begin(), trimCell);
    while (!cells.empty() && cells.back().empty()) {
        cells.pop_back();
    }
    return cells;
}

std::optional<double> cellNumber(std::string_view cell) {
    return cell.find(',') == std::string_view::npos ? parseNumber(cell)
                                                    : parseNumber(replaceAll(std::string(cell), ",", "."));
}

/// Whether there are letters other than those of 1e5 and inf.
bool hasWord(std::string_view text) {
    int letters = 0;
    for (const char letter : replaceAll(replaceAll(lowerCase(text), "infinity", ""), "inf", "")) {
        letters = letter >= 'a' && letter <= 'z' ? letters + 1 : 0;
        if (letters > 1 || (letters == 1 && letter != 'e')) {
            return true;
        }
    }
    return false;
}

bool isComment(std::string_view line) {
    const bool spreadsheetError = line.starts_with("#N/A") || line.find('!') < 8 || line.starts_with("#NAME?");
    return line.starts_with('%') || (line.starts_with('#') && !spreadsheetError);
}

/// 1,234 or 1.234: the mark may group thousands.
bool mayGroupThousands(std::string_view cell, char mark) {
    cell.remove_prefix(cell.starts_with('-') ? 1 : 0);
    const auto at = cell.find(mark);
    return at >= 1 && at <= 3 && cell.size() == at + 4 && cell[0] != '0' &&
           cell.find_first_not_of("0123456789", at + 1) == std::string_view::npos;
}

class TableReader {
public:
    TableReader(std::string_view text, const std::string& name, Warnings& warnings)
        : text_(text), name_(name), warnings_(warnings) {}

    Matrix read(TableShape shape, const ColumnNames& columns) {
        std::vector<std::string_view> lines = split(text_, '\n');
        std::erase_if(lines, [](std::string_view line) { return trimCell(line).empty() || isComment(trim(line)); });
        if (!lines.empty() && isBracketed(trim(lines.front()))) {
            splitBracketed(lines);
        } else {
            splitDelimited(lines, shape);
        }
        if (rows_.empty()) {
            throw InputError("there are no numbers", {name_});
        }
        if (columns) {
            takeNamedColumns(*columns);
        }
        dropEmptyColumns();
        requireOneDecimalMark();
        return toMatrix();
    }

private:
    [[nodiscard]] Place placeOf(std::string_view cell) const {
        return name_.empty() ? Place{} : placeAfter({name_, 1, 1}, text_.substr(0, cell.data() - text_.data()));
    }

    static bool isBracketed(std::string_view line) {
        const auto equals = line.find('=');
        const std::string_view value = trim(equals == std::string_view::npos ? line : line.substr(equals + 1));
        return (value.starts_with('[') || value.starts_with('(')) && !hasWord(value.substr(0, value.find('%')));
    }

    void splitBracketed(std::vector<std::string_view>& lines) {
        lines.front().remove_prefix(lines.front().find_first_of("[("));
        for (std::string_view line : lines) {
            line = line.substr(0, line.find('%'));
            while (!line.empty()) {
                const auto end = std::min(line.find_first_of(";[]()"), line.size());
                Cells cells;
                for (const std::string_view piece : splitCells(line.substr(0, end), ',')) {
                    std::ranges::copy(piece.empty() ? Cells{piece} : splitWords(piece), std::back_inserter(cells));
                }
                if (!cells.empty()) {
                    rows_.push_back(std::move(cells));
                }
                line.remove_prefix(std::min(end + 1, line.size()));
            }
        }
    }

    /// Judged by the lines without words, since a title may hold any character.
    static char findDelimiter(std::vector<std::string_view> lines, TableShape shape) {
        if (!std::ranges::all_of(lines, hasWord)) {
            std::erase_if(lines, hasWord);
        }
        const auto occurs = [&](char delimiter) {
            bool found = false;
            for (const std::string_view line : lines) {
                forEachDelimiter(trim(line), delimiter, [&](std::size_t) { found = true; });
            }
            return found;
        };
        const auto isOneNumber = [](std::string_view line) { return cellNumber(trimCell(line)).has_value(); };
        if (shape == TableShape::Vector && lines.size() > 1 && std::ranges::all_of(lines, isOneNumber)) {
            return noDelimiter;
        }
        for (const char delimiter : {';', '|', '\t', ',', ' '}) {
            if (occurs(delimiter)) {
                return delimiter;
            }
        }
        return noDelimiter;
    }

    void splitDelimited(const std::vector<std::string_view>& lines, TableShape shape) {
        delimiter_ = findDelimiter(lines, shape);
        for (const std::string_view line : lines) {
            if (Cells cells = splitCells(line, delimiter_); !cells.empty()) {
                rows_.push_back(std::move(cells));
            }
        }
        const std::size_t width = rows_.empty() ? 0 : rows_.back().size();
        const auto first = std::ranges::find_if_not(rows_, [&](const Cells& row) { return isHeading(row, width); });
        header_ = first != rows_.begin() ? first[-1] : Cells();
        rows_.erase(rows_.begin(), first);
    }

    /// A first row of numbers with a slip in it must be reported, not skipped.
    static bool isHeading(const Cells& row, std::size_t width) {
        const auto looksNumeric = [](std::string_view cell) {
            const std::string lower = lowerCase(cell);
            const bool missing = lower == "nan" || lower == "na" || lower == "n/a" || lower == "null";
            return missing || cellNumber(cell) ||
                   (!cell.empty() && std::string_view("0123456789+-.#").find(cell[0]) != std::string_view::npos);
        };
        if (std::ranges::none_of(row, looksNumeric)) {
            return true;
        }
        return row.size() != width && hasWord(row.front()) && !cellNumber(row.front()) && row.front().size() > 3;
    }

    void takeNamedColumns(const std::vector<std::string>& names) {
        std::vector<std::size_t> places;
        for (std::size_t i = 0; i < header_.size(); ++i) {
            auto found = i < names.size() ? std::ranges::find(header_, names[i]) : header_.end();
            if (found == header_.end()) {
                found = std::ranges::find(header_, fmt::format("x{}", i + 1), lowerCase);
            }
            if (found == header_.end()) {
                break;
            }
            places.push_back(found - header_.begin());
        }
        // One column would be taken to fill the whole point.
        if (places.size() < std::max<std::size_t>(2, names.size())) {
            return;
        }
        for (Cells& row : rows_) {
            if (row.size() > header_.size() || row.size() <= std::ranges::max(places)) {
                throw InputError(fmt::format("this row has {}, but the header has {}", counted(std::ssize(row), "cell"),
                                             header_.size()),
                                 placeOf(row.front()));
            }
            Cells taken;
            std::ranges::transform(places, std::back_inserter(taken), [&](std::size_t place) { return row[place]; });
            row = std::move(taken);
        }
    }

    void dropEmptyColumns() {
        std::size_t empty = std::string_view::npos;
        for (const Cells& row : rows_) {
            empty = std::min<std::size_t>(empty, std::ranges::find_if_not(row, &std::string_view::empty) - row.begin());
        }
        if (std::ranges::any_of(rows_, [&](const Cells& row) { return row.size() <= empty; })) {
            return;
        }
        for (Cells& row : rows_) {
            row.erase(row.begin(), row.begin() + static_cast<std::ptrdiff_t>(empty));
        }
    }

    struct MarkUse {
        std::string_view example;
        bool alwaysLikeThousands = true;
    };

    [[nodiscard]] MarkUse findMark(char mark) const {
        MarkUse use;
        for (const Cells& row : rows_) {
            for (const std::string_view cell : row) {
                if (cell.find(mark) != std::string_view::npos) {
                    use = {use.example.empty() ? cell : use.example,
                           use.alwaysLikeThousands && mayGroupThousands(cell, mark)};
                }
            }
        }
        return use;
    }

    void requireOneDecimalMark() const {
        const MarkUse comma = findMark(',');
        const MarkUse point = findMark('.');
        if (!comma.example.empty() && !point.example.empty()) {
            throw InputError(
                fmt::format("{} has a comma and {} a point, so one may group thousands; save the numbers with "
                            "one decimal mark and no grouping",
                            inQuotes(comma.example), inQuotes(point.example)),
                placeOf(comma.example));
        }
        if (!comma.example.empty() && comma.alwaysLikeThousands && delimiter_ != ';') {
            throw InputError(fmt::format("the comma in {} may be a decimal mark or may group thousands; use decimal "
                                         "points and no grouping",
                                         inQuotes(comma.example)),
                             placeOf(comma.example));
        }
        if (!point.example.empty() && point.alwaysLikeThousands && delimiter_ == ';') {
            warnings_.emplace_back(
                InputError(fmt::format("the point in {} was read as a decimal mark, not as grouping thousands.",
                                       inQuotes(point.example)),
                           placeOf(point.example))
                    .what());
        }
    }

    [[nodiscard]] Matrix toMatrix() const {
        const Index width = std::ssize(rows_.front());
        std::vector<double> values;
        for (const Cells& row : rows_) {
            for (const std::string_view cell : row) {
                const auto value = cellNumber(cell);
                if (!value) {
                    throw InputError(cell.empty() ? "this cell is empty" : inQuotes(cell) + " is not a number",
                                     placeOf(cell));
                }
                values.push_back(*value);
            }
            if (std::ssize(row) != width) {
                throw InputError(
                    fmt::format("this row has {}, but the first has {}{}", counted(std::ssize(row), "number"), width,
                                delimiter_ == ',' ? "; with decimal commas, put semicolons between the numbers" : ""),
                    placeOf(row.front()));
            }
        }
        return Eigen::Map<const Matrix>(values.data(), width, std::ssize(rows_)).transpose();
    }

    std::string_view text_;
    const std::string& name_;
    Warnings& warnings_;
    char delimiter_ = noDelimiter;
    Cells header_;
    std::vector<Cells> rows_;
};

}  // namespace

Matrix parseNumberTable(std::string_view text, const std::string& name, TableShape shape, Warnings& warnings,
                        const ColumnNames& columns) {
    return TableReader(text, name, warnings).read(shape, columns);
}

}  // namespace vilab
