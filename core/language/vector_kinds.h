#pragma once

#include "language/iteration.h"

namespace vilab {

/// Decides of each line that gives a vector whether that is a place or a direction, for the picture of a step.
void tellPointsFromDirections(Iteration& iteration);

}  // namespace vilab
