#include "language/compiler.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>
#include <utility>

#include "language/functions.h"
#include "language/names.h"
#include "language/parser.h"
#include "language/program.h"
#include "support/limits.h"
#include "support/text.h"
#include "support/tolerances.h"

namespace vilab {
namespace {

/// It works strictly from left to right. That decides which fault is reported, and also the order of the graph's
/// nodes, in which the shares of a derivative are added up and rounded.
class Compiler {
public:
    Compiler(const SyntaxTree& tree, const Scope& scope, Expressions& expressions, std::vector<Remark>* remarks)
        : tree_(tree), scope_(scope), graph_(expressions), remarks_(remarks) {}

    NodeId formula() {
        const NodeId root = value(tree_.root);
        refuseFault();
        return root;
    }

    std::vector<Relation> constraint() {
        if (tree_.root.kind != Kind::Relation) {
            formula();
            fail("a constraint needs one of <=, >= and =", tree_.tokens.back());
        }
        const std::vector<Syntax>& sides = tree_.root.operands;
        std::vector<Relation> relations;
        NodeId left = value(sides[0]);
        for (std::size_t i = 1; i < sides.size(); ++i) {
            const NodeId right = value(sides[i]);
            const NodeId difference = sides[i].isJoinedBy(Token::Kind::AtLeast)
                                          ? graph_.apply(Op::Subtract, right, left)
                                          : graph_.apply(Op::Subtract, left, right);
            relations.push_back({difference, sides[i].isJoinedBy(Token::Kind::Equal)});
            left = right;
        }
        refuseFault();
        return relations;
    }

private:
    using Kind = Syntax::Kind;

    [[noreturn]] static void fail(const std::string& cause, const Token& token) {
        throw FormulaError(cause, token.span);
    }

    void refuseFault() const {
        if (tree_.fault) {
            throw FormulaError(*tree_.fault);
        }
    }

    void requireClosed(const Syntax& node) const {
        if (node.unclosed) {
            refuseFault();
        }
    }

    /// As in F(1) = x(1) - 1, pasted whole.
    static void refuseEquation(const Syntax& relation) {
        if (relation.operands[1].isJoinedBy(Token::Kind::Equal)) {
            fail("unexpected '='; write F_1 = a as a alone, and an equation a = b as a - (b)",
                 *relation.operands[1].joint);
        }
    }

    NodeId value(const Syntax& node) {
        switch (node.kind) {
            case Kind::Number: return graph_.constant(node.firstToken().value);
            case Kind::Name: return named(node.firstToken());
            case Kind::Call: return call(node);
            case Kind::Bracket: return bracketed(node);
            case Kind::Signed: {
                const NodeId operand = value(node.operands[0]);
                return node.firstToken().kind == Token::Kind::Minus ? graph_.apply(Op::Negate, operand) : operand;
            }
            case Kind::Power:
            case Kind::Product:
            case Kind::Sum: return chain(node);
            case Kind::Relation:
                refuseEquation(node);
                // A fault in the first side stands before the sign, which is out of place here.
                value(node.operands[0]);
                throw unexpectedToken(*node.operands[1].joint);
            case Kind::Missing: refuseFault(); break;
            default: break;
        }
        throw unexpectedToken(node.tokens.back());
    }

    NodeId chain(const Syntax& node) {
        if (node.kind == Kind::Power && isEulersNumber(node.operands[0])) {
            return graph_.apply(Op::Exp, value(node.operands[1]));
        }
        NodeId result = value(node.operands[0]);
        for (std::size_t i = 1; i < node.operands.size(); ++i) {
            const Op op = operationBefore(node.operands[i], node.kind);
            const NodeId left = result;
            const NodeId right = value(node.operands[i]);
            result = graph_.apply(op, left, right);
            if (op == Op::Divide) {
                remarkOnDivisor(right, node.operands[i]);
            } else if (op == Op::Power) {
                remarkOnPower(left, right, result, node);
            }
        }
        return result;
    }

    [[nodiscard]] bool isEulersNumber(const Syntax& node) const {
        return node.kind == Kind::Name && node.firstToken().text == "e" &&
               scope_.declaredName(node.firstToken()).empty();
    }

    [[nodiscard]] bool takesRemarks() const {
        constexpr std::size_t mostRemarks = 5;
        return remarks_ != nullptr && remarks_->size() < mostRemarks;
    }

