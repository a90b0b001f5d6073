// The runs as paths through the space of x, with where they begin and end.
#pragma once

#include "geometry/slice.h"
#include "plots/run_looks.h"

namespace vilab {

/// Where a point of the problem's space is drawn.
using PointPosition = std::function<QPointF(const Vector&)>;

PointPosition positionIn(const Frame& frame);

/// The known solutions and the listed starts. Returns the series of the starts.
Series& addLandmarks(Figure& figure, const Problem& problem, const std::vector<Start>& listed,
                     const PointPosition& position, const Theme& theme);

/// The cursor's step, or the one before while that is being taken apart.
int lastStepOfPaths(const RunsOnShow& shown);

/// The paths of these runs up to the cursor, with the kinds of their steps, their ends and the landmarks. With
/// more than two variables, a start or an iterate that is outside C has a ring, since its shadow may not tell.
void addPaths(Figure& figure, const RunsOnShow& shown, const RunLooks& looks, const std::vector<int>& runs,
              const PointPosition& position, const Theme& theme);

/// For the picture of one step: where the run ends if it converges, or else the known solutions. They are projected.
void addSolutionOfRun(Figure& figure, const Run& run, const Frame& frame, const Theme& theme);

/// Makes the landmarks that are not in the slice hollow, and lets them tell how far off they are.
void markLandmarksOffPlane(Figure& figure, const Problem& problem, const std::vector<Start>& listed, const Slice& slice,
                           const Theme& theme);

}  // namespace vilab
