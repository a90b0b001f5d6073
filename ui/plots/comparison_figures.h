// The plots of a set of starts.
#pragma once

#include "plots/theme.h"
#include "study/start_comparison.h"

namespace vilab {

Figure successFigure(const StartComparison& comparison, const Theme& theme);
/// The share of the starts that is solved within a cost.
Figure distributionFigure(const StartComparison& comparison, Measure cost, const Theme& theme);
Figure bandFigure(const StartComparison& comparison, const Theme& theme);
Figure performanceFigure(const StartComparison& comparison, Measure cost, const Theme& theme);

}  // namespace vilab
