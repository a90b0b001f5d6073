#include "modelling/parts_builder.h"

#include <algorithm>
#include <cmath>

#include "language/formula_writer.h"
#include "language/program.h"

namespace vilab {
namespace {

/// Whether its two indices are the ends of an arc: those of a set of pairs, or some pairs of one set of names.
bool runsOverPairs(const ModelStatement& statement, const Domain& domain) {
    const std::vector<Binder>& binders = statement.loop.binders;
    if (domain.factors.size() != 1 || domain.arity() != 2) {
        return false;
    }
    const bool isOneSetTwice = binders.size() == 2 && binders[0].set.kind == SetTerm::Kind::Declared &&
                               binders[0].set.symbol == binders[1].set.symbol;
    return (binders.size() == 1 && binders[0].set.arity == 2) || (isOneSetTwice && domain.factors[0].set->holdsNames());
}

/// The members that come in these positions of a set's tuples: numbers by size, and then names as they were declared.
MemberSet membersIn(const MemberSet& tuples, std::size_t first, std::size_t count) {
    std::vector<ModelValue> all;
    for (Index tuple = 0; tuple < tuples.size(); ++tuple) {
        for (std::size_t position = first; position < first + count; ++position) {
            all.push_back(tuples.at(tuple, position));
        }
    }
    std::ranges::sort(all, {},
                      [](const ModelValue& member) { return std::tuple(member.kind, member.id, member.number); });
    MemberSet members(1);
    for (const ModelValue& member : all) {
        members.add({&member, 1});
    }
    return members;
}

class PartsBuilder {
public:
    explicit PartsBuilder(Expansion& expansion)
        : expansion_(expansion), model_(expansion.model()), evaluator_(expansion.evaluator()) {}

    void addBlocks(ModelStatement::Kind kind, ModelParts& parts) {
        for (const ModelStatement& statement : model_.statements) {
            if (statement.kind != kind || evaluator_.symbol(statement.symbol).domain.size() == 0) {
                continue;
            }
            const Index first = parts.blocks.empty() ? 0 : parts.valueCount();
            parts.blocks.push_back(blockOf(statement));
            parts.blocks.back().first = first;
            for (const ModelValue& value : evaluator_.symbol(statement.symbol).values) {
                lets_.push_back(evaluator_.node(value, statement.span));
            }
        }
    }

    [[nodiscard]] const std::vector<NodeId>& lets() const { return lets_; }

    void addPlaces(ModelParts& parts) {
        for (const ModelStatement& statement : model_.statements) {
            if (statement.kind != ModelStatement::Kind::Place) {
                continue;
            }
            evaluator_.run(statement.loop, [&] {
                std::array<double, 2>& place = parts.places[model_.names.label(evaluator_.member(statement.target))];
                for (const std::size_t axis : {0, 1}) {
                    const ModelTerm& coordinate = statement.formula->operands[axis];
                    place[axis] = evaluator_.number(coordinate, "a place");
                    if (!std::isfinite(place[axis])) {
                        evaluator_.refuse("a place must be finite", coordinate.span);
                    }
                }
            });
        }
    }

