#include "modelling/model_builder.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "language/graph_operator.h"
#include "language/shared_derivatives.h"
#include "modelling/constraints.h"
#include "modelling/parts_builder.h"
#include "modelling/size_estimate.h"
#include "subproblem/projector.h"
#include "support/text.h"

namespace vilab {
namespace {

class ModelBuilder {
public:
    ModelBuilder(const Model& model, const std::map<std::string, double>& parameters, const Interrupt& interrupt)
        : model_(model),
          expansion_(model, parameters, interrupt),
          graph_(expansion_.graph()),
          evaluator_(expansion_.evaluator()) {}

    BuiltModel build() {
        declareAll();
        components_.assign(expansion_.size(), graph_.constant(0));
        conditions_.assign(expansion_.size(), nullptr);
        for (const ModelStatement& statement : model_.statements) {
            if (statement.kind >= Kind::Perp && statement.kind <= Kind::Maximizes) {
                addConditions(statement);
            }
        }
        FeasibleSet set = buildSet(expansion_);
        requireConditions(set.polyhedron());
        differentiateObjectives();
        remarkOnConditions(set);
        std::vector<Vector> points = starts(set);
        const std::vector<bool> isGiven(conditions_.begin(), conditions_.end());
        const auto parts = buildParts(expansion_, components_, isGiven, std::move(players_), objectives_);
        std::vector<std::string> names;
        names.reserve(expansion_.size());
        for (const Block& block : parts->blocks) {
            for (Index element = 0; block.isVariable && element < block.size; ++element) {
                graph_.interrupt().check();
                names.push_back(block.elementName(element));
            }
        }
        remarks_.insert(remarks_.begin(), evaluator_.remarks().begin(), evaluator_.remarks().end());
        return {{makeGraphOperator(graph_, components_),
                 std::move(set),
                 std::move(points),
                 {},
                 std::move(names),
                 expansion_.warningsOfFiles(),
                 parts},
                std::move(remarks_)};
    }

private:
    using Kind = ModelStatement::Kind;

    /// The sets come first, since they tell whether the rest is too large.
    void declareAll() {
        expansion_.declare(symbolsNeededFor(model_, [this](const ModelStatement& statement) {
            const bool isNumber = statement.kind == Kind::Param && model_.symbols[statement.symbol].arity == 0;
            return statement.kind == Kind::Set || statement.kind == Kind::Var || isNumber;
        }));
        requireWithinLimits(model_, model_.statements, evaluator_);
        expansion_.declare(std::vector(model_.symbols.size(), true));
        expansion_.requireVariables();
    }

    void addConditions(const ModelStatement& statement) {
        const Index first = evaluator_.symbol(statement.target.id).first;
        evaluator_.run(statement.loop, [&] {
            const Index i = first + evaluator_.element(statement.target);
            if (const ModelStatement* earlier = std::exchange(conditions_[i], &statement)) {
                const std::string name = expansion_.variableName(i);
                evaluator_.refuse(earlier == &statement ? fmt::format("{} gets two conditions from this line", name)
                                                        : fmt::format("{} has two conditions, here and on line {}",
                                                                      name, earlier->place.line),
                                  statement.target.span);
            }
            const ModelValue value = evaluator_.value(*statement.formula);
            if (!std::isfinite(value.number)) {
                evaluator_.refuse(fmt::format("the formula of {} is {}", expansion_.variableName(i),
                                              std::isnan(value.number) ? "undefined" : "infinite"),
                                  statement.formula->span);
            }
            components_[i] = evaluator_.node(value, statement.formula->span);
            if (statement.kind != Kind::Perp) {
                addToPlayer(i, statement);
            }
        });
    }

    void addToPlayer(Index i, const ModelStatement& statement) {
        const bool maximises = statement.kind == Kind::Maximizes;
        const auto [entry, added] = playerOf_.try_emplace({components_[i], maximises}, players_.size());
        if (added) {
            players_.push_back({.maximises = maximises});
            objectives_.push_back(components_[i]);
        }
        Player& player = players_[entry->second];
        player.maybeSeveral =
            player.maybeSeveral || (!added && conditions_[player.variables[0]]->span != statement.span);
        player.variables.push_back(i);
    }

    void requireConditions(const Polyhedron& bounds) const {
        std::vector<Index> lacking;
        for (Index i = 0; i < expansion_.size(); ++i) {
            if (conditions_[i] == nullptr && bounds.lower[i] != bounds.upper[i]) {
                lacking.push_back(i);
            }
        }
        if (lacking.empty()) {
            return;
        }
        const std::string name = expansion_.variableName(lacking[0]);
        const std::string others =
            lacking.size() == 1 ? ""
            : lacking.size() == 2
                ? fmt::format(" Nor has {}.", expansion_.variableName(lacking[1]))
                : fmt::format(" Nor have {} and {} more.", expansion_.variableName(lacking[1]), lacking.size() - 2);
        throw FormulaError(fmt::format("{0} has no condition; write '{0} perp FORMULA', or minimizes or maximizes in "
                                       "place of perp.{1}",
                                       name, others),
                           model_.symbols[expansion_.symbolOfVariable(lacking[0])].span);
    }

