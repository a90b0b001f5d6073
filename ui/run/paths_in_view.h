#pragma once

#include "geometry/principal_axes.h"
#include "run/run.h"

namespace vilab {

/// The iterates that a picture is chosen for: all those of the runs with n variables, however far playback has come.
/// Of a run that diverges it takes only the beginning.
std::vector<Path> pathsInView(const std::vector<Run>& runs, Index n);

}  // namespace vilab
