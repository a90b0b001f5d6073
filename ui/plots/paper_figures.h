#pragma once

#include "plots/theme.h"
#include "study/paper_tables.h"

namespace vilab {

/// Our iteration counts, or our times, against the published ones. A click on a point picks its row.
Figure paperFigure(const std::vector<PaperRun>& runs, bool times, const Theme& theme);

}  // namespace vilab
