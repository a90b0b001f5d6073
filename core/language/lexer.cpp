#include "language/lexer.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <utility>

#include "language/functions.h"
#include "language/latex_formula.h"
#include "language/names.h"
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
        {".*", Times}, {"./", Divide}, {".^", Power},   {"|", Bar},
    });
}();

constexpr auto symbolsForShowing = std::to_array<Spelling>({{"…", Token::Kind::Symbol},
                                                            {"∞", Token::Kind::Symbol},
                                                            {"ᵀ", Token::Kind::Transpose},
                                                            {"⟨", Token::Kind::Open},
                                                            {"⟩", Token::Kind::Close}});

constexpr auto symbolsOfConditions = [] {
    using enum Token::Kind;
    return std::to_array<Spelling>({{"<", Less}, {">", Greater}, {"!=", Unequal}, {"~=", Unequal}, {"≠", Unequal}});
}();

constexpr auto wordsOfConditions =
    std::to_array<Spelling>({{"and", Token::Kind::And}, {"or", Token::Kind::Or}, {"not", Token::Kind::Not}});

constexpr auto symbolsOfModels = [] {
    using enum Token::Kind;
    return std::to_array<Spelling>({{"..", Dots}, {"⟂", Perp}, {"⊥", Perp}, {"∈", In}, {":", Colon}, {"<>", Unequal}});
}();

constexpr auto wordsOfModels = [] {
    using enum Token::Kind;
    return std::to_array<Spelling>({{"for", For},
                                    {"in", In},
                                    {"if", If},
                                    {"perp", Perp},
                                    {"minimizes", Minimizes},
                                    {"minimises", Minimizes},
                                    {"maximizes", Maximizes},
                                    {"maximises", Maximizes}});
}();

/// What may stand before the name of a function or a constant.
constexpr auto libraryPrefixes =
    std::to_array<std::string_view>({"np.linalg.", "numpy.linalg.", "np.", "numpy.", "math.", "Math.", "jnp.", "torch.",
                                     "sympy.", "scipy.special.", "sp.special.", "special.", "sp.", "std::"});

/// LaTeX's commands by what they do, each list with a blank between its words.
constexpr std::string_view latexSpacing =
    ", ; : ! quad qquad displaystyle textstyle left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl "
    "Biggr "
    "nonumber";
constexpr std::string_view latexTypefaces = "mathrm mathit mathbf mathsf text textrm textit operatorname boldsymbol bm";
constexpr auto latexSymbols = [] {
    using enum Token::Kind;
    return std::to_array<Spelling>({{"cdot times ast", Times},
                                    {"div", Divide},
                                    {"le leq leqq leqslant", AtMost},
                                    {"ge geq geqq geqslant", AtLeast},
                                    {"{", Open},
                                    {"}", Close},
                                    {"vert lvert rvert", Bar},
                                    {"frac dfrac tfrac cfrac sqrt", Command}});
}();

bool listsWord(std::string_view list, std::string_view word) {
    return std::ranges::count(splitWords(list), word) > 0;
}

bool isDigit(char letter) {
    return letter >= '0' && letter <= '9';
}

class Lexer {
public:
    Lexer(std::string_view text, Purpose purpose)
        : purpose_(purpose), isLatex_(text.find_first_of("\\$") != std::string_view::npos) {
        const std::string_view inner = withoutSurroundings(text);
        at_ = inner.data() - text.data();
        text_ = text.substr(0, at_ + inner.size());
    }

