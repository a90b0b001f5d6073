#include "language/latex_formula.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <string>
#include <utility>

#include "language/functions.h"
#include "language/names.h"
#include "language/parser.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

constexpr auto adviceOnCommands = std::to_array<std::pair<std::string_view, std::string_view>>(
    {{R"(\sum)", "write sum(x) for the sum of all components, or write out the terms"},
     {R"(\prod \dots \ldots \cdots)", "write out all the terms"},
     {R"(\| \lVert \rVert \Vert)", "for a norm write norm(x_1, x_2)"},
     {R"(\lt \gt)", R"(write \le or \ge, since the feasible set must be closed)"},
     {R"(\infty)", "leave out a bound that is infinite"},
     {R"(\begin \end \\)", "give each component of F, and each constraint, a formula of its own"},
     {R"(\over)", R"(write \frac{a}{b})"},
     {R"(\bar \hat \tilde \vec \overline)", "give the symbol a name of letters and digits"}});

bool isWholeNumber(const Token& token) {
    return token.kind == Token::Kind::Number && isAllDigits(token.text);
}

/// Each of its rules copies one construct to the output. Brackets that do not match are left for the parser to report.
class LatexTranslator {
public:
    LatexTranslator(std::vector<Token> tokens, std::string_view text) : in_(std::move(tokens)), text_(text) {}

    std::vector<Token> all() {
        while (!at(Kind::End)) {
            item();
        }
        out_.push_back(peek());
        return std::move(out_);
    }

private:
    using Kind = Token::Kind;
    using Rule = void (LatexTranslator::*)();

    [[nodiscard]] const Token& peek() const { return in_[next_]; }
    [[nodiscard]] bool at(Kind kind) const { return peek().kind == kind; }
    [[nodiscard]] bool atOpen(std::string_view bracket) const { return at(Kind::Open) && peek().text == bracket; }
    [[nodiscard]] bool atFunction() const { return at(Kind::Name) && peek().isLatex && peek().isBuiltIn; }
    Token take() { return in_[next_++]; }
    void copy() { out_.push_back(take()); }

    void add(Kind kind, std::string text, Span span) {
        out_.push_back({.kind = kind, .span = span, .text = std::move(text), .isLatex = true, .isAdded = true});
    }

    void beginCall(std::string function, Span span) {
        add(Kind::Name, std::move(function), span);
        out_.back().isBuiltIn = true;
        add(Kind::Open, "(", span);
    }

    void close(std::string bracket) { add(Kind::Close, std::move(bracket), in_[next_ - 1].span); }

    /// What `rule` would have written, for a part that must come later than it stands.
    std::vector<Token> setAside(Rule rule) {
        std::vector<Token> before = std::exchange(out_, {});
        (this->*rule)();
        return std::exchange(out_, std::move(before));
    }

    void item() {
        if (++depth_ > limits::formulaNesting + 1) {
            throw nestedTooDeeply(peek());
        }
        if (at(Kind::Open)) {
            group();
        } else if (at(Kind::Bar)) {
            bars();
        } else if (at(Kind::Command)) {
            command();
        } else if (atFunction()) {
            function();
        } else {
            copy();
        }
        --depth_;
    }

    void group() {
        const int openBars = std::exchange(openBars_, 0);
        copy();
        while (!at(Kind::Close) && !at(Kind::End)) {
            item();
        }
        if (at(Kind::Close)) {
            copy();
        } else {
            isCutShort_ = true;
        }
        openBars_ = openBars;
    }

    /// A plain bar closes where an operand has just ended, so |a|b|c| is |a|·b·|c|, and ||a| − b| nests.
    [[nodiscard]] bool atClosingBar() const {
        if (!at(Kind::Bar) || peek().value != 0) {
            return at(Kind::Bar) && peek().value > 0;
        }
        const Kind last = out_.empty() ? Kind::Open : out_.back().kind;
        return openBars_ > 0 &&
               (last == Kind::Name || last == Kind::Number || last == Kind::Close || last == Kind::Superscript);
    }

    void bars() {
        const Token bar = take();
        beginCall("abs", bar.span);
        ++openBars_;
        while (!atClosingBar() && !at(Kind::Close) && !at(Kind::End)) {
            item();
        }
        if (!atClosingBar() || bar.value > 0) {
            throw FormulaError("this '|' has no partner; an absolute value is |a| or abs(a)", bar.span);
        }
        --openBars_;
        take();
        close(")");
    }

    void command() {
        const Token name = take();
        if (name.text == R"(\sqrt)") {
            root(name);
        } else if (name.text.size() <= std::string_view(R"(\dfrac)").size() && name.text.ends_with("frac")) {
            fraction(name);
        } else {
            std::string cause = fmt::format("the LaTeX command {} has no meaning in a formula", inQuotes(name.text));
            for (const auto& [commands, advice] : adviceOnCommands) {
                if (std::ranges::count(splitWords(commands), name.text) > 0) {
                    cause += fmt::format("; {}", advice);
                }
            }
            throw FormulaError(cause, name.span);
        }
    }

