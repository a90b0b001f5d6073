#pragma once

#include "commands/stop_signal.h"
#include "support/interrupt.h"

namespace vilab {

/// The two outside reasons to end a command: Ctrl-C, and a time limit that holds for all of it.
class CommandClock {
public:
    /// The limit counts from now. An earlier one stays.
    void limitTo(double seconds) {
        // A limit of a millisecond is still a limit on the run, and does not keep a small problem from being read.
        constexpr double freeForPreparing = 0.1;
        if (limit_ == infinity) {
            limit_ = seconds;
            deadline_ = clock_.seconds() + seconds + freeForPreparing;
        }
    }

    [[nodiscard]] double limit() const { return limit_; }
    [[nodiscard]] double secondsLeft() const { return deadline_ - clock_.seconds(); }
    [[nodiscard]] std::stop_token stop() const { return signal_.token(); }
    [[nodiscard]] Interrupt interrupt() const { return {stop(), secondsLeft()}; }

private:
    StopSignal signal_;
    Stopwatch clock_;
    double limit_ = infinity;
    double deadline_ = infinity;
};

}  // namespace vilab
