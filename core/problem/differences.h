#pragma once

#include "support/interrupt.h"
#include "vilab/problem.h"

namespace vilab {

/// The Jacobian at x, where F is `f`, by one-sided differences whose points all lie in the feasible set if x does.
/// It is zero across directions in which the set has no room. Returns the number of evaluations of F.
Index differenceJacobian(const Problem& problem, const Vector& x, const Vector& f, Matrix& jacobian,
                         const Interrupt& interrupt = Interrupt::never());

}  // namespace vilab
