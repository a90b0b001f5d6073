#include "methods/progress_watch.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace vilab {

// A quasi-Newton method may need about n steps to learn a matrix, with little to show meanwhile.
ProgressWatch::ProgressWatch(RunState& run)
    : window_(static_cast<int>(std::clamp<Index>(2 * run.problem.size(), 100, 2000))),
      startsInside_(run.problem.set.contains(run.current.x)),
      startSize_(run.current.x.norm()),
      startResidual_(run.stoppingResidual(run.current)),
      best_(startResidual_),
      bestAtWindowStart_(best_),
      pointAtWindowStart_(run.current.x),
      marks_{{{0, best_}, {0, best_}}} {}

void ProgressWatch::lookForViolation(RunState& run) const {
    if (run.violation || (run.record.k == 1 && !startsInside_)) {
        return;
    }
    const Point& before = run.next;
    const Point& after = run.current;
    const double product = (after.f - before.f).dot(after.x - before.x);
    const double length = run.record.stepLength;
    // The margins keep rounding in F, and in a very short step, from passing as evidence.
    if (product < 0 && length > 1e-7 * (1 + after.x.norm()) &&
        -product > length * (1e-6 * (after.f - before.f).norm() + 1e-12 * after.f.norm())) {
        run.violation = MonotonicityViolation{run.record.k, product};
    }
}

std::optional<Ending> ProgressWatch::afterStep(RunState& run) {
    const StepRecord& record = run.record;
    const double residual = run.stoppingResidual(run.current);
    lookForViolation(run);
    best_ = std::min(best_, residual);
    if (std::has_single_bit(static_cast<unsigned>(record.k))) {
        marks_ = {marks_[1], {record.k, best_}};
    }
    travelled_ += record.stepLength;
    travelledInWindow_ += record.stepLength;
    // The path length bounds ‖x‖, which spares computing it at every step.
    const double far = run.settings.stop == StopRule::Paper ? 1e150 : 1e15 * (1 + startSize_);
    if (!(startSize_ + travelled_ < far) && !(run.current.x.norm() < far) && residual > 0.5 * best_) {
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
    const double residual = run.stoppingResidual(run.current);
    const bool restarted = run.record.kind == StepKind::Restart;
    const bool improved = best_ < 0.99 * bestAtWindowStart_;
    const double moved = (run.current.x - pointAtWindowStart_).norm();
    const double size = run.current.x.norm();
    // A run that crosses a plateau of the residual is still going somewhere: it moves far, and in one direction.
    const bool goingSomewhere = moved > 0.005 * travelled_ && moved > 0.1 * travelledInWindow_;
    const bool receding = size > 1.2 * pointAtWindowStart_.norm() && residual > 2 * std::max(best_, startResidual_);
    windowStart_ = run.record.k;
    bestAtWindowStart_ = restarted ? infinity : best_;
    pointAtWindowStart_ = run.current.x;
    travelledInWindow_ = 0;
    if (restarted || improved) {
        return std::nullopt;
    }
    if (receding && run.record.k >= 2 * window_) {
        return Ending{Status::Diverged, fmt::format("‖x‖ has grown to {:.3g}, and the residual with it", size)};
    }
    if (receding || goingSomewhere) {
        return std::nullopt;
    }
    return Ending{Status::Stalled, fmt::format("the best residual fell by less than 1% in the last {} steps", window_)};
}

std::pair<double, int> ProgressWatch::recentProgress(int steps) const {
    return {marks_[0].second / best_, steps - marks_[0].first};
}

}  // namespace vilab
