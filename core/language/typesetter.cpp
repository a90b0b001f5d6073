#include "language/typesetter.h"

#include <algorithm>
#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include "language/names.h"
#include "language/parser.h"
#include "support/text.h"

namespace vilab {
namespace {

/// In bytes of the source text.
constexpr std::size_t longestTypeset = 300;
constexpr const char* thinSpace = "&#8201;";

/// Cut short between two characters if it is long, and with its markup made harmless.
std::string plainHtml(std::string_view text) {
    std::string shown(text.substr(0, longestTypeset));
    if (text.size() > longestTypeset) {
        while (!shown.empty() && characterCount(text.substr(shown.size(), 1)) == 0) {
            shown.pop_back();
        }
        shown += "…";
    }
    for (const auto& [markup, entity] : {std::pair{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}}) {
        shown = replaceAll(std::move(shown), markup, entity);
    }
    return shown;
}

bool isAllDigits(std::string_view text) {
    return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

/// Letters that look like Latin ones, such as omicron and capital alpha, are left out.
std::string_view withGreekLetter(std::string_view name) {
    static const std::map<std::string_view, std::string_view> letters{
        {"alpha", "α"}, {"beta", "β"},    {"gamma", "γ"}, {"delta", "δ"}, {"epsilon", "ε"}, {"zeta", "ζ"},
        {"eta", "η"},   {"theta", "θ"},   {"iota", "ι"},  {"kappa", "κ"}, {"lambda", "λ"},  {"mu", "μ"},
        {"nu", "ν"},    {"xi", "ξ"},      {"pi", "π"},    {"rho", "ρ"},   {"sigma", "σ"},   {"tau", "τ"},
        {"phi", "φ"},   {"upsilon", "υ"}, {"chi", "χ"},   {"psi", "ψ"},   {"omega", "ω"},   {"Gamma", "Γ"},
        {"Delta", "Δ"}, {"Theta", "Θ"},   {"Xi", "Ξ"},    {"Pi", "Π"},    {"Lambda", "Λ"},  {"Sigma", "Σ"},
        {"Phi", "Φ"},   {"Psi", "Ψ"},     {"Omega", "Ω"}};
    const auto letter = letters.find(name);
    return letter == letters.end() ? name : letter->second;
}

/// x12, rho_max and x_ are x, ρ and x with the subscripts 12, max and none. unit_cost is all stem.
struct NameParts {
    explicit NameParts(std::string_view name) : stem(withGreekLetter(name)) {
        const std::size_t end = name.find_first_of("_0123456789");
        if (end == 0 || end == std::string_view::npos) {
            return;
        }
        const std::string_view head = withGreekLetter(name.substr(0, end));
        const std::string_view tail = name.substr(name[end] == '_' ? end + 1 : end);
        if (isAllDigits(tail) || (name[end] == '_' && characterCount(head) == 1 && (!tail.empty() || head == "x"))) {
            stem = head;
            subscript = withGreekLetter(tail);
        }
    }

    std::string_view stem;
    std::string_view subscript;
};

/// 2.5e-03 has the digits 2.5 and the exponent −3. In 1e5 the digits are left out.
struct NumberParts {
    explicit NumberParts(const Token& token) {
        const std::string text = token.kind == Token::Kind::Superscript ? exactText(token.value) : token.text;
        const std::size_t e = text.find_first_of("eE");
        digits = replaceAll(text.substr(0, e), "-", "−");
        if (digits.starts_with('.')) {
            digits.insert(0, "0");
        }
        if (e != std::string::npos) {
            const std::size_t firstDigit = std::min(text.find_first_not_of("+-0", e + 1), text.size() - 1);
            exponent = (text[e + 1] == '-' ? "−" : "") + text.substr(firstDigit);
            digits = digits == "1" ? "" : digits;
        }
    }

    std::string digits;
    std::string exponent;
};

/// A whole number in the characters for raised or lowered digits; empty if it is anything else.
std::string inSmallDigits(std::string_view number, const Digits& digits, std::string_view minus) {
    std::string small;
    if (constexpr std::string_view sign = "−"; number.starts_with(sign)) {
        number.remove_prefix(sign.size());
        small = minus;
    }
    if (!isAllDigits(number)) {
        return "";
    }
    for (const char digit : number) {
        small += digits[digit - '0'];
    }
    return small;
}

bool isCallOf(const Syntax& node, std::string_view function) {
    return node.kind == Syntax::Kind::Call && node.firstToken().text == function && node.operands.size() == 1;
}

/// Whether it begins with a name of several letters, or a function's, which would run into a factor beside it.
bool beginsWithWord(const Syntax& node) {
    return node.firstToken().kind == Token::Kind::Name && characterCount(NameParts(node.firstToken().text).stem) > 1;
}

bool beginsWithFunction(const Syntax& node) {
    return formulaFunctions().contains(node.firstToken().text);
}

/// What stands between two factors. Side by side is enough unless that could be misread, as 2 3 and a/b c could.
const char* productSign(const Syntax& left, const Syntax& right) {
    if (right.isJoinedBy(Token::Kind::Divide)) {
        return "/";
    }
    if (right.joint == nullptr) {
        return beginsWithWord(right) ? thinSpace : "";
    }
    const Token& leftEnd = left.tokens.back();
    const bool afterWord = leftEnd.kind == Token::Kind::Name && characterCount(NameParts(leftEnd.text).stem) > 1;
    const bool beforeWord = beginsWithWord(right) && !beginsWithFunction(right) && leftEnd.kind != Token::Kind::Number;
    const bool needsDot = left.isJoinedBy(Token::Kind::Divide) || right.kind == Syntax::Kind::Signed ||
                          right.firstToken().kind == Token::Kind::Number || afterWord || beforeWord;
    return needsDot ? "·" : thinSpace;
}

const char* signText(const Token& sign) {
    switch (sign.kind) {
        case Token::Kind::Plus: return "+";
        case Token::Kind::Minus: return "−";
        case Token::Kind::AtMost: return "≤";
        case Token::Kind::AtLeast: return "≥";
        default: return "=";
    }
}

/// Qt has one level of raised and lowered text, and would show 2^3^2 as 2³². So a script within a script is written
/// in the characters for small digits or, failing that, on the line: a^(b + 1) and x[i].
class Typesetter {
public:
    std::string html(const Syntax& node) {
        if (node.span().begin >= longestTypeset) {
            isCut_ = true;
            return "…";
        }
        switch (node.kind) {
            case Kind::Number: return number(node.firstToken());
            case Kind::Name: return name(node.firstToken().text);
            case Kind::Call: return call(node);
            case Kind::Bracket: return inBracketsOf(node, html(node.operands[0]));
            case Kind::Signed: return signText(node.firstToken()) + afterSign(node.operands[0]);
            case Kind::Power: return power(node.operands[0], node.operands[1]);
            case Kind::Transposed: return base(node.operands[0]) + raised("T", false);
            case Kind::Product: return product(node);
            case Kind::Sum:
            case Kind::Relation: return chain(node);
            default: return plainHtml(node.firstToken().text);
        }
    }

private:
    using Kind = Syntax::Kind;

    static std::string bracketedIf(bool needed, const std::string& html) { return needed ? "(" + html + ")" : html; }

    static std::string inBracketsOf(const Syntax& node, const std::string& html) {
        const Token& open = node.openingBracket();
        return open.text + html + std::string(closingBracket(open));
    }

    [[nodiscard]] std::string raised(const std::string& html, bool isCompound) const {
        if (!inScript_) {
            return "<sup>" + html + "</sup>";
        }
        const std::string small = inSmallDigits(html, superscriptDigits, "⁻");
        return small.empty() ? "^" + bracketedIf(isCompound, html) : small;
    }

    [[nodiscard]] std::string lowered(const std::string& html) const {
        if (!inScript_) {
            return "<sub>" + html + "</sub>";
        }
        const std::string small = inSmallDigits(html, subscriptDigits, "₋");
        return small.empty() ? "[" + html + "]" : small;
    }

    [[nodiscard]] std::string number(const Token& token) const {
        const NumberParts parts(token);
        if (parts.exponent.empty()) {
            return plainHtml(parts.digits);
        }
        const std::string factor = parts.digits.empty() ? "" : plainHtml(parts.digits) + "×";
        return factor + "10" + raised(plainHtml(parts.exponent), false);
    }

    /// `indices` join the subscript that the name has of its own.
    [[nodiscard]] std::string name(std::string_view text, const std::string& indices = "") const {
        const NameParts parts(text);
        std::string subscript = plainHtml(parts.subscript);
        // A single letter is an index, as in x_i. More is a label, as in p_max.
        if (characterCount(parts.subscript) == 1 && !isAllDigits(parts.subscript)) {
            subscript = "<i>" + subscript + "</i>";
        }
        subscript += (subscript.empty() || indices.empty() ? "" : ",") + indices;
        return "<i>" + plainHtml(parts.stem) + "</i>" + (subscript.empty() ? "" : lowered(subscript));
    }

    std::string arguments(const Syntax& call) {
        std::vector<std::string> parts;
        for (std::size_t i = 0; i < call.operands.size() && !isCut_; ++i) {
            parts.push_back(html(call.operands[i]));
        }
        return join(parts, inScript_ ? "," : ", ");
    }

    /// Whether it is shown with Σ, which reaches as far to the right as a product goes.
    [[nodiscard]] bool isSigma(const Syntax& node) const {
        return !inScript_ && isCallOf(node, "sum") && node.operands[0].kind == Kind::Name;
    }

    std::string call(const Syntax& node) {
        const std::string& called = node.firstToken().text;
        if (isSigma(node)) {
            return "Σ" + lowered("<i>j</i>") + thinSpace + name(node.operands[0].firstToken().text, "<i>j</i>");
        }
        // Bars within bars could be paired in two ways: |a|b|c|.
        if (isCallOf(node, "abs") && !inBars_) {
            inBars_ = true;
            const std::string inner = arguments(node);
            inBars_ = false;
            return "|" + inner + "|";
        }
        if (formulaFunctions().contains(called)) {
            return (called == "sqrt" ? "√" : called) + inBracketsOf(node, arguments(node));
        }
        if (takesComponentIndex(called) || node.openingBracket().text == "[") {
            const bool wasInScript = std::exchange(inScript_, true);
            const std::string indices = arguments(node);
            inScript_ = wasInScript;
            return name(called, indices);
        }
        return name(called) + inBracketsOf(node, arguments(node));
    }

    std::string base(const Syntax& node) {
        const bool isPowerOfTen = node.kind == Kind::Number && !NumberParts(node.firstToken()).exponent.empty();
        return bracketedIf(isPowerOfTen || isSigma(node), html(node));
    }

    std::string power(const Syntax& baseNode, const Syntax& exponentNode) {
        const std::string baseHtml = base(baseNode);
        // Being raised groups an exponent, so it needs no brackets of its own.
        const Syntax& exponent = exponentNode.kind == Kind::Bracket ? exponentNode.operands[0] : exponentNode;
        const bool wasInScript = std::exchange(inScript_, true);
        const std::string exponentHtml = html(exponent);
        inScript_ = wasInScript;
        return baseHtml + raised(exponentHtml, exponent.tokens.size() > 1 || showsProduct(exponent));
    }

    /// Whether it is a number that is shown as a product, such as 2×10³.
    static bool showsProduct(const Syntax& node) {
        if (node.kind != Kind::Number) {
            return false;
        }
        const NumberParts parts(node.firstToken());
        return !parts.digits.empty() && !parts.exponent.empty();
    }

    /// Two signs never meet: a − (−b).
    std::string afterSign(const Syntax& node) {
        const Token::Kind first = node.firstToken().kind;
        return bracketedIf(first == Token::Kind::Plus || first == Token::Kind::Minus, html(node));
    }

    std::string product(const Syntax& node) {
        const std::vector<Syntax>& factors = node.operands;
        std::string text;
        for (std::size_t i = 0; i < factors.size() && !isCut_; ++i) {
            const Syntax& factor = factors[i];
            const bool needsBrackets = (isSigma(factor) && i + 1 < factors.size()) ||
                                       (factor.kind == Kind::Signed && i > 0) ||
                                       (showsProduct(factor) && factor.isJoinedBy(Token::Kind::Divide));
            if (i > 0) {
                // On the line, a^b c could be read as a^(bc).
                const bool afterCaret = inScript_ && factors[i - 1].kind == Kind::Power;
                text += afterCaret && factor.isJoinedBy(Token::Kind::Times) ? "·" : productSign(factors[i - 1], factor);
            }
            text += bracketedIf(needsBrackets, html(factor));
        }
        return text;
    }

    std::string chain(const Syntax& node) {
        const std::string space = inScript_ ? "" : " ";
        std::string text = html(node.operands[0]);
        for (std::size_t i = 1; i < node.operands.size() && !isCut_; ++i) {
            const Syntax& operand = node.operands[i];
            text.append(space).append(signText(*operand.joint)).append(space);
            text += node.kind == Kind::Sum ? afterSign(operand) : html(operand);
        }
        return text;
    }

    bool inScript_ = false;
    bool inBars_ = false;
    /// Whether "…" has been written for the rest. Open brackets are still closed.
    bool isCut_ = false;
};

}  // namespace

std::string typeset(std::string_view text) {
    const SyntaxTree tree = parseSyntax(text, Purpose::ForShowing);
    return tree.fault ? plainHtml(text) : Typesetter().html(tree.root);
}

}  // namespace vilab
