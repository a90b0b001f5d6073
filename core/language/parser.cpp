#include "language/parser.h"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <utility>

#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

/// relation = sum {(<= | >= | =) sum}
/// sum      = product {(+ | −) product}
/// product  = signed {(* | /) signed | power}      the bare power is an implied product
/// signed   = (+ | −) signed | power
/// power    = atom [superscript | ^ signed]
/// atom     = number | name | name open sum {, sum} close | open sum close
///
/// In methods and models, brackets hold a condition in place of a sum:
/// condition   = conjunction {or conjunction}
/// conjunction = negation {and negation}
/// negation    = not negation | relation           with <, > and != too
///
/// In models, brackets hold a list of items, and a condition has a membership in place of a relation:
/// item       = condition [loop]
/// loop       = for membership {(, | for) membership} [if condition]
/// membership = relation [[not] in range]         a relation's sides are ranges
/// range      = sum [.. sum]
/// statement  = [keyword [number :]] part {, part} [(perp | minimizes | maximizes) relation] [loop]
/// part       = condition | (<= | >=) sum
///
/// After the first fault no token matches any more, so every rule returns what it has read so far.
class Parser {
public:
    Parser(SyntaxTree& tree, Purpose purpose)
        : tokens_(tree.tokens),
          fault_(tree.fault),
          inModel_(purpose == Purpose::ForModels),
          inBrackets_(inModel_ ? &Parser::item : (hasConditions(purpose) ? &Parser::condition : &Parser::sum)) {}

    Syntax wholeText() {
        Syntax root = inModel_ ? looped(&Parser::statement) : relation();
        if (!at(Kind::End)) {
            noteFault(unexpectedToken(peek()));
        }
        return root;
    }

private:
    using Kind = Token::Kind;
    using Rule = Syntax (Parser::*)();

    [[nodiscard]] const Token& peek() const { return tokens_[next_]; }
    [[nodiscard]] bool at(Kind kind) const { return !fault_ && peek().kind == kind; }
    const Token& take() { return tokens_[next_++]; }

    [[nodiscard]] bool atOneOf(std::initializer_list<Kind> kinds) const {
        return std::ranges::any_of(kinds, [&](Kind kind) { return at(kind); });
    }

    void noteFault(const FormulaError& fault) {
        if (!fault_) {
            fault_ = fault;
        }
    }

    /// Stands in for the operand that should begin at the next token.
    Syntax missing(const FormulaError& fault) {
        noteFault(fault);
        return {Syntax::Kind::Missing, tokens_.subspan(next_, 1)};
    }

    /// A node of the tokens that have been taken since `first`.
    [[nodiscard]] Syntax nodeSince(std::size_t first, Syntax::Kind kind, std::vector<Syntax> operands = {}) const {
        return {kind, tokens_.subspan(first, next_ - first), std::move(operands)};
    }

    Syntax oneToken(Syntax::Kind kind) {
        take();
        return nodeSince(next_ - 1, kind);
    }

    /// A list that begins with `operand`. Braces would copy it, and all that is below it.
    static std::vector<Syntax> listFrom(Syntax operand) {
        std::vector<Syntax> operands;
        operands.reserve(2);
        operands.push_back(std::move(operand));
        return operands;
    }

    /// Takes an operator or a comma, and the operand after it.
    Syntax joined(Rule rule) {
        const Token& joint = take();
        Syntax operand = (this->*rule)();
        operand.joint = &joint;
        return operand;
    }

    /// Operands between `joints`. A single one stands for itself.
    Syntax chain(Syntax::Kind kind, std::initializer_list<Kind> joints, Rule rule) {
        const std::size_t first = next_;
        Syntax operand = (this->*rule)();
        if (!atOneOf(joints)) {
            return operand;
        }
        std::vector<Syntax> operands = listFrom(std::move(operand));
        while (atOneOf(joints)) {
            operands.push_back(joined(rule));
        }
        return nodeSince(first, kind, std::move(operands));
    }

    Syntax condition() { return chain(Syntax::Kind::Logic, {Kind::Or}, &Parser::conjunction); }
    Syntax conjunction() { return chain(Syntax::Kind::Logic, {Kind::And}, &Parser::negation); }
    Syntax negation() { return at(Kind::Not) ? nested(&Parser::withNot) : membership(); }

    Syntax withNot() {
        const std::size_t first = next_;
        take();
        return nodeSince(first, Syntax::Kind::Signed, listFrom(negation()));
    }

