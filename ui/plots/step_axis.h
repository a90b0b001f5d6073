// The x axis that the plots over the steps share.
#pragma once

#include "plots/theme.h"
#include "run/runs_on_show.h"

namespace vilab {

double abscissaOf(const StepRecord& record, Abscissa abscissa);

/// The last step that the axis shows until the user zooms: the horizon, unless the cursor has been put beyond it.
int lastStepOnAxis(const RunsOnShow& shown);

/// A figure with that axis and the cursor, and a note on the runs that go on beyond it.
Figure overSteps(const RunsOnShow& shown, const QString& title, const Theme& theme);

}  // namespace vilab
