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

    /// The least residual so far.
    [[nodiscard]] double best() const { return best_; }
    /// The same at step k, or at the last step before it that was marked. At least 32 are, evenly spread.
    struct Mark {
        int k;
        double best;
    };
    [[nodiscard]] Mark markAt(int k) const;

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
    /// The best residuals at the multiples of the spacing, which doubles when they are full.
    std::array<double, 64> marks_;
    int spacing_ = 1;
    int marked_ = 1;
};

}  // namespace vilab
