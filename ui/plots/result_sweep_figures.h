// The plots of the results that a sweep follows, by its first method. They refer to the sweep.
#pragma once

#include <vector>

#include "plots/theme.h"
#include "study/sweep.h"

namespace vilab {

/// Over one parameter, a curve for each of these columns. Where a run has failed or is doubted, the curves have a gap
/// with a line through it. A click on a point picks that point of the sweep as its step.
Figure resultCurves(const Sweep& sweep, const std::vector<Index>& columns, const Theme& theme);

/// Over two parameters, the heat map of one column.
Figure resultMap(const Sweep& sweep, Index column, const Theme& theme);

}  // namespace vilab