    Syntax relation() {
        return chain(Syntax::Kind::Relation,
                     {Kind::AtMost, Kind::AtLeast, Kind::Equal, Kind::Less, Kind::Greater, Kind::Unequal},
                     &Parser::range);
    }

    Syntax range() { return pair(Syntax::Kind::Range, Kind::Dots, &Parser::sum, &Parser::sum); }

    Syntax membership() {
        const std::size_t first = next_;
        Syntax member = pair(Syntax::Kind::Membership, Kind::In, &Parser::relation, &Parser::range);
        if (!at(Kind::Not) || tokens_[next_ + 1].kind != Kind::In) {
            return member;
        }
        const Token& negation = take();
        std::vector<Syntax> operands = listFrom(std::move(member));
        operands.push_back(joined(&Parser::range));
        operands.back().joint = &negation;
        return nodeSince(first, Syntax::Kind::Membership, std::move(operands));
    }

    /// Two operands around `joint`, or the first alone.
    Syntax pair(Syntax::Kind kind, Kind joint, Rule left, Rule right) {
        const std::size_t first = next_;
        Syntax operand = (this->*left)();
        if (!at(joint)) {
            return operand;
        }
        std::vector<Syntax> operands = listFrom(std::move(operand));
        operands.push_back(joined(right));
        return nodeSince(first, kind, std::move(operands));
    }

    Syntax item() { return looped(&Parser::condition); }

    Syntax looped(Rule rule) {
        const std::size_t first = next_;
        Syntax body = (this->*rule)();
        if (!at(Kind::For)) {
            return body;
        }
        std::vector<Syntax> operands = listFrom(std::move(body));
        while (atOneOf({Kind::For, Kind::Comma})) {
            operands.push_back(joined(&Parser::membership));
        }
        if (at(Kind::If)) {
            operands.push_back(joined(&Parser::condition));
        }
        return nodeSince(first, Syntax::Kind::Loop, std::move(operands));
    }

    Syntax statement() {
        const std::string_view keyword = keywordOfStatement(tokens_);
        next_ = keyword.empty() ? 0 : 1;
        if (keyword == "start" && at(Kind::Number) && tokens_[next_ + 1].kind == Kind::Colon) {
            next_ += 2;
        }
        std::vector<Syntax> operands = listFrom(condition());
        while (at(Kind::Comma)) {
            operands.push_back(joined(&Parser::part));
        }
        if (atOneOf({Kind::Perp, Kind::Minimizes, Kind::Maximizes})) {
            operands.push_back(joined(&Parser::relation));
        }
        return {Syntax::Kind::Statement, tokens_.first(std::max<std::size_t>(next_, 1)), std::move(operands)};
    }

    Syntax part() {
        if (!atOneOf({Kind::AtMost, Kind::AtLeast})) {
            return condition();
        }
        const std::size_t first = next_;
        take();
        return nodeSince(first, Syntax::Kind::Signed, listFrom(sum()));
    }

    Syntax sum() { return chain(Syntax::Kind::Sum, {Kind::Plus, Kind::Minus}, &Parser::product); }

    [[nodiscard]] bool atProductSign() const { return atOneOf({Kind::Times, Kind::Divide}); }
    [[nodiscard]] bool atImpliedProduct() const { return atOneOf({Kind::Name, Kind::Open, Kind::Number}); }

    Syntax product() {
        const std::size_t first = next_;
        Syntax factor = signedPower();
        if (!atProductSign() && !atImpliedProduct()) {
            return factor;
        }
        std::vector<Syntax> factors = listFrom(std::move(factor));
        while (atProductSign() || atImpliedProduct()) {
            factors.push_back(atProductSign() ? joined(&Parser::signedPower) : impliedFactor(factors.back()));
        }
        return nodeSince(first, Syntax::Kind::Product, std::move(factors));
    }

    Syntax impliedFactor(const Syntax& previous) {
        const Token& before = tokens_[next_ - 1];
        const bool mayAbut = before.kind != Kind::Name || before.isLatex || before.isFactor || peek().isLatex;
        if (!mayAbut || at(Kind::Number)) {
            return missing(missingOperator(before, peek()));
        }
        if (previous.isJoinedBy(Kind::Divide)) {
            return missing(FormulaError(
                "a product without a sign after a division can be read two ways; add brackets, as in (1/2)x or 1/(2x)",
                peek().span));
        }
        if (exponentEnd_ == next_) {
            return missing(FormulaError(
                "a product without a sign after a power can be read two ways; add brackets, as in (2^3)x or 2^(3x)",
                peek().span));
        }
        return signedPower();
    }

