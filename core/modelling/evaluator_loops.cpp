// The Evaluator's sets and loops, and its count of what they have cost.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "modelling/evaluator.h"
#include "support/text.h"

namespace vilab {
namespace {

std::string inMillions(double count) {
    constexpr double million = 1e6;
    return count < million * million ? fmt::format("{:.0f} million", std::ceil(count / million))
                                     : roundedText(count, 2);
}

}  // namespace

FormulaError tooManyTerms(double terms, Span span) {
    return FormulaError(fmt::format("written out as far as this line, the model has at least {} terms; the limit is {}",
                                    inMillions(terms), inMillions(limits::modelTerms)),
                        span);
}

FormulaError tooManyRounds(double rounds, Span span) {
    return FormulaError(fmt::format("as far as this line, the model's loops have at least {} rounds; the limit is {}",
                                    inMillions(rounds), inMillions(limits::modelRounds)),
                        span);
}

void Evaluator::charge(double terms, Span span) {
    storedTerms_ += terms;
    if (storedTerms_ > limits::modelTerms) {
        throw tooManyTerms(storedTerms_, span);
    }
}

void Evaluator::countRound(Span span) {
    constexpr Index roundsPerCheck = 256;
    if (++rounds_ % roundsPerCheck != 0) {
        return;
    }
    graph_.interrupt().check();
    if (rounds_ > limits::modelRounds) {
        throw tooManyRounds(static_cast<double>(rounds_), span);
    }
    // Constants and variables are nodes too, so a term may take two.
    if (const double terms = storedTerms_ + graph_.size() / 2.0; terms > limits::modelTerms) {
        throw tooManyTerms(terms, span);
    }
}

MemberSet Evaluator::range(const SetTerm& set) {
    std::array<double, 2> ends{};
    for (const std::size_t end : {0, 1}) {
        const double given = number(set.terms[end], "the end of a range");
        ends[end] = std::round(given);
        // 1/0.1 is whole but for rounding. Beyond 2⁵³, whole numbers are no longer one apart.
        constexpr double rounding = 1e-12;
        constexpr double largest = 1e15;
        if (!(std::abs(given) < largest) || std::abs(given - ends[end]) > rounding * std::abs(given)) {
            refuse(fmt::format("the ends of {} must be whole numbers below 1e15, but one is {}", set.name,
                               exactText(given)),
                   set.terms[end].span);
        }
    }
    return MemberSet::range(ends[0], std::max<Index>(0, static_cast<Index>(ends[1] - ends[0]) + 1));
}

MemberSet Evaluator::listed(const SetTerm& set) {
    MemberSet members(set.arity);
    const auto addTuples = [&] {
        for (std::size_t first = 0; first < set.terms.size(); first += set.arity) {
            const auto terms = std::span(set.terms).subspan(first, set.arity);
            TupleRoom room;
            std::ranges::transform(terms, room.begin(), [this](const ModelTerm& term) { return member(term); });
            const MemberTuple tuple = std::span(room).first(set.arity);
            const auto isWritten = [](const ModelTerm& term) { return term.kind == ModelTerm::Kind::Constant; };
            // {1, n} may well be one member. The same one written twice would shift the data.
            if (!members.add(tuple) && !set.loop && std::ranges::all_of(set.terms, isWritten)) {
                refuse(fmt::format("{} is listed twice", model_.names.label(tuple)),
                       {terms.front().span.begin, terms.back().span.end});
            }
            if (members.size() > limits::modelTerms) {
                throw tooManyTerms(static_cast<double>(members.size()), set.span);
            }
        }
    };
    if (set.loop) {
        run(*set.loop, addTuples);
    } else {
        addTuples();
    }
    return members;
}

Domain Evaluator::domain(const SetTerm& set) {
    switch (set.kind) {
        case SetTerm::Kind::Declared: return symbols_[set.symbol].domain;
        case SetTerm::Kind::Range: return {{{std::make_shared<MemberSet>(range(set)), set.name}}};
        case SetTerm::Kind::Listed: return {{{std::make_shared<MemberSet>(listed(set)), set.name}}};
        case SetTerm::Kind::Read: break;
    }
    return {{{set.read, set.name}}};
}

void Evaluator::requireAlike(const ModelLoop& loop) {
    double rounds = 1;
    std::vector<std::string> names;
    for (const Binder& binder : loop.binders) {
        rounds *= domain(binder.set).count();
        names.push_back(binder.set.name);
    }
    for (const auto& [symbol, span] : loop.alongside) {
        if (const double size = symbols_[symbol].domain.count(); size != rounds) {
            refuse(fmt::format("{} has {} and {} has {}, so they cannot be taken element by element",
                               model_.symbols[symbol].name, counted(static_cast<Index>(size), "element"),
                               join(names, " × "), rounds),
                   span);
        }
    }
}

void Evaluator::run(const ModelLoop& loop, const std::function<void()>& body) {
    if (!loop.alongside.empty()) {
        requireAlike(loop);
    }
    runFrom(loop, 0, body);
}

const std::vector<int>& Evaluator::tuplesWith(const Binder& binder, const MemberSet& set) {
    static const std::vector<int> none;
    const auto [entry, added] = tuples_.try_emplace({binder.set.symbol, binder.positionOfKnown});
    for (int tuple = 0; added && tuple < set.size(); ++tuple) {
        entry->second[set.at(tuple, binder.positionOfKnown).key()].push_back(tuple);
    }
    const auto found = entry->second.find(value(*binder.known).key());
    return found != entry->second.end() ? found->second : none;
}

void Evaluator::runFrom(const ModelLoop& loop, std::size_t level, const std::function<void()>& body) {
    if (level == loop.binders.size()) {
        const ModelValue holds = loop.condition ? value(*loop.condition) : ModelValue::of(1);
        if (!holds.isNumber()) {
            refuse("the condition of a 'for' cannot depend on a variable; write if(condition, a, 0) in the formula",
                   loop.condition->span);
        }
        if (!holds.is(0)) {
            body();
        }
        return;
    }
    const Binder& binder = loop.binders[level];
    const bool isDeclared = binder.set.kind == SetTerm::Kind::Declared;
    const Domain own = isDeclared ? Domain() : domain(binder.set);
    const Domain& members = isDeclared ? symbols_[binder.set.symbol].domain : own;
    const auto visit = [&](Index tuple) {
        countRound(binder.set.span);
        members.writeTuple(tuple, &slots_[binder.firstSlot]);
        runFrom(loop, level + 1, body);
    };
    open_.push_back(&binder);
    if (binder.known && binder.set.arity == 1) {
        const ModelValue known = value(*binder.known);
        if (const Index tuple = members.find({&known, 1}); tuple >= 0) {
            visit(tuple);
        }
    } else if (binder.known) {
        std::ranges::for_each(tuplesWith(binder, *members.factors[0].set), visit);
    } else {
        for (Index tuple = 0, size = members.size(); tuple < size; ++tuple) {
            visit(tuple);
        }
    }
    open_.pop_back();
}

}  // namespace vilab
