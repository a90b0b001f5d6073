// The Resolver's formulas and conditions.
#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <utility>

#include "modelling/resolver.h"
#include "support/text.h"

namespace vilab {
namespace {

ModelTerm termOf(ModelTerm::Kind kind, Span span, ModelTerm operand) {
    ModelTerm term{kind, span};
    term.operands.push_back(std::move(operand));
    return term;
}

ModelTerm functionOf(std::string_view name, Span span, ModelTerm operand) {
    ModelTerm term = termOf(ModelTerm::Kind::Function, span, std::move(operand));
    term.function = findFunction(name);
    return term;
}

/// "q[i]" or "ship[i, j]".
std::string withIndices(const ModelSymbol& symbol) {
    return symbol.name + (symbol.arity == 1 ? "[i]" : (symbol.arity == 2 ? "[i, j]" : "[i, j, …]"));
}

}  // namespace

ModelTerm Resolver::formula(const Syntax& node) {
    switch (node.kind) {
        case Syntax::Kind::Number: return {.span = node.span(), .constant = ModelValue::of(node.firstToken().value)};
        case Syntax::Kind::Name: return named(node);
        case Syntax::Kind::Call: return call(node);
        case Syntax::Kind::Power:
        case Syntax::Kind::Product:
        case Syntax::Kind::Sum: return chain(node);
        case Syntax::Kind::Bracket:
            if (node.operands.size() == 1) {
                return formula(node.operands[0]);
            }
            throw FormulaError(isBracket(node, "(") ? "a formula is one number, and not several between commas; "
                                                      "write decimals with a point"
                                                    : "a list cannot stand here; declare it first, as in "
                                                      "param c[S] = [1, 2, 3]",
                               node.span());
        case Syntax::Kind::Signed:
            if (node.firstToken().kind == Token::Kind::Plus) {
                return formula(node.operands[0]);
            }
            if (node.firstToken().kind == Token::Kind::Minus) {
                ModelTerm negated = termOf(ModelTerm::Kind::Function, node.span(), formula(node.operands[0]));
                negated.op = Op::Negate;
                return negated;
            }
            break;
        case Syntax::Kind::Text: return member(node);
        case Syntax::Kind::Range: throw FormulaError("a range is a set, and cannot stand in a formula", node.span());
        case Syntax::Kind::Loop:
            throw FormulaError("'for' belongs at the end of a statement, or inside sum(…), prod(…), min(…) or max(…)",
                               node.operands[1].joint->span);
        default: break;
    }
    throw FormulaError("a condition is no number; write if(condition, 1, 0)", node.span());
}

ModelTerm Resolver::member(const Syntax& node) {
    const Token& token = node.firstToken();
    if (node.kind == Syntax::Kind::Text) {
        const auto id = model_.names.find(token.text);
        if (!id) {
            throw FormulaError(fmt::format("no set has the member {}{}", inQuotes(token.text),
                                           suggestion(token.text, model_.names.all())),
                               token.span);
        }
        return {.span = token.span, .constant = ModelValue::named(*id)};
    }
    if (node.kind != Syntax::Kind::Name || isIndex(node)) {
        return formula(node);
    }
    const int symbol = findSymbol(token);
    const auto id = model_.names.find(token.text);
    const bool isParam = symbol >= 0 && model_.symbols[symbol].kind == ModelSymbol::Kind::Param;
    if (id && (!isParam || model_.symbols[symbol].arity > 0)) {
        return {.span = token.span, .constant = ModelValue::named(*id)};
    }
    ModelTerm term = named(node);
    term.member = id.value_or(-1);
    return term;
}

ModelTerm Resolver::named(const Syntax& node) {
    const Token& name = node.firstToken();
    if (isIndex(node)) {
        return {.kind = ModelTerm::Kind::Index, .span = name.span, .id = findSlot(name.text)};
    }
    if (const int symbol = findSymbol(name); symbol >= 0) {
        const ModelSymbol& declared = model_.symbols[symbol];
        return declared.arity > 0 && declared.kind != ModelSymbol::Kind::Set ? wholeBlock(symbol, name.span)
                                                                             : element(node, symbol);
    }
    if (const auto id = model_.names.find(name.text)) {
        return {.span = name.span, .constant = ModelValue::named(*id)};
    }
    if (name.text == "pi" || name.text == "π" || (name.isBuiltIn && name.text == "e")) {
        return {.span = name.span, .constant = ModelValue::of(name.text == "e" ? std::numbers::e : std::numbers::pi)};
    }
    if (lowerCase(name.text) == "inf" || lowerCase(name.text) == "infinity") {
        return {.span = name.span, .constant = ModelValue::of(infinity)};
    }
    refuseUnknown(name, false);
}

ModelTerm Resolver::wholeBlock(int symbol, Span span) {
    const ModelSymbol& block = model_.symbols[symbol];
    if (ofWholeBlocks_ == nullptr) {
        throw FormulaError(
            fmt::format("{} needs {} here, as in {}", block.name, indicesText(block.arity), withIndices(block)), span);
    }
    reads_.push_back(symbol);
    ModelLoop& loop = *ofWholeBlocks_;
    if (loop.binders.empty()) {
        addBinder(loop, {SetTerm::Kind::Declared, span, block.name, block.arity, symbol});
    } else {
        const Binder& last = loop.binders.back();
        const std::size_t arity = last.firstSlot + last.set.arity - loop.binders.front().firstSlot;
        if (arity != block.arity) {
            throw FormulaError(fmt::format("{} has {}, and cannot be taken element by element with something that has "
                                           "{}; write the indices, as in sum(A[i, j] * x[j] for j in S)",
                                           block.name, indicesText(block.arity), arity),
                               span);
        }
        loop.alongside.emplace_back(symbol, span);
    }
    ModelTerm term{.kind = ModelTerm::Kind::Element, .span = span, .id = symbol};
    for (int position = 0; position < static_cast<int>(block.arity); ++position) {
        term.operands.push_back(
            {.kind = ModelTerm::Kind::Index, .span = span, .id = loop.binders[0].firstSlot + position});
    }
    return term;
}

ModelTerm Resolver::element(const Syntax& node, int symbol) {
    const ModelSymbol& declared = model_.symbols[symbol];
    const Token& name = node.firstToken();
    if (declared.kind == ModelSymbol::Kind::Set) {
        throw FormulaError(
            fmt::format("{0} is a set, and no number; write sum(1 for i in {0}) for its size", name.text), name.span);
    }
    reads_.push_back(symbol);
    ModelTerm term{.kind = ModelTerm::Kind::Element, .span = node.span(), .id = symbol};
    for (const Syntax& operand : node.operands) {
        for (const Syntax& index : partsOfTuple(operand)) {
            try {
                term.operands.push_back(member(index));
            } catch (const UnknownNameError& error) {
                const bool looksLikeIndex = characterCount(error.name()) == 1;
                throw FormulaError(error.what() + (looksLikeIndex ? fmt::format("; an index needs its set, as in 'for "
                                                                                "{} in S'",
                                                                                error.name())
                                                                  : ""),
                                   error.span());
            }
        }
    }
    if (term.operands.size() != declared.arity) {
        throw FormulaError(
            fmt::format("{} has {}, but is given {}", name.text, indicesText(declared.arity), term.operands.size()),
            node.span());
    }
    return term;
}

ModelTerm Resolver::chain(const Syntax& node) {
    const Syntax& first = node.operands[0];
    if (node.kind == Syntax::Kind::Power && first.kind == Syntax::Kind::Name && first.firstToken().text == "e" &&
        !isIndex(first) && findSymbol(first.firstToken()) < 0) {
        return functionOf("exp", node.span(), formula(node.operands[1]));
    }
    ModelTerm term{ModelTerm::Kind::Chain, node.span()};
    for (const Syntax& operand : node.operands) {
        term.operands.push_back(formula(operand));
        term.operands.back().joint = operationBefore(operand, node.kind);
    }
    return term;
}

ModelTerm Resolver::call(const Syntax& node) {
    const Token& name = node.firstToken();
    if (name.kind == Token::Kind::If) {
        if (node.operands.size() != 3) {
            throw FormulaError("if takes a condition and two formulas: if(condition, a, b)", name.span);
        }
        ModelTerm choice = termOf(ModelTerm::Kind::Choice, node.span(), condition(node.operands[0]));
        choice.operands.push_back(formula(node.operands[1]));
        choice.operands.push_back(formula(node.operands[2]));
        return choice;
    }
    const int symbol = findSymbol(name);
    if (findSlot(name.text) >= 0 || (symbol >= 0 && model_.symbols[symbol].arity == 0)) {
        throw FormulaError(fmt::format("{0} is one number, and takes no index; write {0}*(…) for a product", name.text),
                           name.span);
    }
    if (symbol >= 0) {
        return element(node, symbol);
    }
    const FormulaFunction* function = findFunction(name.text);
    if (name.text == "sum" || name.text == "prod") {
        return fold(node, name.text == "sum" ? Op::Add : Op::Multiply);
    }
    if (function == nullptr) {
        if (node.openingBracket().text == "(" && !linesOfNames_.contains(name.text)) {
            throw FormulaError(whyNoFunction(name.text), name.span);
        }
        refuseUnknown(name, true);
    }
    if (function->takes == FormulaFunction::Takes::OneOrMore || function->takes == FormulaFunction::Takes::TwoOrMore) {
        return fold(node, function->op);
    }
    requireArguments(*function, node);
    ModelTerm term{.kind = ModelTerm::Kind::Function, .span = node.span(), .op = function->op, .function = function};
    for (const Syntax& argument : node.operands) {
        term.operands.push_back(formula(argument));
    }
    return term;
}

ModelTerm Resolver::fold(const Syntax& call, Op op) {
    const int outerSlots = static_cast<int>(slots_.size());
    ModelTerm term{.kind = ModelTerm::Kind::Fold, .span = call.span(), .op = op};
    // Of several arguments, max(0, q) is taken for each q, as NumPy's maximum is.
    const bool isByElement = call.operands.size() > 1 && (op == Op::Min || op == Op::Max);
    for (const Syntax& argument : call.operands) {
        if (argument.kind == Syntax::Kind::Membership) {
            throw FormulaError(fmt::format("write {}(FORMULA for i in S)", call.firstToken().text), argument.span());
        }
        term.operands.push_back(isByElement && argument.kind != Syntax::Kind::Loop ? formula(argument)
                                                                                   : each(argument));
    }
    const auto runs = [](const ModelTerm& operand) { return operand.kind == ModelTerm::Kind::Each; };
    if (call.operands.size() == 1 && !runs(term.operands[0]) && op != Op::Hypot) {
        throw FormulaError(
            fmt::format("there is nothing for {0} to run over; write {0}(FORMULA for i in S), or give it "
                        "a whole block",
                        call.firstToken().text),
            call.span());
    }
    // Elsewhere norm(x, 1) is the sum of the absolute values.
    if (op == Op::Hypot && call.operands.size() == 2 && runs(term.operands[0]) &&
        call.operands[1].kind == Syntax::Kind::Number) {
        throw FormulaError("norm is the Euclidean norm, and takes no order", call.operands[1].span());
    }
    collectSlots(term, outerSlots, term.usedSlots);
    if (std::ranges::any_of(term.operands, runs) && std::ssize(term.usedSlots) < outerSlots &&
        term.usedSlots.size() <= limits::modelIndices) {
        term.id = model_.foldCount++;
    }
    return term;
}

ModelTerm Resolver::each(const Syntax& argument) {
    const std::size_t outerSlots = slots_.size();
    const bool isLoop = argument.kind == Syntax::Kind::Loop;
    ModelLoop loop;
    ModelLoop* const outer = std::exchange(ofWholeBlocks_, isLoop ? nullptr : &loop);
    if (isLoop) {
        loop = openLoop(argument);
    }
    ModelTerm body = formula(isLoop ? argument.operands[0] : argument);
    ofWholeBlocks_ = outer;
    slots_.resize(outerSlots);
    if (loop.binders.empty()) {
        return body;
    }
    ModelTerm term = termOf(ModelTerm::Kind::Each, argument.span(), std::move(body));
    term.loop = std::make_shared<const ModelLoop>(std::move(loop));
    return term;
}

ModelTerm Resolver::condition(const Syntax& node) {
    if (node.kind == Syntax::Kind::Relation) {
        return comparison(node);
    }
    if (node.kind == Syntax::Kind::Membership) {
        return membership(node);
    }
    if (node.kind == Syntax::Kind::Bracket && node.operands.size() == 1) {
        return condition(node.operands[0]);
    }
    if (node.kind == Syntax::Kind::Signed && node.firstToken().kind == Token::Kind::Not) {
        return termOf(ModelTerm::Kind::Not, node.span(), condition(node.operands[0]));
    }
    if (node.kind != Syntax::Kind::Logic) {
        throw FormulaError(fmt::format("{} is no condition; compare it with something, as in '{} > 0'",
                                       inQuotes(written(node)), node.kind == Syntax::Kind::Name ? written(node) : "a"),
                           node.span());
    }
    ModelTerm term{node.operands[1].isJoinedBy(Token::Kind::And) ? ModelTerm::Kind::All : ModelTerm::Kind::Any,
                   node.span()};
    for (const Syntax& operand : node.operands) {
        term.operands.push_back(condition(operand));
    }
    return term;
}

ModelTerm Resolver::comparison(const Syntax& node) {
    ModelTerm term{ModelTerm::Kind::Comparison, node.span()};
    // Beside an index, a name that is both is the member; elsewhere it is the variable.
    const bool hasIndex = std::ranges::any_of(node.operands, [this](const Syntax& side) { return isIndex(side); });
    for (const Syntax& side : node.operands) {
        term.operands.push_back(hasIndex ? member(side) : formula(side));
        term.operands.back().sign = side.joint != nullptr ? side.joint->kind : Token::Kind::End;
    }
    return term;
}

ModelTerm Resolver::membership(const Syntax& node) {
    ModelTerm term{ModelTerm::Kind::Membership, node.span()};
    for (const Syntax& part : partsOfTuple(node.operands[0])) {
        term.operands.push_back(member(part));
    }
    term.set = std::make_shared<const SetTerm>(set(node.operands[1]));
    if (term.set->arity != term.operands.size()) {
        throw FormulaError(fmt::format("each member of {} has {}", term.set->name, indicesText(term.set->arity)),
                           node.operands[0].span());
    }
    return node.operands[1].isJoinedBy(Token::Kind::Not) ? termOf(ModelTerm::Kind::Not, node.span(), std::move(term))
                                                         : term;
}

ModelTerm Resolver::data(const Syntax& node) {
    if (!isBracket(node, "[")) {
        return formula(node);
    }
    ModelTerm list{ModelTerm::Kind::List, node.span()};
    for (const Syntax& operand : node.operands) {
        list.operands.push_back(data(operand));
    }
    return list;
}

}  // namespace vilab
