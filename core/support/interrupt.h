#pragma once

#include <algorithm>
#include <chrono>
#include <optional>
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

/// How long each thing may take that is still computed after a stop, such as the last residual. There are two at most,
/// so that the stop acts within half a second.
inline constexpr double secondsOfGrace = 0.1;

/// A run's clock, and the two outside reasons to end it.
class Interrupt {
public:
    Interrupt() = default;
    Interrupt(std::stop_token stop, double timeLimit) : stop_(std::move(stop)), timeLimit_(timeLimit) {}

    void check() const {
        if (const std::optional<Status> status = due()) {
            throw Interrupted{*status};
        }
    }

    /// For a long loop of short rounds, counted from 0: checks in one of each `rounds`.
    void checkInRound(Index round, Index rounds) const {
        if ((round + 1) % rounds == 0) {
            check();
        }
    }

    /// What check() would throw.
    [[nodiscard]] std::optional<Status> due() const { return strict_ == nullptr ? ownReason() : reasonAfterGrace(); }

    [[nodiscard]] double seconds() const { return clock_.seconds() - uncharged_; }
    void refund(double seconds) { uncharged_ += seconds; }
    /// A second time limit, which counts from now and knows no refunds.
    void endWithin(double seconds) { deadline_ = clock_.seconds() + seconds; }

    /// For work that is still wanted after a stop, if it is quick. It follows `strict`, which must outlive it, but
    /// only `grace` seconds after it has first seen that one due. It serves one thread.
    static Interrupt lenient(const Interrupt& strict, double grace) {
        Interrupt follower;
        follower.strict_ = &strict;
        follower.grace_ = grace;
        return follower;
    }

    /// For work that always runs to its end.
    static const Interrupt& never() {
        static const Interrupt instance;
        return instance;
    }

private:
    [[nodiscard]] std::optional<Status> ownReason() const {
        if (stop_.stop_requested()) {
            return Status::Cancelled;
        }
        if (timeLimit_ == infinity && deadline_ == infinity) {
            return std::nullopt;
        }
        const double now = clock_.seconds();
        return now - uncharged_ > timeLimit_ || now > deadline_ ? std::optional(Status::TimeLimit) : std::nullopt;
    }

    [[nodiscard]] std::optional<Status> reasonAfterGrace() const {
        const std::optional<Status> status = strict_->ownReason();
        if (!status) {
            return std::nullopt;
        }
        const double now = clock_.seconds();
        graceBegan_ = std::min(graceBegan_, now);
        return now - graceBegan_ >= grace_ ? status : std::nullopt;
    }

    std::stop_token stop_;
    double timeLimit_ = infinity;
    double deadline_ = infinity;
    Stopwatch clock_;
    double uncharged_ = 0;
    const Interrupt* strict_ = nullptr;
    double grace_ = 0;
    mutable double graceBegan_ = infinity;
};

}  // namespace vilab
