// What all plots of runs share: how a run is styled, and what its points say and do.
#pragma once

#include "plots/run_looks.h"

namespace vilab {

/// Where a step is drawn. It returns NaN for a step that has no such point.
using StepPosition = std::function<QPointF(const Step&)>;

/// The run, the step's kind and its figures.
QString stepTip(const Run& run, const Step& step);

/// A run's curve up to step `lastK`. Hovering gives a point's figures, and a click selects that run and step.
Series runSeries(const RunsOnShow& shown, int run, const RunLook& look, int lastK, const StepPosition& position,
                 const Theme& theme);

/// Marks the end of each step up to `lastK` by its kind, in the colours of the lanes.
void addKindMarkers(Figure& figure, const Run& run, const RunLook& look, int lastK, const StepPosition& position,
                    const Theme& theme);

/// The kinds of step that any of the runs takes.
std::vector<LegendEntry> kindsLegend(const std::vector<Run>& runs, const Theme& theme);

}  // namespace vilab
