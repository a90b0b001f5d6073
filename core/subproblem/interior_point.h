#pragma once

#include "subproblem/box_vi.h"
#include "support/interrupt.h"

namespace vilab {

/// Mehrotra's predictor-corrector method. For a monotone K it needs a few dozen factorisations at any size and in any
/// structure. Writes its last point and the bounds that look active there, and returns the number of iterations.
/// With no inequality among the bounds there is no path to follow, and it makes none: pivoting solves that at once.
int approachFromInside(const BoxVi& vi, Sides& sides, Vector& u, const Interrupt& interrupt);

}  // namespace vilab
