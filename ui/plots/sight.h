// From where the panels of the iterates look, how far they see, and what they say of that.
#pragma once

#include "plots/figure.h"
#include "run/outlook.h"

namespace vilab {

/// One for each tile of a mode that draws paths: several for pairs and for linked simplices. In space it has three
/// directions.
std::vector<Frame> framesOf(const RunsOnShow& shown);

/// The least and the greatest coordinates, in two columns, of the starts, the solutions and the paths in view.
Matrix extentOfPaths(const RunsOnShow& shown, const Frame& frame);
/// That with all of C, if C is at most `limit` times as large.
Matrix withSetIfModest(const Matrix& extent, const RunsOnShow& shown, const Frame& frame, double limit);
/// The lower left and the upper right corner of such an extent in a plane.
QPolygonF cornersOfExtent(const Matrix& extent);
/// The range of a plane that holds the paths, and C if it is modest.
PlaneRange wholePicture(const RunsOnShow& shown, const Frame& frame);
/// For Surroundings: how far the starts and the ends are from a whole point, rounded up so that it seldom changes.
double reachOfPaths(const RunsOnShow& shown, const Vector& base);

/// "x1", or "0.87 x1 − 0.3 x2 + …"; `otherwise` if no few components make up most of the direction.
QString directionName(const Problem& problem, const Frame& frame, Index direction, const QString& otherwise);
QString axisName(const RunsOnShow& shown, const Frame& frame, Index direction);
/// A few words on what the picture is; empty for n <= 2.
QString sightWords(const RunsOnShow& shown, const Frame& frame);
/// For the list of the pictures.
QString modeName(IteratesMode mode, const RunsOnShow& shown);

}  // namespace vilab
