#include "methods/correction.h"

#include <algorithm>
#include <cmath>

namespace vilab {

double projectOnIntersection(Projector& projector, const Vector& x, const Vector& v, double gap, Vector& d) {
    // ψ(t) = <v, P(x − t v) − y> does not increase, and is piecewise linear on a polyhedron.
    const auto psi = [&](double t) {
        projector.displacement(x, v, t, d);
        return gap + v.dot(d);
    };
    const double tolerance = 1e-10 * std::abs(gap);
    double low = std::max(0.0, gap) / v.squaredNorm();
    double atLow = psi(low);
    double high = low;
    double atHigh = atLow;
    for (int expansion = 0; expansion < 40 && atHigh > tolerance; ++expansion) {
        const double secant = atHigh < atLow ? (high - low) * atHigh / (atLow - atHigh) : infinity;
        low = high;
        atLow = atHigh;
        high += std::clamp(secant, 0.5 * high, 30 * high);
        atHigh = psi(high);
    }
    // Regula falsi, in the Illinois form. Any t up to the root brings x nearer to every solution, so stopping early is
    // safe; so is a search that never crossed, as when rounding hides the last of the gap.
    int lastMoved = 0;
    for (int iteration = 0; iteration < 60 && atHigh < -tolerance && high > low; ++iteration) {
        const double t = low + (high - low) * atLow / (atLow - atHigh);
        const double value = psi(t);
        if (std::abs(value) <= tolerance || t <= low || t >= high) {
            return t;
        }
        const int moved = value > 0 ? -1 : 1;
        if (moved == lastMoved) {
            (moved < 0 ? atHigh : atLow) /= 2;
        }
        (moved < 0 ? low : high) = t;
        (moved < 0 ? atLow : atHigh) = value;
        lastMoved = moved;
    }
    const double t = std::abs(atHigh) <= tolerance ? high : low;
    psi(t);
    return t;
}

}  // namespace vilab
