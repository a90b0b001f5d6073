#include "language/expression.h"

#include <algorithm>
#include <bit>
#include <unordered_set>

namespace vilab {

NodeId Expressions::intern(const Node& node) {
    interrupt_.check();
    const auto [entry, added] = known_.try_emplace({node.op, node.a, node.b, std::bit_cast<std::uint64_t>(node.value)},
                                                   static_cast<NodeId>(nodes_.size()));
    if (added) {
        nodes_.push_back(node);
    }
    return entry->second;
}

NodeId Expressions::constant(double value) {
    return intern({.value = value});
}

NodeId Expressions::leaf(Op op, int argument) {
    return intern({.op = op, .a = argument, .dependsOnX = op != Op::Counter});
}

// 0·a is left alone: where a is undefined, so is the user's formula.
NodeId Expressions::simplify(Op op, NodeId a, NodeId b) {
    switch (op) {
        case Op::Add: return equals(a, 0) ? b : (equals(b, 0) ? a : -1);
        case Op::Subtract: return equals(b, 0) ? a : -1;
        case Op::Multiply: return equals(a, 1) ? b : (equals(b, 1) ? a : -1);
        case Op::Divide: return equals(b, 1) ? a : -1;
        case Op::Negate: return nodes_[a].op == Op::Negate ? nodes_[a].a : -1;
        case Op::Chain:
            if (equals(a, 0) || equals(b, 0)) {
                return constant(0);
            }
            return isConstant(a) || isConstant(b) ? apply(Op::Multiply, a, b) : -1;
        case Op::Power:
            if (equals(b, 2)) {
                return apply(Op::Square, a);
            }
            if (equals(b, 3) || equals(b, 4)) {
                return apply(Op::Multiply, apply(Op::Square, a), equals(b, 3) ? a : apply(Op::Square, a));
            }
            return equals(b, 1) ? a : (equals(b, 0) ? constant(1) : -1);
        default: return -1;
    }
}

NodeId Expressions::apply(Op op, NodeId a, NodeId b) {
    if (isConstant(a) && isConstant(b)) {
        return constant(
            withArithmetic(op, [&](auto arithmetic) { return arithmetic(nodes_[a].value, nodes_[b].value); }));
    }
    if (const NodeId simpler = simplify(op, a, b); simpler >= 0) {
        return simpler;
    }
    return intern({.op = op, .a = a, .b = b, .dependsOnX = nodes_[a].dependsOnX || nodes_[b].dependsOnX});
}

std::vector<NodeId> Expressions::reachable(const std::vector<NodeId>& roots) const {
    std::unordered_set<NodeId> seen;
    std::vector<NodeId> found;
    const auto visit = [&](NodeId id) {
        if (seen.insert(id).second) {
            found.push_back(id);
        }
    };
    std::ranges::for_each(roots, visit);
    for (std::size_t done = 0; done < found.size();) {
        interrupt_.check();
        if (const Node& node = nodes_[found[done++]]; !isLeaf(node.op)) {
            visit(node.a);
            visit(node.b);
        }
    }
    std::ranges::sort(found);
    return found;
}

NodeId Expressions::localSlope(NodeId id, bool second) {
    const Node node = nodes_[id];
    const NodeId a = node.a;
    const NodeId b = node.b;
    const NodeId one = constant(1);
    switch (node.op) {
        case Op::Add: return one;
        case Op::Subtract: return constant(second ? -1 : 1);
        case Op::Multiply:
        case Op::Chain: return second ? a : b;
        case Op::Divide: return second ? apply(Op::Negate, apply(Op::Divide, id, b)) : apply(Op::Divide, one, b);
        case Op::Power:
            return second ? apply(Op::Chain, id, apply(Op::Log, a))
                          : apply(Op::Chain, b, apply(Op::Power, a, apply(Op::Subtract, b, one)));
        case Op::Min:
        case Op::Max: {
            const NodeId takesFirst = node.op == Op::Min ? apply(Op::AtMost, a, b) : apply(Op::AtMost, b, a);
            return second ? apply(Op::Subtract, one, takesFirst) : takesFirst;
        }
        case Op::Negate: return constant(-1);
        case Op::Square: return apply(Op::Multiply, constant(2), a);
        case Op::Exp: return id;
        case Op::Log: return apply(Op::Divide, one, a);
        case Op::Sqrt: return apply(Op::Divide, constant(0.5), id);
        case Op::Sin: return apply(Op::Cos, a);
        case Op::Cos: return apply(Op::Negate, apply(Op::Sin, a));
        case Op::Tan: return apply(Op::Add, one, apply(Op::Square, id));
        case Op::Atan: return apply(Op::Divide, one, apply(Op::Add, one, apply(Op::Square, a)));
        case Op::Tanh: return apply(Op::Subtract, one, apply(Op::Square, id));
        case Op::Abs: return apply(Op::Sign, a);
        default: return constant(0);
    }
}

std::vector<Partial> Expressions::differentiate(NodeId root) {
    std::vector<Partial> partials;
    // Taken from the back, a node comes up only after all the nodes that use it.
    std::map<NodeId, NodeId> adjoints{{root, constant(1)}};
    while (!adjoints.empty()) {
        const auto [id, adjoint] = *adjoints.rbegin();
        adjoints.erase(id);
        const Node node = nodes_[id];
        if (!node.dependsOnX || equals(adjoint, 0)) {
            continue;
        }
        if (isLeaf(node.op)) {
            partials.push_back({id, adjoint});
            continue;
        }
        for (const bool second : {false, true}) {
            const NodeId operand = second ? node.b : node.a;
            if (nodes_[operand].dependsOnX && !(second && isUnary(node.op))) {
                const NodeId share = apply(Op::Chain, adjoint, localSlope(id, second));
                const auto [entry, added] = adjoints.try_emplace(operand, share);
                entry->second = added ? share : apply(Op::Add, entry->second, share);
            }
        }
    }
    return partials;
}

}  // namespace vilab
