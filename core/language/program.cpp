#include "language/program.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "language/formula_error.h"

namespace vilab {
namespace {

/// It grows to the largest program that the thread has run, and is then reused.
double* threadRegisters(std::size_t count) {
    thread_local std::vector<double> registers;
    if (registers.size() < count) {
        registers.resize(count);
    }
    return registers.data();
}

}  // namespace

std::vector<int> indexTable(const Expressions& expressions, NodeId leaf, Index n) {
    Vector numbers(n);
    Program(expressions, {expressions[leaf].a}, n).run(Vector(), numbers.data(), expressions.interrupt());
    std::vector<int> table(n);
    for (Index i = 0; i < n; ++i) {
        const double whole = std::round(numbers[i]);
        if (!(std::abs(numbers[i] - whole) <= 1e-9)) {
            throw FormulaError(
                fmt::format("an index is {} for i = {}, which is not a whole number", numbers[i], i + 1));
        }
        table[i] = whole >= 1 && whole <= static_cast<double>(n) ? static_cast<int>(whole) - 1 : -1;
    }
    return table;
}

Program::Program(const Expressions& expressions, const std::vector<NodeId>& outputs, Index count) : count_(count) {
    std::vector<NodeId> nodes = expressions.reachable(outputs);
    const auto leaf = [&](NodeId id) { return isLeaf(expressions[id].op); };
    leafCount_ = std::stable_partition(nodes.begin(), nodes.end(), leaf) - nodes.begin();
    // A table by node, unless the program is a small part of the graph.
    constexpr std::size_t mostNodesPerInstruction = 16;
    const bool byNode = static_cast<std::size_t>(expressions.size()) <= mostNodesPerInstruction * nodes.size();
    std::vector<int> table(byNode ? expressions.size() : 0);
    std::unordered_map<NodeId, int> map;
    const auto registerOf = [&](NodeId id) -> int& { return byNode ? table[id] : map[id]; };
    code_.reserve(nodes.size());
    for (const NodeId id : nodes) {
        expressions.interrupt().check();
        const Node& node = expressions[id];
        Instruction instruction{node.op, static_cast<int>(code_.size()), node.a, node.b, node.value};
        if (node.op == Op::Indexed) {
            instruction.a = static_cast<int>(indexTables_.size());
            indexTables_.push_back(indexTable(expressions, id, count));
        } else if (!isLeaf(node.op)) {
            instruction.a = registerOf(node.a);
            instruction.b = registerOf(node.b);
        }
        usesSum_ = usesSum_ || node.op == Op::Sum;
        registerOf(id) = instruction.target;
        code_.push_back(instruction);
    }
    for (const NodeId id : outputs) {
        outputs_.push_back(registerOf(id));
    }
}

void Program::narrowTo(const std::vector<Index>& components) {
    for (Instruction& instruction : code_) {
        if (instruction.op == Op::Variable) {
            instruction.a = static_cast<int>(std::ranges::lower_bound(components, instruction.a) - components.begin());
        }
    }
}

void Program::run(const Vector& x, double* results, const Interrupt& interrupt) const {
    const double sum = usesSum_ ? x.sum() : 0;
    if (count_ > 0) {
        runIndexed(x, sum, results, interrupt);
    } else {
        runOnce(x, sum, results);
    }
}

const double* Program::runIntoBuffer(const Vector& x) const {
    thread_local std::vector<double> buffer;
    buffer.resize(std::max(buffer.size(), outputs_.size() * std::max<Index>(count_, 1)));
    run(x, buffer.data());
    return buffer.data();
}

void Program::runOnce(const Vector& x, double sum, double* results) const {
    double* registers = threadRegisters(code_.size());
    for (std::size_t i = 0; i < leafCount_; ++i) {
        const Instruction& leaf = code_[i];
        registers[i] = leaf.op == Op::Constant ? leaf.value : (leaf.op == Op::Variable ? x[leaf.a] : sum);
    }
    for (std::size_t i = leafCount_; i < code_.size(); ++i) {
        const double a = registers[code_[i].a];
        const double b = registers[code_[i].b];
        registers[i] = withArithmetic(code_[i].op, [&](auto arithmetic) { return arithmetic(a, b); });
    }
    for (const int output : outputs_) {
        *results++ = registers[output];
    }
}

void Program::loadBlock(const Instruction& instruction, const Vector& x, double sum, Index first, Index length,
                        double* target) const {
    if (instruction.op == Op::Indexed) {
        const int* table = indexTables_[instruction.a].data() + first;
        for (Index i = 0; i < length; ++i) {
            target[i] = table[i] < 0 ? 0 : x[table[i]];
        }
    } else if (instruction.op == Op::Counter) {
        for (Index i = 0; i < length; ++i) {
            target[i] = static_cast<double>(first + i + 1);
        }
    } else if (first == 0) {
        const bool isConstant = instruction.op == Op::Constant;
        std::fill_n(target, length,
                    isConstant ? instruction.value : (instruction.op == Op::Sum ? sum : x[instruction.a]));
    }
}

// Each instruction works through a block of components, so interpreting costs next to nothing and the loops vectorise.
void Program::runIndexed(const Vector& x, double sum, double* results, const Interrupt& interrupt) const {
    const Index block = std::min(count_, std::clamp<Index>(100'000 / (std::ssize(code_) + 1), 4, 256));
    double* registers = threadRegisters(code_.size() * block);
    for (Index first = 0; first < count_; first += block) {
        interrupt.check();
        const Index length = std::min(block, count_ - first);
        for (const Instruction& instruction : code_) {
            double* target = registers + instruction.target * block;
            if (isLeaf(instruction.op)) {
                loadBlock(instruction, x, sum, first, length, target);
                continue;
            }
            const double* a = registers + instruction.a * block;
            const double* b = registers + instruction.b * block;
            withArithmetic(instruction.op,
                           [&](auto arithmetic) { std::transform(a, a + length, b, target, arithmetic); });
        }
        for (Index output = 0; output < std::ssize(outputs_); ++output) {
            std::copy_n(registers + outputs_[output] * block, length, results + output * count_ + first);
        }
    }
}

}  // namespace vilab
