// The plots of many runs: maps, sets of starts and sweeps.
#pragma once

#include "document/view_settings.h"
#include "plots/theme.h"
#include "study/start_comparison.h"
#include "study/start_map.h"
#include "study/sweep.h"

namespace vilab {

/// A picture of outcomes with its legend.
struct ColouredCells {
    QImage image;
    std::vector<LegendEntry> legend;
};

/// A picture for each method on one colour scale and, if there are several, one of the winners.
std::vector<ColouredCells> colourMaps(const StartMaps& maps, Colouring colouring, const Theme& theme);

/// A curve for each method over one parameter; over two, the heat map of `method`.
Figure sweepFigure(const Sweep& sweep, std::size_t method, Measure what, const Theme& theme);

Figure successFigure(const StartComparison& comparison, const Theme& theme);
/// The share of the starts that is solved within a cost.
Figure distributionFigure(const StartComparison& comparison, Measure cost, const Theme& theme);
Figure bandFigure(const StartComparison& comparison, const Theme& theme);
Figure performanceFigure(const StartComparison& comparison, Measure cost, const Theme& theme);

QString measureName(Measure what);
QString outcomeWords(const Outcome& outcome);

}  // namespace vilab
