#include "language/shared_derivatives.h"

#include <algorithm>
#include <cstdint>
#include <map>

namespace vilab {

SharedDerivatives::SharedDerivatives(Expressions& graph, const std::vector<NodeId>& formulas)
    : graph_(graph), isShared_(graph.size()) {
    // A smaller part is swept again by each of its users, which costs less than to keep it.
    constexpr int fewestNodes = 32;
    std::vector<std::uint8_t> users(graph.size());
    const auto use = [&](NodeId id) { users[id] = std::min(users[id] + 1, 2); };
    std::ranges::for_each(formulas, use);
    for (NodeId id = graph.size() - 1; id >= 0; --id) {
        if (const Node& node = graph[id]; users[id] > 0 && !isLeaf(node.op)) {
            use(node.a);
            if (node.b != node.a) {
                use(node.b);
            }
        }
    }
    // Of each node and all below it, down to the shared parts.
    std::vector<std::uint8_t> nodes(graph.size());
    for (NodeId id = 0; id < graph.size(); ++id) {
        if (const Node& node = graph[id]; users[id] > 0 && node.dependsOnX) {
            const int below = isLeaf(node.op) ? 0 : nodes[node.a] + (node.b != node.a ? nodes[node.b] : 0);
            isShared_[id] = below >= fewestNodes && users[id] > 1;
            nodes[id] = isShared_[id] ? 1 : std::min(below + 1, fewestNodes);
        }
    }
}

SharedDerivatives::Sweep SharedDerivatives::sorted(const std::vector<Partial>& partials) const {
    Sweep sweep;
    for (const Partial& partial : partials) {
        if (const Node& node = graph_[partial.leaf]; node.op == Op::Variable) {
            sweep.own.push_back({node.a, partial.derivative});
        } else {
            sweep.through.push_back(partial);
        }
    }
    std::ranges::sort(sweep.own, {}, &VariablePartial::variable);
    return sweep;
}

const SharedDerivatives::Sweep& SharedDerivatives::ofPart(NodeId part) {
    if (const auto known = parts_.find(part); known != parts_.end()) {
        return known->second;
    }
    Sweep sweep = sorted(graph_.differentiate(part, isShared_));
    // The total of all markets' totals would pass each of them on to every one of its users.
    constexpr std::size_t mostPassedOn = 8;
    if (sweep.through.size() > mostPassedOn) {
        sweep = sorted(graph_.differentiate(part));
    }
    return parts_.emplace(part, std::move(sweep)).first->second;
}

SharedDerivatives::Sweep SharedDerivatives::sweep(NodeId formula) {
    Sweep sweep = isShared_[formula] ? Sweep{{}, {{formula, graph_.constant(1)}}}
                                     : sorted(graph_.differentiate(formula, isShared_));
    std::map<NodeId, NodeId> adjoints;
    for (const Partial& partial : sweep.through) {
        adjoints.emplace(partial.leaf, partial.derivative);
    }
    sweep.through.clear();
    // Taken from the back, a part comes up only after all the parts that use it.
    while (!adjoints.empty()) {
        const auto [part, adjoint] = *adjoints.rbegin();
        adjoints.erase(part);
        sweep.through.push_back({part, adjoint});
        for (const Partial& inner : ofPart(part).through) {
            const NodeId share = graph_.apply(Op::Chain, adjoint, inner.derivative);
            const auto [entry, added] = adjoints.try_emplace(inner.leaf, share);
            entry->second = added ? share : graph_.apply(Op::Add, entry->second, share);
        }
    }
    return sweep;
}

std::vector<NodeId> SharedDerivatives::derivatives(NodeId formula, std::span<const Index> variables) {
    std::vector<NodeId> found(variables.size(), graph_.constant(0));
    // It goes through the shorter list, and searches the longer.
    const auto add = [&](NodeId weight, const std::vector<VariablePartial>& gradient) {
        for (std::size_t i = 0; i < std::min(gradient.size(), variables.size()); ++i) {
            const Index variable = gradient.size() < variables.size() ? gradient[i].variable : variables[i];
            const auto partial = std::ranges::lower_bound(gradient, variable, {}, &VariablePartial::variable);
            const auto wanted = std::ranges::lower_bound(variables, variable);
            if (partial != gradient.end() && wanted != variables.end() && partial->variable == *wanted &&
                *wanted == variable) {
                NodeId& sum = found[wanted - variables.begin()];
                sum = graph_.apply(Op::Add, sum, graph_.apply(Op::Chain, weight, partial->derivative));
            }
        }
    };
    const Sweep all = sweep(formula);
    add(graph_.constant(1), all.own);
    for (const Partial& partial : all.through) {
        add(partial.derivative, gradientOf(partial.leaf));
    }
    return found;
}

}  // namespace vilab
