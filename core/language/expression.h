#pragma once

#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "support/interrupt.h"
#include "vilab/types.h"

namespace vilab {

enum class Op : std::uint8_t {
    // Leaves
    Constant,
    Variable,  ///< x[a], counted from 0
    Indexed,   ///< x[the value of node a], counted from 1, where node a depends on i only
    Counter,   ///< i
    Sum,       ///< sum(x)
    // One operand
    Negate,
    Square,
    Exp,
    Log,
    Sqrt,
    Sin,
    Cos,
    Tan,
    Atan,
    Tanh,
    Abs,
    Sign,  ///< ±1, also at 0: the slope of Abs
    Expm1,
    Log10,
    Log2,
    Log1p,
    Cbrt,
    Asin,
    Acos,
    Sinh,
    Cosh,
    Asinh,
    Acosh,
    Atanh,
    Erf,
    Erfc,
    Signum,  ///< −1, 0 or 1
    Floor,
    Ceil,
    // Two operands
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    AtMost,  ///< 1 if a <= b, else 0
    Chain,   ///< a·b, but 0 if either is 0: the slope of a branch that is not taken must not matter
    Atan2,
    Hypot,
    Root,  ///< the b-th root of a, which is real for a < 0 if b is odd
    Less,  ///< 1 if a < b, else 0. Unlike AtMost it is the user's, and so a step that is undefined where a or b is
};

inline bool isLeaf(Op op) {
    return op <= Op::Sum;
}

inline bool isUnary(Op op) {
    return op > Op::Sum && op < Op::Add;
}

/// Whether it is constant between jumps.
inline bool isStep(Op op) {
    return op == Op::Signum || op == Op::Floor || op == Op::Ceil || op == Op::Less;
}

/// The operations that withArithmetic does not spell out, so that it stays small enough to be inlined.
double rareArithmetic(Op op, double a, double b);

/// Calls `use` with the arithmetic of an operation, as a function of (a, b). One switch serves single values and, with
/// the loop inside `use`, whole blocks.
template <typename Use>
inline auto withArithmetic(Op op, Use&& use) {
    switch (op) {
        case Op::Add: return use([](double a, double b) { return a + b; });
        case Op::Subtract: return use([](double a, double b) { return a - b; });
        case Op::Multiply: return use([](double a, double b) { return a * b; });
        case Op::Divide: return use([](double a, double b) { return a / b; });
        case Op::Power: return use([](double a, double b) { return std::isnan(a + b) ? a + b : std::pow(a, b); });
        case Op::Min: return use([](double a, double b) { return a <= b || std::isnan(a) ? a : b; });
        case Op::Max: return use([](double a, double b) { return a >= b || std::isnan(a) ? a : b; });
        case Op::AtMost: return use([](double a, double b) { return a <= b ? 1.0 : 0.0; });
        case Op::Chain: return use([](double a, double b) { return a == 0 || b == 0 ? 0 : a * b; });
        case Op::Negate: return use([](double a, double) { return -a; });
        case Op::Square: return use([](double a, double) { return a * a; });
        case Op::Exp: return use([](double a, double) { return std::exp(a); });
        case Op::Log: return use([](double a, double) { return std::log(a); });
        case Op::Sqrt: return use([](double a, double) { return std::sqrt(a); });
        case Op::Sin: return use([](double a, double) { return std::sin(a); });
        case Op::Cos: return use([](double a, double) { return std::cos(a); });
        case Op::Tan: return use([](double a, double) { return std::tan(a); });
        case Op::Atan: return use([](double a, double) { return std::atan(a); });
        case Op::Tanh: return use([](double a, double) { return std::tanh(a); });
        case Op::Abs: return use([](double a, double) { return std::abs(a); });
        case Op::Sign: return use([](double a, double) { return std::copysign(1.0, a); });
        default: return use([op](double a, double b) { return rareArithmetic(op, a, b); });
    }
}

using NodeId = int;

struct Node {
    Op op = Op::Constant;
    bool dependsOnX = false;
    int a = 0;
    int b = 0;
    double value = 0;
};

/// The derivative of a formula by one of the leaves through which it depends on x.
struct Partial {
    NodeId leaf;
    NodeId derivative;
};

/// Formulas as one graph in which equal subexpressions are one node and constants are folded. Operands always precede
/// their node, so nothing here recurses.
class Expressions {
public:
    /// All work on the graph, and on programs made from it, checks `interrupt` at every node and may throw Interrupted.
    explicit Expressions(Interrupt interrupt = {}) : interrupt_(std::move(interrupt)) {}

    NodeId constant(double value);
    NodeId leaf(Op op, int argument = 0);
    NodeId apply(Op op, NodeId a) { return apply(op, a, a); }
    NodeId apply(Op op, NodeId a, NodeId b);

    [[nodiscard]] const Interrupt& interrupt() const { return interrupt_; }
    [[nodiscard]] NodeId size() const { return static_cast<NodeId>(nodes_.size()); }
    [[nodiscard]] const Node& operator[](NodeId id) const { return nodes_[id]; }
    [[nodiscard]] bool isConstant(NodeId id) const { return nodes_[id].op == Op::Constant; }
    [[nodiscard]] bool equals(NodeId id, double value) const { return isConstant(id) && nodes_[id].value == value; }

    /// The nodes that the roots need, operands first.
    [[nodiscard]] std::vector<NodeId> reachable(const std::vector<NodeId>& roots) const;

    /// Exact derivatives, by one reverse sweep. Those that are identically zero are left out. The nodes below the
    /// root that are marked in `asLeaves` count as leaves.
    std::vector<Partial> differentiate(NodeId root, const std::vector<bool>& asLeaves = {});

private:
    NodeId intern(const Node& node);
    NodeId append(const Node& node);
    [[nodiscard]] bool isNode(NodeId id, const Node& node) const;
    /// By one pass over the whole graph.
    [[nodiscard]] std::vector<NodeId> reachableFromMany(const std::vector<NodeId>& roots) const;
    /// Where the node is in `known_`, or else would be put.
    [[nodiscard]] std::size_t slotOf(const Node& node) const;
    /// −1 if no identity applies.
    NodeId simplify(Op op, NodeId a, NodeId b);
    /// Of node `id` by its first or second operand.
    NodeId localSlope(NodeId id, bool second);
    NodeId rareSlope(NodeId id, bool second);

    Interrupt interrupt_;
    std::vector<Node> nodes_;
    /// For each node, the first that has it as its later operand, or −1. Most nodes are found here, next to what has
    /// just been made, where a hash table would miss the cache.
    std::vector<NodeId> firstUser_;
    /// A hash table of the other nodes, at most half full, with −1 in its free slots. Its size is a power of two.
    std::vector<NodeId> known_;
    std::size_t hashed_ = 0;
};

}  // namespace vilab