    void differentiateObjectives() {
        if (players_.empty()) {
            return;
        }
        SharedDerivatives derivatives(graph_, objectives_);
        for (std::size_t p = 0; p < players_.size(); ++p) {
            std::vector<Index>& own = players_[p].variables;
            std::ranges::sort(own);
            const std::vector<NodeId> slopes = derivatives.derivatives(objectives_[p], own);
            for (std::size_t k = 0; k < own.size(); ++k) {
                components_[own[k]] = players_[p].maximises ? graph_.apply(Op::Negate, slopes[k]) : slopes[k];
            }
        }
    }

    /// One remark at most for each statement.
    void remarkOnConditions(const FeasibleSet& set) {
        const Polyhedron& bounds = set.polyhedron();
        // For each statement with an objective: a variable, if the objective depends on none of those that it is for.
        std::map<const ModelStatement*, std::optional<Index>> idle;
        for (Index i = 0; i < expansion_.size(); ++i) {
            const ModelStatement* statement = conditions_[i];
            if (statement == nullptr || bounds.lower[i] == bounds.upper[i]) {
                continue;
            }
            if (statement->kind != Kind::Perp) {
                std::optional<Index>& variable = idle.try_emplace(statement, i).first->second;
                variable = graph_.equals(components_[i], 0) ? variable : std::nullopt;
            }
            if (statement->isInequality && set.isBox() && bounds.lower[i] == -infinity &&
                std::ranges::count(remarks_, statement->formula->span, &Remark::span) == 0) {
                remarks_.push_back(
                    {statement->formula->span,
                     fmt::format("{0} has no lower bound, so this inequality {1}. It holds as it is "
                                 "written only with a bound such as {0} >= 0",
                                 expansion_.variableName(i),
                                 bounds.upper[i] == infinity ? "is solved as an equation" : "is turned round")});
            }
        }
        for (const auto& [statement, variable] : idle) {
            if (variable) {
                remarks_.push_back({statement->formula->span, fmt::format("this objective does not depend on {}",
                                                                          expansion_.variableName(*variable))});
            }
        }
    }

    void addToStart(const ModelStatement& statement, Vector& start) {
        const Index first = evaluator_.symbol(statement.target.id).first;
        const auto put = [&](Index element, const ModelValue& value, Span span) {
            if (!value.isNumber() || !std::isfinite(value.number)) {
                evaluator_.refuse(
                    fmt::format("the start of {} must be a finite number", expansion_.variableName(first + element)),
                    span);
            }
            start[first + element] = value.number;
        };
        if (statement.hasData()) {
            const std::vector<ModelValue> values = expansion_.data(statement, statement.target.id);
            for (Index element = 0; element < std::ssize(values); ++element) {
                put(element, values[element], statement.textSpan);
            }
            return;
        }
        evaluator_.run(statement.loop, [&] {
            const double value = evaluator_.number(*statement.formula, "a start");
            put(evaluator_.element(statement.target), ModelValue::of(value), statement.formula->span);
        });
    }

    /// What is not given is taken from the projection of the point that has 0 there.
    std::vector<Vector> starts(const FeasibleSet& set) {
        std::vector<Vector> points;
        for (const ModelStatement& statement : model_.statements) {
            if (statement.kind != Kind::Start) {
                continue;
            }
            while (std::ssize(points) <= statement.startNumber) {
                evaluator_.charge(static_cast<double>(set.size()), statement.span);
                points.emplace_back(Vector::Constant(set.size(), notANumber));
            }
            addToStart(statement, points[statement.startNumber]);
        }
        for (Vector& x : points) {
            if (x.hasNaN()) {
                const Vector nearest = projectOn(set, x.array().isNaN().select(0, x), graph_.interrupt());
                x = x.array().isNaN().select(nearest.allFinite() ? nearest : set.anchor(), x);
            }
        }
        return points;
    }

    const Model& model_;
    Expansion expansion_;
    Expressions& graph_;
    Evaluator& evaluator_;
    /// Of F. That of a player's variable is the objective, until it has been differentiated.
    std::vector<NodeId> components_;
    /// For each variable, the statement that gave it its component.
    std::vector<const ModelStatement*> conditions_;
    std::vector<Player> players_;
    std::vector<NodeId> objectives_;
    std::map<std::pair<NodeId, bool>, std::size_t> playerOf_;
    std::vector<Remark> remarks_;
};

}  // namespace

BuiltModel buildModel(const Model& model, const std::map<std::string, double>& parameters, const Interrupt& interrupt) {
    return ModelBuilder(model, parameters, interrupt).build();
}

}  // namespace vilab
