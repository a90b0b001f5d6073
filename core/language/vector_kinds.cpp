// If all points were moved by t, a vector would move by its weight times t. The weight is 1 for a place, such as
// 2x − y or an average, and 0 for a direction, such as F(x) or x − y. It is found by running the lines on weights in
// place of vectors, with numbers that are too odd to give 1 by chance.
#include "language/vector_kinds.h"

#include <algorithm>
#include <cmath>

namespace vilab {
namespace {

class WeightRun {
public:
    /// With `rounds`, a vector that is no place counts as a pure direction, as F(x) + εx does in x − τ(F(x) + εx).
    /// Without, it keeps its weight, as a sum of iterates must until it is divided by k.
    WeightRun(const Iteration& iteration, bool rounds)
        : rounds_(rounds), numbers_(iteration.numbers), weights_(iteration.vectors) {
        numbers_[Iteration::n.index] = 7;
        for (const Iteration::Parameter& parameter : iteration.parameters) {
            at(parameter.slot) = oddNumber();
        }
    }

    /// Says whether the line gives a place.
    bool run(const Iteration::Line& line, int k) {
        // The weights of an average add up to 1 but for rounding.
        constexpr double roundingOfWeights = 1e-9;
        at(Iteration::k) = k;
        at(Iteration::x) = 1;
        // The second branch of an if is the last to write, and so decides.
        for (const Operation& operation : line.operations) {
            if (operation.code != Operation::Code::Skip && operation.code != Operation::Code::SkipUnless) {
                at(operation.target) = valueOf(operation);
            }
        }
        const bool isPoint = std::abs(at(line.target) - 1) < roundingOfWeights;
        if (rounds_ && line.target.isVector && !isPoint) {
            at(line.target) = 0;
        }
        return isPoint;
    }

private:
    double& at(Slot slot) { return slot.isVector ? weights_[slot.index] : numbers_[slot.index]; }
    double oddNumber() { return 0.3 + 0.1 * std::sin(++drawn_); }

    double valueOf(const Operation& operation) {
        const double a = at(operation.a);
        const double b = at(operation.b);
        switch (operation.code) {
            case Operation::Code::Copy: return a;
            case Operation::Code::Field: return 0;
            case Operation::Code::Project: return 1;
            case Operation::Code::Arithmetic: break;
            default: return oddNumber();
        }
        const Op op = operation.op;
        const bool isLinear = op == Op::Add || op == Op::Subtract || op == Op::Negate ||
                              (op == Op::Multiply && operation.a.isVector != operation.b.isVector) ||
                              (op == Op::Divide && !operation.b.isVector);
        if (isLinear || !operation.target.isVector) {
            return withArithmetic(op, [&](auto combine) { return combine(a, b); });
        }
        // max(x, 0) is a projection.
        if (op == Op::Min || op == Op::Max) {
            return operation.a.isVector ? a : b;
        }
        return 0;
    }

    bool rounds_;
    std::vector<double> numbers_;
    std::vector<double> weights_;
    int drawn_ = 0;
};

/// Whether it is x, becomes x, or is what F or P is taken of.
bool isUsedAsPoint(const Iteration& iteration, Slot slot) {
    const auto usesIt = [slot](const Operation& operation) {
        return operation.a == slot &&
               (operation.code == Operation::Code::Field || operation.code == Operation::Code::Project ||
                (operation.code == Operation::Code::Copy && operation.target == Iteration::x));
    };
    return slot == Iteration::x || std::ranges::any_of(iteration.lines, [&](const Iteration::Line& line) {
               return std::ranges::any_of(line.operations, usesIt);
           });
}

}  // namespace

void tellPointsFromDirections(Iteration& iteration) {
    // By then 1/k is not 1, and what a step hands on to the next has arrived.
    constexpr int judgedStep = 3;
    for (const bool rounds : {false, true}) {
        WeightRun weights(iteration, rounds);
        for (int k = 0; k <= judgedStep; ++k) {
            const auto firstOfStep = iteration.lines.begin() + iteration.startLines;
            std::for_each(k == 0 ? iteration.lines.begin() : firstOfStep, k == 0 ? firstOfStep : iteration.lines.end(),
                          [&](Iteration::Line& line) {
                              const bool isPoint = weights.run(line, k);
                              if (line.target.isVector && (k == 0 || k == judgedStep)) {
                                  line.isPoint = line.isPoint || isPoint || isUsedAsPoint(iteration, line.target);
                              }
                          });
        }
    }
}

}  // namespace vilab
