#include "io/toml_scan.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <utility>

#include "language/lexer.h"
#include "support/text.h"

namespace vilab {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

bool isTomlQuote(char letter) {
    return letter == '"' || letter == '\'';
}

std::size_t endOfTomlLine(std::string_view text, std::size_t at) {
    return std::min(text.find('\n', at), text.size());
}

struct TomlString {
    /// Just past it.
    std::size_t end;
    /// At each of its ends: 1 or 3.
    std::size_t quotes;
    bool isClosed;
};

/// Of the string that begins at `at`. A short one cannot go past its line.
TomlString tomlStringAt(std::string_view text, std::size_t at) {
    const char quote = text[at];
    const std::size_t quotes = text.substr(at, 3) == std::string(3, quote) ? 3 : 1;
    for (at += quotes; at < text.size() && (quotes == 3 || text[at] != '\n'); ++at) {
        if (text[at] == '\\' && quote == '"' && at + 1 < text.size() && text[at + 1] != '\n') {
            ++at;
        } else if (text[at] == quote) {
            // A long string may end in one or two quotes of its own, before the three that close it.
            const std::string_view next = text.substr(at, quotes == 3 ? 5 : 1);
            if (const std::size_t run = std::min(next.find_first_not_of(quote), next.size()); run >= quotes) {
                return {at + run, quotes, true};
            }
        }
    }
    return {at, quotes, false};
}

enum class Backslashes { AreEscapes, AreLatex, AreInvalid };

/// What those between double quotes are. \n is always a line break, even in \nu: it is how line breaks are saved.
Backslashes backslashesIn(std::string_view content) {
    Backslashes found = Backslashes::AreEscapes;
    for (std::size_t at = content.find('\\'); at != nowhere; at = content.find('\\', at + 2)) {
        const std::string_view rest = content.substr(at + 1);
        const std::string_view word = rest.substr(0, std::ranges::find_if_not(rest, isAsciiLetter) - rest.begin());
        const std::size_t digits = rest.starts_with('u') ? 4 : (rest.starts_with('U') ? 8 : 0);
        const std::size_t afterBlanks = rest.find_first_not_of(" \t\r");
        if (digits > 0) {
            if (std::min(rest.find_first_not_of("0123456789abcdefABCDEF", 1), rest.size()) <= digits) {
                return Backslashes::AreInvalid;
            }
        } else if (rest.substr(0, 1).find_first_of("btnfr\"\\") == nowhere) {
            if (afterBlanks == nowhere || rest[afterBlanks] != '\n') {
                return Backslashes::AreInvalid;
            }
        } else if (found == Backslashes::AreEscapes && !word.starts_with('n') && isLatexCommand(word)) {
            found = Backslashes::AreLatex;
        }
    }
    return found;
}

/// A decimal number as any language writes it. One with a leading zero may be the 000 of 1,000, and is none.
std::optional<double> typedDecimal(std::string_view text) {
    const std::string_view digits = text.substr(std::min(text.find_first_not_of("+-"), text.size()));
    return digits.starts_with('0') && isAllDigits(digits.substr(1, 1)) ? std::nullopt : parseNumber(text);
}

/// Whether a text that is a decimal number is one in TOML too, which wants digits on both sides of the point.
bool isTomlDecimal(std::string_view text) {
    const std::size_t point = text.find('.');
    if (point == nowhere) {
        return text.find_first_of("INFty") == nowhere;
    }
    return point > 0 && isAllDigits(text.substr(point - 1, 1)) && isAllDigits(text.substr(point + 1, 1));
}

std::optional<double> typedFraction(std::string_view text) {
    const std::size_t slash = text.find('/');
    const auto above = slash != nowhere ? typedDecimal(trim(text.substr(0, slash))) : std::nullopt;
    const auto below = above ? typedDecimal(trim(text.substr(slash + 1))) : std::nullopt;
    return below && std::isfinite(*above / *below) ? std::optional(*above / *below) : std::nullopt;
}

constexpr std::string_view adviceOnSemicolon = "leave out the ';'; each key stands on a line of its own";
constexpr std::string_view adviceOnComment = "a comment begins with #";

/// For a value without quotation marks that TOML does not take. It is not whole if a quotation mark has ended it.
std::string adviceOnBareValue(std::string_view value, bool isInList, bool isWhole) {
    const auto holdsOnly = [&](std::string_view signs) {
        return value.find_first_not_of(fmt::format("0123456789.eE+-{}", signs)) == nowhere;
    };
    const std::string lower = lowerCase(value);
    if (lower == "true" || lower == "false") {
        return fmt::format("write {} in small letters", lower);
    }
    if (lower.ends_with(".inf") || lower == "float(") {
        return "write infinity as inf or -inf";
    }
    if (isInList && (value.find("= [") != nowhere || value.ends_with('='))) {
        return "the list before this line is never closed by ']'";
    }
    if (!isInList && value.ends_with(']') && holdsOnly("[], ")) {
        return "write a value with the range of its slider as { value = 9, min = 0, max = 20 }";
    }
    if (value.ends_with('%')) {
        return "write a percentage as a decimal, such as 0.05";
    }
    if (value.find(" %") != nowhere || value.find("//") != nowhere) {
        return std::string(adviceOnComment);
    }
    if (!isInList && value.ends_with(';')) {
        return std::string(adviceOnSemicolon);
    }
    if (value.find("array(") != nowhere || value.starts_with("c(") || (value.starts_with('(') && holdsOnly("(), "))) {
        return "write a list in square brackets alone, as in [1, 2] or [[1, 2], [3, 4]]";
    }
    if (isInList && holdsOnly("; \t") && value.find_first_of("; \t") != nowhere) {
        return R"(a list needs commas, as in [[1, 2], [3, 4]], or else quotation marks, as in "[1 2; 3 4]")";
    }
    if (!isInList && holdsOnly(", \t") && value.find_first_of(", \t") != nowhere) {
        return "write decimals with a point, and a list in square brackets with commas, as in [1.5, 2]";
    }
    if (isAllDigits(value.substr(value.starts_with('-') ? 1 : 0))) {
        return "write a whole number without leading zeros or commas in it, and a huge one as in 1e20";
    }
    if (lower.find('d') != nowhere && parseNumber(replaceAll(lower, "d", "e"))) {
        return fmt::format("write {}", replaceAll(lower, "d", "e"));
    }
    if (lower == "nan" || (holdsOnly("") && value.find_first_of("+-", 1) == nowhere)) {
        return fmt::format("{} is not a number that can be read", inQuotes(value));
    }
    if (!isInList && value.find(',') != nowhere && value.find('(') == nowhere) {
        return R"(text needs quotation marks, and a list square brackets too, as in ["a", "b"])";
    }
    constexpr std::size_t longestRepeated = 50;
    const char* quote = value.find('\\') != nowhere ? "'" : "\"";
    return fmt::format("text and formulas need quotation marks{}", isWhole && value.size() <= longestRepeated
                                                                       ? fmt::format(": write {0}{1}{0}", quote, value)
                                                                       : "");
}

/// It follows keys, values and brackets only as far as it must to know a value when it sees one, and judges nothing:
/// whatever it leaves wrong, toml++ refuses.
class TomlScanner {
public:
    explicit TomlScanner(std::string text) : scan_{std::move(text)}, text_(scan_.text) {}

