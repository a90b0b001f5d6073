#include "methods/correction.h"

#include <algorithm>
#include <cmath>

namespace vilab {
namespace {

/// The share of the gap that may be left. A projection is not sure to be more accurate than this.
constexpr double gapTolerance = 1e-10;
/// While the root is not bracketed, t grows by a share of itself between these two. The lower keeps the secant from
/// creeping; the upper bounds the overshoot where ψ is flat, as it is while P(x − t v) stays at a vertex.
constexpr double leastExpansion = 0.5;
constexpr double mostExpansion = 30;
/// Each try costs a projection. The search seldom comes near these limits, and it is safe to stop at them.
constexpr int mostExpansions = 40;
constexpr int mostRootIterations = 60;

}  // namespace

double projectOnIntersection(Projector& projector, const Vector& x, const Vector& v, double gap, Vector& d) {
    // ψ(t) = <v, P(x − t v) − y> does not increase, and is piecewise linear on a polyhedron.
    const auto psi = [&](double t) {
        projector.displacement(x, v, t, d);
        return gap + v.dot(d);
    };
    const double tolerance = gapTolerance * std::abs(gap);
    // This t reaches the hyperplane where C is not in the way, so the root is no smaller.
    double low = std::max(0.0, gap) / v.squaredNorm();
    double atLow = psi(low);
    double high = low;
    double atHigh = atLow;
    for (int expansion = 0; expansion < mostExpansions && atHigh > tolerance; ++expansion) {
        const double secant = atHigh < atLow ? (high - low) * atHigh / (atLow - atHigh) : infinity;
        low = high;
        atLow = atHigh;
        high += std::clamp(secant, leastExpansion * high, mostExpansion * high);
        atHigh = psi(high);
    }
    // Regula falsi, in the Illinois form. Any t up to the root brings x nearer to every solution, so stopping early is
    // safe; so is a search that never crossed, as when rounding hides the last of the gap.
    enum class End { Neither, Low, High };
    End lastMoved = End::Neither;
    for (int iteration = 0; iteration < mostRootIterations && atHigh < -tolerance && high > low; ++iteration) {
        const double t = low + (high - low) * atLow / (atLow - atHigh);
        const double value = psi(t);
        if (std::abs(value) <= tolerance || t <= low || t >= high) {
            return t;
        }
        // An end that stays twice in a row has its value halved, which draws the next t towards it.
        if (value > 0) {
            if (lastMoved == End::Low) {
                atHigh /= 2;
            }
            low = t;
            atLow = value;
            lastMoved = End::Low;
        } else {
            if (lastMoved == End::High) {
                atLow /= 2;
            }
            high = t;
            atHigh = value;
            lastMoved = End::High;
        }
    }
    const double t = std::abs(atHigh) <= tolerance ? high : low;
    psi(t);  // for its d
    return t;
}

}  // namespace vilab
