#include "methods/progress_watch.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/invariant.h"

namespace vilab {
namespace {

/// A quasi-Newton method may need about n steps to learn a matrix, with little to show meanwhile, so it gets 2n.
int stepsPerWindow(Index n) {
    // A shorter window would give up on slow runs that end well; a longer one keeps the user waiting for a stall.
    constexpr Index shortest = 100;
    constexpr Index longest = 2000;
    return static_cast<int>(std::clamp(2 * n, shortest, longest));
}

/// The ‖x‖ from which on a run counts as diverged.
double divergedSize(StopRule stop, double startSize) {
    // The paper's runs go on to their limit, so they end only just before ‖x‖² overflows.
    constexpr double nearOverflow = 1e150;
    // About 1/ε: the start is by then lost in the rounding of x.
    constexpr double mostGrowth = 1e15;
    return stop == StopRule::Paper ? nearOverflow : mostGrowth * (1 + startSize);
}

}  // namespace

ProgressWatch::ProgressWatch(RunState& run)
    : window_(stepsPerWindow(run.problem.size())),
      startsInside_(run.problem.set.contains(run.current.x)),
      startSize_(run.current.x.norm()),
      startResidual_(run.stoppingResidual(run.current)),
      best_(startResidual_),
      bestAtWindowStart_(best_),
      pointAtWindowStart_(run.current.x),
      marks_{best_} {}

void ProgressWatch::lookForViolation(RunState& run) const {
    if (run.violation || (run.record.k == 1 && !startsInside_)) {
        return;
    }
    const Point& before = run.next;
    const Point& after = run.current;
    const double product = (after.f - before.f).dot(after.x - before.x);
    const double length = run.record.stepLength;
    // Three margins keep rounding from passing as evidence. The step must keep more than half of the digits of x.
    constexpr double shortestStep = 1e-7;
    // Its angle with the change of F must be clearly obtuse: for a skew F it is a right angle, give or take rounding.
    constexpr double leastCosine = 1e-6;
    // And F itself is trusted to twelve digits.
    constexpr double roundingInF = 1e-12;
    if (product < 0 && length > shortestStep * (1 + after.x.norm()) &&
        -product > length * (leastCosine * (after.f - before.f).norm() + roundingInF * after.f.norm())) {
        run.violation = MonotonicityViolation{run.record.k, product};
    }
}

std::optional<Ending> ProgressWatch::afterStep(RunState& run) {
    const StepRecord& record = run.record;
    VILAB_ASSERT(record.k > windowStart_);
    const double residual = run.stoppingResidual(run.current);
    lookForViolation(run);
    best_ = std::min(best_, residual);
    if (record.k == marked_ * spacing_) {
        if (marked_ == std::ssize(marks_)) {
            marked_ /= 2;
            spacing_ *= 2;
            for (std::size_t i = 1; 2 * i < marks_.size(); ++i) {
                marks_.at(i) = marks_.at(2 * i);
            }
        }
        marks_.at(marked_++) = best_;
    }
    travelled_ += record.stepLength;
    travelledInWindow_ += record.stepLength;
    // The path length bounds ‖x‖, which spares computing it at every step.
    const double far = divergedSize(run.settings.stop, startSize_);
    const bool near = startSize_ + travelled_ < far || run.current.x.norm() < far;
    if (!near && residual > 0) {
        return Ending{Status::Diverged, fmt::format("‖x‖ has grown to {:.3g}", run.current.x.stableNorm())};
    }
    if (run.settings.stop == StopRule::Paper) {
        return std::nullopt;
    }
    if (record.kind == StepKind::Restart || record.k - windowStart_ == window_) {
        return closeWindow(run);
    }
    return std::nullopt;
}

std::optional<Ending> ProgressWatch::closeWindow(RunState& run) {
    const double leastGain = run.method.leastGain;
    // These four trade an early end of hopeless runs against patience with slow ones.
    // A run that crosses a plateau of the residual is still going somewhere: it moves far, measured against its whole
    // path, and in one direction, measured against its path in this window.
    constexpr double shareOfWholePath = 0.005;
    constexpr double shareOfWindowPath = 0.1;
    // A run recedes when ‖x‖ has grown by this factor in the window, and the residual by that since the start.
    constexpr double recedingSize = 1.2;
    constexpr double recedingResidual = 2;

    const double residual = run.stoppingResidual(run.current);
    const bool restarted = run.record.kind == StepKind::Restart;
    const bool improved = best_ < (1 - leastGain) * bestAtWindowStart_;
    const double moved = (run.current.x - pointAtWindowStart_).norm();
    const double size = run.current.x.norm();
    const bool goingSomewhere = moved > shareOfWholePath * travelled_ && moved > shareOfWindowPath * travelledInWindow_;
    const bool receding = size > recedingSize * pointAtWindowStart_.norm() &&
                          residual > recedingResidual * std::max(best_, startResidual_);
    windowStart_ = run.record.k;
    bestAtWindowStart_ = restarted ? infinity : best_;
    pointAtWindowStart_ = run.current.x;
    travelledInWindow_ = 0;
    if (restarted || improved) {
        return std::nullopt;
    }
    // The first window is forgiven: a run may have to go a long way out before it turns.
    // Where F is not monotone a solution may repel, and a run that leaves it may be bound for a cycle nearby.
    constexpr double nearbySize = 4;
    if (receding && run.record.k >= 2 * window_ && (!run.violation || size > nearbySize * (1 + startSize_))) {
        return Ending{Status::Diverged, fmt::format("‖x‖ has grown to {:.3g}, and the residual with it", size)};
    }
    if (receding || goingSomewhere) {
        return std::nullopt;
    }
    return Ending{Status::Stalled, fmt::format("the best residual fell by less than {:g}% in the last {} steps",
                                               100 * leastGain, window_)};
}

ProgressWatch::Mark ProgressWatch::markAt(int k) const {
    const int position = std::min(k / spacing_, marked_ - 1);
    return {position * spacing_, marks_.at(position)};
}

}  // namespace vilab
