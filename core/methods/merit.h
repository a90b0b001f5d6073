#pragma once

#include "subproblem/exact_solver.h"

namespace vilab {

/// The sum of squares overflows or underflows long before the norm does.
inline double safeNorm(const Vector& vector) {
    const double norm = vector.norm();
    return (norm == infinity || norm < 1e-150) && vector.allFinite() ? vector.stableNorm() : norm;
}

struct PaperMeasures {
    double residual;
    double merit;
};

/// With d = P(x − F/α) − x, which is written to `d`: r = α‖d‖ and f = −<F, d> − (α/2)‖d‖².
inline PaperMeasures paperMeasures(Projector& projector, const Vector& x, const Vector& f, double alpha, Vector& d) {
    projector.displacement(x, f, 1 / alpha, d);
    const double length = safeNorm(d);
    return {alpha * length, 0.0 - f.dot(d) - alpha / 2 * length * length};
}

}  // namespace vilab
