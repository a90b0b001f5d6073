// The Resolver's sets and loops.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "modelling/resolver.h"
#include "support/text.h"

namespace vilab {
namespace {

void collectSlots(const ModelLoop& loop, int end, std::vector<int>& slots) {
    for (const Binder& binder : loop.binders) {
        collectSlots(binder.set, end, slots);
    }
    if (loop.condition) {
        collectSlots(*loop.condition, end, slots);
    }
}

/// Looks among the conditions that must all hold for one that gives an index of the binder a value known before it.
void findKnownIndex(Binder& binder, const ModelTerm& condition) {
    if (condition.kind == ModelTerm::Kind::All) {
        for (const ModelTerm& part : condition.operands) {
            findKnownIndex(binder, part);
        }
    }
    if (condition.kind != ModelTerm::Kind::Comparison || condition.operands.size() != 2 ||
        condition.operands[1].sign != Token::Kind::Equal) {
        return;
    }
    for (const std::size_t side : {0, 1}) {
        const ModelTerm& index = condition.operands[side];
        const ModelTerm& other = condition.operands[1 - side];
        const int position = index.id - binder.firstSlot;
        // Anything more could fail to have a value, in a case that an earlier condition keeps out.
        const bool isKnown = other.kind == ModelTerm::Kind::Constant ||
                             (other.kind == ModelTerm::Kind::Index && other.id < binder.firstSlot);
        if (index.kind == ModelTerm::Kind::Index && position >= 0 && position < static_cast<int>(binder.set.arity) &&
            isKnown) {
            binder.known = other;
            binder.positionOfKnown = position;
        }
    }
}

}  // namespace

void collectSlots(const SetTerm& set, int end, std::vector<int>& slots) {
    for (const ModelTerm& term : set.terms) {
        collectSlots(term, end, slots);
    }
    if (set.loop) {
        collectSlots(*set.loop, end, slots);
    }
}

void collectSlots(const ModelTerm& term, int end, std::vector<int>& slots) {
    if (term.kind == ModelTerm::Kind::Index && term.id < end && std::ranges::count(slots, term.id) == 0) {
        slots.push_back(term.id);
    }
    for (const ModelTerm& operand : term.operands) {
        collectSlots(operand, end, slots);
    }
    if (term.loop) {
        collectSlots(*term.loop, end, slots);
    }
    if (term.set) {
        collectSlots(*term.set, end, slots);
    }
}

SetTerm Resolver::set(const Syntax& node) {
    constexpr std::size_t longestName = 40;
    if (isBracket(node, "{")) {
        SetTerm set = listed(node);
        set.name = node.span().end - node.span().begin <= longestName ? written(node) : "{…}";
        return set;
    }
    if (isBracket(node, "(") && node.operands.size() == 1) {
        return set(node.operands[0]);
    }
    if (node.kind == Syntax::Kind::Range) {
        const std::size_t earlierReads = reads_.size();
        SetTerm range{SetTerm::Kind::Range, node.span(), written(node)};
        range.terms.push_back(formula(node.operands[0]));
        range.terms.push_back(formula(node.operands[1]));
        counting_.insert(counting_.end(), reads_.begin() + static_cast<std::ptrdiff_t>(earlierReads), reads_.end());
        return range;
    }
    const bool isName = node.kind == Syntax::Kind::Name;
    const int symbol = isName ? findSymbol(node.firstToken()) : -1;
    if (symbol >= 0 && model_.symbols[symbol].kind == ModelSymbol::Kind::Set) {
        reads_.push_back(symbol);
        return {SetTerm::Kind::Declared, node.span(), written(node), model_.symbols[symbol].arity, symbol};
    }
    if (isName && symbol < 0 && !isIndex(node) && !model_.names.find(node.firstToken().text)) {
        refuseUnknown(node.firstToken(), true);
    }
    const bool isCount = node.kind == Syntax::Kind::Number || (symbol >= 0 && model_.symbols[symbol].arity == 0);
    throw FormulaError(fmt::format("{} is no set; write {}", inQuotes(written(node)),
                                   isCount ? "1.." + written(node) : "a set's name, 1..n or {a, b}"),
                       node.span());
}

SetTerm Resolver::listed(const Syntax& node) {
    SetTerm set{SetTerm::Kind::Listed, node.span()};
    const std::size_t outerSlots = slots_.size();
    std::span<const Syntax> tuples = node.operands;
    if (tuples.size() == 1 && tuples[0].kind == Syntax::Kind::Range) {
        return this->set(tuples[0]);
    }
    if (tuples.size() == 1 && tuples[0].kind == Syntax::Kind::Loop) {
        set.loop = std::make_shared<const ModelLoop>(openLoop(tuples[0]));
        tuples = std::span(tuples[0].operands).first(1);
    }
    // {1, n} has the value of n. Among names, as in {m, n, o}, it is a name whatever else n may be.
    const auto isOnlyName = [this](const Syntax& part) {
        const bool isValue = names(part, ModelSymbol::Kind::Param) || names(part, ModelSymbol::Kind::Let);
        return part.kind == Syntax::Kind::Name && !isIndex(part) && !isValue;
    };
    const bool holdsNames = std::ranges::any_of(
        tuples, [&](const Syntax& tuple) { return std::ranges::any_of(partsOfTuple(tuple), isOnlyName); });
    set.arity = tuples.empty() ? 1 : partsOfTuple(tuples[0]).size();
    for (const Syntax& tuple : tuples) {
        if (partsOfTuple(tuple).size() != set.arity || set.arity > limits::modelIndices) {
            throw FormulaError(fmt::format("every member must have as many indices as the first, and at most {}",
                                           limits::modelIndices),
                               tuple.span());
        }
        for (const Syntax& part : partsOfTuple(tuple)) {
            const std::string& text = part.firstToken().text;
            const bool isBare = part.kind == Syntax::Kind::Name && !isIndex(part);
            const bool isNew = part.kind == Syntax::Kind::Text || (isBare && holdsNames && !set.loop);
            if (isNew && trim(text).empty()) {
                throw FormulaError("a member needs a name", part.span());
            }
            const bool isName = isNew || (isBare && model_.names.find(text));
            set.terms.push_back(
                isName ? ModelTerm{.span = part.span(), .constant = ModelValue::named(model_.names.add(text))}
                       : formula(part));
        }
    }
    slots_.resize(outerSlots);
    return set;
}

int Resolver::takeSlots(const std::vector<std::string>& names, std::size_t count, Span span) {
    // Each index is a level of recursion when the loops run.
    constexpr std::size_t mostSlots = 64;
    const int first = static_cast<int>(slots_.size());
    if (slots_.size() + count > mostSlots) {
        throw FormulaError(fmt::format("more than {} indices are in use here", mostSlots), span);
    }
    slots_.insert(slots_.end(), names.begin(), names.end());
    slots_.resize(first + count);
    model_.slotCount = std::max(model_.slotCount, static_cast<int>(slots_.size()));
    return first;
}

void Resolver::addBinder(ModelLoop& loop, SetTerm set) {
    const int first = takeSlots({}, set.arity, set.span);
    loop.binders.push_back({{}, first, std::move(set)});
}

void Resolver::addBinder(ModelLoop& loop, const Syntax& membership) {
    if (membership.kind != Syntax::Kind::Membership || !membership.operands[1].isJoinedBy(Token::Kind::In)) {
        throw FormulaError("expected an index and its set, as in 'i in S'; a condition follows 'if'",
                           membership.span());
    }
    Binder binder{.set = set(membership.operands[1])};
    const std::span<const Syntax> indices = partsOfTuple(membership.operands[0]);
    const int firstOfLoop = loop.binders.empty() ? static_cast<int>(slots_.size()) : loop.binders[0].firstSlot;
    const bool someAreNew = !std::ranges::all_of(indices, [this](const Syntax& index) { return isIndex(index); });
    for (const Syntax& index : indices) {
        const std::string& name = index.firstToken().text;
        if (index.kind != Syntax::Kind::Name) {
            throw FormulaError("an index is a name, such as i", index.span());
        }
        // Other languages take (t, b) for the pairs that begin with t, or else for a new t.
        if (std::ranges::count(binder.names, name) > 0 || findSlot(name) >= firstOfLoop ||
            (someAreNew && isIndex(index))) {
            throw FormulaError(fmt::format("{0} is already an index here; take a new name, and to fix it add a "
                                           "condition, as in '(a, b) in Arcs if a = {0}'",
                                           name),
                               index.span());
        }
        if (const int symbol = findSymbol(index.firstToken()); symbol >= 0) {
            model_.remarks.push_back({index.span(), fmt::format("in this loop the index {0} hides the {0} of line {1}",
                                                                name, model_.symbols[symbol].line)});
        }
        binder.names.push_back(name);
    }
    if (indices.size() != binder.set.arity) {
        throw FormulaError(
            fmt::format("each member of {} has {}; write '{} in {}'", binder.set.name, indicesText(binder.set.arity),
                        binder.set.arity == 1 ? "i" : (binder.set.arity == 2 ? "(a, b)" : "(a, b, …)"),
                        binder.set.name),
            membership.operands[0].span());
    }
    binder.firstSlot = takeSlots(binder.names, indices.size(), membership.span());
    loop.binders.push_back(std::move(binder));
}

ModelLoop Resolver::openLoop(const Syntax& node) {
    ModelLoop loop;
    ModelLoop* const outer = std::exchange(ofWholeBlocks_, nullptr);
    for (const Syntax& clause : std::span(node.operands).subspan(1)) {
        if (clause.isJoinedBy(Token::Kind::If)) {
            loop.condition = condition(clause);
        } else {
            addBinder(loop, clause);
        }
    }
    ofWholeBlocks_ = outer;
    for (Binder& binder : loop.binders) {
        if (loop.condition && binder.set.kind == SetTerm::Kind::Declared) {
            findKnownIndex(binder, *loop.condition);
        }
    }
    return loop;
}

}  // namespace vilab
