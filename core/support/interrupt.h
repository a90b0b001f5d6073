#pragma once

#include <chrono>
#include <stop_token>
#include <utility>

#include "vilab/solve.h"

namespace vilab {

class Stopwatch {
public:
    [[nodiscard]] double seconds() const { return std::chrono::duration<double>(Clock::now() - began_).count(); }

private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point began_ = Clock::now();
};

/// Thrown out of inner loops and caught by the driver, whose current iterate is then still whole.
struct Interrupted {
    Status status;
};

/// A run's clock, and the two outside reasons to end it.
class Interrupt {
public:
    Interrupt() = default;
    Interrupt(std::stop_token stop, double timeLimit) : stop_(std::move(stop)), timeLimit_(timeLimit) {}

    void check() const {
        if (stop_.stop_requested()) {
            throw Interrupted{Status::Cancelled};
        }
        if (timeLimit_ < infinity && seconds() > timeLimit_) {
            throw Interrupted{Status::TimeLimit};
        }
    }

    [[nodiscard]] double seconds() const { return clock_.seconds() - uncharged_; }
    void refund(double seconds) { uncharged_ += seconds; }

    /// For work that always runs to its end.
    static const Interrupt& never() {
        static const Interrupt instance;
        return instance;
    }

private:
    std::stop_token stop_;
    double timeLimit_ = infinity;
    Stopwatch clock_;
    double uncharged_ = 0;
};

}  // namespace vilab