    /// As TeX takes one: a group in braces, or else one character or command. It is written with braces.
    void argument() {
        if (atOpen("{")) {
            group();
            return;
        }
        const Token first = peek();
        const bool isOneLetter = at(Kind::Name) && !atFunction() && characterCount(withGreekLetter(first.text)) == 1;
        if (!isOneLetter && !isWholeNumber(first)) {
            throw FormulaError(R"(LaTeX needs braces here, as in \frac{a}{b}, \sqrt{a} and \sin^{2} a)", first.span);
        }
        add(Kind::Open, "{", first.span);
        if (isWholeNumber(first) && first.text.size() > 1) {
            // \frac12 is a half.
            add(Kind::Number, first.text.substr(0, 1), {first.span.begin, first.span.begin + 1});
            out_.back().value = first.text[0] - '0';
            Token& rest = in_[next_];
            rest.text.erase(0, 1);
            rest.value = parseNumber(rest.text).value_or(0);
            ++rest.span.begin;
        } else {
            copy();
        }
        add(Kind::Close, "}", out_.back().span);
    }

    /// {{a}/{b}}
    void fraction(const Token& name) {
        const std::size_t first = out_.size();
        add(Kind::Open, "{", name.span);
        argument();
        if (!isCutShort_) {
            add(Kind::Divide, "/", name.span);
            argument();
        }
        if (isCutShort_) {
            return;
        }
        close("}");
        constexpr std::size_t tokensOfPlainFraction = 9;
        const bool mayBeMixedNumber = first > 0 && out_.size() == first + tokensOfPlainFraction &&
                                      isWholeNumber(out_[first - 1]) && isWholeNumber(out_[first + 2]) &&
                                      isWholeNumber(out_[first + 6]);
        if (mayBeMixedNumber && (first == 1 || out_[first - 2].kind != Kind::Power)) {
            throw FormulaError(
                R"(a whole number before a fraction can be read two ways; write + or \cdot between them)", name.span);
        }
    }

    /// sqrt{a}, or nthroot({a}, [k]) for \sqrt[k]{a}.
    void root(const Token& name) {
        if (!atOpen("[")) {
            add(Kind::Name, "sqrt", name.span);
            // Unlike TeX, a reader takes \sqrt(a + b) for the root of the sum.
            atOpen("(") ? group() : argument();
            return;
        }
        std::vector<Token> degree = setAside(&LatexTranslator::group);
        beginCall("nthroot", name.span);
        argument();
        if (!isCutShort_) {
            add(Kind::Comma, ",", name.span);
            std::ranges::move(degree, std::back_inserter(out_));
            close(")");
        }
    }

    void exponent() {
        if (at(Kind::Power)) {
            copy();
            argument();
        }
    }

    /// \sin(a), \sin a, \sin^2 a, \log_{10} a
    void function() {
        Token name = take();
        if (name.text.starts_with("log_")) {
            const std::string base = name.text.substr(4);
            if (base != "10" && base != "2" && base != "e") {
                throw FormulaError(fmt::format(R"(for this base write \frac{{\ln(a)}}{{\ln({})}})", base), name.span);
            }
            name.text = base == "e" ? "log" : "log" + base;
        }
        std::vector<Token> power = setAside(&LatexTranslator::exponent);
        if (power.size() > 2 && power[2].kind == Kind::Minus) {
            throw FormulaError(
                R"(a negative power of a function can be read two ways; write the inverse by its name, as in \arcsin, )"
                "or write a fraction",
                name.span);
        }
        out_.push_back(name);
        if (at(Kind::Open)) {
            group();
        } else {
            add(Kind::Open, "(", name.span);
            bareArgument(name);
            close(")");
        }
        if (!power.empty() && !isCutShort_) {
            std::ranges::move(power, std::back_inserter(out_));
            out_.back().span = in_[next_ - 1].span;
        }
    }

    [[nodiscard]] bool atFactor() const {
        return at(Kind::Name) || at(Kind::Number) || at(Kind::Command) || at(Kind::Open) ||
               (at(Kind::Bar) && !atClosingBar());
    }

    /// One factor, after any numbers and π: \sin 2\pi x. Where more follows, readers differ on how far it reaches.
    void bareArgument(const Token& name) {
        for (bool goesOn = atFactor(); goesOn;) {
            const bool isCoefficient = at(Kind::Number) || peek().text == "pi";
            const bool takesIndex = takesComponentIndex(peek().text);
            item();
            if (takesIndex && at(Kind::Open)) {
                group();
            }
            at(Kind::Superscript) ? copy() : exponent();
            const std::size_t end = in_[next_ - 1].span.end;
            const bool isSetApart = text_.substr(end, peek().span.begin - end).find('\\') != std::string_view::npos;
            goesOn = isCoefficient && !isSetApart && at(Kind::Name) && !atFunction();
        }
        if (out_.back().kind == Kind::Open || at(Kind::Divide) || (atFactor() && !atFunction())) {
            throw FormulaError(
                fmt::format("it is not clear how far the argument of {} reaches; put it in brackets", name.text),
                name.span);
        }
    }

