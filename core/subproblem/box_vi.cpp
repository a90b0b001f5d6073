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

bool holdsWithoutLeniency(const BoxVi& vi, const Vector& u) {
    // Rounding in multipliers of this many times the forces leaves those eight digits.
    constexpr double mostMagnification = 1e8;
    const Index rows = u.size() - vi.stepSize;
    const double step = u.head(vi.stepSize).lpNorm<Eigen::Infinity>();
    const double force = vi.q.head(vi.stepSize).lpNorm<Eigen::Infinity>() + vi.k.magnitude() * step;
    Vector inBox = u.cwiseMax(vi.lower).cwiseMin(vi.upper);
    Vector w(u.size());
    vi.k.multiply(inBox, w);
    const Eigen::ArrayXd slacks = (w + vi.q).tail(rows);
    const double allowed = acceptedBoxViError * (step + vi.offsetMagnitude);
    return u.tail(rows).lpNorm<Eigen::Infinity>() <= mostMagnification * force &&
           (u - inBox).head(vi.stepSize).lpNorm<Eigen::Infinity>() <= allowed &&
           (slacks >= -allowed && (slacks <= allowed || inBox.tail(rows).array() == vi.lower.tail(rows).array())).all();
}

}  // namespace vilab
