#pragma once

#include <cstddef>
#include <vector>

#include "language/expression.h"
#include "support/interrupt.h"

namespace vilab {

/// Formulas compiled to a straight list of instructions. It is immutable, so any number of threads may run it.
class Program {
public:
    Program() = default;
    /// With `count` > 0 the formulas are indexed, and run for i = 1 … count. Throws FormulaError for a bad index.
    Program(const Expressions& expressions, const std::vector<NodeId>& outputs, Index count = 0);

    /// Writes one value for each output; indexed, `count` values for each output, one output after the other.
    /// Only an indexed program can run for long, and so only that checks `interrupt`.
    void run(const Vector& x, double* results, const Interrupt& interrupt = Interrupt::never()) const;
    /// The same, into a buffer that belongs to the thread, and that the next such call overwrites.
    [[nodiscard]] const double* runIntoBuffer(const Vector& x) const;

    /// From now on x holds only these components, which ascend and include all that the formulas read.
    void narrowTo(const std::vector<Index>& components);

private:
    struct Instruction {
        Op op;
        int target;
        int a;
        int b;
        double value;
    };

    void runOnce(const Vector& x, double sum, double* results) const;
    void runIndexed(const Vector& x, double sum, double* results, const Interrupt& interrupt) const;
    void loadBlock(const Instruction& instruction, const Vector& x, double sum, Index first, Index length,
                   double* target) const;

    /// The leaves come first.
    std::vector<Instruction> code_;
    std::size_t leafCount_ = 0;
    std::vector<int> outputs_;
    std::vector<std::vector<int>> indexTables_;
    Index count_ = 0;
    bool usesSum_ = false;
};

/// For i = 1 … n, the component (from 0) that an Indexed leaf reads, or −1 where that lies outside x.
std::vector<int> indexTable(const Expressions& expressions, NodeId leaf, Index n);

}  // namespace vilab
