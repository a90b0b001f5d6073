// What all plots of runs share: how a run is styled, and what its points say and do.
#pragma once

#include "plots/theme.h"
#include "run/runs_on_show.h"

namespace vilab {

/// Where a step is drawn. It returns NaN for a step that has no such point.
using StepPosition = std::function<QPointF(const Step&)>;

/// The indices of the runs with something to draw, the selected one last so that it lies on top.
std::vector<int> drawingOrder(const RunsOnShow& shown);

/// A run's curve up to step `lastK`. Hovering gives a point's figures, and a click selects that run and step.
Series runSeries(const RunsOnShow& shown, int run, int lastK, const StepPosition& position, const Theme& theme);

/// Adds the steps of a run up to `lastK` as markers, one series for each kind, and names the kinds in the legend.
void addKindMarkers(Figure& figure, const Run& run, int lastK, const StepPosition& position, const QColor& colour,
                    double size, const Theme& theme);

void addMethodLegend(Figure& figure, const RunsOnShow& shown, const Theme& theme);

}  // namespace vilab
