// The plots of the runs against k, evaluations or time.
#pragma once

#include "plots/theme.h"
#include "run/bench.h"

namespace vilab {

/// The residual that the stopping rule names, with the tolerance.
Figure residualFigure(Bench& bench, const Theme& theme);
/// The merit function, or the quantity that the view has chosen in its place.
Figure quantityFigure(Bench& bench, const Theme& theme);
/// A lane for each run, with a marker for each step's kind.
Figure stepKindsFigure(Bench& bench, const Theme& theme);
/// Each component of the selected run.
Figure componentsFigure(Bench& bench, const Theme& theme);
/// x against the number of its component, over the bounds.
Figure profileFigure(Bench& bench, const Theme& theme);

QString quantityName(Quantity quantity);

}  // namespace vilab
