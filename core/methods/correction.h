#pragma once

#include "subproblem/projector.h"

namespace vilab {

/// The projection of x on C ∩ {u : <v, u − y> <= 0} is P(x − t v) for the t >= 0 at which that point reaches the
/// hyperplane. Finds t from `gap` = <v, x − y>, and leaves d = P(x − t v) − x.
double projectOnIntersection(Projector& projector, const Vector& x, const Vector& v, double gap, Vector& d);

}  // namespace vilab
