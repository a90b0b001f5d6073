#pragma once

#include <QElapsedTimer>
#include <QTimer>

#include "run/runner.h"

namespace vilab {

/// The one cursor that all plots share. Most runs end in microseconds, so their steps are revealed at a set pace.
class Playback : public QObject {
    Q_OBJECT

public:
    static constexpr double usualSpeed = 6;

    explicit Playback(Runner& runner);

    /// The iterate that is shown as the current one.
    [[nodiscard]] int cursor() const { return cursor_; }
    /// The last iterate that the plots over k show; the cursor can be moved back within those.
    [[nodiscard]] int revealed() const { return revealed_; }
    /// Set while one step is being taken apart.
    [[nodiscard]] std::optional<Stage> stage() const { return stage_; }
    [[nodiscard]] bool isPlaying() const { return timer_.isActive(); }
    /// Whether it plays, or the solvers work.
    [[nodiscard]] bool isMoving() const { return isPlaying() || (runner_.isBusy() && !runner_.isPaused()); }
    [[nodiscard]] int lastK() const { return runner_.lastK(); }
    /// Whether the cursor stays at the last step as more arrive.
    [[nodiscard]] bool staysAtEnd() const { return wanted_ == limitless; }
    /// In steps a second; infinite to keep up with the solvers.
    [[nodiscard]] double speed() const { return speed_; }

    void setSpeed(double speed);
    /// Hides all steps and plays them from the start.
    void replay();
    void play();
    /// Holds the solvers too.
    void pause();
    void showAll();
    /// The cursor goes to k as soon as that step is there.
    void seek(int k, std::optional<Stage> stage = std::nullopt);
    void seekEnd() { seek(limitless); }
    void stepBy(int steps, const Run* run, std::optional<Stage> stage);
    /// To the next or the previous stage of `run`, across the ends of steps.
    void stageBy(int direction, const Run& run);

signals:
    void moved();
    void playingChanged();

private:
    static constexpr int limitless = std::numeric_limits<int>::max();

    void advance();
    void halt();
    void settle();

    Runner& runner_;
    QTimer timer_;
    QElapsedTimer clock_;
    double speed_ = usualSpeed;
    /// The fraction of a step that playing has gathered.
    double owed_ = 0;
    int wanted_ = limitless;
    int reached_ = limitless;
    int cursor_ = 0;
    int revealed_ = 0;
    std::optional<Stage> stage_;
};

}  // namespace vilab
