#include "language/parser.h"

#include <fmt/format.h>

#include <numbers>
#include <optional>

#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

const std::map<std::string, Op>& formulaFunctions() {
    static const std::map<std::string, Op> functions{
        {"exp", Op::Exp}, {"log", Op::Log}, {"ln", Op::Log},    {"sqrt", Op::Sqrt},   {"sin", Op::Sin},
        {"cos", Op::Cos}, {"tan", Op::Tan}, {"atan", Op::Atan}, {"arctan", Op::Atan}, {"tanh", Op::Tanh},
        {"abs", Op::Abs}, {"min", Op::Min}, {"max", Op::Max},   {"sum", Op::Sum}};
    return functions;
}

/// The 3 of x3 or x_3.
std::optional<double> componentNumber(std::string_view name) {
    if (!name.starts_with('x')) {
        return std::nullopt;
    }
    name.remove_prefix(name.starts_with("x_") ? 2 : 1);
    return name.find_first_not_of("0123456789") == std::string_view::npos ? parseNumber(name) : std::nullopt;
}

/// sum     = product {(+|−) product}
/// product = signed {(*|/) signed | power}      the bare power is an implied product
/// signed  = (+|−) signed | power
/// power   = atom [superscript] [^ signed]
class Parser {
public:
    Parser(std::string_view text, const Scope& scope, Expressions& expressions)
        : tokens_(tokenise(text)), scope_(scope), graph_(expressions) {}

    NodeId formula() {
        const NodeId root = sum();
        expectEnd();
        return root;
    }

    std::vector<Relation> constraint() {
        std::vector<Relation> relations;
        NodeId left = sum();
        while (at(Kind::AtMost) || at(Kind::AtLeast) || at(Kind::Equal)) {
            const Kind sign = take().kind;
            const NodeId right = sum();
            relations.push_back({sign == Kind::AtLeast ? graph_.apply(Op::Subtract, right, left)
                                                       : graph_.apply(Op::Subtract, left, right),
                                 sign == Kind::Equal});
            left = right;
        }
        expectEnd();
        if (relations.empty()) {
            fail("a constraint needs one of <=, >= and =", peek());
        }
        return relations;
    }

private:
    using Kind = Token::Kind;

    [[noreturn]] static void fail(const std::string& cause, const Token& token) {
        throw FormulaError(cause, token.offset);
    }

    [[nodiscard]] const Token& peek() const { return tokens_[next_]; }
    [[nodiscard]] bool at(Kind kind) const { return peek().kind == kind; }
    const Token& take() { return tokens_[at(Kind::End) ? next_ : next_++]; }

    void expectEnd() const {
        if (at(Kind::Comma)) {
            fail("unexpected ','; write decimals with a point", peek());
        }
        if (!at(Kind::End)) {
            fail(at(Kind::Close) ? fmt::format("this {} has no opening bracket", inQuotes(peek().text))
                                 : fmt::format("unexpected {}", inQuotes(peek().text)),
                 peek());
        }
    }

    void close(const Token& open) {
        const std::string wanted = open.text == "(" ? ")" : (open.text == "[" ? "]" : "}");
        if (at(Kind::End)) {
            fail(fmt::format("this bracket is never closed by '{}'", wanted), open);
        }
        if (peek().text != wanted) {
            fail(fmt::format("expected '{}', but found {}", wanted, inQuotes(peek().text)), peek());
        }
        take();
    }

    NodeId sum() {
        NodeId left = product();
        while (at(Kind::Plus) || at(Kind::Minus)) {
            const Op op = take().kind == Kind::Plus ? Op::Add : Op::Subtract;
            left = graph_.apply(op, left, product());
        }
        return left;
    }

    NodeId product() {
        NodeId left = signedPower();
        for (bool divided = false;;) {
            if (at(Kind::Times) || at(Kind::Divide)) {
                divided = take().kind == Kind::Divide;
                left = graph_.apply(divided ? Op::Divide : Op::Multiply, left, signedPower());
            } else if (at(Kind::Name) || at(Kind::Open) || at(Kind::Number)) {
                requireImpliedProduct(divided);
                left = graph_.apply(Op::Multiply, left, signedPower());
            } else {
                return left;
            }
        }
    }

    void requireImpliedProduct(bool divided) const {
        const Token& before = tokens_[next_ - 1];
        if (before.kind == Kind::Name || at(Kind::Number)) {
            fail(fmt::format("an operator is missing between {} and {}", inQuotes(before.text), inQuotes(peek().text)),
                 peek());
        }
        if (divided) {
            fail("a product without a sign after a division can be read two ways; add brackets, as in (1/2)x or 1/(2x)",
                 peek());
        }
        if (exponentEnd_ == next_) {
            fail("a product without a sign after a power can be read two ways; add brackets, as in (2^3)x or 2^(3x)",
                 peek());
        }
    }

    NodeId signedPower() {
        if (++depth_ > limits::formulaNesting) {
            fail(fmt::format("the formula is nested too deeply; the limit is {} levels", limits::formulaNesting),
                 peek());
        }
        NodeId result = 0;
        if (at(Kind::Plus) || at(Kind::Minus)) {
            const bool negated = take().kind == Kind::Minus;
            result = signedPower();
            result = negated ? graph_.apply(Op::Negate, result) : result;
        } else {
            result = power();
        }
        --depth_;
        return result;
    }

    NodeId power() {
        const NodeId base = atom();
        if (at(Kind::Superscript)) {
            return graph_.apply(Op::Power, base, graph_.constant(take().value));
        }
        if (!at(Kind::Power)) {
            return base;
        }
        take();
        const NodeId exponent = signedPower();
        exponentEnd_ = next_;
        return graph_.apply(Op::Power, base, exponent);
    }

