#pragma once

#include <vector>

#include "methods/descriptor.h"

namespace vilab {

/// A record with the vectors that are small enough to keep. One that is not kept is empty.
struct Step {
    StepRecord record;
    /// At keptComponents(n).
    Vector x;
    Vector z;
    Vector y;
    Vector v;
    Vector xHat;
    Matrix b;
    /// To the nearest known solution; NaN if none is known.
    double distance = notANumber;
    /// How many steps up to this one were of each kind, in the order of the method's list. A thinned history could not
    /// tell.
    std::vector<int> kindsSoFar{};
    bool outsideSet = false;
    /// Of a typed method. Their vectors are kept or left out together; see keepsVectorsOfSteps.
    std::vector<LineValue> lines{};
    /// The mean of x₀ … xₖ, at the kept components. Whoever sees every step fills it in.
    Vector average{};
};

/// Up to the first n a history has the whole of x, and up to the second z, y, v and x̂ too.
inline constexpr Index mostKeptComponents = 400;
inline constexpr Index largestWithStepVectors = 100;

/// Whether a constraint is violated by more than a projection's error, or a start's last digits, could explain.
bool isOutside(const FeasibleSet& set, const Vector& x);

/// All components, or as many evenly spaced ones as are kept, with the first two and the last among them.
std::vector<Index> keptComponents(Index n);

/// Whether a history has room for all vectors of this method's steps.
bool keepsVectorsOfSteps(const MethodDescriptor& method, Index n);

/// Copies what an observer sees. z, y, v, x̂ and the vectors of the lines are kept `withVectors` only.
Step keepStep(const StepView& view, const Problem& problem, const std::vector<Index>& components, bool withVectors);

/// The steps of one run in bounded memory: when it is full, every other step is dropped. The last one is always there.
class History {
public:
    explicit History(std::size_t capacity = 4096) : capacity_(capacity) {}

    void add(Step step);

    [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
    [[nodiscard]] bool empty() const { return steps_.empty(); }
    [[nodiscard]] int lastK() const { return steps_.empty() ? 0 : steps_.back().record.k; }
    /// 1 while no step has been dropped.
    [[nodiscard]] int stride() const { return stride_; }
    /// How many of the kept steps have a number up to k.
    [[nodiscard]] std::size_t countUpTo(int k) const;

private:
    std::size_t capacity_;
    int stride_ = 1;
    std::vector<Step> steps_;
};

}  // namespace vilab
