#include "subproblem/box_vi.h"

namespace vilab {

RoundingScales roundingScales(const BoxVi& vi, const Vector& u, double matrixMagnitude) {
    const double step = u.head(vi.stepSize).lpNorm<Eigen::Infinity>();
    const double multiplier = u.tail(u.size() - vi.stepSize).lpNorm<Eigen::Infinity>();
    // A step that should be zero, as at a vertex, is not: the multipliers leave their rounding in it.
    const double leftOver = multiplier > 0 ? 1e-4 * multiplier / matrixMagnitude : 0;
    return {step + vi.offsetMagnitude + leftOver, matrixMagnitude * step + multiplier};
}

bool solvesBoxVi(const BoxVi& vi, const Vector& u, double tolerance) {
    Vector w(u.size());
    vi.k.multiply(u, w);
    w += vi.q;
    const auto [length, force] = roundingScales(vi, u, vi.k.magnitude());
    for (Index i = 0; i < u.size(); ++i) {
        const double inU = tolerance * (i < vi.stepSize ? length : force);
        const double inW = tolerance * (i < vi.stepSize ? force : length);
        const bool inside = u[i] >= vi.lower[i] - inU && u[i] <= vi.upper[i] + inU;
        const bool restsBelow = w[i] <= inW || u[i] <= vi.lower[i] + inU;
        const bool restsAbove = w[i] >= -inW || u[i] >= vi.upper[i] - inU;
        if (!inside || !restsBelow || !restsAbove) {
            return false;
        }
    }
    return w.allFinite();
}

}  // namespace vilab