    NodeId atom() {
        const Token& token = take();
        switch (token.kind) {
            case Kind::Number: return graph_.constant(token.value);
            case Kind::Name: return named(token);
            case Kind::Open: return bracketed(token);
            case Kind::End: fail(next_ == 0 ? "the formula is empty" : "the formula ends too soon", token);
            default:
                fail(fmt::format("expected a number, a name or a bracket, but found {}", inQuotes(token.text)), token);
        }
    }

    NodeId bracketed(const Token& open) {
        const NodeId inner = sum();
        close(open);
        return inner;
    }

    NodeId named(const Token& token) {
        const std::string& name = token.text;
        if (const auto variable = scope_.variables.find(name); variable != scope_.variables.end()) {
            return graph_.leaf(Op::Variable, static_cast<int>(variable->second));
        }
        if (const auto parameter = scope_.parameters.find(name); parameter != scope_.parameters.end()) {
            return graph_.constant(parameter->second);
        }
        if (const auto function = formulaFunctions().find(name); function != formulaFunctions().end()) {
            return call(token, function->second);
        }
        if (const auto number = componentNumber(name)) {
            return component(graph_.constant(*number), token, false);
        }
        if ((name == "x" || name == "x_") && at(Kind::Open)) {
            return component(bracketed(take()), token, scope_.indexed);
        }
        if (scope_.indexed && (name == "i" || name == "x_i")) {
            const NodeId counter = graph_.leaf(Op::Counter);
            return name == "i" ? counter : graph_.leaf(Op::Indexed, counter);
        }
        if (name == "x" && scope_.n == 1) {
            return graph_.leaf(Op::Variable, 0);
        }
        if (name == "n" || name == "pi" || name == "π") {
            return graph_.constant(name == "n" ? static_cast<double>(scope_.n) : std::numbers::pi);
        }
        fail(fmt::format("unknown name {}{}", inQuotes(name), hint(name)), token);
    }

    [[nodiscard]] std::string hint(const std::string& name) const {
        if (name == "x") {
            return scope_.indexed ? "; write x[i] for a component" : "; write x1 or x[1] for a component";
        }
        if (name == "i" || name == "e") {
            return name == "e" ? "; write exp(…)"
                               : "; i belongs in one indexed formula, given as a string and not a list";
        }
        if (name.size() > 2 && name[0] == 'x' && name.find('x', 1) != std::string::npos) {
            return "; write * between the factors of a product";
        }
        std::vector<std::string> known{"pi"};
        const auto addNames = [&](const auto& map) {
            for (const auto& entry : map) {
                known.push_back(entry.first);
            }
        };
        addNames(scope_.variables);
        addNames(scope_.parameters);
        addNames(formulaFunctions());
        return suggestion(name, known);
    }

    NodeId component(NodeId index, const Token& token, bool zeroOutside) {
        if (graph_[index].dependsOnX) {
            fail("an index cannot depend on x", token);
        }
        if (!graph_.isConstant(index)) {
            return graph_.leaf(Op::Indexed, index);
        }
        const double number = graph_[index].value;
        if (number != std::floor(number)) {
            fail(fmt::format("the index {} is not a whole number", number), token);
        }
        if (number >= 1 && number <= static_cast<double>(scope_.n)) {
            return graph_.leaf(Op::Variable, static_cast<int>(number) - 1);
        }
        if (!zeroOutside) {
            fail(fmt::format("there is no x{}: the variables are x1 to x{}", number, scope_.n), token);
        }
        return graph_.constant(0);
    }

    NodeId call(const Token& name, Op op) {
        if (!at(Kind::Open)) {
            fail(fmt::format("{0} needs its argument in brackets, as in {0}(x)", name.text), name);
        }
        const Token& open = take();
        if (op == Op::Sum) {
            if (take().text != "x" || !at(Kind::Close)) {
                fail("sum takes x alone: write sum(x)", name);
            }
            close(open);
            return graph_.leaf(Op::Sum);
        }
        NodeId result = sum();
        if (isUnary(op) == at(Kind::Comma)) {
            fail(fmt::format("{} takes {}", name.text, isUnary(op) ? "one argument" : "two or more arguments"), name);
        }
        while (at(Kind::Comma)) {
            take();
            result = graph_.apply(op, result, sum());
        }
        close(open);
        return isUnary(op) ? graph_.apply(op, result) : result;
    }

    std::vector<Token> tokens_;
    const Scope& scope_;
    Expressions& graph_;
    std::size_t next_ = 0;
    /// The token after the latest exponent that was written with ^.
    std::size_t exponentEnd_ = 0;
    int depth_ = 0;
};

}  // namespace

NodeId parseFormula(std::string_view text, const Scope& scope, Expressions& expressions) {
    return Parser(text, scope, expressions).formula();
}

std::vector<Relation> parseConstraint(std::string_view text, const Scope& scope, Expressions& expressions) {
    return Parser(text, scope, expressions).constraint();
}

bool namesComponent(const std::string& name) {
    return componentNumber(name).has_value();
}

std::string nameProblem(const std::string& name) {
    if (formulaFunctions().contains(name)) {
        return fmt::format("{} is the name of a function", inQuotes(name));
    }
    try {
        if (const auto tokens = tokenise(name);
            tokens.size() == 2 && tokens[0].kind == Token::Kind::Name && tokens[0].text == name) {
            return "";
        }
    } catch (const FormulaError&) {
        // Not a name either, which is reported below.
    }
    return fmt::format("{} is not a name: use letters, digits and _, beginning with a letter", inQuotes(name));
}

}  // namespace vilab
