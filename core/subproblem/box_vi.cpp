#include "subproblem/box_vi.h"

#include "support/invariant.h"

namespace vilab {

RoundingScales roundingScales(const BoxVi& vi, const Vector& u, double matrixMagnitude) {
    VILAB_ASSERT(vi.hasSize(u.size()));
    const double step = u.head(vi.stepSize).lpNorm<Eigen::Infinity>();
    const double multiplier = u.tail(u.size() - vi.stepSize).lpNorm<Eigen::Infinity>();
    // A step that should be zero, as at a vertex, is not: the multipliers leave their rounding in it. They would
    // cause a step of multiplier / ‖M‖; counting all of that as a length would let real violations of a bound pass.
    constexpr double leftOverShare = 1e-4;
    const double leftOver = multiplier > 0 ? leftOverShare * multiplier / matrixMagnitude : 0;
    return {step + vi.offsetMagnitude + leftOver, matrixMagnitude * step + multiplier};
}

bool solvesBoxVi(const BoxVi& vi, const Vector& u, double tolerance) {
    Vector w(u.size());
    vi.k.multiply(u, w);
    w += vi.q;
    const RoundingScales scales = roundingScales(vi, u, vi.k.magnitude());
    for (Index i = 0; i < u.size(); ++i) {
        const double inU = tolerance * scales.ofU(vi, i);
        const double inW = tolerance * scales.ofW(vi, i);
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
