#pragma once

#include "run/run.h"

namespace vilab {

class Outlook;

/// What the pointer is on: a run, which is a start and an entry, or all the runs of one of those.
struct Pointing {
    /// As RunIdentity has them.
    std::optional<int> position{};
    std::optional<int> entry{};

    [[nodiscard]] static Pointing at(const Run& run) { return {run.identity.position, run.identity.entry}; }
    [[nodiscard]] bool takesIn(const Run& run) const {
        if (run.isPinned() || (!position && !entry)) {
            return *this == at(run);
        }
        return position.value_or(run.identity.position) == run.identity.position &&
               entry.value_or(run.identity.entry) == run.identity.entry;
    }

    bool operator==(const Pointing&) const = default;
};

/// What the plots and the table of the runs are made from. It refers to the runs, and is used at once.
struct RunsOnShow {
    /// Null if there is none, and `message` then says why.
    const std::shared_ptr<const Problem>& problem;
    const std::vector<Start>& starts;
    const ViewSettings& view;
    /// The stopping rule and the tolerance.
    const Settings& settings;
    const std::vector<Run>& runs;
    Outlook& outlook;
    /// The picture, and the part of the plane, that the problem asks for.
    std::optional<IteratesMode> suggestedMode;
    std::optional<PlaneRange> suggestedRange;
    /// −1 if there are no runs.
    int selected;
    /// As Playback has them.
    int cursor;
    int revealed;
    std::optional<Stage> stage;
    bool staysAtEnd;
    bool moving;
    /// Whether some runs will not come before Run is pressed.
    bool awaitsRun;
    /// What to say while no run has anything to draw; empty if one has.
    QString message;
    Pointing pointing{};
    /// While playback is being written to a file, whose axes must hold still.
    bool filming = false;
    /// The block that a model asks to be drawn.
    std::string suggestedBlock{};

    [[nodiscard]] const Run* selectedRun() const { return selected >= 0 ? &runs[selected] : nullptr; }
    /// The start of the selected run or, failing that, the first one. There must be a problem.
    [[nodiscard]] const Vector& selectedStart() const {
        // The list is asked, since the runs on show may be those from before the latest change.
        const Run* run = selectedRun();
        const bool listed = run != nullptr && !run->isPinned() && run->problem == problem &&
                            run->identity.position < std::ssize(starts);
        return starts.empty() ? problem->starts.front() : *starts[listed ? run->identity.position : 0].x;
    }
};

}  // namespace vilab
