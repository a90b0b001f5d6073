#include "language/expression.h"

#include <algorithm>
#include <bit>
#include <map>
#include <numbers>
#include <queue>

#include "support/hash.h"
#include "support/limits.h"

namespace vilab {

double rareArithmetic(Op op, double a, double b) {
    switch (op) {
        case Op::Expm1: return std::expm1(a);
        case Op::Log10: return std::log10(a);
        case Op::Log2: return std::log2(a);
        case Op::Log1p: return std::log1p(a);
        case Op::Cbrt: return std::cbrt(a);
        case Op::Asin: return std::asin(a);
        case Op::Acos: return std::acos(a);
        case Op::Sinh: return std::sinh(a);
        case Op::Cosh: return std::cosh(a);
        case Op::Asinh: return std::asinh(a);
        case Op::Acosh: return std::acosh(a);
        case Op::Atanh: return std::atanh(a);
        case Op::Erf: return std::erf(a);
        case Op::Erfc: return std::erfc(a);
        case Op::Signum: return a == 0 || std::isnan(a) ? a : std::copysign(1.0, a);
        case Op::Floor: return std::floor(a);
        case Op::Ceil: return std::ceil(a);
        case Op::Atan2: return std::atan2(a, b);
        default: break;
    }
    // Both hypot(∞, NaN) and pow(1, NaN) are numbers, but where an operand is undefined, so is the user's formula.
    if (std::isnan(a) || std::isnan(b)) {
        return a + b;
    }
    if (op == Op::Less) {
        return a < b ? 1 : 0;
    }
    if (op == Op::Hypot) {
        return std::hypot(a, b);
    }
    if (b == 3) {
        return std::cbrt(a);
    }
    return a < 0 && std::abs(std::fmod(b, 2)) == 1 ? -std::pow(-a, 1 / b) : std::pow(a, 1 / b);
}

bool Expressions::isNode(NodeId id, const Node& node) const {
    const Node& other = nodes_[id];
    return other.op == node.op && other.a == node.a && other.b == node.b &&
           std::bit_cast<std::uint64_t>(other.value) == std::bit_cast<std::uint64_t>(node.value);
}

std::size_t Expressions::slotOf(const Node& node) const {
    const auto bits = std::bit_cast<std::uint64_t>(node.value);
    const std::uint64_t operands = static_cast<std::uint64_t>(node.a) << 32U | static_cast<std::uint32_t>(node.b);
    const std::size_t mask = known_.size() - 1;
    std::size_t slot = mixedHash(mixedHash(static_cast<std::uint64_t>(node.op), operands), bits) & mask;
    while (known_[slot] >= 0 && !isNode(known_[slot], node)) {
        slot = (slot + 1) & mask;
    }
    return slot;
}

NodeId Expressions::append(const Node& node) {
    if (nodes_.size() == nodes_.capacity()) {
        // The old array, the new one of twice its size, and the tables.
        constexpr double copies = 4;
        requireMemory(copies * static_cast<double>(nodes_.size() * sizeof(Node)), "the formulas and their derivatives");
    }
    nodes_.push_back(node);
    firstUser_.push_back(-1);
    return size() - 1;
}

NodeId Expressions::intern(const Node& node) {
    interrupt_.check();
    if (!isLeaf(node.op)) {
        const NodeId later = std::max(node.a, node.b);
        if (firstUser_[later] < 0) {
            firstUser_[later] = size();
            return append(node);
        }
        if (isNode(firstUser_[later], node)) {
            return firstUser_[later];
        }
    }
    if (known_.size() <= 2 * hashed_) {
        constexpr std::size_t fewestSlots = 64;
        const std::vector<NodeId> before =
            std::exchange(known_, std::vector(std::max(fewestSlots, 4 * known_.size()), -1));
        for (const NodeId id : before) {
            if (id >= 0) {
                known_[slotOf(nodes_[id])] = id;
            }
        }
    }
    NodeId& id = known_[slotOf(node)];
    if (id < 0) {
        id = append(node);
        ++hashed_;
    }
    return id;
}

NodeId Expressions::constant(double value) {
    return intern({.value = value});
}

NodeId Expressions::leaf(Op op, int argument) {
    return intern({.op = op, .dependsOnX = op != Op::Counter, .a = argument});
}

// 0·a is left alone: where a is undefined, so is the user's formula.
NodeId Expressions::simplify(Op op, NodeId a, NodeId b) {
    const auto isFiniteConstant = [this](NodeId id) { return isConstant(id) && std::isfinite(nodes_[id].value); };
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
            return isFiniteConstant(a) || isFiniteConstant(b) ? apply(Op::Multiply, a, b) : -1;
        case Op::Power:
            if (equals(b, 2)) {
                return apply(Op::Square, a);
            }
            if (equals(b, 3) || equals(b, 4)) {
                return apply(Op::Multiply, apply(Op::Square, a), equals(b, 3) ? a : apply(Op::Square, a));
            }
            return equals(b, 1) ? a : (equals(b, 0) ? constant(1) : -1);
        case Op::Root: return equals(b, 2) ? apply(Op::Sqrt, a) : (equals(b, 3) ? apply(Op::Cbrt, a) : -1);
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
    return intern({.op = op, .dependsOnX = nodes_[a].dependsOnX || nodes_[b].dependsOnX, .a = a, .b = b});
}

std::vector<NodeId> Expressions::reachableFromMany(const std::vector<NodeId>& roots) const {
    std::vector<bool> isNeeded(nodes_.size());
    for (const NodeId root : roots) {
        isNeeded[root] = true;
    }
    std::vector<NodeId> found;
    for (NodeId id = size() - 1; id >= 0; --id) {
        if (!isNeeded[id]) {
            continue;
        }
        interrupt_.check();
        found.push_back(id);
        if (const Node& node = nodes_[id]; !isLeaf(node.op)) {
            isNeeded[node.a] = isNeeded[node.b] = true;
        }
    }
    std::ranges::reverse(found);
    return found;
}

std::vector<NodeId> Expressions::reachable(const std::vector<NodeId>& roots) const {
    constexpr std::size_t mostNodesPerRoot = 256;
    if (nodes_.size() <= mostNodesPerRoot * roots.size()) {
        return reachableFromMany(roots);
    }
    // Taken from the largest down, the copies of a node come one after the other. So the cost is that of the nodes
    // found, however large the graph is.
    std::vector<NodeId> found;
    std::vector<NodeId> sorted = roots;
    std::ranges::sort(sorted);
    std::priority_queue<NodeId> waiting;
    while (!waiting.empty() || !sorted.empty()) {
        if (!sorted.empty() && (waiting.empty() || sorted.back() > waiting.top())) {
            waiting.push(sorted.back());
            sorted.pop_back();
        }
        const NodeId id = waiting.top();
        waiting.pop();
        if (!found.empty() && found.back() == id) {
            continue;
        }
        interrupt_.check();
        found.push_back(id);
        if (const Node& node = nodes_[id]; !isLeaf(node.op)) {
            waiting.push(node.a);
            waiting.push(node.b);
        }
    }
    std::ranges::reverse(found);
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
        case Op::Sign:
        case Op::AtMost: return constant(0);
        default: return rareSlope(id, second);
    }
}

