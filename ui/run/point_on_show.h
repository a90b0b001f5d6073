// The point of a model that its picture and its tables show, and the words that say which one it is.
#pragma once

#include "run/runs_on_show.h"
#include "study/block_group.h"

namespace vilab {

/// What a point may be taken for.
enum class PointStanding { OnTheWay, Solution, Doubtful, NoSolution };

/// It refers to its run, and is used at once.
struct PointOnShow {
    const Run& run;
    ModelPointPointer point;

    [[nodiscard]] PointStanding standing() const;
    /// "IRQN 1, step 3 of 19", or "not a solution: IRQN 1, stalled at step 7".
    [[nodiscard]] QString words() const;
};

/// The selected run's last kept point up to the cursor. Nothing if it has none.
std::optional<PointOnShow> pointOnShow(const RunsOnShow& shown);

/// What to say in its place.
QString whyNoPoint(const RunsOnShow& shown);

/// Of the selected run's model or else of the problem's: the view's, the problem's own, or the one that suits.
/// Nothing if neither is a model.
std::optional<BlockGroup> groupOnShow(const RunsOnShow& shown);

}  // namespace vilab
