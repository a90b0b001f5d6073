#pragma once

#include "run/outlook.h"

namespace vilab {

/// Whether a point of the picture tells where a start should go. In space it does not, nor among sampled components.
bool placesStarts(const RunsOnShow& shown);

/// The start that has these coordinates and is nearest to x, with few digits for a picture of this `span`. It keeps the
/// equalities of C, except in a slice.
Vector placedStart(const RunsOnShow& shown, const Frame& frame, const PlanePoint& point, const Vector& x,
                   const PlanePoint& span);

}  // namespace vilab
