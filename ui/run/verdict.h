// What the runs come to, in plain text.
#pragma once

#include "run/runs_on_show.h"

namespace vilab {

/// The sentences that head the Run view.
QString headlineOf(const RunsOnShow& shown);

/// Why the selected run, or failing that another, may have ended at no equilibrium. Empty if none has such a warning.
QString equilibriumWords(const RunsOnShow& shown);

/// The method to offer where there is a start from which every run has failed or is doubted. Null for none.
MethodPointer remedyFor(const std::vector<Run>& runs);

/// "✓ 19 steps", or "✗ stalled at step 3".
QString outcomeWords(const Run& run);

/// Where there is no room for that: "✓ 19", or "✗".
QString outcomeSign(const Run& run);

/// "53% unit steps". Empty for a method that knows no such step.
QString unitShareWords(const Run& run);

/// "INM goes on to 100", of the runs that are `beyond` the axis. Empty if there are none.
QString goingOnWords(const std::vector<const Run*>& beyond, const std::vector<Run>& all);

}  // namespace vilab
