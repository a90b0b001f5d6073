#pragma once

#include "methods/method.h"
#include "methods/run_state.h"

namespace vilab {

/// Follows a run for signs that it has stalled or is diverging, and for evidence that F is not monotone.
class ProgressWatch {
public:
    /// At the start, once F is known there.
    explicit ProgressWatch(RunState& run);

    /// After each step, while run.next still holds the point before it. Returns a reason to give up, if there is one.
    std::optional<Ending> afterStep(RunState& run);

    /// The factor by which the best residual fell in the latest quarter of the run or more, and over how many steps.
    [[nodiscard]] std::pair<double, int> recentProgress(int steps) const;

private:
    void lookForViolation(RunState& run) const;
    std::optional<Ending> closeWindow(RunState& run);

    int window_;
    bool startsInside_;
    double startSize_;
    double startResidual_;
    double best_;
    /// The state when the current window of steps began.
    int windowStart_ = 0;
    double bestAtWindowStart_;
    Vector pointAtWindowStart_;
    double travelledInWindow_ = 0;
    double travelled_ = 0;
    /// The best residuals at the last two powers of two of k.
    std::array<std::pair<int, double>, 2> marks_;
};

}  // namespace vilab
