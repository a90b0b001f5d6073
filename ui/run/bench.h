#pragma once

#include "model/workspace.h"
#include "run/playback.h"

namespace vilab {

/// The workspace with its runs and their playback: all that the views show. It decides when to solve again.
class Bench : public QObject {
    Q_OBJECT

public:
    /// Larger problems wait for Run.
    static constexpr Index largestSolvedUnasked = 5000;

    Bench();

    /// Every ticked method from every ticked start, played from the beginning.
    void run();
    /// Solves what has no result yet, and shows all of it at once.
    void solveMissing();
    void stop();
    void togglePause();
    [[nodiscard]] bool isMoving() const { return playback.isPlaying() || (runner.isBusy() && !runner.isPaused()); }
    [[nodiscard]] bool solvesUnasked() const {
        return solvesOnEdit_ && workspace.problem()->size() <= largestSolvedUnasked;
    }
    /// Whether some ticked method has no run from some ticked start, and will get none before Run.
    [[nodiscard]] bool awaitsRun() const;
    void setSolvesOnEdit(bool enabled) { solvesOnEdit_ = enabled; }

    /// Null if there are no runs.
    [[nodiscard]] const Run* selectedRun() const;
    [[nodiscard]] int selectedIndex() const;
    void select(int index);
    /// Adds the point to the starts unless it is there, and selects its run.
    void openRun(const SharedVector& start, const std::string& method);
    /// The start of the selected run or, failing that, the first one.
    [[nodiscard]] const Vector& selectedStart() const;
    /// Pins the selected run, or lets go of it if it is pinned.
    void togglePin();
    /// The workspace's scene, with the place of the cursor.
    [[nodiscard]] Scene snapshot() const;

    Workspace workspace;
    Runner runner;
    Playback playback{runner};

private:
    void follow(Workspace::Change change);
    [[nodiscard]] std::vector<Run> planRuns(bool reuse) const;

    bool solvesOnEdit_ = true;
};

}  // namespace vilab
