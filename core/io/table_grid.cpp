#include "io/table_grid.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>

#include "support/errand.h"
#include "support/text.h"

namespace vilab {
namespace {

using TextLines = std::vector<std::string_view>;

/// A comma may be a decimal mark and a blank may stand anywhere, so they come last.
constexpr std::array delimitersByRank{';', '|', '\t', ',', ' '};

bool standsForNumber(std::string_view cell) {
    return cell.empty() || cellNumber(cell) || isErrorValue(cell) || isOverflowMark(cell);
}

/// Whether a line that begins with # is a row whose first number a spreadsheet could not show.
bool beginsWithBrokenCell(std::string_view line) {
    const auto end = std::min(line.find_first_of(";|\t, "), line.size());
    const std::string_view first = line.substr(0, end);
    if (end == line.size()) {
        return isErrorValue(first);
    }
    const Cells cells = splitCells(line, line[end]);
    const bool restAreNumbers = std::all_of(cells.begin() + 1, cells.end(), standsForNumber);
    if (isErrorValue(first)) {
        return restAreNumbers || line[end] != ' ';
    }
    if (isOverflowMark(first)) {
        // "## 2024" is a heading, and a line of # that a spreadsheet has padded with empty cells is a rule.
        return cells.size() > 1 && restAreNumbers && (line[end] != ' ' || first.size() > 2);
    }
    // An error value in a language that is not known here.
    const bool isShouted = first.size() > 2 && first[1] >= 'A' && first[1] <= 'Z' &&
                           first.find_first_of("abcdefghijklmnopqrstuvwxyz0123456789:=") == std::string_view::npos;
    return isShouted && cells.size() > 1 && restAreNumbers && line[end] != ' ';
}

bool isCommentLine(std::string_view line) {
    return line.starts_with('%') || (line.starts_with('#') && !beginsWithBrokenCell(line));
}

/// The fence around a Markdown table and the rule under its header, and the last line of a printed pandas Series.
bool isDecoration(std::string_view line) {
    const bool isRule = line.find('|') != std::string_view::npos && line.find("--") != std::string_view::npos &&
                        line.find_first_not_of("|-:+ ") == std::string_view::npos;
    return isRule || line.starts_with("```") || line.starts_with("dtype: ") ||
           line.find(", dtype: ") != std::string_view::npos;
}

/// The lines of a text, except that a spreadsheet's cell in quotation marks may go on over several.
TextLines splitIntoRecords(std::string_view text) {
    // A mark that is never closed must not swallow the table.
    constexpr std::size_t mostLinesInCell = 8;
    const auto isUnbalanced = [](std::string_view line) { return std::ranges::count(line, '"') % 2 == 1; };
    const auto opensCell = [&](std::string_view line) {
        const auto mark = line.rfind('"');
        return mark != std::string_view::npos && isUnbalanced(line) && !isCommentLine(trim(line)) &&
               (mark == 0 || std::string_view(",;\t").find(line[mark - 1]) != std::string_view::npos);
    };
    const TextLines lines = split(text, '\n');
    TextLines records;
    for (std::size_t i = 0; i < lines.size(); ++i) {
        checkErrand();
        std::string_view& record = records.emplace_back(lines[i]);
        for (std::size_t next = i + 1; next < std::min(i + mostLinesInCell, lines.size()) && opensCell(record);
             ++next) {
            if (lines[next].find('"') != std::string_view::npos) {
                record = {record.data(), lines[next].data() + lines[next].size()};
                i = next;
            }
        }
    }
    return records;
}

bool isOneNumber(std::string_view line) {
    return cellNumber(trimCell(line)).has_value();
}

class TableSplitter {
public:
    TableSplitter(TableGrid& grid, const TableRequest& request, Warnings& warnings)
        : grid_(grid), request_(request), warnings_(warnings) {}

    void split() {
        const TextLines all = splitIntoRecords(grid_.text);
        for (const std::string_view line : all) {
            checkErrand();
            if (isCommentLine(trim(line))) {
                grid_.comments.push_back(trim(line));
            } else if (!trimCell(line).empty() && !isDecoration(trim(line))) {
                lines_.push_back(line);
            }
        }
        if (lines_.empty()) {
            refuseLostCells(all);
        } else if (isPrintedByR()) {
            splitPrintedByR();
        } else if (opensBracket() && !bracketsAreSigns()) {
            splitBracketed();
        } else {
            splitDelimited();
            if (grid_.delimiter == noDelimiter || request_.shape == TableShape::Vector) {
                refuseLostCells(all);
            }
        }
    }

private:
    void warn(std::string_view cell, const std::string& words) { warnings_.push_back(grid_.warningAt(cell, words)); }