    void addDerivedRows(ModelParts& parts, const std::vector<NodeId>& components, const std::vector<bool>& isGiven) {
        const Expressions& graph = expansion_.graph();
        const Index n = expansion_.size();
        // For each node, its place among the values. Of lets that are the same formula, the first gives the name.
        std::vector<int> valueOf(graph.size(), -1);
        for (Index let = std::ssize(lets_) - 1; let >= 0; --let) {
            valueOf[lets_[let]] = static_cast<int>(n + let);
        }
        const NodeNames nameOf = [&](NodeId id) {
            const Index value = graph[id].op == Op::Variable ? graph[id].a : valueOf[id];
            if (value < 0) {
                return std::string();
            }
            const Block& block = *std::prev(std::ranges::upper_bound(parts.blocks, value, {}, &Block::first));
            return block.elementName(value - block.first);
        };
        constexpr Index largestInFull = 6;
        constexpr Index shownOfLarger = 3;
        constexpr std::size_t mostRows = 40;
        for (const Block& block : parts.blocks) {
            Index left = block.size <= largestInFull ? block.size : shownOfLarger;
            for (Index i = block.first; block.isVariable && i < block.first + block.size && left > 0; ++i) {
                if (isGiven[i] && parts.derived.size() < mostRows) {
                    parts.derived.push_back({i, writeFormula(graph, components[i], nameOf)});
                    --left;
                }
            }
        }
    }

private:
    [[nodiscard]] std::shared_ptr<const BlockAxis> axisOf(const std::string& name, const MemberSet& members) const {
        auto axis = std::make_shared<BlockAxis>(BlockAxis{name});
        axis->labels.reserve(members.size());
        for (Index i = 0; i < members.size(); ++i) {
            expansion_.graph().interrupt().check();
            axis->labels.push_back(model_.names.label(members.at(i, 0)));
            if (!members.holdsNames()) {
                axis->numbers.push_back(members.at(i, 0).number);
            }
        }
        return axis;
    }

    Block blockOf(const ModelStatement& statement) {
        const ModelSymbol& symbol = model_.symbols[statement.symbol];
        const Domain& domain = evaluator_.symbol(statement.symbol).domain;
        Block block{symbol.name, statement.kind == ModelStatement::Kind::Var, 0, domain.size()};
        block.isOverPairs = runsOverPairs(statement, domain);
        std::vector<std::shared_ptr<const MemberSet>> members;
        for (const Domain::Factor& factor : domain.factors) {
            const MemberSet& set = *factor.set;
            const bool isPairs = block.isOverPairs || (set.arity() == 2 && !statement.isIrregular);
            for (std::size_t position = 0; position < set.arity(); ++position) {
                const std::string& name = symbol.axisNames[block.axes.size()];
                if (isPairs && position == 1) {
                    members.push_back(members.back());
                    block.axes.push_back(block.axes.back());
                } else if (set.arity() == 1) {
                    std::shared_ptr<const BlockAxis>& known = axes_[{&set, name}];
                    known = known ? known : axisOf(name, set);
                    members.push_back(factor.set);
                    block.axes.push_back(known);
                } else {
                    members.push_back(std::make_shared<MemberSet>(membersIn(set, position, isPairs ? 2 : 1)));
                    block.axes.push_back(axisOf(name, *members.back()));
                }
            }
        }
        for (Index element = 0; symbol.arity > domain.factors.size() && element < block.size; ++element) {
            TupleRoom tuple;
            domain.writeTuple(element, tuple.data());
            for (std::size_t position = 0; position < symbol.arity; ++position) {
                block.positions.push_back(static_cast<int>(members[position]->find({&tuple[position], 1})));
            }
        }
        return block;
    }

    Expansion& expansion_;
    const Model& model_;
    Evaluator& evaluator_;
    std::vector<NodeId> lets_;
    std::map<std::pair<const MemberSet*, std::string>, std::shared_ptr<const BlockAxis>> axes_;
};

std::function<void(const Vector&, double*)> computing(const Expressions& graph, const std::vector<NodeId>& formulas) {
    return [program = std::make_shared<const Program>(graph, formulas)](const Vector& x, double* values) {
        program->run(x, values);
    };
}

}  // namespace

std::shared_ptr<const ModelParts> buildParts(Expansion& expansion, const std::vector<NodeId>& components,
                                             const std::vector<bool>& isGiven, std::vector<Player> players,
                                             const std::vector<NodeId>& objectives) {
    auto parts = std::make_shared<ModelParts>();
    PartsBuilder builder(expansion);
    builder.addBlocks(ModelStatement::Kind::Var, *parts);
    builder.addBlocks(ModelStatement::Kind::Let, *parts);
    builder.addPlaces(*parts);
    builder.addDerivedRows(*parts, components, isGiven);
    parts->players = std::move(players);
    parts->computeLets = computing(expansion.graph(), builder.lets());
    parts->computeObjectives = computing(expansion.graph(), objectives);
    return parts;
}

}  // namespace vilab
