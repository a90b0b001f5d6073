#include "modelling/evaluator.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "modelling/resolver.h"
#include "support/text.h"

namespace vilab {
namespace {

ModelValue truth(bool holds) {
    return ModelValue::of(holds ? 1 : 0);
}

template <typename Value>
bool holdsBetween(Value a, Token::Kind sign, Value b) {
    switch (sign) {
        case Token::Kind::Less: return a < b;
        case Token::Kind::AtMost: return a <= b;
        case Token::Kind::Greater: return a > b;
        case Token::Kind::AtLeast: return a >= b;
        case Token::Kind::Equal: return a == b;
        default: return a != b;
    }
}

}  // namespace

Evaluator::Evaluator(const Model& model, Expressions& graph)
    : model_(model), graph_(graph), symbols_(model.symbols.size()), slots_(model.slotCount), folds_(model.foldCount) {}

std::string Evaluator::elementName(int symbol, Index element) const {
    TupleRoom tuple;
    symbols_[symbol].domain.writeTuple(element, tuple.data());
    return model_.names.element(model_.symbols[symbol].name, std::span(tuple).first(model_.symbols[symbol].arity));
}

std::string Evaluator::where() const {
    std::vector<std::string> indices;
    for (const Binder* binder : open_) {
        const MemberTuple members = std::span(slots_).subspan(binder->firstSlot, binder->set.arity);
        if (binder->names.empty()) {
            indices.push_back(model_.names.label(members));
        }
        for (std::size_t i = 0; i < binder->names.size(); ++i) {
            indices.push_back(fmt::format("{} = {}", binder->names[i], model_.names.label(members[i])));
        }
    }
    return indices.empty() ? "" : fmt::format(" (for {})", join(indices, ", "));
}

void Evaluator::refuse(const std::string& cause, Span span) const {
    // Advice comes after a semicolon, and the indices belong to what stands before it.
    const std::size_t advice = std::min(cause.find("; "), cause.size());
    throw FormulaError(cause.substr(0, advice) + where() + cause.substr(advice), span);
}

void Evaluator::remark(Span span, std::string_view words) {
    constexpr std::size_t mostRemarks = 5;
    if (remarks_.size() < mostRemarks && std::ranges::count(remarks_, span, &Remark::span) == 0) {
        remarks_.push_back({span, std::string(words) + where()});
    }
}

void Evaluator::requireNoName(const ModelValue& value, Span span) const {
    if (value.kind == ModelValue::Kind::Name) {
        refuse(fmt::format("{} is a member's name, and no number", inQuotes(model_.names.label(value))), span);
    }
}

NodeId Evaluator::node(const ModelValue& value, Span span) {
    requireNoName(value, span);
    if (value.isNumber()) {
        return graph_.constant(value.number);
    }
    return value.kind == ModelValue::Kind::Variable ? graph_.leaf(Op::Variable, value.id) : value.id;
}

ModelValue Evaluator::ofNode(NodeId id) {
    const Node& node = graph_[id];
    if (node.op == Op::Variable) {
        return {ModelValue::Kind::Variable, node.a};
    }
    return node.op == Op::Constant ? ModelValue::of(node.value) : ModelValue{ModelValue::Kind::Formula, id};
}

double Evaluator::numberOf(const ModelValue& value, std::string_view what, Span span) const {
    requireNoName(value, span);
    if (value.dependsOnX()) {
        refuse(fmt::format("{} cannot depend on a variable", what), span);
    }
    if (std::isnan(value.number)) {
        refuse(fmt::format("{} is undefined", what), span);
    }
    return value.number;
}

ModelValue Evaluator::member(const ModelTerm& term) {
    const ModelValue result = value(term);
    if (result.dependsOnX() || std::isnan(result.number)) {
        refuse(result.dependsOnX() ? "an index cannot depend on a variable" : "this index is undefined", term.span);
    }
    return result;
}

ModelValue Evaluator::apply(Op op, const ModelValue& a, const ModelValue& b, Span span) {
    if (a.isNumber() && b.isNumber()) {
        const double result = withArithmetic(op, [&](auto arithmetic) { return arithmetic(a.number, b.number); });
        if (std::isnan(result) && !std::isnan(a.number) && !std::isnan(b.number)) {
            remark(span, "this is undefined");
        } else if (std::isinf(result) && std::isfinite(a.number) && std::isfinite(b.number)) {
            remark(span, op == Op::Divide && b.is(0) ? "this divides by zero" : "this is infinite");
        }
        return ModelValue::of(result);
    }
    // A zero in the data leaves nothing behind. Only a bare variable is sure to be defined.
    const auto isVariable = [](const ModelValue& value) { return value.kind == ModelValue::Kind::Variable; };
    if (op == Op::Multiply && ((a.is(0) && isVariable(b)) || (b.is(0) && isVariable(a)))) {
        return ModelValue::of(0);
    }
    if (op == Op::Divide && b.is(0)) {
        remark(span, "this divides by zero");
    }
    const NodeId first = node(a, span);
    return ofNode(graph_.apply(op, first, node(b, span)));
}

ModelValue Evaluator::value(const ModelTerm& term) {
    using enum ModelTerm::Kind;
    switch (term.kind) {
        case Constant: return term.constant;
        case Index: return slots_[term.id];
        case Element: return read(term);
        case Chain: {
            ModelValue result = value(term.operands[0]);
            for (const ModelTerm& operand : std::span(term.operands).subspan(1)) {
                result = apply(operand.joint, result, value(operand), term.span);
            }
            return result;
        }
        case Function: return function(term);
        case Fold: return fold(term);
        case Choice: return choice(term);
        case Comparison: return comparison(term);
        case All:
        case Any: return logic(term);
        case Not: return apply(Op::Subtract, truth(true), value(term.operands[0]), term.span);
        case Membership: return membership(term);
        default: refuse("expected a number here, and not a list", term.span);
    }
}

void Evaluator::refuseIndex(const ModelTerm& term, MemberTuple tuple) const {
    const std::string element = model_.names.element(model_.symbols[term.id].name, tuple);
    std::size_t position = 0;
    for (const auto& [set, name] : symbols_[term.id].domain.factors) {
        const MemberTuple part = tuple.subspan(position, set->arity());
        if (set->find(part) < 0 && name.empty()) {
            refuse(fmt::format("there is no {}: line {} leaves it out", element, model_.symbols[term.id].line),
                   term.span);
        }
        if (set->find(part) < 0) {
            const std::string members = model_.names.outline(*set);
            refuse(fmt::format("there is no {}: {} is not in {}{}", element, model_.names.label(part), name,
                               members == name ? "" : " = " + members),
                   {term.operands[position].span.begin, term.operands[position + part.size() - 1].span.end});
        }
        position += part.size();
    }
    refuse(fmt::format("there is no {}", element), term.span);
}

Index Evaluator::element(const ModelTerm& term) {
    const Domain& domain = symbols_[term.id].domain;
    TupleRoom room;
    for (std::size_t position = 0; position < term.operands.size(); ++position) {
        const ModelTerm& index = term.operands[position];
        // A name that is both a member's and a param's is the member, unless the set holds numbers.
        const MemberSet* set = index.member >= 0 ? domain.factorAt(position).set.get() : nullptr;
        room[position] = set != nullptr && set->holdsNames() ? ModelValue::named(index.member) : member(index);
    }
    const MemberTuple tuple = std::span(room).first(term.operands.size());
    const Index place = domain.find(tuple);
    if (place < 0) {
        refuseIndex(term, tuple);
    }
    return place;
}

ModelValue Evaluator::read(const ModelTerm& term) {
    const Index place = element(term);
    if (model_.symbols[term.id].kind == ModelSymbol::Kind::Var) {
        return {ModelValue::Kind::Variable, static_cast<int>(symbols_[term.id].first + place)};
    }
    return symbols_[term.id].values[place];
}

ModelValue Evaluator::function(const ModelTerm& term) {
    const ModelValue a = value(term.operands.front());
    const ModelValue b = term.operands.size() > 1 ? value(term.operands[1]) : a;
    if (term.function == nullptr || term.function->compose == nullptr) {
        return apply(term.function != nullptr ? term.function->op : term.op, a, b, term.span);
    }
    if (!a.isNumber() || !b.isNumber()) {
        const NodeId first = node(a, term.span);
        return ofNode(term.function->apply(graph_, first, node(b, term.span)));
    }
    // The model's graph is not to fill with the constants of a million indices.
    Expressions scratch;
    const NodeId first = scratch.constant(a.number);
    const double result = scratch[term.function->apply(scratch, first, scratch.constant(b.number))].value;
    if (!std::isfinite(result) && std::isfinite(a.number) && std::isfinite(b.number)) {
        remark(term.span, std::isnan(result) ? "this is undefined" : "this is infinite");
    }
    return ModelValue::of(result);
}

ModelValue Evaluator::fold(const ModelTerm& term) {
    if (term.id < 0) {
        return foldOnce(term);
    }
    std::optional<KnownFolds>& known = folds_[term.id];
    if (!known) {
        known = {MemberSet(term.usedSlots.size())};
    }
    TupleRoom room;
    std::ranges::transform(term.usedSlots, room.begin(), [this](int slot) { return slots_[slot]; });
    const MemberTuple indices = std::span(room).first(term.usedSlots.size());
    if (const Index place = known->indices.find(indices); place >= 0) {
        return known->values[place];
    }
    const ModelValue result = foldOnce(term);
    charge(1, term.span);
    known->indices.add(indices);
    return known->values.emplace_back(result);
}

ModelValue Evaluator::foldOnce(const ModelTerm& term) {
    std::optional<ModelValue> result;
    Index count = 0;
    const auto take = [&](const ModelTerm& operand) {
        const ModelValue next = value(operand);
        requireNoName(next, operand.span);
        result = count++ > 0 ? apply(term.op, *result, next, term.span) : next;
    };
    for (const ModelTerm& operand : term.operands) {
        if (operand.kind == ModelTerm::Kind::Each) {
            run(*operand.loop, [&] { take(operand.operands[0]); });
        } else {
            take(operand);
        }
    }
    if (!result && (term.op == Op::Min || term.op == Op::Max)) {
        refuse(fmt::format("there is nothing to take the {} of", term.op == Op::Min ? "least" : "largest"), term.span);
    }
    if (count == 1 && term.op == Op::Hypot) {
        return apply(Op::Hypot, *result, ModelValue::of(0), term.span);
    }
    return result.value_or(ModelValue::of(term.op == Op::Multiply ? 1 : 0));
}

ModelValue Evaluator::choice(const ModelTerm& term) {
    const ModelValue holds = value(term.operands[0]);
    if (holds.isNumber()) {
        return value(term.operands[holds.is(0) ? 2 : 1]);
    }
    // c·a + (1 − c)·b, in which the branch that is not taken may be undefined.
    const ModelValue first = apply(Op::Chain, holds, value(term.operands[1]), term.span);
    const ModelValue fails = apply(Op::Subtract, truth(true), holds, term.span);
    return apply(Op::Add, first, apply(Op::Chain, fails, value(term.operands[2]), term.span), term.span);
}

ModelValue Evaluator::logic(const ModelTerm& term) {
    const bool isAll = term.kind == ModelTerm::Kind::All;
    ModelValue result = truth(isAll);
    for (const ModelTerm& operand : term.operands) {
        const ModelValue next = value(operand);
        if (next.isNumber() && next.is(0) == isAll) {
            return next;
        }
        if (!next.isNumber()) {
            result = result.isNumber() ? next : apply(isAll ? Op::Chain : Op::Max, result, next, term.span);
        }
    }
    return result;
}

void Evaluator::remarkOnStranger(const ModelTerm& index, const ModelTerm& name) {
    if (index.kind != ModelTerm::Kind::Index || name.constant.kind != ModelValue::Kind::Name) {
        return;
    }
    for (const Binder* binder : open_) {
        const SetTerm& set = binder->set;
        if (binder->firstSlot == index.id && set.kind == SetTerm::Kind::Declared && set.arity == 1 &&
            symbols_[set.symbol].domain.find({&name.constant, 1}) < 0 &&
            std::ranges::count(remarks_, name.span, &Remark::span) == 0) {
            remarks_.push_back({name.span, fmt::format("{} is not in {}, so this index never equals it",
                                                       model_.names.label(name.constant), set.name)});
        }
    }
}

ModelValue Evaluator::comparison(const ModelTerm& term) {
    remarkOnStranger(term.operands[0], term.operands[1]);
    remarkOnStranger(term.operands[1], term.operands[0]);
    const auto beside = [](const ModelTerm& side, const ModelValue& own, const ModelValue& other) {
        return side.member >= 0 && other.kind == ModelValue::Kind::Name ? ModelValue::named(side.member) : own;
    };
    ModelValue result = truth(true);
    ModelValue left = value(term.operands[0]);
    for (std::size_t i = 1; i < term.operands.size(); ++i) {
        const ModelTerm& side = term.operands[i];
        const ModelValue right = value(side);
        const ModelValue holds =
            compared(beside(term.operands[i - 1], left, right), beside(side, right, left), side.sign, term.span);
        if (holds.is(0)) {
            return holds;
        }
        result = apply(Op::Chain, result, holds, term.span);
        left = right;
    }
    return result;
}

ModelValue Evaluator::compared(ModelValue a, ModelValue b, Token::Kind sign, Span span) {
    using enum Token::Kind;
    if (a.isNumber() && b.isNumber()) {
        if (std::isnan(a.number) || std::isnan(b.number)) {
            refuse("this compares a number that is undefined", span);
        }
        return truth(holdsBetween(a.number, sign, b.number));
    }
    if (a.kind == ModelValue::Kind::Name && b.kind == ModelValue::Kind::Name) {
        return truth(holdsBetween(a.id, sign, b.id));
    }
    if (!a.dependsOnX() && !b.dependsOnX() && (sign == Equal || sign == Unequal)) {
        return truth(sign == Unequal);
    }
    if (sign == Greater || sign == AtMost) {
        std::swap(a, b);
    }
    ModelValue strict = apply(Op::Less, a, b, span);
    if (sign == Equal || sign == Unequal) {
        strict = apply(Op::Max, strict, apply(Op::Less, b, a, span), span);
    }
    return sign == Less || sign == Greater || sign == Unequal ? strict : apply(Op::Subtract, truth(true), strict, span);
}

ModelValue Evaluator::membership(const ModelTerm& term) {
    TupleRoom room;
    std::ranges::transform(term.operands, room.begin(), [this](const ModelTerm& index) { return member(index); });
    const MemberTuple tuple = std::span(room).first(term.operands.size());
    if (term.set->kind == SetTerm::Kind::Declared) {
        return truth(symbols_[term.set->symbol].domain.find(tuple) >= 0);
    }
    return truth(domain(*term.set).find(tuple) >= 0);
}

}  // namespace vilab