    /// Every recursion of the grammar passes through here, so this is where the nesting is limited.
    Syntax nested(Rule rule) {
        if (depth_ == limits::formulaNesting) {
            return missing(nestedTooDeeply(peek()));
        }
        ++depth_;
        Syntax node = (this->*rule)();
        --depth_;
        return node;
    }

    Syntax signedPower() { return nested(atOneOf({Kind::Plus, Kind::Minus}) ? &Parser::withSign : &Parser::power); }

    Syntax withSign() {
        const std::size_t first = next_;
        take();
        return nodeSince(first, Syntax::Kind::Signed, listFrom(signedPower()));
    }

    Syntax power() {
        const std::size_t first = next_;
        Syntax base = atom();
        if (!atOneOf({Kind::Transpose, Kind::Superscript, Kind::Power})) {
            return base;
        }
        std::vector<Syntax> operands = listFrom(std::move(base));
        if (at(Kind::Transpose)) {
            take();
            return nodeSince(first, Syntax::Kind::Transposed, std::move(operands));
        }
        if (at(Kind::Superscript)) {
            operands.push_back(oneToken(Syntax::Kind::Number));
        } else {
            operands.push_back(joined(&Parser::signedPower));
            refuseMatlabsTower(operands[1]);
            if (!endsClearly(operands[0], operands[1])) {
                exponentEnd_ = next_;
            }
        }
        return nodeSince(first, Syntax::Kind::Power, std::move(operands));
    }

    /// Whether a factor after the exponent cannot be taken for a part of it, as in e^{2}a and LaTeX's x_1^2x_2.
    static bool endsClearly(const Syntax& base, const Syntax& exponent) {
        const Token& first = exponent.firstToken();
        if (exponent.kind == Syntax::Kind::Bracket) {
            return first.text == "{";
        }
        const bool isOneSymbol =
            exponent.kind == Syntax::Kind::Name || (exponent.kind == Syntax::Kind::Number && first.text.size() == 1);
        return isOneSymbol && base.firstToken().isLatex;
    }

    /// MATLAB takes a.^b.^c from the left, and everyone else from the right.
    void refuseMatlabsTower(const Syntax& exponent) {
        const Syntax* inner = &exponent;
        while (inner->kind == Syntax::Kind::Signed) {
            inner = &inner->operands.front();
        }
        const Token* upper = inner->kind == Syntax::Kind::Power ? inner->operands[1].joint : nullptr;
        if (upper != nullptr && (upper->text == ".^" || exponent.joint->text == ".^")) {
            noteFault(
                FormulaError("a power of a power can be read two ways; add brackets, as in (a.^b).^c", upper->span));
        }
    }

    [[nodiscard]] bool atCall() const { return tokens_[next_ + 1].kind == Kind::Open && !peek().isFactor; }

    Syntax atom() {
        const Token& token = peek();
        switch (token.kind) {
            case Kind::Number: return oneToken(Syntax::Kind::Number);
            case Kind::Symbol: return oneToken(Syntax::Kind::Symbol);
            case Kind::Name: return atCall() ? call() : oneToken(Syntax::Kind::Name);
            case Kind::Text: return oneToken(Syntax::Kind::Text);
            case Kind::If: return atCall() ? call() : missing(FormulaError("write if(condition, a, b)", token.span));
            case Kind::Open: return bracket();
            case Kind::End:
                return missing(
                    FormulaError(next_ == 0 ? "the formula is empty" : "the formula ends too soon", token.span));
            default:
                return missing(FormulaError(
                    fmt::format("expected a number, a name or a bracket, but found {}", inQuotes(token.text)),
                    token.span));
        }
    }

    Syntax bracket() {
        const std::size_t first = next_;
        const Token& open = take();
        if (inModel_ && at(Kind::Close) && open.text != "(") {
            return closed(first, Syntax::Kind::Bracket, open, {});
        }
        std::vector<Syntax> operands = listFrom((this->*inBrackets_)());
        if (open.text == "⟨" && at(Kind::Comma)) {
            operands.push_back(joined(&Parser::sum));
        }
        while (inModel_ && at(Kind::Comma)) {
            // A list of many lines often ends in a comma.
            if (tokens_[next_ + 1].kind == Kind::Close && open.text != "(") {
                take();
            } else {
                operands.push_back(joined(&Parser::item));
            }
        }
        return closed(first, Syntax::Kind::Bracket, open, std::move(operands));
    }

