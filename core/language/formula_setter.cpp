#include "language/formula_setter.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "language/functions.h"
#include "language/names.h"
#include "support/text.h"

namespace vilab {
namespace {

/// Deeper fractions are written with a slash, and deeper scripts with ^ and _, so that no formula grows tall.
constexpr int mostStackedFractions = 2;
constexpr int mostStackedScripts = 3;

Math bracketedIf(bool needed, Math math) {
    return needed ? Math::fenced("(", std::move(math), ")") : std::move(math);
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

std::string digitsOf(const Token& number) {
    return number.kind == Token::Kind::Superscript ? exactText(number.value) : number.text;
}

bool isCallOf(const Syntax& node, std::string_view function) {
    return node.kind == Syntax::Kind::Call && node.firstToken().text == function && node.operands.size() == 1 &&
           !node.unclosed;
}

/// The operation of a whole call, under any of its names; Constant if the node is no such call.
Op operationOf(const Syntax& node) {
    const FormulaFunction* function = node.kind == Syntax::Kind::Call ? findFunction(node.firstToken().text) : nullptr;
    if (function == nullptr || node.unclosed) {
        return Op::Constant;
    }
    return node.operands.size() == (function->takes == FormulaFunction::Takes::One ? 1 : 2) ? function->op
                                                                                            : Op::Constant;
}

/// Whether it is a bracket that the text does not have, as around LaTeX's \frac{a}{b}.
bool isUnwrittenBracket(const Syntax& node) {
    return node.kind == Syntax::Kind::Bracket && node.firstToken().isAdded;
}

bool hasPowerOfTen(const Syntax& node) {
    return node.kind == Syntax::Kind::Number && digitsOf(node.firstToken()).find_first_of("eE") != std::string::npos;
}

/// A name of several letters, which would run into a factor beside it.
bool isLongName(const Token& token) {
    return token.kind == Token::Kind::Name && characterCount(NameParts(token.text).stem) > 1;
}

/// What stands between two factors. Side by side is enough unless that could be misread, as 2 3 could.
Math productSign(const Syntax& left, const Syntax& right) {
    const Token& leftEnd = left.tokens.back();
    const Token& rightBeginning = right.firstToken();
    const bool beforeFunction = right.tokens.size() > 1 && right.tokens[1].kind == Token::Kind::Open &&
                                findFunction(rightBeginning.text) != nullptr;
    const bool beforeWord = isLongName(rightBeginning) && !beforeFunction && leftEnd.kind != Token::Kind::Number;
    const bool beforeFraction = isUnwrittenBracket(right) && leftEnd.kind == Token::Kind::Number;
    if (right.joint != nullptr && (beforeFraction || right.kind == Syntax::Kind::Signed ||
                                   rightBeginning.kind == Token::Kind::Number || isLongName(leftEnd) || beforeWord)) {
        return {Math::Kind::Operator, "·"};
    }
    // Without a space, a*(b) would look like a call.
    const bool atBracket = leftEnd.kind == Token::Kind::Close || rightBeginning.kind == Token::Kind::Open;
    const bool needsSpace = isLongName(rightBeginning) || isLongName(leftEnd) || (right.joint != nullptr && atBracket);
    return needsSpace ? Math{Math::Kind::ThinSpace} : Math();
}

/// A fraction bar or being raised groups a formula, so it needs no brackets of its own.
const Syntax& withoutBrackets(const Syntax& node) {
    const bool onlyGroups =
        node.kind == Syntax::Kind::Bracket && !node.unclosed && !enclosesMeaning(node.openingBracket());
    if (!onlyGroups) {
        return node;
    }
    return isUnwrittenBracket(node.operands[0]) ? withoutBrackets(node.operands[0]) : node.operands[0];
}

}  // namespace

Math upright(std::string_view text) {
    return {Math::Kind::Upright, std::string(text)};
}

Math numberFrom(const std::string& text) {
    const std::size_t e = text.find_first_of("eE");
    std::string digits = replaceAll(text.substr(0, e), "-", "−");
    if (digits.starts_with('.')) {
        digits.insert(0, "0");
    }
    if (e == std::string::npos) {
        return upright(digits);
    }
    const std::size_t firstDigit = std::min(text.find_first_not_of("+-0", e + 1), text.size() - 1);
    Math power = Math::scripts(upright("10"), {}, upright((text[e + 1] == '-' ? "−" : "") + text.substr(firstDigit)));
    if (digits == "1") {
        return power;
    }
    return Math::row({upright(digits == "−1" ? "−" : digits + "×"), std::move(power)});
}

const char* signText(const Token& sign) {
    switch (sign.kind) {
        case Token::Kind::Plus: return "+";
        case Token::Kind::Minus: return "−";
        case Token::Kind::AtMost: return "≤";
        case Token::Kind::AtLeast: return "≥";
        case Token::Kind::Less: return "<";
        case Token::Kind::Greater: return ">";
        case Token::Kind::Unequal: return "≠";
        case Token::Kind::And: return "and";
        case Token::Kind::Or: return "or";
        case Token::Kind::Not: return "not ";
        default: return "=";
    }
}

bool FormulaSetter::isSigma(const Syntax& node) const {
    return isCallOf(node, "sum") && node.operands[0].kind == Kind::Name;
}

Math FormulaSetter::set(const Syntax& node) {
    switch (node.kind) {
        case Kind::Number: return numberFrom(digitsOf(node.firstToken()));
        case Kind::Name:
            return hasVectors_ && node.firstToken().text == "inf" ? upright("∞") : name(node.firstToken().text, {});
        case Kind::Call: return call(node);
        case Kind::Bracket:
            // On the line, 1/2 x would be read as 1/(2x).
            return isUnwrittenBracket(node) ? bracketedIf(!stacksFractions(), set(node.operands[0]))
                                            : inBracketsOf(node);
        case Kind::Signed: return Math::row({upright(signText(node.firstToken())), afterSign(node.operands[0])});
        case Kind::Power: return raised(node.operands[0], script(withoutBrackets(node.operands[1])));
        case Kind::Transposed: return raised(node.operands[0], upright("T"));
        case Kind::Product: return product(node.operands);
        case Kind::Sum:
        case Kind::Logic:
        case Kind::Relation: return chain(node);
        case Kind::Missing: return upright(isCut_ ? "…" : "□");
        default: return upright(node.firstToken().text);
    }
}

Math FormulaSetter::script(const Syntax& node) {
    ++scriptDepth_;
    Math math = set(node);
    --scriptDepth_;
    return math;
}

Math FormulaSetter::withScripts(Math base, Math subscript, Math superscript) const {
    Math math = Math::scripts(std::move(base), std::move(subscript), std::move(superscript));
    return scriptDepth_ < mostStackedScripts ? math : onTheLine(math);
}

Math FormulaSetter::name(std::string_view text, Math indices) const {
    const NameParts parts(text);
    Math stem{Math::Kind::Italic, std::string(parts.stem)};
    Math subscript;
    if (!parts.subscript.empty()) {
        // A single letter is an index, as in x_i. More is a label, as in p_max.
        const bool isIndex = characterCount(parts.subscript) == 1 && !isAllDigits(parts.subscript);
        subscript.append({isIndex ? Math::Kind::Italic : Math::Kind::Upright, std::string(parts.subscript)});
    }
    if (!subscript.isEmpty() && !indices.isEmpty()) {
        subscript.append({Math::Kind::Separator, ","});
    }
    subscript.append(std::move(indices));
    return subscript.isEmpty() ? stem : withScripts(stem, std::move(subscript), {});
}

Math FormulaSetter::arguments(const Syntax& node) {
    Math list;
    for (const Syntax& argument : node.operands) {
        if (!list.isEmpty()) {
            list.append({Math::Kind::Separator, ","});
        }
        list.append(set(argument));
    }
    return list;
}

Math FormulaSetter::inBracketsOf(const Syntax& node) {
    const Token& open = node.openingBracket();
    const bool isStillOpen = node.unclosed && !isCut_;
    return Math::fenced(open.text, arguments(node), isStillOpen ? "" : std::string(closingBracket(open)));
}

/// LaTeX's braces are not shown, so \sin{a} and \sin{(a)} are both sin(a).
Math FormulaSetter::functionArguments(const Syntax& node) {
    if (node.openingBracket().text != "{" || node.unclosed) {
        return inBracketsOf(node);
    }
    return Math::fenced("(", node.operands.size() == 1 ? set(withoutBrackets(node.operands[0])) : arguments(node), ")");
}

Math FormulaSetter::call(const Syntax& node) {
    const std::string& called = node.firstToken().text;
    if (isSigma(node)) {
        const Math j{Math::Kind::Italic, "j"};
        return Math::row(
            {withScripts(upright("∑"), j, {}), {Math::Kind::ThinSpace}, name(node.operands[0].firstToken().text, j)});
    }
    if (hasVectors_ && isCallOf(node, "norm")) {
        return Math::fenced("‖", arguments(node), "‖");
    }
    if (hasVectors_ && called == "dot") {
        return Math::fenced("⟨", arguments(node), "⟩");
    }
    const Op op = operationOf(node);
    if (op == Op::Sqrt) {
        return {Math::Kind::Root, "", {arguments(node)}};
    }
    if (op == Op::Cbrt || op == Op::Root) {
        Math degree = op == Op::Cbrt ? upright("3") : script(withoutBrackets(node.operands[1]));
        return {Math::Kind::Root, "", {set(withoutBrackets(node.operands[0])), std::move(degree)}};
    }
    if (op == Op::Power) {
        return raised(node.operands[0], script(withoutBrackets(node.operands[1])));
    }
    // Bars within bars could be paired in two ways: |a|b|c|.
    if (op == Op::Abs && !inBars_) {
        inBars_ = true;
        Math inner = arguments(node);
        inBars_ = false;
        return Math::fenced("|", std::move(inner), "|");
    }
    if (findFunction(called) != nullptr || (hasVectors_ && called == "if")) {
        const bool hasBase = op == Op::Log10 || op == Op::Log2;
        return Math::row({hasBase ? withScripts(upright("log"), upright(called.substr(3)), {}) : upright(called),
                          functionArguments(node)});
    }
    const Token& open = node.openingBracket();
    if (!node.unclosed && !enclosesMeaning(open) && (takesComponentIndex(called) || open.text == "[")) {
        ++scriptDepth_;
        Math indices = arguments(node);
        --scriptDepth_;
        return name(called, std::move(indices));
    }
    return Math::row({name(called, {}), inBracketsOf(node)});
}

Math FormulaSetter::raised(const Syntax& baseNode, Math exponent) {
    // The base of pow(a + b, 2) has no brackets of its own.
    const bool isOnePiece = baseNode.operands.empty() || baseNode.kind == Kind::Call || baseNode.kind == Kind::Bracket;
    Math base =
        bracketedIf(!isOnePiece || hasPowerOfTen(baseNode) || isSigma(baseNode) ||
                        (isUnwrittenBracket(baseNode) && stacksFractions()) || operationOf(baseNode) == Op::Power,
                    set(baseNode));
    // In x₁² the exponent stands over the index.
    if (base.kind == Math::Kind::Scripts) {
        base.parts[2] = std::move(exponent);
        return base;
    }
    return withScripts(std::move(base), {}, std::move(exponent));
}

/// Two signs never meet: a − (−b).
Math FormulaSetter::afterSign(const Syntax& node) {
    const Token::Kind first = node.firstToken().kind;
    return bracketedIf(first == Token::Kind::Plus || first == Token::Kind::Minus, set(node));
}

Math FormulaSetter::sideBySide(Factors factors) {
    Math line;
    for (std::size_t i = 0; i < factors.size(); ++i) {
        const Syntax& factor = factors[i];
        if (i > 0) {
            const bool byComponents = hasVectors_ && factor.joint != nullptr && factor.joint->text == ".*";
            line.append(byComponents ? Math{Math::Kind::Operator, "∘"} : productSign(factors[i - 1], factor));
        }
        const bool needsBrackets =
            (isSigma(factor) && i + 1 < factors.size()) || (factor.kind == Kind::Signed && i > 0);
        line.append(bracketedIf(needsBrackets, set(factor)));
    }
    return line;
}

Math FormulaSetter::fractionPart(Factors factors) {
    return factors.size() == 1 ? set(withoutBrackets(factors[0])) : sideBySide(factors);
}

bool FormulaSetter::stacksFractions() const {
    return scriptDepth_ == 0 && fractionDepth_ < mostStackedFractions;
}

Math FormulaSetter::fraction(Factors above, Factors below) {
    const bool isStacked = stacksFractions();
    ++fractionDepth_;
    Math math{Math::Kind::Fraction};
    Math line;
    // The sign of −a/b stands before the bar.
    if (above.size() == 1 && above[0].kind == Kind::Signed && above[0].joint == nullptr) {
        line.append(upright(signText(above[0].firstToken())));
        above = above[0].operands;
    }
    math.parts.push_back(fractionPart(above));
    math.parts.push_back(fractionPart(below));
    --fractionDepth_;
    line.append(isStacked ? std::move(math) : onTheLine(math));
    return line;
}

/// Each run of divisors goes under the factors before it: a*b/c/d*e is ab over cd, times e.
Math FormulaSetter::product(Factors factors) {
    const auto divides = [](const Syntax& factor) { return factor.isJoinedBy(Token::Kind::Divide); };
    Math line;
    for (auto first = factors.begin(); first != factors.end();) {
        const auto bar = std::find_if(first, factors.end(), divides);
        const auto last = std::find_if_not(bar, factors.end(), divides);
        const bool followsFraction = !line.isEmpty();
        if (followsFraction) {
            const bool isPlain = line.parts.back().kind == Math::Kind::Fraction && bar == last &&
                                 first->kind != Kind::Signed && first->firstToken().kind != Token::Kind::Number;
            line.append(isPlain ? Math{Math::Kind::ThinSpace} : Math{Math::Kind::Operator, "·"});
        }
        if (bar == last) {
            line.append(bracketedIf(followsFraction && first->kind == Kind::Signed, sideBySide({first, bar})));
        } else {
            line.append(fraction({first, bar}, {bar, last}));
        }
        first = last;
    }
    return line;
}

Math FormulaSetter::chain(const Syntax& node) {
    const bool isSum = node.kind == Kind::Sum;
    Math line;
    line.append(set(node.operands[0]));
    for (std::size_t i = 1; i < node.operands.size(); ++i) {
        const Syntax& operand = node.operands[i];
        line.append({isSum ? Math::Kind::Operator : Math::Kind::Relation, signText(*operand.joint)});
        line.append(isSum ? afterSign(operand) : set(operand));
    }
    return line;
}

}  // namespace vilab