// Nodes are made one statement at a time where their order could depend on the compiler, since it decides the rounding.
NodeId Expressions::rareSlope(NodeId id, bool second) {
    const Node node = nodes_[id];
    const NodeId a = node.a;
    const NodeId b = node.b;
    const NodeId one = constant(1);
    const auto over = [&](double above, NodeId below) { return apply(Op::Divide, constant(above), below); };
    // 1 − a² as (1 − a)(1 + a), which keeps its digits near ±1.
    const auto oneLessSquare = [&] {
        const NodeId less = apply(Op::Subtract, one, a);
        return apply(Op::Multiply, less, apply(Op::Add, one, a));
    };
    switch (node.op) {
        case Op::Expm1: return apply(Op::Exp, a);
        case Op::Log10: return over(std::numbers::log10e, a);
        case Op::Log2: return over(std::numbers::log2e, a);
        case Op::Log1p: return over(1, apply(Op::Add, one, a));
        case Op::Cbrt: return over(1.0 / 3, apply(Op::Square, id));
        case Op::Asin: return over(1, apply(Op::Sqrt, oneLessSquare()));
        case Op::Acos: return over(-1, apply(Op::Sqrt, oneLessSquare()));
        case Op::Sinh: return apply(Op::Cosh, a);
        case Op::Cosh: return apply(Op::Sinh, a);
        case Op::Asinh: return over(1, apply(Op::Hypot, a, one));
        case Op::Acosh: return over(1, apply(Op::Sinh, id));
        case Op::Atanh: return over(1, oneLessSquare());
        case Op::Erf:
        case Op::Erfc: {
            // ±(2/√π) exp(−a²)
            const NodeId bell = apply(Op::Exp, apply(Op::Negate, apply(Op::Square, a)));
            return apply(Op::Multiply, constant((node.op == Op::Erf ? 2 : -2) * std::numbers::inv_sqrtpi), bell);
        }
        case Op::Atan2: {
            // (b, −a)/(a² + b²)
            const NodeId squaredRadius = apply(Op::Square, apply(Op::Hypot, a, b));
            return apply(Op::Divide, second ? apply(Op::Negate, a) : b, squaredRadius);
        }
        // At the origin this gives 0, as sqrt(a^2 + b^2) does.
        case Op::Hypot: return apply(Op::Chain, second ? b : a, over(1, id));
        case Op::Root: {
            // For r = a^(1/b): 1/(b r^(b − 1)), and −r log(r)/b.
            if (second) {
                return apply(Op::Negate, apply(Op::Divide, apply(Op::Chain, id, apply(Op::Log, id)), b));
            }
            return over(1, apply(Op::Multiply, b, apply(Op::Power, id, apply(Op::Subtract, b, one))));
        }
        // The slope of a step is 0, but no constant: a formula with constant slopes would be taken for a linear one.
        default: return apply(Op::Multiply, constant(0), id);
    }
}

std::vector<Partial> Expressions::differentiate(NodeId root, const std::vector<bool>& asLeaves) {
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
        if (isLeaf(node.op) || (id != root && id < std::ssize(asLeaves) && asLeaves[id])) {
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
