#include "run/playback.h"

#include <algorithm>
#include <cmath>

#include "run/comparison.h"

namespace vilab {

Playback::Playback(Runner& runner) : runner_(runner) {
    timer_.setInterval(30);
    connect(&timer_, &QTimer::timeout, this, &Playback::advance);
    connect(&runner, &Runner::advanced, this, &Playback::settle);
    connect(&runner, &Runner::busyChanged, this, &Playback::playingChanged);
}

void Playback::settle() {
    reached_ = std::max(reached_, wanted_);
    cursor_ = std::min(wanted_, runner_.lastK());
    revealed_ = std::min(reached_, runner_.lastK());
    emit moved();
}

void Playback::setSpeed(double speed) {
    speed_ = speed;
    emit playingChanged();
}

void Playback::replay() {
    wanted_ = reached_ = cursor_ = 0;
    play();
}

void Playback::play() {
    wanted_ = wanted_ > 0 && cursor_ == runner_.lastK() && !runner_.isBusy() ? 0 : cursor_;
    reached_ = wanted_ == 0 ? 0 : reached_;
    stage_.reset();
    owed_ = 0;
    runner_.setPaused(false);
    clock_.start();
    timer_.start();
    emit playingChanged();
    settle();
}

void Playback::advance() {
    const int last = runner_.lastK();
    const int horizon = stepHorizon(runner_.runs());
    const double haste = wanted_ >= horizon ? strideBeyond(horizon, last) : 1;
    owed_ += haste * speed_ * std::max(1e-3, static_cast<double>(clock_.restart()) / 1000);
    const int steps = static_cast<int>(std::min<double>(owed_, std::max(0, last - wanted_)));
    owed_ = std::isfinite(owed_) ? owed_ - std::floor(owed_) : 0;
    wanted_ += steps;
    if (wanted_ >= last && !runner_.isBusy()) {
        seekEnd();
    } else if (steps > 0) {
        settle();
    }
}

void Playback::halt() {
    timer_.stop();
    emit playingChanged();
}

void Playback::pause() {
    runner_.setPaused(true);
    halt();
}

void Playback::showAll() {
    reached_ = limitless;
    halt();
    settle();
}

void Playback::seek(int k, std::optional<Stage> stage) {
    wanted_ = std::max(0, k);
    stage_ = stage;
    halt();
    settle();
}

void Playback::stepBy(int steps, const Run* run, std::optional<Stage> stage) {
    // From the end of all runs, the first step back is the last one of this run.
    const int last = run != nullptr && staysAtEnd() ? run->history.lastK() : runner_.lastK();
    const int stride = run != nullptr ? run->history.stride() : 1;
    seek(std::clamp(cursor_ + steps * stride, 0, last), stage);
}

void Playback::stageBy(int direction, const Run& run) {
    const auto& steps = run.history.steps();
    const auto at = static_cast<std::ptrdiff_t>(run.history.countUpTo(cursor_)) - 1;
    if (at < 0) {
        return;
    }
    const std::vector<Stage> stages = run.method().stagesOf(steps[at].record);
    const auto wanted = std::ranges::lower_bound(stages, stage_.value_or(Stage::Next)) - stages.begin() + direction;
    if (at > 0 && wanted >= 0 && wanted < std::ssize(stages)) {
        seek(steps[at].record.k, stages[wanted]);
    } else if (at + direction >= 0 && at + direction < std::ssize(steps)) {
        seek(steps[at + direction].record.k, direction > 0 ? Stage::Point : Stage::Next);
    }
}

}  // namespace vilab
