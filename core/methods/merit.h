#pragma once

#include "subproblem/projector.h"

namespace vilab {

/// The sum of squares overflows or underflows long before the norm does.
inline double safeNorm(const Vector& vector) {
    // The square of this is near the least normal double, 2e-308, below which digits are lost.
    constexpr double leastSafeNorm = 1e-150;
    const double norm = vector.norm();
    const bool outOfRange = norm == infinity || norm < leastSafeNorm;
    return outOfRange && vector.allFinite() ? vector.stableNorm() : norm;
}

struct PaperMeasures {
    double residual;
    double merit;
};

/// With d = P(x − F/α) − x, which is written to `d`: r = α‖d‖ and f = −<F, d> − (α/2)‖d‖².
inline PaperMeasures paperMeasures(Projector& projector, const Vector& x, const Vector& f, double alpha, Vector& d) {
    projector.displacement(x, f, 1 / alpha, d);
    const double length = safeNorm(d);
    // Subtracting from 0, unlike negating, gives 0 and not −0 at a solution.
    return {alpha * length, 0.0 - f.dot(d) - alpha / 2 * length * length};
}

}  // namespace vilab
