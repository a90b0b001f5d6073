#include "support/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

namespace vilab {
namespace {

constexpr std::string_view blanks = " \t\r\n\f\v";

bool continuesCharacter(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

std::size_t editDistance(std::string_view from, std::string_view to) {
    std::vector<std::size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : from) {
        std::size_t diagonal = row[0]++;
        for (std::size_t j = 1; j <= to.size(); ++j) {
            const std::size_t replaced = diagonal + (letter == to[j - 1] ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

}  // namespace

std::string_view trim(std::string_view text) {
    const auto first = text.find_first_not_of(blanks);
    if (first == std::string_view::npos) {
        return text.substr(text.size());
    }
    return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string lowerCase(std::string_view text) {
    std::string lower(text);
    for (char& letter : lower) {
        if (letter >= 'A' && letter <= 'Z') {
            letter = static_cast<char>(letter - 'A' + 'a');
        }
    }
    return lower;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (auto end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
        parts.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    parts.push_back(text);
    return parts;
}

std::vector<std::string_view> splitWords(std::string_view text) {
    std::vector<std::string_view> words;
    for (auto first = text.find_first_not_of(blanks); first != std::string_view::npos;) {
        const auto end = text.find_first_of(blanks, first);
        words.push_back(text.substr(first, end - first));
        first = text.find_first_not_of(blanks, end);
    }
    return words;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
    return fmt::format("{}", fmt::join(parts, separator));
}

std::string replaceAll(std::string text, std::string_view from, std::string_view to) {
    std::string replaced;
    std::size_t done = 0;
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, done)) {
        replaced.append(text, done, at - done).append(to);
        done = at + from.size();
    }
    if (done == 0) {
        return text;
    }
    return replaced.append(text, done);
}

bool isAsciiLetter(char letter) {
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

bool isAllDigits(std::string_view text) {
    return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

int characterCount(std::string_view text) {
    return static_cast<int>(std::ranges::count_if(text, [](char byte) { return !continuesCharacter(byte); }));
}

Place placeAfter(Place start, std::string_view text) {
    if (const auto lineEnd = text.rfind('\n'); lineEnd != std::string_view::npos) {
        start.line += static_cast<int>(std::ranges::count(text, '\n'));
        start.column = 1;
        text.remove_prefix(lineEnd + 1);
    }
    start.column += characterCount(text);
    return start;
}

std::string inQuotes(std::string_view text) {
    std::size_t end = 60;
    if (text.size() <= end) {
        return fmt::format("'{}'", text);
    }
    while (end > 0 && continuesCharacter(text[end])) {
        --end;
    }
    return fmt::format("'{}…'", text.substr(0, end));
}

std::optional<double> parseNumber(std::string_view text) {
    constexpr std::string_view minusSign = "−";
    if (text.find(minusSign) != std::string_view::npos) {
        return parseNumber(replaceAll(std::string(text), minusSign, "-"));
    }
    text = trim(text);
    if (text.starts_with('+') && !text.starts_with("+-")) {
        text.remove_prefix(1);
    }
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size() || std::isnan(value)) {
        return std::nullopt;
    }
    return value;
}

double requireNumber(std::string_view text, std::string_view what) {
    const auto value = parseNumber(text);
    if (!value) {
        throw InputError(fmt::format("{} must be a number, but is {}", what, inQuotes(text)));
    }
    return *value;
}

std::int64_t requireInteger(std::string_view text, std::string_view what, std::int64_t least, std::int64_t most) {
    const auto value = parseNumber(text);
    if (!value || *value != std::floor(*value) || *value < static_cast<double>(least) ||
        *value > static_cast<double>(most)) {
        throw InputError(
            fmt::format("{} must be a whole number from {} to {}, but is {}", what, least, most, inQuotes(text)));
    }
    return static_cast<std::int64_t>(*value);
}

std::string exactText(double value) {
    return std::isnan(value) ? "nan" : fmt::format("{}", value);
}

std::string roundedText(double value, int digits) {
    if (!std::isfinite(value)) {
        return std::isnan(value) ? "–" : (value > 0 ? "∞" : "−∞");
    }
    std::string text = fmt::format("{:.{}g}", value, digits);
    if (value == std::floor(value) && std::abs(value) < 1e7) {
        text = std::to_string(static_cast<int>(value));
    } else if (std::abs(value) < 1e-3) {
        text = fmt::format("{:.{}e}", value, digits - 1);
    }
    if (const auto e = text.find('e'); e != std::string::npos) {
        std::string mantissa = text.substr(0, e);
        while (mantissa.find('.') != std::string::npos && (mantissa.ends_with('0') || mantissa.ends_with('.'))) {
            mantissa.pop_back();
        }
        text = fmt::format("{}e{}", mantissa, std::stoi(text.substr(e + 1)));
    }
    return replaceAll(text, "-", "−");
}

std::string pointText(const Vector& x, Index most, int digits) {
    std::vector<std::string> parts;
    for (Index i = 0; i < std::min(x.size(), most); ++i) {
        parts.push_back(fmt::format("{:.{}g}", x[i] + 0.0, digits));
    }
    return fmt::format("({}{})", join(parts, ", "), x.size() > most ? ", …" : "");
}

std::string pointEntry(const Vector& x, std::string_view separator) {
    return (x.array() == x[0]).all() ? exactText(x[0]) : fmt::format("{}", fmt::join(x.begin(), x.end(), separator));
}

std::string bytesText(double bytes) {
    for (const char* unit : {"bytes", "kB", "MB", "GB", "TB"}) {
        if (bytes < 999.5) {
            return fmt::format("{:.3g} {}", bytes, unit);
        }
        bytes /= 1000;
    }
    return fmt::format("{:.3g} PB", bytes);
}

std::string counted(std::int64_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string suggestion(std::string_view name, const std::vector<std::string>& known) {
    const std::string typed = lowerCase(name.substr(0, 40));
    const auto distance = [&](const std::string& other) { return editDistance(typed, lowerCase(other.substr(0, 40))); };
    const auto nearest = std::ranges::min_element(known, {}, distance);
    if (nearest == known.end()) {
        return "";
    }
    if (distance(*nearest) <= std::max<std::size_t>(1, (typed.size() + 1) / 3 + 1) &&
        distance(*nearest) < typed.size() && distance(*nearest) <= nearest->size()) {
        return fmt::format("; did you mean '{}'?", *nearest);
    }
    return known.size() <= 20 ? "; the choices are " + join(known, ", ") : "";
}

}  // namespace vilab
