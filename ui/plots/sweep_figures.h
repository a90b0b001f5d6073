// The plots of a sweep. They refer to it, and show the points that every method has finished.
#pragma once

#include "document/view_settings.h"
#include "plots/theme.h"
#include "study/sweep.h"

namespace vilab {

/// It reaches half a step beyond the ends, as the cells of a heat map do.
Axis sweptAxis(const SweepAxis& axis);

/// Over one parameter, a curve for each method through the runs that converge. A click on a point picks the method as
/// its item, and the point of the sweep as its step.
Figure sweepCurves(const Sweep& sweep, Measure what, const Theme& theme);
/// The same for the runs that fail, by how near they came: what a failure costs is no measure of it.
Figure sweepFailures(const Sweep& sweep, const Theme& theme);

/// Over two parameters, the heat map of one method.
Figure sweepMap(const Sweep& sweep, std::size_t method, Measure what, ColourScales scales, const Theme& theme);
/// The finished point of the sweep whose cell lies at this place of a heat map.
std::optional<Index> sweptPointAt(const Sweep& sweep, QPointF place);
/// The point at this place of any plot, if the first method has ended there without a solution.
std::optional<Index> sweptGapAt(const Sweep& sweep, QPointF place);

}  // namespace vilab