    /// In a single column, pandas writes a missing number as "", and #### fills its line. The same line next to a
    /// comment is a rule.
    void refuseLostCells(const TextLines& all) const {
        const auto isRemark = [&](std::size_t i) {
            return i < all.size() && isCommentLine(trim(all[i])) && !isOverflowMark(trim(all[i]));
        };
        for (std::size_t i = 0; i < all.size(); ++i) {
            const std::string_view line = trim(all[i]);
            const bool isOverflow = line.starts_with("###") && isOverflowMark(line);
            if ((line == "\"\"" && i > 0) || (isOverflow && !isRemark(i + 1) && (i == 0 || !isRemark(i - 1)))) {
                throw InputError(whyNoNumber(trimCell(line)), grid_.placeOf(line));
            }
        }
    }

    /// R prints a vector as "[1] 5 2 3", and begins each further line with the place of its first number.
    [[nodiscard]] bool isPrintedByR() const {
        const Cells first = splitWords(lines_.front());
        return first.size() > 1 && first[0] == "[1]" && cellNumber(first[1]);
    }

    void splitPrintedByR() {
        grid_.bracketed = true;
        Cells& row = grid_.rows.emplace_back();
        for (const std::string_view line : lines_) {
            const Cells words = splitWords(line);
            const bool isNumbered = words.front() == fmt::format("[{}]", row.size() + 1);
            row.insert(row.end(), words.begin() + (isNumbered ? 1 : 0), words.end());
        }
    }

    [[nodiscard]] bool opensBracket() const {
        const std::string_view line = lines_.front();
        const auto equals = line.find('=');
        const std::string_view value = trim(equals == std::string_view::npos ? line : line.substr(equals + 1));
        return (value.starts_with('[') || value.starts_with('(')) && !value.starts_with("[,1]") &&
               !hasWord(value.substr(0, value.find('%')));
    }

    /// Whether a text that begins with a bracket has negative numbers as accountants write them, and not lists.
    bool bracketsAreSigns() {
        if (!trim(lines_.front()).starts_with('(')) {
            return false;
        }
        Cells groups;
        bool numberOutside = false;
        for (std::string_view rest : lines_) {
            for (rest = rest.substr(0, rest.find('%')); !rest.empty();) {
                const auto open = std::min(rest.find('('), rest.size());
                numberOutside = numberOutside || rest.find_first_of("0123456789#") < open;
                rest.remove_prefix(open);
                if (!rest.empty()) {
                    groups.push_back(rest.substr(0, std::min(rest.find(')'), rest.size() - 1) + 1));
                    rest.remove_prefix(groups.back().size());
                }
            }
        }
        const auto isOneWord = [](std::string_view group) {
            return group.ends_with(')') && splitWords(group.substr(1, group.size() - 2)).size() == 1;
        };
        if (numberOutside) {
            // Even if a group is no number: (1,234.5) must be refused, and not be read as a pair.
            return std::ranges::all_of(groups, isOneWord);
        }
        if (!std::ranges::all_of(groups, isOneNumber) || (request_.typed && groups.size() == 1)) {
            return false;
        }
        const auto hasComma = [](std::string_view group) { return group.find(',') != std::string_view::npos; };
        const bool sideBySide =
            groups.size() > lines_.size() && trim(lines_.front()).find_first_of(";\t") == groups[0].size();
        const bool inColumns = lines_.size() > 1 && (request_.shape == TableShape::Vector || sideBySide);
        if (std::ranges::all_of(groups, hasComma) && !inColumns) {
            return false;
        }
        warn(groups.front(), fmt::format("every number is in brackets. {} was read as negative, as in accounts; if the "
                                         "brackets only enclose the numbers, remove them.",
                                         inQuotes(groups.front())));
        return true;
    }

    void splitBracketed() {
        grid_.bracketed = true;
        lines_.front().remove_prefix(lines_.front().find_first_of("[("));
        for (std::string_view line : lines_) {
            line = line.substr(0, line.find('%'));
            while (!line.empty()) {
                const auto end = std::min(line.find_first_of(";[]()"), line.size());
                Cells cells;
                for (const std::string_view piece : splitCells(line.substr(0, end), ',')) {
                    std::ranges::copy(piece.empty() ? Cells{piece} : splitWords(piece), std::back_inserter(cells));
                }
                if (!cells.empty()) {
                    grid_.rows.push_back(std::move(cells));
                }
                line.remove_prefix(std::min(end + 1, line.size()));
            }
        }
    }

    void splitDelimited() {
        grid_.delimiter = findDelimiter();
        for (const std::string_view line : lines_) {
            if (Cells cells = splitCells(line, grid_.delimiter); !cells.empty()) {
                grid_.rows.push_back(std::move(cells));
            }
        }
    }

