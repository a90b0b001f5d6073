// Numbers and names as text, independent of the locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vilab/types.h"

namespace vilab {

std::string_view trim(std::string_view text);
std::string lowerCase(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);
/// The pieces between runs of blanks.
std::vector<std::string_view> splitWords(std::string_view text);
std::string join(const std::vector<std::string>& parts, std::string_view separator);
std::string replaceAll(std::string text, std::string_view from, std::string_view to);
bool isAsciiLetter(char letter);
/// Not if it is empty.
bool isAllDigits(std::string_view text);
/// The number of characters in UTF-8 text.
int characterCount(std::string_view text);
/// The place that is reached from `start` by reading `text`.
Place placeAfter(Place start, std::string_view text);
/// The text in quotation marks, cut short if it is long.
std::string inQuotes(std::string_view text);

/// The whole text as a number. Takes a leading plus, the minus sign U+2212 and "inf", but not NaN.
std::optional<double> parseNumber(std::string_view text);
/// As parseNumber, or an InputError that names `what`.
double requireNumber(std::string_view text, std::string_view what);
std::int64_t requireInteger(std::string_view text, std::string_view what, std::int64_t least, std::int64_t most);

/// The shortest text that reads back as the same number.
std::string exactText(double value);
/// For people: to `digits` digits, as "1.5e−7"; a dash for NaN.
std::string roundedText(double value, int digits = 3);
/// "(1, 2.5, …)", with at most `most` components of `digits` digits.
std::string pointText(const Vector& x, Index most = 8, int digits = 6);
/// A point as one would type it, with every digit: one number if all components are equal.
std::string pointEntry(const Vector& x, std::string_view separator);
std::string bytesText(double bytes);
/// "1 step", "2 steps"
std::string counted(std::int64_t count, std::string_view noun);

/// "; did you mean 'upper'?" for the known name nearest to `name`, or a list of the known names if none is near.
std::string suggestion(std::string_view name, const std::vector<std::string>& known);

}  // namespace vilab
