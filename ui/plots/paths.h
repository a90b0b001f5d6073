// The runs as paths through the space of x, with where they begin and end.
#pragma once

#include "plots/run_looks.h"

namespace vilab {

/// Where a point of the problem's space is drawn.
using PointPosition = std::function<QPointF(const Vector&)>;

/// The known solutions and the listed starts. Returns the series of the starts.
Series& addLandmarks(Figure& figure, const Problem& problem, const std::vector<Start>& listed,
                     const PointPosition& position, const Theme& theme);

/// The paths of these runs up to the cursor, with the kinds of their steps, their ends and the landmarks.
void addPaths(Figure& figure, const RunsOnShow& shown, const RunLooks& looks, const std::vector<int>& runs,
              const PointPosition& position, const Theme& theme);

/// The range that holds the starts, the solutions and the corners of a box, and as much of the paths as stays near
/// those.
PlaneRange wholePicture(const RunsOnShow& shown);

}  // namespace vilab
