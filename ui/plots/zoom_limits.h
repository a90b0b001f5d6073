// What keeps zooming and panning from losing the curves.
#pragma once

#include "plots/canvas.h"

namespace vilab {

/// The range nearest to `wanted` that lies within the limits of the figure's x axis, and is not too narrow to show a
/// line.
std::pair<double, double> withinLimits(const Figure& figure, std::pair<double, double> wanted);

/// The box of pixels nearest to `wanted` that shows a part of a run. Nothing if the runs would shrink to a dot in it.
std::optional<QRectF> keepingRunsInView(const Canvas& canvas, QRectF wanted);

}  // namespace vilab
