#include "language/lexer.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

constexpr std::array<std::string_view, 10> formulaBlanks{" ",      "\t",     "\r",     "\n",     "\u00A0",
                                                         "\u2009", "\u200A", "\u200B", "\u202F", "\uFEFF"};

struct Spelling {
    std::string_view text;
    Token::Kind kind;
};

// Longer spellings stand before their prefixes.
constexpr auto symbols = [] {
    using enum Token::Kind;
    return std::to_array<Spelling>({
        {"**", Power}, {"<=", AtMost}, {">=", AtLeast}, {"==", Equal}, {"+", Plus},    {"-", Minus},   {"−", Minus},
        {"–", Minus},  {"*", Times},   {"×", Times},    {"·", Times},  {"⋅", Times},   {"∗", Times},   {"/", Divide},
        {"÷", Divide}, {"^", Power},   {"(", Open},     {"[", Open},   {"{", Open},    {")", Close},   {"]", Close},
        {"}", Close},  {",", Comma},   {"≤", AtMost},   {"⩽", AtMost}, {"≥", AtLeast}, {"⩾", AtLeast}, {"=", Equal},
    });
}();

constexpr auto symbolsForShowing = std::to_array<Spelling>({{"…", Token::Kind::Symbol},
                                                            {"∞", Token::Kind::Symbol},
                                                            {"ᵀ", Token::Kind::Transpose},
                                                            {"⟨", Token::Kind::Open},
                                                            {"⟩", Token::Kind::Close}});

bool isDigit(char letter) {
    return letter >= '0' && letter <= '9';
}

class Lexer {
public:
    Lexer(std::string_view text, Purpose purpose) : text_(text), purpose_(purpose) {}

    Token next() {
        while (std::ranges::any_of(formulaBlanks, [&](std::string_view blank) { return take(blank); })) {
        }
        const std::size_t start = at_;
        if (rest().empty()) {
            return {Token::Kind::End, since(start), ""};
        }
        if (isDigit(rest()[0]) || (rest().size() > 1 && rest()[0] == '.' && isDigit(rest()[1]))) {
            return number();
        }
        if (letterLength() > 0) {
            return name();
        }
        for (const auto& [spelling, kind] : symbols) {
            if (take(spelling)) {
                return {kind, since(start), std::string(spelling)};
            }
        }
        for (const auto& [spelling, kind] : symbolsForShowing) {
            if (purpose_ == Purpose::ForShowing && take(spelling)) {
                return {kind, since(start), std::string(spelling)};
            }
        }
        if (purpose_ == Purpose::ForShowing && take("‖")) {
            inNorm_ = !inNorm_;
            return {inNorm_ ? Token::Kind::Open : Token::Kind::Close, since(start), "‖"};
        }
        const std::string sign = take("⁻") ? "-" : "";
        if (const auto exponent = parseNumber(sign + takeDigits(superscriptDigits))) {
            return {Token::Kind::Superscript, since(start), std::string(text_.substr(start, at_ - start)), *exponent};
        }
        at_ = start;
        refuseCharacter();
    }

private:
    [[nodiscard]] std::string_view rest() const { return text_.substr(at_); }
    [[nodiscard]] Span since(std::size_t start) const { return {start, at_}; }

    bool take(std::string_view prefix) {
        const bool found = rest().starts_with(prefix);
        at_ += found ? prefix.size() : 0;
        return found;
    }

    std::string takeDigits(const Digits& digits) {
        std::string plain;
        for (;;) {
            const auto* digit = std::ranges::find_if(digits, [&](std::string_view spelling) { return take(spelling); });
            if (digit == digits.end()) {
                return plain;
            }
            plain += static_cast<char>('0' + (digit - digits.begin()));
        }
    }

    /// In bytes; 0 if no letter follows. Letters are ASCII, accented Latin, Greek and Cyrillic.
    [[nodiscard]] std::size_t letterLength() const {
        const auto lead = static_cast<unsigned char>(rest().empty() ? 0 : rest()[0]);
        if ((lead >= 'a' && lead <= 'z') || (lead >= 'A' && lead <= 'Z') || lead == '_') {
            return 1;
        }
        const bool twoByteLetter = lead >= 0xC3 && lead <= 0xD3 && !rest().starts_with("×") && !rest().starts_with("÷");
        return twoByteLetter && rest().size() >= 2 ? 2 : 0;
    }

    Token number() {
        Token token{Token::Kind::Number, {}, ""};
        const auto [end, error] = std::from_chars(rest().data(), text_.data() + text_.size(), token.value);
        token.text = std::string(rest().data(), end);
        token.span = {at_, at_ + token.text.size()};
        if (error != std::errc()) {
            throw FormulaError(fmt::format("the number {} is out of range", inQuotes(token.text)), token.span);
        }
        at_ = token.span.end;
        return token;
    }

    Token name() {
        Token token{Token::Kind::Name, {at_, at_}, ""};
        while (letterLength() > 0 || (!rest().empty() && isDigit(rest()[0]))) {
            const std::size_t length = std::max<std::size_t>(1, letterLength());
            token.text += rest().substr(0, length);
            at_ += length;
        }
        token.text += takeDigits(subscriptDigits);
        token.span.end = at_;
        return token;
    }

    [[noreturn]] void refuseCharacter() const {
        if (rest()[0] == '<' || rest()[0] == '>') {
            throw FormulaError(fmt::format("write {0}= in place of {0}: the feasible set must be closed", rest()[0]),
                               {at_, at_ + 1});
        }
        std::size_t length = 1;
        while (length < rest().size() && characterCount(rest().substr(0, length + 1)) == 1) {
            ++length;
        }
        throw FormulaError(
            fmt::format("the character {} has no meaning in a formula", inQuotes(rest().substr(0, length))),
            {at_, at_ + length});
    }

    std::string_view text_;
    Purpose purpose_;
    std::size_t at_ = 0;
    bool inNorm_ = false;
};

}  // namespace

std::vector<Token> tokenise(std::string_view text, Purpose purpose) {
    if (text.size() > limits::formulaBytes) {
        throw FormulaError(
            fmt::format("the formula is {} characters long; the limit is {}", text.size(), limits::formulaBytes));
    }
    Lexer lexer(text, purpose);
    std::vector<Token> tokens;
    do {
        tokens.push_back(lexer.next());
    } while (tokens.back().kind != Token::Kind::End);
    return tokens;
}

std::string_view closingBracket(const Token& open) {
    if (open.text == "(") {
        return ")";
    }
    if (enclosesMeaning(open)) {
        return open.text == "⟨" ? "⟩" : "‖";
    }
    return open.text == "[" ? "]" : "}";
}

bool enclosesMeaning(const Token& open) {
    return open.text == "⟨" || open.text == "‖";
}

}  // namespace vilab
