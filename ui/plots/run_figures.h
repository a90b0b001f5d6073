// The plots of the runs against k, evaluations or time.
#pragma once

#include "plots/theme.h"
#include "run/runs_on_show.h"

namespace vilab {

/// The residual that the stopping rule names, with the tolerance.
Figure residualFigure(const RunsOnShow& shown, const Theme& theme);
/// The merit function, or the quantity that the view has chosen in its place.
Figure quantityFigure(const RunsOnShow& shown, const Theme& theme);
/// A lane for each run, with a cell for each step's kind. A `narrow` one leaves naming the kinds to the board's legend.
Figure stepKindsFigure(const RunsOnShow& shown, bool narrow, const Theme& theme);
/// Each component of the selected run.
Figure componentsFigure(const RunsOnShow& shown, const Theme& theme);
/// x against the number of its component, over the bounds.
Figure profileFigure(const RunsOnShow& shown, const Theme& theme);
/// The selected run's x against i and k, with the components that are at a bound marked.
Figure heatMapFigure(const RunsOnShow& shown, const Theme& theme);

QString quantityName(Quantity quantity);

/// What the profile and the heat map share with each other, and with the pictures of a model's blocks.
QColor colourAtBound(bool isLower, const Theme& theme);
LegendEntry colourScale(const QString& name, const QString& low, const QString& high);
/// "component i", with a model's names at the components that a history keeps.
Axis axisOfComponents(const Problem& problem);

}  // namespace vilab