    Syntax call() {
        const std::size_t first = next_;
        const Token& name = take();
        const Token& open = take();
        // The x of sum(x) is a whole vector and no formula, so it does not count as a level of nesting.
        const bool sumsVector = name.text == "sum" && at(Kind::Name) && tokens_[next_ + 1].kind == Kind::Close;
        std::vector<Syntax> arguments = listFrom(sumsVector ? atom() : (this->*inBrackets_)());
        while (at(Kind::Comma)) {
            arguments.push_back(joined(inModel_ ? &Parser::item : &Parser::sum));
        }
        return closed(first, Syntax::Kind::Call, open, std::move(arguments));
    }

    /// Ends a node with the bracket that closes `open`. One of the wrong shape is a fault, but belongs to the node.
    Syntax closed(std::size_t first, Syntax::Kind kind, const Token& open, std::vector<Syntax> operands) {
        const Token& found = peek();
        if (at(Kind::Close)) {
            take();
        }
        if (found.text != closingBracket(open)) {
            noteFault(expectedClosingBracket(open, found));
        }
        Syntax node = nodeSince(first, kind, std::move(operands));
        node.unclosed = fault_.has_value();
        return node;
    }

    std::span<const Token> tokens_;
    std::optional<FormulaError>& fault_;
    bool inModel_;
    Rule inBrackets_;
    std::size_t next_ = 0;
    /// The token after the latest exponent that was written with ^, and whose end is open to doubt.
    std::size_t exponentEnd_ = 0;
    int depth_ = 0;
};

}  // namespace

SyntaxTree parseSyntax(std::string_view text, Purpose purpose, const IsDeclared& isDeclared) {
    SyntaxTree tree;
    try {
        tree.tokens = tokenise(text, purpose, isDeclared);
    } catch (const FormulaError& fault) {
        tree.tokens = {{Token::Kind::End, fault.span(), ""}};
        tree.fault = fault;
    }
    tree.root = Parser(tree, purpose).wholeText();
    return tree;
}

std::string_view keywordOfStatement(std::span<const Token> tokens) {
    if (tokens.size() < 2 || tokens[0].kind != Token::Kind::Name) {
        return {};
    }
    const Token::Kind next = tokens[1].kind;
    const bool standsAlone = next == Token::Kind::Name || next == Token::Kind::Number || next == Token::Kind::End ||
                             next == Token::Kind::Text || (next >= Token::Kind::And && next <= Token::Kind::If);
    for (const std::string_view keyword : {"set", "param", "var", "let", "start", "place"}) {
        // As in var -1 <= x <= 1.
        if (tokens[0].text == keyword && (standsAlone || keyword == "var")) {
            return keyword;
        }
    }
    return {};
}

FormulaError unexpectedToken(const Token& token) {
    if (token.kind == Token::Kind::Colon) {
        return FormulaError("unexpected ':'; a range is written 1..n, and a condition on indices follows 'if'",
                            token.span);
    }
    if (token.kind == Token::Kind::If) {
        return FormulaError("unexpected 'if'; it follows 'for i in S', or else write if(condition, a, b)", token.span);
    }
    if (token.kind == Token::Kind::Comma) {
        return FormulaError("unexpected ','; write decimals with a point", token.span);
    }
    if (token.kind == Token::Kind::Close) {
        return FormulaError(fmt::format("this {} has no opening bracket", inQuotes(token.text)), token.span);
    }
    return FormulaError(fmt::format("unexpected {}", inQuotes(token.text)), token.span);
}

FormulaError nestedTooDeeply(const Token& token) {
    return FormulaError(fmt::format("the formula is nested too deeply; the limit is {} levels", limits::formulaNesting),
                        token.span);
}

FormulaError missingOperator(const Token& before, const Token& after) {
    return FormulaError(
        fmt::format("an operator is missing between {} and {}", inQuotes(before.text), inQuotes(after.text)),
        after.span);
}

FormulaError expectedClosingBracket(const Token& open, const Token& found) {
    if (found.kind == Token::Kind::Colon || found.kind == Token::Kind::If) {
        return unexpectedToken(found);
    }
    if (found.kind == Token::Kind::End) {
        return FormulaError(fmt::format("this bracket is never closed by '{}'", closingBracket(open)), open.span);
    }
    return FormulaError(fmt::format("expected '{}', but found {}", closingBracket(open), inQuotes(found.text)),
                        found.span);
}

}  // namespace vilab
