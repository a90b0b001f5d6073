#pragma once

#include <optional>

#include "geometry/frame.h"
#include "vilab/problem.h"

namespace vilab {

/// Of the points of C whose shadow in a plane is `point`, the one that is nearest to `near`. Nothing if there is none,
/// or if it is not found within the fraction of a second that a pointer can wait.
std::optional<Vector> pointBehind(const FeasibleSet& set, const Frame& frame, const PlanePoint& point,
                                  const Vector& near);

}  // namespace vilab