    TomlScan scan() {
        while (at_ < text_.size()) {
            const char letter = text_[at_];
            if (letter == '#') {
                at_ = endOfTomlLine(text_, at_);
            } else if (isTomlQuote(letter)) {
                string();
            } else if (expectsValue_ && std::string_view(" \t\r\n[]{},=").find(letter) == nowhere) {
                bareValue();
            } else {
                sign(letter);
                ++at_;
            }
        }
        return std::move(scan_);
    }

private:
    [[nodiscard]] bool isInList() const { return open_.ends_with('['); }

    void sign(char letter) {
        if (letter == '=') {
            const std::string_view key = text_.substr(keyBegin_, at_ - keyBegin_);
            key_ = trim(key.substr(key.rfind('.') + 1));
            keyBegin_ = at_;
            expectsValue_ = true;
        } else if ((letter == '[' || letter == '{') && expectsValue_) {
            open_ += letter;
            expectsValue_ = letter == '[';
            keyBegin_ = at_ + 1;
        } else if ((letter == ']' || letter == '}') && !open_.empty()) {
            open_.pop_back();
            expectsValue_ = false;
        } else if (letter == ',' || (letter == '\n' && open_.empty())) {
            expectsValue_ = isInList();
            keyBegin_ = at_ + 1;
        } else if (letter == ';') {
            advise(at_ + 1, std::string(isInList() ? "a list needs commas between its items" : adviceOnSemicolon));
        } else if (letter == '`') {
            advise(at_ + 1, "leave out the ``` of Markdown that stand around the text");
        } else if (letter == '%' || letter == '/') {
            advise(at_ + 1, std::string(adviceOnComment));
        }
    }

    void advise(std::size_t end, std::string cause) {
        // Only dates and numbers such as 1_000 and 0xFF can stand before the first fault, and need none of it.
        constexpr std::size_t mostAdvice = 1000;
        if (scan_.advice.size() < mostAdvice) {
            scan_.advice.push_back({{at_, end}, std::move(cause)});
        }
    }

    [[nodiscard]] bool holdsFormulas() const {
        return key_ == "F" || key_ == "constraints" || key_ == "q" || key_ == "lower" || key_ == "upper" ||
               key_ == "b" || key_ == "beq";
    }

