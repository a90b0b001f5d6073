#include "modelling/size_estimate.h"

#include <algorithm>

namespace vilab {
namespace {

struct ExpansionCost {
    double terms = 0;
    double rounds = 0;
};

class SizeEstimate {
public:
    SizeEstimate(const Model& model, Evaluator& evaluator) : model_(model), evaluator_(evaluator) {}

    void add(const ModelStatement& statement) {
        double count = 1;
        if (statement.kind == ModelStatement::Kind::Set) {
            const SetTerm& set = statement.sets.front();
            count = set.loop ? addLoop(*set.loop, 1) : 0;
        } else {
            count = addLoop(statement.loop, 1);
        }
        if (statement.declares()) {
            sizes_[statement.symbol] = statement.isIrregular ? 0 : count;
        }
        cost_.terms += count;
        if (statement.formula && !statement.hasData()) {
            addTerm(*statement.formula, count);
        }
        if (cost_.terms > limits::modelTerms) {
            throw tooManyTerms(cost_.terms, statement.span);
        }
        if (cost_.rounds > limits::modelRounds) {
            throw tooManyRounds(cost_.rounds, statement.span);
        }
    }

private:
    [[nodiscard]] bool isKnown(const ModelTerm& term) const {
        const bool isReady = term.kind != ModelTerm::Kind::Element || evaluator_.symbol(term.id).isReady;
        return isReady && term.kind != ModelTerm::Kind::Index && !term.loop && !term.set &&
               std::ranges::all_of(term.operands, [this](const ModelTerm& operand) { return isKnown(operand); });
    }

    double sizeOf(const SetTerm& set) {
        if (set.kind == SetTerm::Kind::Declared) {
            const SymbolValues& values = evaluator_.symbol(set.symbol);
            return values.isReady ? values.domain.count() : sizes_[set.symbol];
        }
        const auto known = [this](const ModelTerm& term) { return isKnown(term); };
        return !set.loop && std::ranges::all_of(set.terms, known) ? evaluator_.domain(set).count() : 0;
    }

    /// Of a loop that is run `times` times. Returns how often its body is sure to run.
    double addLoop(const ModelLoop& loop, double times) {
        for (const Binder& binder : loop.binders) {
            times *= times == 0 || binder.known ? 0 : sizeOf(binder.set);
            cost_.rounds += times;
        }
        return loop.condition ? 0 : times;
    }

    /// Returns whether the term is sure to hold a variable.
    bool addTerm(const ModelTerm& term, double times) {
        using Kind = ModelTerm::Kind;
        if (term.kind == Kind::Element) {
            return model_.symbols[term.id].kind == ModelSymbol::Kind::Var;
        }
        if (term.kind == Kind::Each) {
            const double rounds = addLoop(*term.loop, times);
            const bool holdsVariable = addTerm(term.operands[0], rounds);
            cost_.terms += holdsVariable ? rounds : 0;
            return holdsVariable;
        }
        const bool isArithmetic = term.kind == Kind::Chain || term.kind == Kind::Function || term.kind == Kind::Fold;
        if (times == 0 || (!isArithmetic && term.kind != Kind::Comparison)) {
            return false;
        }
        if (term.kind == Kind::Fold && term.id >= 0) {
            times = 1;
        }
        bool holdsVariable = false;
        for (const ModelTerm& operand : term.operands) {
            holdsVariable = addTerm(operand, times) || holdsVariable;
        }
        cost_.terms += holdsVariable && isArithmetic ? times : 0;
        return holdsVariable;
    }

    const Model& model_;
    Evaluator& evaluator_;
    /// Of the symbols that are not ready.
    std::map<int, double> sizes_;
    ExpansionCost cost_;
};

}  // namespace

void requireWithinLimits(const Model& model, std::span<const ModelStatement> statements, Evaluator& evaluator) {
    SizeEstimate estimate(model, evaluator);
    for (const ModelStatement& statement : statements) {
        estimate.add(statement);
    }
}

}  // namespace vilab