    /// " at s = 1, t = 2", of the parameters that a part of the formula names.
    [[nodiscard]] std::string atValuesIn(const Syntax& part) const {
        constexpr std::size_t mostNamed = 4;
        std::set<std::string> values;
        for (const Token& token : part.tokens) {
            const auto found =
                scope_.parameters.find(token.kind == Token::Kind::Name ? scope_.declaredName(token) : "");
            if (found != scope_.parameters.end() && values.size() < mostNamed) {
                values.insert(fmt::format("{} = {}", found->first, exactText(found->second)));
            }
        }
        return values.empty() ? "" : " at " + join({values.begin(), values.end()}, ", ");
    }

    /// A product or a power may be tiny in its own right.
    static bool hasProduct(const Syntax& part) {
        return std::ranges::any_of(part.tokens, [](const Token& token) {
            return token.kind == Token::Kind::Times || token.kind == Token::Kind::Power;
        });
    }

    void remarkOnDivisor(NodeId divisor, const Syntax& part) {
        if (!takesRemarks() || graph_[divisor].dependsOnX) {
            return;
        }
        std::string where;
        if (!graph_.isConstant(divisor)) {
            // Each look at a divisor in i takes n steps.
            constexpr int mostLooks = 20;
            if (++looksAtDivisors_ > mostLooks) {
                return;
            }
            Vector values(scope_.count.value_or(scope_.n));
            Program(graph_, {divisor}, values.size()).run(Vector(), values.data(), graph_.interrupt());
            const auto zero = std::find(values.begin(), values.end(), 0.0);
            if (zero == values.end()) {
                return;
            }
            where = fmt::format(" for i = {}", zero - values.begin() + 1);
        } else if (!graph_.equals(divisor, 0)) {
            // As 1 − 0.7 − 0.3 is.
            const bool subtracts = std::ranges::count(part.tokens, Token::Kind::Minus, &Token::kind) > 0;
            if (const double value = graph_[divisor].value;
                subtracts && std::abs(value) < roundingNoise && !hasProduct(part)) {
                remarks_->push_back(
                    {part.span(),
                     fmt::format("is {:.2g}{}, which may be 0 but for rounding, so that the formula divides by zero",
                                 value, atValuesIn(part))});
            }
            return;
        }
        remarks_->push_back(
            {part.span(), fmt::format("is 0{}{}, so the formula divides by zero", where, atValuesIn(part))});
    }

    /// `node` has the base as its first operand.
    void remarkOnPower(NodeId base, NodeId exponent, NodeId result, const Syntax& node) {
        if (graph_.isConstant(exponent) && graph_[exponent].value < 0 &&
            (graph_.equals(base, 0) || !graph_.isConstant(base))) {
            remarkOnDivisor(base, node.operands[0]);
        } else {
            remarkOnConstant(base, exponent, result, node);
        }
    }

    /// Where finite constants give one that is not, as in log(0) and sqrt(-1).
    void remarkOnConstant(NodeId a, NodeId b, NodeId result, const Syntax& part) {
        const auto isFinite = [&](NodeId id) { return graph_.isConstant(id) && std::isfinite(graph_[id].value); };
        if (takesRemarks() && isFinite(a) && isFinite(b) && !isFinite(result)) {
            const char* what = std::isnan(graph_[result].value) ? "is undefined" : "is infinite";
            remarks_->push_back({part.span(), what + atValuesIn(part)});
        }
    }

    /// The one formula between the brackets of a Bracket or a Call.
    NodeId bracketed(const Syntax& node) {
        const NodeId inner = value(node.operands[0]);
        if (node.operands.size() > 1) {
            throw expectedClosingBracket(node.openingBracket(), *node.operands[1].joint);
        }
        requireClosed(node);
        return inner;
    }

