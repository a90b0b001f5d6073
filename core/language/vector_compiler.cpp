#include "language/vector_compiler.h"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <utility>

#include "language/compiler.h"
#include "language/names.h"
#include "language/parser.h"
#include "support/text.h"

namespace vilab {
namespace {

const char* kindOfValue(Slot slot) {
    return slot.isVector ? "a vector" : "a number";
}

/// tau and τ are one name, since they look alike when they are set.
std::string keyOf(const Token& name) {
    return std::string(withGreekLetter(name.text));
}

/// A name is named, and anything longer is "this".
std::string subjectOf(const Syntax& node) {
    return node.tokens.size() == 1 ? inQuotes(node.firstToken().text) : "this";
}

void requireCount(const Syntax& call, std::size_t count, std::string_view example) {
    if (call.operands.size() != count && !call.unclosed) {
        throw FormulaError(fmt::format("{} takes {}, as in {}", call.firstToken().text,
                                       counted(static_cast<std::int64_t>(count), "argument"), example),
                           call.firstToken().span);
    }
}

/// Refuses what has no meaning, or more than one, where the operand at `position` joins a chain.
void refuseMixture(const Syntax& node, std::size_t position, Slot left, Slot right, const Token& assigned) {
    const Syntax& operand = node.operands[position];
    if (node.kind == Syntax::Kind::Sum && left.isVector != right.isVector) {
        const bool isFirst = right.isVector && position == 1;
        const Span before{node.span().begin, node.operands[position - 1].span().end};
        const Span number = left.isVector ? operand.span() : before;
        const auto isAssignedName = [&](const Token& token) {
            return token.text == assigned.text && token.span.begin >= number.begin && token.span.end <= number.end;
        };
        if (assigned.text != "x" && std::ranges::any_of(node.tokens, isAssignedName)) {
            throw FormulaError(fmt::format("this is a number, and cannot be added to a vector; to make '{0}' a vector "
                                           "of zeros at first, write start {0} = 0*x",
                                           assigned.text),
                               number);
        }
        const std::string subject =
            left.isVector ? subjectOf(operand) : (isFirst ? subjectOf(node.operands[0]) : "this");
        throw FormulaError(fmt::format("{} is a number, and cannot be added to a vector; multiply it by a vector, such "
                                       "as F(x) or ones",
                                       subject),
                           number);
    }
    const bool byComponents = operand.joint != nullptr && operand.joint->text.starts_with('.');
    if (node.kind == Syntax::Kind::Product && left.isVector && right.isVector && !byComponents) {
        throw FormulaError(operand.isJoinedBy(Token::Kind::Divide)
                               ? "both sides are vectors: divide by norm(v), or write ./ to divide each component"
                               : "both sides are vectors: write dot(u, v), or .* to multiply their components",
                           operand.joint != nullptr ? operand.joint->span : operand.span());
    }
}

}  // namespace

VectorCompiler::VectorCompiler(Iteration& iteration, std::set<std::string> assigned)
    : iteration_(iteration), assigned_(std::move(assigned)), names_{{"x", Iteration::x}, {"k", Iteration::k}} {}

void VectorCompiler::requireFree(const Token& name) {
    if (name.text == "k") {
        throw FormulaError("k counts the steps, and cannot be set; choose another name", name.span);
    }
    if (isReservedFunction(name.text) || std::ranges::count(splitWords("F P dot norm if"), name.text) > 0) {
        throw FormulaError(fmt::format("{} is the name of a function; choose another", inQuotes(name.text)), name.span);
    }
}

Slot VectorCompiler::declareNumber(const Token& name, double value) {
    requireFree(name);
    if (names_.contains(keyOf(name))) {
        throw FormulaError(name.text == "x" ? "x is the iterate; choose another name"
                                            : fmt::format("{} is declared twice", inQuotes(name.text)),
                           name.span);
    }
    spellings_.push_back(name.text);
    return names_[keyOf(name)] = constant(value);
}

void VectorCompiler::compileAssignment(const SyntaxTree& tree, bool starts, Iteration::Line& line) {
    tree_ = &tree;
    isStartLine_ = starts;
    const std::vector<Syntax>& sides = tree.root.operands;
    const Token& name = sides[0].firstToken();
    requireFree(name);
    const Slot result = value(sides[1]);
    if (sides.size() > 2) {
        throw unexpectedToken(*sides[2].joint);
    }
    if (tree.fault) {
        throw FormulaError(*tree.fault);
    }
    if (!names_.contains(keyOf(name))) {
        spellings_.push_back(name.text);
        names_[keyOf(name)] = newSlot(result.isVector);
    }
    line.target = names_.at(keyOf(name));
    if (line.target.isVector != result.isVector) {
        const char* advice = result.isVector ? "; a vector of zeros begins as 0*x" : "";
        throw FormulaError(fmt::format("{} is {}, but this is {}{}", inQuotes(name.text), kindOfValue(line.target),
                                       kindOfValue(result), advice),
                           sides[1].span());
    }
    // The last operation can write to the name itself, unless it is that of one branch only.
    const bool branches = std::ranges::count(operations_, Code::Skip, &Operation::code) > 0;
    if (!operations_.empty() && operations_.back().target == result && !branches) {
        operations_.back().target = line.target;
    } else {
        operations_.push_back({Code::Copy, line.target, result});
    }
    release(result);
    line.operations = std::exchange(operations_, {});
}

Slot VectorCompiler::newSlot(bool isVector) {
    return isVector ? Slot{iteration_.vectors++, true} : constant(notANumber);
}

Slot VectorCompiler::constant(double value) {
    iteration_.numbers.push_back(value);
    return {static_cast<int>(iteration_.numbers.size()) - 1, false};
}

void VectorCompiler::release(Slot slot) {
    if (slot.isVector && busy_.erase(slot.index) > 0) {
        idle_.push_back(slot.index);
    }
}

Slot VectorCompiler::emit(Code code, bool givesVector, Slot a, Slot b, Op op) {
    release(a);
    release(b);
    Slot target{0, true};
    if (givesVector && !idle_.empty()) {
        target.index = idle_.back();
        idle_.pop_back();
    } else {
        target = newSlot(givesVector);
    }
    if (givesVector) {
        busy_.insert(target.index);
    }
    operations_.push_back({code, target, a, b, op});
    return target;
}

Slot VectorCompiler::arithmetic(Op op, Slot a, Slot b) {
    return emit(Code::Arithmetic, a.isVector || b.isVector, a, b, op);
}

void VectorCompiler::requireClosed(const Syntax& node) const {
    if (node.unclosed && tree_->fault) {
        throw FormulaError(*tree_->fault);
    }
}

Slot VectorCompiler::value(const Syntax& node) {
    using enum Syntax::Kind;
    const Token& first = node.firstToken();
    switch (node.kind) {
        case Number: return constant(first.value);
        case Name: return named(first);
        case Call: return call(node);
        case Bracket: return bracketed(node);
        case Power:
        case Product:
        case Sum: return chain(node);
        case Signed:
            if (first.kind != Token::Kind::Not) {
                const Slot operand = value(node.operands[0]);
                return first.kind == Token::Kind::Minus ? arithmetic(Op::Negate, operand, operand) : operand;
            }
            [[fallthrough]];
        case Relation:
        case Logic: throw FormulaError("a condition is no value: write if(CONDITION, a, b)", node.span());
        case Transposed: throw FormulaError("write dot(u, v) for an inner product", node.tokens.back().span);
        case Symbol:
            if (first.text == "∞") {
                return constant(infinity);
            }
            break;
        case Missing: throw tree_->fault.value_or(unexpectedToken(first));
        default: break;
    }
    throw unexpectedToken(first);
}

Slot VectorCompiler::vector(const Syntax& node, const std::string& user) {
    const Slot slot = value(node);
    if (!slot.isVector) {
        throw FormulaError(fmt::format("{} takes a vector, but {} is a number", user, subjectOf(node)), node.span());
    }
    return slot;
}

Slot VectorCompiler::named(const Token& token) {
    const std::string& name = token.text;
    if (const auto known = names_.find(keyOf(token)); known != names_.end() && !token.isBuiltIn) {
        return known->second;
    }
    if (assigned_.contains(keyOf(token)) && !token.isBuiltIn) {
        const std::string advice = isStartLine_
                                       ? "start lines run before all others, in their order"
                                       : fmt::format("set it further up, or give it a first one by start {} = …", name);
        throw FormulaError(fmt::format("{} has no value yet: {}", inQuotes(name), advice), token.span);
    }
    if (name == "n") {
        return Iteration::n;
    }
    if (name == "ones") {
        // x⁰ is 1 in every component.
        return arithmetic(Op::Power, Iteration::x, constant(0));
    }
    if (name == "pi" || name == "π" || name == "inf") {
        return constant(name == "inf" ? infinity : std::numbers::pi);
    }
    if (name == "F" || name == "P" || isReservedFunction(name)) {
        throw FormulaError(fmt::format("{0} needs its argument in brackets, as in {0}(x)", name), token.span);
    }
    if (name == "x0" || name == "x_0") {
        throw FormulaError(fmt::format("unknown name '{0}'; to keep the start, add the line start {0} = x", name),
                           token.span);
    }
    if (name.size() > 1 && name[0] == 'x' && isAllDigits(name.substr(1))) {
        throw FormulaError(
            fmt::format("unknown name {}; a method works on whole vectors, and on no single component", inQuotes(name)),
            token.span);
    }
    throw UnknownNameError(fmt::format("unknown name {}{}", inQuotes(name), suggestion(name, spellings_)), token.span,
                           name);
}

Slot VectorCompiler::chain(const Syntax& node) {
    const Syntax& first = node.operands[0];
    if (node.kind == Syntax::Kind::Power && first.kind == Syntax::Kind::Name && first.firstToken().text == "e" &&
        !assigned_.contains("e")) {
        const Slot exponent = value(node.operands[1]);
        return arithmetic(Op::Exp, exponent, exponent);
    }
    Slot left = value(first);
    for (std::size_t i = 1; i < node.operands.size(); ++i) {
        const Slot right = value(node.operands[i]);
        refuseMixture(node, i, left, right, tree_->root.firstToken());
        left = arithmetic(operationBefore(node.operands[i], node.kind), left, right);
    }
    return left;
}

Slot VectorCompiler::bracketed(const Syntax& node) {
    const std::string& shape = node.firstToken().text;
    if (shape == "⟨") {
        return innerProduct(node);
    }
    const Slot inner = shape == "‖" ? vector(node.operands[0], "a norm") : value(node.operands[0]);
    requireClosed(node);
    return shape == "‖" ? emit(Code::Norm, false, inner, inner) : inner;
}

Slot VectorCompiler::innerProduct(const Syntax& node) {
    const Slot u = vector(node.operands[0], "an inner product");
    requireClosed(node);
    if (node.operands.size() != 2) {
        throw FormulaError("an inner product takes two vectors, as in dot(u, v)", node.firstToken().span);
    }
    return emit(Code::Dot, false, u, vector(node.operands[1], "an inner product"));
}

Slot VectorCompiler::call(const Syntax& node) {
    const Token& token = node.firstToken();
    const std::string& name = token.text;
    const bool folds = name == "sum" || ((name == "min" || name == "max") && node.operands.size() == 1);
    if (name == "F" || name == "P" || name == "norm" || folds) {
        requireCount(node, 1, name + "(x)");
        const Slot v = vector(node.operands[0], name);
        requireClosed(node);
        if (folds) {
            return emit(Code::Fold, false, v, v, name == "sum" ? Op::Add : findFunction(name)->op);
        }
        return name == "norm" ? emit(Code::Norm, false, v, v)
                              : emit(name == "F" ? Code::Field : Code::Project, true, v, v);
    }
    if (name == "dot") {
        return innerProduct(node);
    }
    if (name == "if") {
        return choice(node);
    }
    if (const auto known = names_.find(keyOf(token)); known != names_.end() && !token.isBuiltIn) {
        if (known->second.isVector) {
            throw FormulaError("a method works on whole vectors, and on no single component; a product needs a *",
                               node.span());
        }
        throw missingOperator(token, node.openingBracket());
    }
    if (const FormulaFunction* function = findFunction(name)) {
        return applied(*function, node);
    }
    throw FormulaError(name == "f" || name == "p"
                           ? fmt::format("there is no function {}; F and P are capitals", inQuotes(name))
                           : fmt::format("there is no function {}; a method has F, P, dot, norm, if and those of "
                                         "formulas, and a product needs a *",
                                         inQuotes(name)),
                       token.span);
}

Slot VectorCompiler::applied(const FormulaFunction& function, const Syntax& call) {
    Slot result = value(call.operands[0]);
    if (!call.unclosed) {
        requireArguments(function, call);
    }
    if (call.operands.size() == 1) {
        result = composed(function, result, result);
    }
    for (std::size_t i = 1; i < call.operands.size(); ++i) {
        result = composed(function, result, value(call.operands[i]));
    }
    requireClosed(call);
    return result;
}

Slot VectorCompiler::composed(const FormulaFunction& function, Slot a, Slot b) {
    if (function.compose == nullptr) {
        return arithmetic(function.op, a, b);
    }
    Expressions graph;
    const NodeId first = graph.leaf(Op::Variable, 0);
    const NodeId second = graph.leaf(Op::Variable, 1);
    const NodeId root = function.apply(graph, first, second);
    // A node may be read twice, so none gives up its place before the end.
    const std::set<int> busyBefore = std::exchange(busy_, {});
    std::map<NodeId, Slot> slots{{first, a}, {second, b}};
    for (const NodeId id : graph.reachable({root})) {
        if (const Node& part = graph[id]; part.op != Op::Variable) {
            slots[id] =
                part.op == Op::Constant ? constant(part.value) : arithmetic(part.op, slots[part.a], slots[part.b]);
            busy_.clear();
        }
    }
    busy_ = busyBefore;
    for (const auto& [id, slot] : slots) {
        if (slot.isVector && id != first && id != second) {
            busy_.insert(slot.index);
        }
        if (id != root) {
            release(slot);
        }
    }
    return slots[root];
}

/// Only the branch that is taken is computed, and so only its evaluations of F count.
Slot VectorCompiler::choice(const Syntax& call) {
    const Slot holds = condition(call.operands[0]);
    requireClosed(call);
    requireCount(call, 3, "if(a < b, a, b)");
    const auto beginSkip = [&](Code code) {
        operations_.push_back({.code = code, .a = holds});
        return operations_.size();
    };
    const auto endSkip = [&](std::size_t from) {
        operations_[from - 1].skipped = static_cast<int>(operations_.size() - from);
    };
    const std::size_t firstBranch = beginSkip(Code::SkipUnless);
    const Slot yes = value(call.operands[1]);
    const Slot result = emit(Code::Copy, yes.isVector, yes, yes);
    const std::size_t secondBranch = beginSkip(Code::Skip);
    endSkip(firstBranch);
    const Slot no = value(call.operands[2]);
    if (no.isVector != yes.isVector) {
        throw FormulaError(fmt::format("this is {}, but the other branch is {}", kindOfValue(no), kindOfValue(yes)),
                           call.operands[2].span());
    }
    operations_.push_back({Code::Copy, result, no});
    release(no);
    endSkip(secondBranch);
    return result;
}

/// 1 where it holds, and else 0.
Slot VectorCompiler::condition(const Syntax& node) {
    const std::vector<Syntax>& parts = node.operands;
    if (node.kind == Syntax::Kind::Bracket && !enclosesMeaning(node.firstToken())) {
        const Slot inner = condition(parts[0]);
        requireClosed(node);
        return inner;
    }
    if (node.kind == Syntax::Kind::Signed && node.firstToken().kind == Token::Kind::Not) {
        return arithmetic(Op::Subtract, constant(1), condition(parts[0]));
    }
    if (node.kind == Syntax::Kind::Logic) {
        Slot holds = condition(parts[0]);
        for (std::size_t i = 1; i < parts.size(); ++i) {
            holds = arithmetic(parts[i].isJoinedBy(Token::Kind::And) ? Op::Min : Op::Max, holds, condition(parts[i]));
        }
        return holds;
    }
    if (node.kind != Syntax::Kind::Relation) {
        value(node);
        throw FormulaError("a condition compares numbers, as in norm(g) > 1", node.span());
    }
    const auto side = [&](const Syntax& part) {
        const Slot slot = value(part);
        if (slot.isVector) {
            throw FormulaError(
                fmt::format("{} is a vector, and only numbers are compared; take its norm", subjectOf(part)),
                part.span());
        }
        return slot;
    };
    Slot holds = constant(1);
    Slot left = side(parts[0]);
    for (std::size_t i = 1; i < parts.size(); ++i) {
        const Slot right = side(parts[i]);
        holds = arithmetic(Op::Min, holds, comparison(parts[i].joint->kind, std::exchange(left, right), right));
    }
    return holds;
}

Slot VectorCompiler::comparison(Token::Kind sign, Slot left, Slot right) {
    switch (sign) {
        case Token::Kind::Less: return emit(Code::Less, false, left, right);
        case Token::Kind::Greater: return emit(Code::Less, false, right, left);
        case Token::Kind::AtMost: return emit(Code::AtMost, false, left, right);
        case Token::Kind::AtLeast: return emit(Code::AtMost, false, right, left);
        case Token::Kind::Equal: return emit(Code::Equal, false, left, right);
        default: return arithmetic(Op::Subtract, constant(1), emit(Code::Equal, false, left, right));
    }
}

}  // namespace vilab