    std::vector<Token> all() {
        std::vector<Token> tokens;
        do {
            tokens.push_back(next());
            tokens.back().isLatex = tokens.back().isLatex || isLatex_;
        } while (tokens.back().kind != Token::Kind::End);
        return tokens;
    }

private:
    Token next() {
        const std::string_view spacing = skipBlanks();
        const std::size_t start = at_;
        if (rest().empty()) {
            return {Token::Kind::End, since(start), ""};
        }
        if (const auto token = purpose_ == Purpose::ForModels ? symbolOfModel() : std::nullopt) {
            return *token;
        }
        if (isDigit(rest()[0]) || (rest().size() > 1 && rest()[0] == '.' && isDigit(rest()[1]))) {
            return number();
        }
        if (letterLength() > 0) {
            return name();
        }
        if (take("\\")) {
            return command(start);
        }
        if ((spacing == "left" || spacing == "right") && take("|")) {
            return {Token::Kind::Bar, since(start), "|", spacing == "left" ? -1.0 : 1.0};
        }
        for (const auto& [spelling, kind] : symbols) {
            if (take(spelling)) {
                return {kind, since(start), std::string(spelling)};
            }
        }
        for (const auto& [spelling, kind] : symbolsForShowing) {
            if (hasVectorSigns() && take(spelling)) {
                return {kind, since(start), std::string(spelling)};
            }
        }
        for (const auto& [spelling, kind] : symbolsOfConditions) {
            if (hasConditions(purpose_) && take(spelling)) {
                return {kind, since(start), std::string(spelling)};
            }
        }
        if (hasVectorSigns() && take("‖")) {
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

    std::optional<Token> symbolOfModel() {
        const std::size_t start = at_;
        for (const auto& [spelling, kind] : symbolsOfModels) {
            if (take(spelling)) {
                return Token{kind, since(start), std::string(spelling)};
            }
        }
        if (take("∞")) {
            return Token{Token::Kind::Name, since(start), "inf"};
        }
        if (!take("\"")) {
            return std::nullopt;
        }
        const std::string_view quoted = rest().substr(0, rest().find('"'));
        at_ += quoted.size();
        if (!take("\"")) {
            throw FormulaError("this quotation mark is never closed", {start, start + 1});
        }
        return Token{Token::Kind::Text, since(start), std::string(quoted)};
    }

    [[nodiscard]] bool hasVectorSigns() const {
        return purpose_ == Purpose::ForShowing || purpose_ == Purpose::ForMethods;
    }
    [[nodiscard]] std::string_view rest() const { return text_.substr(at_); }
    [[nodiscard]] Span since(std::size_t start) const { return {start, at_}; }

    bool take(std::string_view prefix) {
        const bool found = rest().starts_with(prefix);
        at_ += found ? prefix.size() : 0;
        return found;
    }

    /// After a backslash: its letters, or else one sign.
    std::string_view takeCommandWord() {
        const std::string_view text = rest();
        const auto letters = std::ranges::find_if_not(text, isAsciiLetter) - text.begin();
        const bool isSign = letters == 0 && !text.empty() && static_cast<unsigned char>(text[0]) < 0x80;
        const std::string_view word = text.substr(0, isSign ? 1 : letters);
        at_ += word.size();
        return word;
    }

    /// Also MATLAB's ... at the end of a line, and LaTeX's spaces and sizes. Returns the last such command.
    std::string_view skipBlanks() {
        std::string_view spacing;
        for (;;) {
            if (std::ranges::any_of(formulaBlanks, [&](std::string_view blank) { return take(blank); }) ||
                take("...\n") || (isLatex_ && (take("~") || take("&") || take("\\ ") || take("\\\n")))) {
                continue;
            }
            const std::size_t start = at_;
            const std::string_view word = take("\\") ? takeCommandWord() : "";
            if (word.empty() || !listsWord(latexSpacing, word)) {
                at_ = start;
                return spacing;
            }
            spacing = word;
        }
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
        if (isAsciiLetter(static_cast<char>(lead)) || lead == '_') {
            return 1;
        }
        const bool twoByteLetter = lead >= 0xC3 && lead <= 0xD3 && !rest().starts_with("×") && !rest().starts_with("÷");
        return twoByteLetter && rest().size() >= 2 ? 2 : 0;
    }

    Token number() {
        Token token{Token::Kind::Number, {}, ""};
        const auto [end, error] = std::from_chars(rest().data(), text_.data() + text_.size(), token.value);
        token.text = std::string(rest().data(), end);
        // The point of 1..n is not the number's.
        if (purpose_ == Purpose::ForModels && rest().substr(token.text.size() - 1).starts_with("..")) {
            token.text.pop_back();
        }
        token.span = {at_, at_ + token.text.size()};
        if (error != std::errc()) {
            throw FormulaError(fmt::format("the number {} is out of range", inQuotes(token.text)), token.span);
        }
        at_ = token.span.end;
        return token;
    }

    std::string takeWord() {
        const std::size_t start = at_;
        while (letterLength() > 0 || (!rest().empty() && isDigit(rest()[0]))) {
            at_ += std::max<std::size_t>(1, letterLength());
        }
        return std::string(text_.substr(start, at_ - start));
    }

    /// What the braces that follow hold, if that is a label: {12}, {max}, {\text{max}}, {\alpha}, or {1,2} as 1_2.
    std::optional<std::string> takeLabel() {
        constexpr std::size_t longestLabel = 100;
        const std::size_t start = at_;
        std::string label;
        for (int depth = take("{") ? 1 : 0; depth > 0 && at_ < start + longestLabel;) {
            if (take("{")) {
                ++depth;
            } else if (take("}")) {
                if (--depth == 0 && !label.empty()) {
                    return label;
                }
            } else if (take(",") || take("\\_")) {
                label += '_';
            } else if (take("\\")) {
                const std::string_view word = takeCommandWord();
                label += listsWord(latexTypefaces, word) || listsWord(latexSpacing, word) ? "" : word;
            } else if (const std::string word = takeWord(); !word.empty() || take(" ")) {
                label += word;
            } else {
                break;
            }
        }
        at_ = start;
        return std::nullopt;
    }

    /// After the _ of a name. The braces of x_{i + 1} stay, since they hold a formula.
    void takeSubscript(Token& name) {
        const std::size_t start = at_;
        if (take("\\")) {
            name.text += takeCommandWord();
        } else if (const auto label = name.text == "x_" ? std::nullopt : takeLabel()) {
            name.text += *label;
        }
        name.isLatex = name.isLatex || at_ > start;
    }

    Token name() {
        Token token{Token::Kind::Name, {at_, at_}, ""};
        token.text = takeWord();
        if (rest().starts_with('.') || rest().starts_with(':')) {
            const std::size_t end = std::exchange(at_, token.span.begin);
            token.isBuiltIn =
                std::ranges::any_of(libraryPrefixes, [&](std::string_view prefix) { return take(prefix); }) &&
                letterLength() > 0;
            if (token.isBuiltIn) {
                token.text = takeWord();
            } else {
                at_ = end;
            }
        }
        if (token.text.ends_with('_')) {
            takeSubscript(token);
        }
        token.text += takeDigits(subscriptDigits);
        token.span.end = at_;
        for (const auto& [word, kind] : wordsOfConditions) {
            token.kind = hasConditions(purpose_) && token.text == word ? kind : token.kind;
        }
        for (const auto& [word, kind] : wordsOfModels) {
            token.kind = purpose_ == Purpose::ForModels && token.text == word ? kind : token.kind;
        }
        return token;
    }

    /// A name that a command has begun, with its subscript. As in TeX, one without braces is short.
    Token commandName(std::string text, std::size_t start, bool isFunction) {
        Token token{.kind = Token::Kind::Name, .text = std::move(text), .isBuiltIn = isFunction};
        if (take("_")) {
            token.text += '_';
            const std::size_t digits = std::min(rest().find_first_not_of("0123456789"), rest().size());
            const std::size_t length = digits == 0 ? letterLength() : (isFunction && rest()[0] == '2' ? 1 : digits);
            token.text += rest().substr(0, length);
            at_ += length;
            if (length == 0) {
                takeSubscript(token);
            }
        }
        token.span = since(start);
        return token;
    }

    Token command(std::size_t start) {
        const std::string word(takeCommandWord());
        const std::string written = "\\" + word;
        for (const auto& [words, kind] : latexSymbols) {
            if (listsWord(words, word)) {
                const bool isBracket = kind == Token::Kind::Open || kind == Token::Kind::Close;
                const double side = word == "lvert" ? -1 : (word == "rvert" ? 1 : 0);
                return {kind, since(start), isBracket ? word : written, side};
            }
        }
        if (const auto label = listsWord(latexTypefaces, word) ? takeLabel() : std::nullopt) {
            // \text{power} may be a parameter, and \text{erf}(a) is a call all the same.
            return commandName(*label, start, word == "operatorname" || isReservedFunction(*label));
        }
        if (withGreekLetter(word) != word || (findFunction(word) != nullptr && word != "sum" && word != "mod")) {
            return commandName(word, start, findFunction(word) != nullptr);
        }
        return {Token::Kind::Command, since(start), written};
    }

    [[nodiscard]] std::string_view adviceOnCharacter() const {
        if (purpose_ == Purpose::ForModels) {
            switch (rest()[0]) {
                case '%': return "; write mod(a, b) for a remainder; a comment begins with #";
                case ';': return "; give each statement a line of its own, and write a table as [[1, 2], [3, 4]]";
                case '@': return "; write sum(A[i, j] * x[j] for j in S) for a product with a matrix";
                case '\'': return "; a file's name stands between double quotation marks";
                case '&': return "; write and";
                default: return "";
            }
        }
        if (purpose_ == Purpose::ForMethods) {
            switch (rest()[0]) {
                case '%': return "; a comment begins with #";
                case ';': return "; give each statement a line of its own";
                case '@':
                case '\'': return "; write dot(u, v) for an inner product, and name a vector by letters and digits";
                default: return "";
            }
        }
        if (rest().starts_with("@(") || rest().starts_with(':')) {
            return "; give the formula alone, without @(x) or lambda x, and name each component";
        }
        switch (rest()[0]) {
            case '%': return "; write mod(a, b) for a remainder, and leave comments out";
            case ';': return "; give each component of F, and each constraint, a formula of its own";
            case '@':
            case '\'': return "; write out products of vectors by components, or give a matrix as M";
            default: return "";
        }
    }

    [[noreturn]] void refuseCharacter() const {
        if (rest()[0] == '\f' || rest()[0] == '\b') {
            throw FormulaError(R"(between double quotes \f and \b are control characters; put LaTeX in single quotes)",
                               {at_, at_ + 1});
        }
        if (rest()[0] == '<' || rest()[0] == '>') {
            throw FormulaError(fmt::format("write {0}= in place of {0}: the feasible set must be closed", rest()[0]),
                               {at_, at_ + 1});
        }
        std::size_t length = 1;
        while (length < rest().size() && characterCount(rest().substr(0, length + 1)) == 1) {
            ++length;
        }
        throw FormulaError(fmt::format("the character {} has no meaning in a formula{}",
                                       inQuotes(rest().substr(0, length)), adviceOnCharacter()),
                           {at_, at_ + length});
    }

    std::string_view text_;
    Purpose purpose_;
    bool isLatex_;
    std::size_t at_ = 0;
    bool inNorm_ = false;
};

}  // namespace

std::string_view withoutSurroundings(std::string_view text) {
    std::string_view inner = text;
    std::vector<std::string_view> endings{";", ".", R"(\\)"};
    for (const auto& [opening, closing] : {std::pair{"$", "$"}, {"$", "$"}, {R"(\()", R"(\))"}, {R"(\[)", R"(\])"}}) {
        if (const std::string_view rest = trim(inner); rest.starts_with(opening)) {
            inner = rest.substr(std::string_view(opening).size());
            endings.emplace_back(closing);
        }
    }
    // Within a bracket, a comma says that an argument is still to come.
    const auto count = [&](std::string_view some) {
        return std::ranges::count_if(text, [&](char letter) { return some.find(letter) != std::string_view::npos; });
    };
    if (text.find(',') != std::string_view::npos && count("([{") == count(")]}")) {
        endings.emplace_back(",");
    }
    for (;;) {
        const std::string_view rest = trim(inner);
        const auto ending = std::ranges::find_if(endings, [&](std::string_view end) { return rest.ends_with(end); });
        // The sign may belong to a command, as in \, and the point to a number.
        const char before = rest.size() > 1 ? rest[rest.size() - 2] : ' ';
        if (ending == endings.end() || (ending->size() == 1 && before == '\\') ||
            (*ending == "." && isDigit(before) && text.find_first_of("\\$_") == std::string_view::npos)) {
            return inner;
        }
        inner = rest.substr(0, rest.size() - ending->size());
    }
}

std::vector<Token> tokenise(std::string_view text, Purpose purpose, const IsDeclared& isDeclared) {
    const std::size_t mostBytes = purpose == Purpose::ForModels ? limits::modelStatementBytes : limits::formulaBytes;
    if (text.size() > mostBytes) {
        throw FormulaError(fmt::format("the formula is {} characters long; the limit is {}", text.size(), mostBytes));
    }
    std::vector<Token> tokens = Lexer(text, purpose).all();
    if (text.find_first_of("\\$|") != std::string_view::npos) {
        tokens = withoutLatexCommands(std::move(tokens), text);
    }
    // The names of methods and models are free, so that max_step is never a product, and F(x) is always a call.
    if (!hasConditions(purpose) && text.find_first_of("\\$_") != std::string_view::npos) {
        tokens = withLatexProducts(std::move(tokens), isDeclared);
    }
    return tokens;
}

bool isLatexCommand(std::string_view word) {
    return listsWord(latexSpacing, word) || listsWord(latexTypefaces, word) || withGreekLetter(word) != word ||
           findFunction(word) != nullptr ||
           std::ranges::any_of(latexSymbols, [&](const Spelling& symbol) { return listsWord(symbol.text, word); });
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