    NodeId named(const Token& token) {
        const std::string& name = token.text;
        if (const std::string declared = scope_.declaredName(token); !declared.empty()) {
            const auto variable = scope_.variables.find(declared);
            return variable != scope_.variables.end() ? graph_.leaf(Op::Variable, static_cast<int>(variable->second))
                                                      : graph_.constant(scope_.parameters.at(declared));
        }
        if (isReservedFunction(name) || (token.isBuiltIn && findFunction(name) != nullptr)) {
            fail(fmt::format("{0} needs its argument in brackets, as in {0}(x)", name), token);
        }
        if (token.isBuiltIn) {
            if (name != "pi" && name != "e") {
                fail(fmt::format("formulas have no constant {}", inQuotes(name)), token);
            }
            return graph_.constant(name == "e" ? std::numbers::e : std::numbers::pi);
        }
        if (const auto number = componentNumber(name)) {
            return component(graph_.constant(*number), token, false);
        }
        if (scope_.indexed && (name == "i" || name == "x_i")) {
            const NodeId counter = graph_.leaf(Op::Counter);
            return name == "i" ? counter : graph_.leaf(Op::Indexed, counter);
        }
        if ((name == "x" && scope_.n == 1) || (name == "x_n" && !scope_.parameters.contains("n"))) {
            return graph_.leaf(Op::Variable, static_cast<int>(scope_.n) - 1);
        }
        // MATLAB's x(end) is the last component.
        if (name == "n" || (name == "end" && isInIndex_)) {
            return graph_.constant(static_cast<double>(scope_.n));
        }
        if (name == "pi" || name == "π") {
            return graph_.constant(std::numbers::pi);
        }
        throw UnknownNameError(fmt::format("unknown name {}{}", inQuotes(name), hint(token)), token.span, name);
    }

    [[nodiscard]] std::string hint(const Token& token) const {
        const std::string& name = token.text;
        if (token.isFactor && (name == "Gamma" || name == "Phi")) {
            return name == "Phi" ? "; the normal distribution function is normcdf"
                                 : "; formulas have no gamma function";
        }
        if (name == "x") {
            return scope_.indexed ? "; write x[i] for a component" : "; write x1 or x[1] for a component";
        }
        if (name == "i" || name == "e") {
            return name == "e" ? "; write exp(…)"
                               : "; i belongs in one indexed formula, given as a string and not a list";
        }
        if (findFunction(name) != nullptr) {
            return fmt::format("; the function needs brackets, as in {}(…)", name);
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
        return known.size() > 1 || lowerCase(name) == "pi" ? suggestion(name, known) : "";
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
            fail(fmt::format("there is no x{}: the variables are x1 to x{}{}", number, scope_.n,
                             number == 0 ? ", so where Python has x[0], x[1], … write x[1], x[2], …" : ""),
                 token);
        }
        return graph_.constant(0);
    }

    NodeId indexedComponent(const Syntax& node) {
        const bool wasInIndex = std::exchange(isInIndex_, true);
        const NodeId index = bracketed(node);
        isInIndex_ = wasInIndex;
        const NodeId result = component(index, node.firstToken(), scope_.indexed);
        if (graph_.isConstant(result) && takesRemarks()) {
            remarks_->push_back({node.span(), fmt::format("is always 0: there is no x[{}], since the components are "
                                                          "counted from 1 to {}",
                                                          graph_[index].value + 0.0, scope_.n)});
        }
        return result;
    }

    NodeId call(const Syntax& node) {
        const Token& name = node.firstToken();
        const FormulaFunction* function = findFunction(name.text);
        if (scope_.declaredName(name).empty()) {
            if (function != nullptr) {
                if (function->takes == FormulaFunction::Takes::OneOrMore) {
                    return norm(node);
                }
                return function->op == Op::Sum ? sumOfX(node) : applied(*function, node);
            }
            if (takesComponentIndex(name.text)) {
                return indexedComponent(node);
            }
        } else if (function != nullptr) {
            fail(fmt::format("{0} is declared in this problem, which hides the function: write {0}*(…) for a product, "
                             "or np.{0}(…) for the function",
                             name.text),
                 name);
        }
        // Any other name is unknown, or stands for a number, as in a(b + 1).
        try {
            if (name.isBuiltIn && name.text != "pi" && name.text != "e") {
                fail(whyNoFunction(name.text), name);
            }
            named(name);
        } catch (const UnknownNameError&) {
            if (node.openingBracket().text != "(" && findFunction(lowerCase(name.text)) == nullptr) {
                throw;
            }
            throw UnknownNameError(whyNoFunction(name.text), name.span, name.text);
        }
        throw missingOperator(name, node.openingBracket());
    }

    NodeId sumOfX(const Syntax& call) {
        const Syntax& argument = call.operands[0];
        if (call.operands.size() > 1 || argument.kind != Kind::Name || argument.firstToken().text != "x" ||
            call.tokens.back().kind != Token::Kind::Close) {
            fail("sum takes x alone: write sum(x)", call.firstToken());
        }
        requireClosed(call);
        return graph_.leaf(Op::Sum);
    }

    [[nodiscard]] bool isWholeX(const Syntax& node) const {
        return node.kind == Kind::Name && node.firstToken().text == "x" &&
               scope_.declaredName(node.firstToken()).empty();
    }

