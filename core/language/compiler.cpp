#include "language/compiler.h"

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "language/names.h"
#include "language/parser.h"
#include "support/text.h"

namespace vilab {
namespace {

/// It works strictly from left to right. That decides which fault is reported, and also the order of the graph's
/// nodes, in which the shares of a derivative are added up and rounded.
class Compiler {
public:
    Compiler(const SyntaxTree& tree, const Scope& scope, Expressions& expressions)
        : tree_(tree), scope_(scope), graph_(expressions) {}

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
                // A fault in the first side stands before the sign, which is out of place here.
                value(node.operands[0]);
                throw unexpectedToken(*node.operands[1].joint);
            case Kind::Missing: refuseFault(); break;
            case Kind::Symbol:
            case Kind::Transposed: break;
        }
        throw unexpectedToken(node.tokens.back());
    }

    static Op operationBefore(const Syntax& operand, Kind chain) {
        if (chain == Kind::Sum) {
            return operand.isJoinedBy(Token::Kind::Minus) ? Op::Subtract : Op::Add;
        }
        if (chain == Kind::Product) {
            return operand.isJoinedBy(Token::Kind::Divide) ? Op::Divide : Op::Multiply;
        }
        return Op::Power;
    }

    NodeId chain(const Syntax& node) {
        NodeId result = value(node.operands[0]);
        for (std::size_t i = 1; i < node.operands.size(); ++i) {
            result = graph_.apply(operationBefore(node.operands[i], node.kind), result, value(node.operands[i]));
        }
        return result;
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
        if (const auto variable = scope_.variables.find(name); variable != scope_.variables.end()) {
            return graph_.leaf(Op::Variable, static_cast<int>(variable->second));
        }
        if (const auto parameter = scope_.parameters.find(name); parameter != scope_.parameters.end()) {
            return graph_.constant(parameter->second);
        }
        if (formulaFunctions().contains(name)) {
            fail(fmt::format("{0} needs its argument in brackets, as in {0}(x)", name), token);
        }
        if (const auto number = componentNumber(name)) {
            return component(graph_.constant(*number), token, false);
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
        throw UnknownNameError(fmt::format("unknown name {}{}", inQuotes(name), hint(name)), token.span, name);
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

    NodeId call(const Syntax& node) {
        const Token& name = node.firstToken();
        if (!scope_.variables.contains(name.text) && !scope_.parameters.contains(name.text)) {
            if (const auto function = formulaFunctions().find(name.text); function != formulaFunctions().end()) {
                return function->second == Op::Sum ? sumOfX(node) : applied(function->second, node);
            }
            if (takesComponentIndex(name.text)) {
                return component(bracketed(node), name, scope_.indexed);
            }
        }
        // Any other name is unknown, or stands for a number, as in a(b + 1).
        named(name);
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

    NodeId applied(Op function, const Syntax& call) {
        const std::vector<Syntax>& arguments = call.operands;
        NodeId result = value(arguments[0]);
        if (isUnary(function) != (arguments.size() == 1)) {
            const Token& name = call.firstToken();
            fail(fmt::format("{} takes {}", name.text, isUnary(function) ? "one argument" : "two or more arguments"),
                 name);
        }
        for (std::size_t i = 1; i < arguments.size(); ++i) {
            result = graph_.apply(function, result, value(arguments[i]));
        }
        requireClosed(call);
        return isUnary(function) ? graph_.apply(function, result) : result;
    }

    const SyntaxTree& tree_;
    const Scope& scope_;
    Expressions& graph_;
};

}  // namespace

NodeId compileFormula(const SyntaxTree& tree, const Scope& scope, Expressions& expressions) {
    return Compiler(tree, scope, expressions).formula();
}

std::vector<Relation> compileConstraint(const SyntaxTree& tree, const Scope& scope, Expressions& expressions) {
    return Compiler(tree, scope, expressions).constraint();
}

}  // namespace vilab
