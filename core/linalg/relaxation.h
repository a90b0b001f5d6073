#pragma once

#include "support/interrupt.h"

namespace vilab {

/// How long to relax, and how boldly.
struct Sweeps {
    double most;
    bool symmetric;
    /// Whether to end as soon as a sweep takes no unknown to or from a bound.
    bool untilSettled;
};

/// LinearSystem::relax for M = b + shift·I.
bool relaxOnBox(const SparseMatrix& b, double shift, const Vector& q, const Vector& lower, const Vector& upper,
                const Sweeps& sweeps, Vector& u, const Interrupt& interrupt);

}  // namespace vilab