    NodeId norm(const Syntax& call) {
        std::vector<NodeId> parts;
        if (!isWholeX(call.operands[0])) {
            for (const Syntax& argument : call.operands) {
                parts.push_back(value(argument));
            }
        } else if (call.operands.size() > 1) {
            // Elsewhere norm(x, 1) is the sum of the absolute values.
            fail("norm(x) takes x alone, and is the Euclidean norm; or list the numbers, as in norm(x1, x2)",
                 call.firstToken());
        } else {
            // With the nodes of the derivatives.
            constexpr double bytesPerComponent = 2000;
            requireMemory(bytesPerComponent * static_cast<double>(scope_.n), "norm(x)");
            for (int i = 0; i < scope_.n; ++i) {
                parts.push_back(graph_.leaf(Op::Variable, i));
            }
        }
        requireClosed(call);
        NodeId result = graph_.apply(Op::Hypot, parts[0], parts.size() > 1 ? parts[1] : graph_.constant(0));
        for (std::size_t i = 2; i < parts.size(); ++i) {
            result = graph_.apply(Op::Hypot, result, parts[i]);
        }
        return result;
    }

    NodeId applied(const FormulaFunction& function, const Syntax& call) {
        const std::vector<Syntax>& arguments = call.operands;
        NodeId a = value(arguments[0]);
        requireArguments(function, call);
        for (std::size_t i = 1; i + 1 < arguments.size(); ++i) {
            a = function.apply(graph_, a, value(arguments[i]));
        }
        const NodeId b = arguments.size() > 1 ? value(arguments.back()) : a;
        requireClosed(call);
        const NodeId result = function.apply(graph_, a, b);
        if (function.op == Op::Power) {
            remarkOnPower(a, b, result, call);
        } else if (function.op == Op::Root || call.firstToken().text == "mod") {
            remarkOnDivisor(b, arguments[1]);
        } else {
            remarkOnConstant(a, b, result, call);
        }
        return result;
    }

    const SyntaxTree& tree_;
    const Scope& scope_;
    Expressions& graph_;
    std::vector<Remark>* remarks_;
    bool isInIndex_ = false;
    int looksAtDivisors_ = 0;
};

}  // namespace

Op operationBefore(const Syntax& operand, Syntax::Kind chain) {
    if (chain == Syntax::Kind::Sum) {
        return operand.isJoinedBy(Token::Kind::Minus) ? Op::Subtract : Op::Add;
    }
    if (chain == Syntax::Kind::Product) {
        return operand.isJoinedBy(Token::Kind::Divide) ? Op::Divide : Op::Multiply;
    }
    return Op::Power;
}

void requireArguments(const FormulaFunction& function, const Syntax& call) {
    using enum FormulaFunction::Takes;
    const Token& name = call.firstToken();
    const std::size_t count = call.operands.size();
    if (function.takes == One && count > 1) {
        throw FormulaError(fmt::format("{} takes one argument{}", name.text,
                                       function.op == Op::Log ? "; for the base b write log(a)/log(b)" : ""),
                           name.span);
    }
    if ((function.takes != One && count == 1) || (function.takes == Two && count > 2)) {
        throw FormulaError(fmt::format("{} takes two {}arguments", name.text, function.takes == Two ? "" : "or more "),
                           name.span);
    }
}

std::string Scope::declaredName(const Token& name) const {
    const auto declares = [this](const std::string& text) {
        return variables.contains(text) || parameters.contains(text);
    };
    // Nearly every name has one spelling, and a long formula has very many names.
    if (!name.isLatex && !name.isBuiltIn) {
        return declares(name.text) ? name.text : "";
    }
    for (const std::string& spelling : spellingsOf(name)) {
        if (declares(spelling)) {
            return spelling;
        }
    }
    return "";
}

SyntaxTree Scope::parse(std::string_view text) const {
    return parseSyntax(text, Purpose::ForComputing, [this](const Token& name) { return !declaredName(name).empty(); });
}

NodeId compileFormula(const SyntaxTree& tree, const Scope& scope, Expressions& expressions,
                      std::vector<Remark>* remarks) {
    return Compiler(tree, scope, expressions, remarks).formula();
}

std::vector<Relation> compileConstraint(const SyntaxTree& tree, const Scope& scope, Expressions& expressions,
                                        std::vector<Remark>* remarks) {
    return Compiler(tree, scope, expressions, remarks).constraint();
}

}  // namespace vilab
