// The cells of a table of text, and what each of them holds.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace vilab {

/// Views into the text, so that each cell knows its place.
using Cells = std::vector<std::string_view>;

/// No line holds it, so each line is one cell.
inline constexpr char noDelimiter = '\n';

/// Without the blanks and quotation marks around it.
std::string_view trimCell(std::string_view cell);
/// Whether it stands in the line outside quotation marks.
bool holdsDelimiter(std::string_view line, char delimiter);
/// Without the empty cells at its end. The delimiter ' ' stands for any run of blanks.
Cells splitCells(std::string_view line, char delimiter);

/// Also with a decimal comma or Fortran's exponent D, as a fraction such as -1/3, or negative as (1.5).
std::optional<double> cellNumber(std::string_view cell);
inline bool holdsNumber(std::string_view cell) {
    return cellNumber(cell).has_value();
}
/// Only if it is written as plain digits.
std::optional<std::int64_t> wholeNumberIn(std::string_view cell);
/// What a spreadsheet shows for a formula that failed, in any language: #N/A, #NV, #DIV/0!, Err:502.
bool isErrorValue(std::string_view cell);
/// #### from a spreadsheet or **** from Fortran: the number did not fit its column.
bool isOverflowMark(std::string_view cell);
/// NaN, NA and their like.
bool isMissingValue(std::string_view cell);
/// A name or a date, and not a number with a slip or a unit in it.
bool isLabel(std::string_view cell);
/// Whether there are letters other than those of 1e5, 1d5 and inf.
bool hasWord(std::string_view text);
/// For a cell that cellNumber does not take.
std::string whyNoNumber(std::string_view cell);

/// The first of the cells, if they are whole numbers that go up by one.
std::optional<std::int64_t> startOfCount(const Cells& cells);
/// Whether they count from 0 or from 1, as an index does.
bool countsAsIndex(const Cells& cells);
/// What pandas, R's readr, MATLAB and people put above an index.
bool namesAnIndex(std::string_view cell);
bool areDistinctWholeNumbers(const Cells& cells);
/// Whether a heading is this name, in any letter case, with blanks for _, and in the singular or the plural.
bool headsAs(std::string_view heading, std::string_view name);
/// The first few, for a message: 'a, b, c, …'.
std::string cellsInQuotes(const Cells& cells);

}  // namespace vilab