    std::vector<Token> in_;
    std::string_view text_;
    std::vector<Token> out_;
    std::size_t next_ = 0;
    int depth_ = 0;
    /// Within the innermost bracket.
    int openBars_ = 0;
    /// Whether the text has ended within a bracket. Nothing is closed after that, so that the parser blames this one.
    bool isCutShort_ = false;
};

/// The letters of a name, each with its subscript, as LaTeX reads them: ax_12y_i is a, x_12 and y_i. Empty if the name
/// is not of that form.
std::vector<Token> lettersOf(const Token& name) {
    const std::string& text = name.text;
    std::vector<Token> letters;
    for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end) {
        if (!isAsciiLetter(text[begin])) {
            return {};
        }
        end = begin + 1;
        if (end + 1 < text.size() && text[end] == '_') {
            end = std::max(end + 2, std::min(text.find_first_not_of("0123456789", end + 1), text.size()));
        }
        const Span span{name.span.begin + begin, end == text.size() ? name.span.end : name.span.begin + end};
        letters.push_back({.kind = name.kind, .span = span, .text = text.substr(begin, end - begin), .isLatex = true});
    }
    return letters;
}

bool isComponentWithSubscript(const Token& name) {
    return name.text.starts_with("x_") &&
           (name.text.size() == 2 || namesComponent(name.text) || name.text == "x_i" || name.text == "x_n");
}

/// Empty unless the name is a product. Without declarations, as for showing, only a subscript ends a factor.
std::vector<Token> factorsOf(const Token& name, const IsDeclared& isDeclared) {
    const bool mayBeProduct =
        (name.isLatex || name.text.find("x_") != std::string::npos) && !isComponentWithSubscript(name);
    // Where the text is longer than the name, it has a command or braces, and so is one symbol.
    if (!mayBeProduct || name.text.size() != name.span.end - name.span.begin || name.isBuiltIn || name.text == "pi" ||
        findFunction(name.text) != nullptr || (isDeclared && isDeclared(name))) {
        return {};
    }
    std::vector<Token> letters = lettersOf(name);
    if (letters.size() < 2 || (!name.isLatex && std::ranges::none_of(letters, isComponentWithSubscript))) {
        return {};
    }
    const auto isKnown = [&](const Token& letter) {
        return isComponentWithSubscript(letter) || letter.text == "e" || isDeclared(letter);
    };
    const auto hasDigits = [](const Token& letter) { return letter.text.size() > 2 && !isAsciiLetter(letter.text[2]); };
    const bool isProduct =
        isDeclared ? std::ranges::all_of(letters, isKnown) : std::any_of(letters.begin(), letters.end() - 1, hasDigits);
    return isProduct ? std::move(letters) : std::vector<Token>();
}

/// Whether a bracket after the name is a factor, as in \alpha(1 - x_1), and no argument or index.
bool multipliesBracket(const Token& name, const Token& open, const IsDeclared& isDeclared) {
    if (open.isAdded && !name.isAdded && !name.isBuiltIn) {
        return true;
    }
    if (!name.isLatex || name.isBuiltIn || findFunction(name.text) != nullptr) {
        return false;
    }
    // A component of F is shown as F[1] = …
    if (name.span.begin == 0 && open.text == "[" && open.span.begin == name.span.end && !isDeclared) {
        return false;
    }
    const std::string_view stem = std::string_view(name.text).substr(0, name.text.find('_'));
    return (isDeclared && isDeclared(name)) ||
           (!takesComponentIndex(name.text) && characterCount(withGreekLetter(stem)) == 1);
}

}  // namespace

std::vector<Token> withoutLatexCommands(std::vector<Token> tokens, std::string_view text) {
    return LatexTranslator(std::move(tokens), text).all();
}

std::vector<Token> withLatexProducts(std::vector<Token> tokens, const IsDeclared& isDeclared) {
    // It stays empty until a name is split, which in most formulas is never.
    std::vector<Token> split;
    for (auto token = tokens.begin(); token != tokens.end(); ++token) {
        std::vector<Token> factors;
        if (token->kind == Token::Kind::Name) {
            token->isLatex = token->isLatex || isComponentWithSubscript(*token);
            factors = factorsOf(*token, isDeclared);
            Token& last = factors.empty() ? *token : factors.back();
            last.isFactor = token[1].kind == Token::Kind::Open && multipliesBracket(last, token[1], isDeclared);
        }
        if (!factors.empty() && split.empty()) {
            std::move(tokens.begin(), token, std::back_inserter(split));
        } else if (factors.empty() && !split.empty()) {
            split.push_back(std::move(*token));
        }
        std::ranges::move(factors, std::back_inserter(split));
    }
    return split.empty() ? std::move(tokens) : std::move(split);
}

}  // namespace vilab