    void string() {
        const auto [end, quotes, isClosed] = tomlStringAt(text_, at_);
        if (!isClosed) {
            advise(end, "this quotation mark is never closed");
        } else if (text_[at_] == '"') {
            const std::string_view content = text_.substr(at_ + quotes, end - at_ - 2 * quotes);
            const Backslashes backslashes = backslashesIn(content);
            if (backslashes != Backslashes::AreEscapes && holdsFormulas() && content.find_first_of("'\"") == nowhere) {
                scan_.text.replace(at_, quotes, quotes, '\'');
                scan_.text.replace(end - quotes, quotes, quotes, '\'');
            } else if (backslashes == Backslashes::AreInvalid) {
                advise(end - 1,
                       "between double quotes a backslash begins an escape; put LaTeX and Windows paths in "
                       "single quotes, or double each backslash");
            }
        }
        at_ = end;
        expectsValue_ = false;
    }

    /// It reaches to the end of the item, over any brackets of its own, as those of max(x[1], 0).
    [[nodiscard]] std::string_view bareValueAhead() const {
        std::size_t end = at_;
        for (int depth = 0; end < text_.size(); ++end) {
            const char letter = text_[end];
            const bool closes = letter == ')' || letter == ']' || letter == '}';
            const bool endsItem = depth <= 0 && !open_.empty() && (letter == ',' || letter == ']' || letter == '}');
            if (endsItem || letter == '\n' || letter == '#' || isTomlQuote(letter)) {
                break;
            }
            depth += letter == '(' || letter == '[' || letter == '{' ? 1 : (closes ? -1 : 0);
        }
        return trim(text_.substr(at_, end - at_));
    }

    void bareValue() {
        const std::string_view value = bareValueAhead();
        const std::size_t begin = value.empty() ? at_ : value.data() - text_.data();
        const std::size_t end = begin + std::max<std::size_t>(value.size(), 1);
        const auto decimal = typedDecimal(value);
        const auto number = decimal ? decimal : typedFraction(value);
        const bool isHugeInteger =
            value.size() > std::numeric_limits<std::int64_t>::digits10 && value.find_first_of(".eE") == nowhere;
        const bool mayBeRefused = decimal ? isHugeInteger : value != "true" && value != "false";
        // toml++ takes numbers of up to 128 characters.
        constexpr std::size_t longestStandIn = 100;
        if (number && !(decimal && isTomlDecimal(value)) && value.size() <= longestStandIn) {
            scan_.numbers.push_back({begin, *number});
            const std::string standIn = value.size() > 2 ? "1." + std::string(value.size() - 2, '0') : "10";
            std::ranges::copy(standIn, scan_.text.begin() + static_cast<std::ptrdiff_t>(begin));
        } else if (mayBeRefused) {
            advise(end, adviceOnBareValue(value, isInList(), end == text_.size() || !isTomlQuote(text_[end])));
        }
        at_ = end;
        expectsValue_ = false;
    }

    TomlScan scan_;
    /// Of scan_.text, which never changes its length.
    std::string_view text_;
    std::size_t at_ = 0;
    /// The brackets of the lists and inline tables that are open.
    std::string open_;
    bool expectsValue_ = false;
    std::size_t keyBegin_ = 0;
    /// The last part of the latest key.
    std::string_view key_;
};

}  // namespace

TomlScan scanToml(std::string text) {
    return TomlScanner(std::move(text)).scan();
}

std::optional<TomlFault> unsafeForTomlParser(std::string_view text) {
    constexpr int mostDots = 16;
    int dots = 0;
    for (std::size_t at = 0; at < text.size();) {
        const char letter = text[at];
        if (letter == '#' || isTomlQuote(letter)) {
            at = letter == '#' ? endOfTomlLine(text, at) : tomlStringAt(text, at).end;
            continue;
        }
        dots = letter == '.' ? dots + 1 : (letter == ',' || letter == '\n' || letter == '=' ? 0 : dots);
        if (dots > mostDots) {
            return TomlFault{{at, at + 1}, "too many dots: a comma may be missing"};
        }
        if (static_cast<unsigned char>(letter) >= 0x80) {
            return TomlFault{{at, at + 1},
                             "only plain ASCII may stand outside quotation marks: check for curly quotes, a "
                             "typographic minus or a non-breaking space"};
        }
        ++at;
    }
    return std::nullopt;
}

std::size_t lengthInTomlSource(std::string_view source, std::string_view value, std::size_t length) {
    if (source.starts_with(value)) {
        return length;
    }
    std::size_t used = 0;
    for (std::size_t done = 0; used + 1 < source.size();) {
        const bool isEscape = source[used] == '\\';
        const char kind = source[used + 1];
        if (isEscape && (kind == '\n' || kind == ' ' || kind == '\t')) {
            // A backslash at the end of a line stands for nothing, and takes the blanks after it along.
            used = std::min(source.find_first_not_of(" \t\n", used + 1), source.size());
            continue;
        }
        if (done >= std::min(length, value.size())) {
            break;
        }
        used += !isEscape ? 1 : (kind == 'u' ? 6 : (kind == 'U' ? 10 : 2));
        ++done;
        while (isEscape && done < value.size() && characterCount(value.substr(done, 1)) == 0) {
            ++done;
        }
    }
    return std::min(used, source.size());
}

}  // namespace vilab
