#pragma once

#include "model/document.h"
#include "run/outlook.h"
#include "run/playback.h"

namespace vilab {

/// The runs of the scene on show, and their playback. It follows the document, and decides when to solve again.
class LiveRuns : public QObject {
    Q_OBJECT

public:
    /// Larger problems wait for Run.
    static constexpr Index largestSolvedUnasked = 5000;

    explicit LiveRuns(Document& document);

    [[nodiscard]] const Runner& runner() const { return runner_; }
    [[nodiscard]] Playback& playback() { return playback_; }
    [[nodiscard]] const Playback& playback() const { return playback_; }
    [[nodiscard]] RunsOnShow onShow() const;

    /// Every ticked entry from every ticked start, played from the beginning.
    void run();
    /// Solves what has no result yet, and shows all of it at once.
    void solveMissing();
    void stop();
    void togglePause();
    [[nodiscard]] bool solvesUnasked() const;
    void setSolvesOnEdit(bool enabled) { solvesOnEdit_ = enabled; }

    /// Null if there are no runs.
    [[nodiscard]] const Run* selectedRun() const;
    [[nodiscard]] int selectedIndex() const;
    void select(int index);
    /// Lights these runs everywhere.
    void pointAt(const Pointing& pointing);
    /// Nothing for none.
    void pointAtRun(std::optional<int> index);
    void setFilming(bool filming);
    /// Adds the point to the starts unless it is there, and selects its run with this entry.
    void openRun(const SharedVector& start, int entry);
    /// Pins the selected run, or lets go of it if it is pinned.
    void togglePin();
    /// Notes in the scene on show where the cursor stands, if it is held.
    [[nodiscard]] Workspace withCursor(Workspace workspace) const;

signals:
    /// onShow() is no longer what it was.
    void changed();
    /// Only its `pointing` has changed.
    void pointingChanged();

private:
    void follow(Document::Change change);
    [[nodiscard]] std::vector<Run> planRuns(bool reuse) const;
    [[nodiscard]] bool awaitsRun() const;
    [[nodiscard]] QString emptyMessage() const;

    Document& document_;
    Runner runner_;
    Playback playback_{runner_};
    /// It only remembers what follows from the rest.
    mutable Outlook outlook_;
    bool solvesOnEdit_ = true;
    Pointing pointing_;
    bool filming_ = false;
};

}  // namespace vilab
