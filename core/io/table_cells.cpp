#include "io/table_cells.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <initializer_list>

#include "support/errand.h"
#include "support/text.h"

namespace vilab {
namespace {

bool isDecimalDigit(char letter) {
    return letter >= '0' && letter <= '9';
}

bool isSmallLetter(char letter) {
    return letter >= 'a' && letter <= 'z';
}

bool isOneOfWords(std::string_view cell, std::initializer_list<std::string_view> smallWords) {
    return std::ranges::find(smallWords, lowerCase(cell)) != smallWords.end();
}

/// Calls `visit` with the position of each `delimiter` outside quotation marks.
template <typename Visit>
void forEachDelimiter(std::string_view line, char delimiter, const Visit& visit) {
    bool quoted = false;
    for (std::size_t i = 0; i < line.size(); ++i) {
        quoted = quoted != (line[i] == '"');
        if (quoted || (line[i] != delimiter && (delimiter != ' ' || line[i] != '\t'))) {
            continue;
        }
        // R prints a matrix with the labels [1,] and [,1].
        const bool inLabel = delimiter == ',' && ((i > 0 && line[i - 1] == '[') || line.substr(i).starts_with(",]"));
        if (!inLabel) {
            visit(i);
        }
    }
}

std::optional<double> decimalNumber(std::string_view cell) {
    if (const auto plain = parseNumber(cell)) {
        return plain;
    }
    std::string usual(cell);
    std::ranges::replace(usual, ',', '.');
    std::ranges::replace(usual, 'D', 'e');
    std::ranges::replace(usual, 'd', 'e');
    return parseNumber(usual);
}

std::optional<double> decimalOrFraction(std::string_view cell) {
    const auto bar = cell.find('/');
    if (bar == std::string_view::npos) {
        return decimalNumber(cell);
    }
    const std::string_view below = trim(cell.substr(bar + 1));
    // A leading zero, as in 01/02, marks a date.
    const bool isDate = (cell.starts_with('0') && bar > 1 && isDecimalDigit(cell[1])) || below.starts_with('0');
    const auto numerator = parseNumber(cell.substr(0, bar));
    const auto denominator = wholeNumberIn(below);
    if (isDate || !numerator || !denominator) {
        return std::nullopt;
    }
    return *numerator / static_cast<double>(*denominator);
}

}  // namespace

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

bool holdsDelimiter(std::string_view line, char delimiter) {
    bool found = false;
    forEachDelimiter(line, delimiter, [&](std::size_t) { found = true; });
    return found;
}

Cells splitCells(std::string_view line, char delimiter) {
    checkErrand();
    Cells cells;
    std::size_t start = 0;
    forEachDelimiter(line, delimiter, [&](std::size_t at) {
        if (delimiter != ' ' || at > start) {
            cells.push_back(line.substr(start, at - start));
        }
        start = at + 1;
    });
    cells.push_back(line.substr(start));
    std::ranges::transform(cells, cells.begin(), trimCell);
    while (!cells.empty() && cells.back().empty()) {
        cells.pop_back();
    }
    return cells;
}

std::optional<double> cellNumber(std::string_view cell) {
    if (!cell.starts_with('(') || !cell.ends_with(')')) {
        return decimalOrFraction(cell);
    }
    const std::string_view size = trim(cell.substr(1, cell.size() - 2));
    const bool isUnsigned = !size.empty() && (isDecimalDigit(size[0]) || size[0] == '.');
    const auto value = isUnsigned ? decimalOrFraction(size) : std::nullopt;
    return value ? std::optional(-*value) : std::nullopt;
}

std::optional<std::int64_t> wholeNumberIn(std::string_view cell) {
    std::int64_t value = 0;
    const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
    const bool isWhole = error == std::errc() && end == cell.data() + cell.size() && !cell.starts_with('-');
    return isWhole ? std::optional(value) : std::nullopt;
}

bool isErrorValue(std::string_view cell) {
    for (const std::string_view prefix : {"Err:", "Fehler:"}) {
        if (cell.starts_with(prefix) && wholeNumberIn(cell.substr(prefix.size()))) {
            return true;
        }
    }
    if (cell.size() < 3 || cell[0] != '#' || isDecimalDigit(cell[1]) ||
        std::string_view("#!+-.(").find(cell[1]) != std::string_view::npos ||
        cell.find(' ') != std::string_view::npos) {
        return false;
    }
    // Nearly all end in ! or ?. "Not available" does not, and is mostly two letters around a slash.
    const bool inCapitals = std::ranges::none_of(cell, isSmallLetter);
    return cell.ends_with('!') || (inCapitals && (cell.ends_with('?') || cell.find('/') != std::string_view::npos)) ||
           isOneOfWords(cell, {"#n/a", "#nv", "#yok", "#brak", "#hiÁnyzik", "#nenÍ_k_dispozici", "#nedostupnÝ",
                               "#getting_data"});
}

bool isOverflowMark(std::string_view cell) {
    return cell.size() >= 2 && (cell[0] == '#' || cell[0] == '*') &&
           cell.find_first_not_of(cell[0]) == std::string_view::npos;
}

bool isMissingValue(std::string_view cell) {
    return isOneOfWords(cell, {"nan", "-nan", "na", "n/a", "<na>", "null", "none", "missing"});
}

bool isLabel(std::string_view cell) {
    if (cell.empty() || cellNumber(cell) || isMissingValue(cell) || isErrorValue(cell) ||
        isOneOfWords(cell, {"true", "false"})) {
        return false;
    }
    if (isDecimalDigit(cell[0])) {
        constexpr std::size_t digitsOfYear = 4;
        const bool beginsWithYear = cell.size() > digitsOfYear && wholeNumberIn(cell.substr(0, digitsOfYear)) &&
                                    (cell[digitsOfYear] == '-' || cell[digitsOfYear] == 'Q');
        return beginsWithYear || std::ranges::count(cell, '/') == 2;
    }
    for (const std::string_view sign : {"€", "£", "¥", "₹", "−", "–", "—", "±", "∞"}) {
        if (cell.starts_with(sign)) {
            return false;
        }
    }
    const bool isBeyondAscii = static_cast<unsigned char>(cell[0]) >= 0x80;
    return isBeyondAscii || isSmallLetter(lowerCase(cell.substr(0, 1))[0]) || cell[0] == '_' ||
           (cell[0] == '[' && cell.ends_with(",]")) || (cell[0] == '(' && hasWord(cell));
}

bool hasWord(std::string_view text) {
    checkErrand();
    char before = ' ';
    for (const char letter : replaceAll(replaceAll(lowerCase(text), "infinity", ""), "inf", "")) {
        const bool isExponent =
            (letter == 'e' && !isSmallLetter(before)) || (letter == 'd' && (isDecimalDigit(before) || before == '.'));
        if (isSmallLetter(letter) && !isExponent) {
            return true;
        }
        before = letter;
    }
    return false;
}

std::string whyNoNumber(std::string_view cell) {
    if (cell.empty()) {
        return "this cell is empty";
    }
    std::string_view reason;
    if (isErrorValue(cell)) {
        reason = " but a spreadsheet's error value; mend that cell and save the table again";
    } else if (isOverflowMark(cell)) {
        reason = " but stands for one that did not fit its column; widen the column and save the table again";
    } else if (cell == "..." || cell == "..") {
        reason = "; the table was shortened for printing, so write it to a file instead";
    }
    return fmt::format("{} is not a number{}", inQuotes(cell), reason);
}

std::optional<std::int64_t> startOfCount(const Cells& cells) {
    const auto start = cells.empty() ? std::nullopt : wholeNumberIn(cells.front());
    for (std::int64_t i = 1; start && i < std::ssize(cells); ++i) {
        const auto value = wholeNumberIn(cells[i]);
        if (!value || *value - i != *start) {
            return std::nullopt;
        }
    }
    return start;
}

bool countsAsIndex(const Cells& cells) {
    const auto start = startOfCount(cells);
    return start && *start <= 1;
}

bool namesAnIndex(std::string_view cell) {
    const std::string name = lowerCase(cell);
    for (const std::string_view known : {"index", "idx", "id", "i", "row", "no", "no.", "nr", "nr.", "...1"}) {
        if (name == known) {
            return true;
        }
    }
    return name.starts_with("unnamed: ");
}

bool areDistinctWholeNumbers(const Cells& cells) {
    if (!std::ranges::all_of(cells, [](std::string_view cell) { return wholeNumberIn(cell).has_value(); })) {
        return false;
    }
    Cells sorted = cells;
    std::ranges::sort(sorted);
    return std::ranges::adjacent_find(sorted) == sorted.end();
}

bool headsAs(std::string_view heading, std::string_view name) {
    const std::string a = replaceAll(lowerCase(heading), " ", "_");
    const std::string b = lowerCase(name);
    const auto isPluralOf = [](const std::string& many, const std::string& one) {
        return one.size() > 2 &&
               (many == one + "s" || many == one + "es" || many == one.substr(0, one.size() - 1) + "ies");
    };
    return a == b || isPluralOf(a, b) || isPluralOf(b, a);
}

std::string cellsInQuotes(const Cells& cells) {
    constexpr std::size_t mostQuoted = 3;
    std::vector<std::string> shown;
    for (const std::string_view cell : cells) {
        if (!cell.empty() && shown.size() <= mostQuoted) {
            shown.emplace_back(shown.size() < mostQuoted ? cell : "…");
        }
    }
    return inQuotes(join(shown, ", "));
}

}  // namespace vilab
