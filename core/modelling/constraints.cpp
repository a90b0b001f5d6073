#include "modelling/constraints.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "language/set_builder.h"
#include "support/text.h"

namespace vilab {
namespace {

class ConstraintGatherer {
public:
    explicit ConstraintGatherer(Expansion& expansion)
        : expansion_(expansion),
          evaluator_(expansion.evaluator()),
          lower_(Vector::Constant(expansion.size(), -infinity)),
          upper_(Vector::Constant(expansion.size(), infinity)) {}

    void add(const ModelStatement& statement) {
        const std::vector<ModelTerm>& sides = statement.formula->operands;
        evaluator_.run(statement.loop, [&] {
            ModelValue left = side(sides[0]);
            for (const ModelTerm& next : std::span(sides).subspan(1)) {
                const ModelValue right = side(next);
                const bool isTurned = next.sign == Token::Kind::AtLeast;
                addLink(statement, isTurned ? right : left, isTurned ? left : right, next.sign == Token::Kind::Equal);
                left = right;
            }
        });
    }

    FeasibleSet finish() {
        SetBuilder set(std::move(lower_), std::move(upper_), expansion_.graph().interrupt());
        for (const auto& [constraint, relation] : relations_) {
            set.addRelation(constraint, relation, expansion_.graph(), nullptr);
        }
        const Place place = relations_.empty() ? Place() : relations_.front().first.place;
        return set.finish(place, place);
    }

private:
    ModelValue side(const ModelTerm& term) {
        const ModelValue value = evaluator_.value(term);
        return value.dependsOnX() ? value : ModelValue::of(evaluator_.numberOf(value, "this side", term.span));
    }

    /// small <= large, or =.
    void addLink(const ModelStatement& statement, const ModelValue& small, const ModelValue& large, bool isEquality) {
        const Span span = statement.formula->span;
        const bool boundsAbove = small.kind == ModelValue::Kind::Variable && large.isNumber();
        const bool boundsBelow = large.kind == ModelValue::Kind::Variable && small.isNumber();
        if (boundsAbove || boundsBelow) {
            const double limit = boundsAbove ? large.number : small.number;
            tighten(boundsAbove ? small.id : large.id, boundsBelow || isEquality ? limit : -infinity,
                    boundsAbove || isEquality ? limit : infinity, span);
        } else if (!isEquality && (small.is(-infinity) || large.is(infinity))) {
            // Data say so of a capacity that has no limit.
        } else if (small.isNumber() && large.isNumber()) {
            const double excess = isEquality ? std::abs(small.number - large.number) : small.number - large.number;
            // Data that were meant to add up may miss by the rounding of a long sum.
            constexpr double rounding = 1e-12;
            if (!(excess <= rounding * std::max({1.0, std::abs(small.number), std::abs(large.number)})) ||
                std::isinf(excess)) {
                evaluator_.refuse(
                    fmt::format("this constraint has no variable, and says that {} {} {}", exactText(small.number),
                                isEquality ? "=" : "<=", exactText(large.number)),
                    span);
            }
        } else {
            if (std::ssize(relations_) == limits::linearConstraints) {
                throw FormulaError(
                    fmt::format("there are more than {} constraints other than bounds", limits::linearConstraints),
                    span);
            }
            const NodeId difference = evaluator_.node(evaluator_.apply(Op::Subtract, small, large, span), span);
            relations_.push_back({{statement.text + evaluator_.where(), statement.place}, {difference, isEquality}});
        }
    }

    void tighten(Index i, double lower, double upper, Span span) {
        lower_[i] = std::max(lower_[i], lower + 0.0);
        upper_[i] = std::min(upper_[i], upper + 0.0);
        if (lower_[i] > upper_[i] || lower_[i] == infinity || upper_[i] == -infinity) {
            throw FormulaError(fmt::format("the bounds of {} cross: it is to be at least {} and at most {}",
                                           expansion_.variableName(i), exactText(lower_[i]), exactText(upper_[i])),
                               span);
        }
    }

    Expansion& expansion_;
    Evaluator& evaluator_;
    Vector lower_;
    Vector upper_;
    std::vector<std::pair<PlacedText, Relation>> relations_;
};

}  // namespace

FeasibleSet buildSet(Expansion& expansion) {
    ConstraintGatherer gatherer(expansion);
    for (const ModelStatement& statement : expansion.model().statements) {
        if (statement.kind == ModelStatement::Kind::Constraint) {
            gatherer.add(statement);
        }
    }
    return gatherer.finish();
}

}  // namespace vilab