    /// Judged by the lines without words, since a title may hold any character. With labels, by the last line.
    char findDelimiter() {
        TextLines plain = lines_;
        std::erase_if(plain, hasWord);
        if (2 * plain.size() <= lines_.size() && hasWord(lines_.back())) {
            for (const char delimiter : delimitersByRank) {
                const Cells cells = splitCells(lines_.back(), delimiter);
                if (cells.size() > 1 && (!hasWord(cells.back()) || standsForNumber(cells.back()))) {
                    return delimiter;
                }
            }
        }
        const TextLines& judged = plain.empty() ? lines_ : plain;
        if (request_.shape == TableShape::Vector && judged.size() > 1 && std::ranges::all_of(judged, isOneNumber)) {
            return commasPartColumns(judged) ? ',' : noDelimiter;
        }
        for (const char delimiter : delimitersByRank) {
            if (std::ranges::any_of(judged,
                                    [&](std::string_view line) { return holdsDelimiter(trim(line), delimiter); })) {
                return delimiter;
            }
        }
        return noDelimiter;
    }

    /// Whether lines such as "0,5" in a vector are a row's number and a value, and not one number.
    bool commasPartColumns(TextLines numbers) {
        // How pandas heads a Series that has no name.
        if (trim(numbers.front()) == ",0") {
            return true;
        }
        // Its header where the index has no cell in it, or else the first number.
        const bool beginsWithZero = trim(numbers.front()) == "0" && numbers.size() > 2;
        numbers.erase(numbers.begin(), numbers.begin() + (beginsWithZero ? 1 : 0));
        Cells beforeComma;
        for (const std::string_view line : numbers) {
            if (!holdsDelimiter(line, ',')) {
                return false;
            }
            beforeComma.push_back(trim(line.substr(0, line.find(','))));
        }
        const auto first = std::ranges::find(lines_, numbers.front());
        const std::string_view above = first != lines_.begin() ? trim(first[-1]) : "";
        const Cells header = splitCells(above, ',');
        // Programs put no blank after the comma of a header, and people do in a title.
        const bool hasTwoNames = header.size() == 2 && above.find(", ") == std::string_view::npos;
        const bool namesKey =
            !request_.key.empty() && std::ranges::count(header, lowerCase(request_.key), lowerCase) > 0;
        if (hasTwoNames && (header[0].empty() || namesKey || startOfCount(beforeComma))) {
            return true;
        }
        const std::string_view example = trim(numbers.front());
        if (example.ends_with(',')) {
            return false;
        }
        const std::string asOne = "one number with a decimal comma";
        const std::string asTwo = fmt::format("the value {} in a row labelled {}",
                                              trim(example.substr(example.find(',') + 1)), beforeComma.front());
        if (hasTwoNames && areDistinctWholeNumbers(beforeComma)) {
            warn(example, fmt::format("{} was read as {}, since the header has two names. If it is {}, write a decimal "
                                      "point.",
                                      inQuotes(example), asTwo, asOne));
            return true;
        }
        // R leaves the index out of the header, and calls a vector x. Under another name, two rows say little.
        const bool saysLittle = header.size() == 1 && numbers.size() == 2 && above != "x" && !beginsWithZero;
        if (hasTwoNames || (countsAsIndex(beforeComma) && !saysLittle)) {
            warn(example,
                 fmt::format("{} was read as {}, but may be {}. Write decimal points for the first reading, or "
                             "put the header ',value' above the rows for the second.",
                             inQuotes(example), asOne, asTwo));
        }
        return false;
    }

    TableGrid& grid_;
    const TableRequest& request_;
    Warnings& warnings_;
    TextLines lines_;
};

}  // namespace

Place TableGrid::placeOf(std::string_view cell) const {
    return name.empty() ? Place{} : placeAfter({name, 1, 1}, text.substr(0, cell.data() - text.data()));
}

std::string TableGrid::warningAt(std::string_view cell, const std::string& words) const {
    return InputError(words, placeOf(cell)).what();
}

bool TableGrid::isQuoted(std::string_view cell) const {
    return cell.data() > text.data() && text[cell.data() - text.data() - 1] == '"';
}

bool TableGrid::areQuotedWholeNumbers(const Cells& cells) const {
    return std::ranges::all_of(cells, [&](std::string_view cell) { return isQuoted(cell) && wholeNumberIn(cell); });
}

Cells TableGrid::column(std::size_t index) const {
    Cells cells;
    for (const Cells& row : rows) {
        cells.push_back(index < row.size() ? row[index] : row.back().substr(row.back().size()));
    }
    return cells;
}

TableGrid splitTable(std::string_view text, const std::string& name, const TableRequest& request, Warnings& warnings) {
    TableGrid grid{text, name};
    TableSplitter(grid, request, warnings).split();
    return grid;
}

}  // namespace vilab
