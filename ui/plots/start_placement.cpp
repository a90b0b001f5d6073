#include "plots/start_placement.h"

#include <algorithm>
#include <cmath>

#include "geometry/point_behind.h"
#include "study/history.h"

namespace vilab {
namespace {

/// To about a thousandth of the visible span.
double roundedFor(double value, double span) {
    const double perUnit = std::pow(10.0, 3 - std::round(std::log10(span)));
    return std::round(value * perUnit) / perUnit + 0.0;
}

/// Rounds all but the largest component of a simplex, which takes up what they leave.
void roundWithin(const Simplex& simplex, Vector& x, double span) {
    // With the corners at l + eⱼ hⱼ, the equality is Σ (xⱼ − lⱼ)/hⱼ = 1.
    const Vector lower = simplex.corners.rowwise().minCoeff();
    const Vector heights = simplex.corners.diagonal() - lower;
    Vector own = x(simplex.components).unaryExpr([&](double value) { return roundedFor(value, span); });
    Index largest = 0;
    own.maxCoeff(&largest);
    own[largest] += heights[largest] * (1 - (own - lower).cwiseQuotient(heights).sum());
    // What is left beyond a millionth of a millionth is the rounding of that sum.
    own[largest] = roundedFor(own[largest], 1e-10 * span);
    x(simplex.components) = own;
}

/// With as few more digits than the picture tells as keep it in C.
Vector roundedWithin(const FeasibleSet& set, const Vector& x, double span) {
    for (const double finer : {1.0, 1e-2, 1e-4, 1e-7}) {
        Vector rounded = x.unaryExpr([&](double value) { return roundedFor(value, finer * span); });
        if (set.contains(rounded)) {
            return rounded;
        }
    }
    return x;
}

}  // namespace

bool placesStarts(const RunsOnShow& shown) {
    const IteratesMode mode = modeOf(shown);
    return shown.problem && drawsPaths(mode) && !isSpatial(mode) && shown.problem->size() <= mostKeptComponents;
}

Vector placedStart(const RunsOnShow& shown, const Frame& frame, const PlanePoint& point, const Vector& x,
                   const PlanePoint& span) {
    const PlanePoint rounded(roundedFor(point.x(), span.x()), roundedFor(point.y(), span.y()));
    if (x.size() == 1) {
        return rounded.head(1);
    }
    const Flat& flat = shown.outlook.flat(shown);
    const bool alongAxes = frame.axis(0) >= 0 && frame.axis(1) >= 0;
    if (modeOf(shown) == IteratesMode::Plane || (alongAxes && !flat.isProper())) {
        return frame.lift(rounded, x);
    }
    Vector moved = flat.moved(x, frame, point);
    // The roundings of n components add up to √n times that of one.
    const double fine = span.minCoeff() / std::sqrt(static_cast<double>(x.size()));
    const FeasibleSet& set = shown.problem->set;
    if (modeOf(shown) == IteratesMode::Principal && x.size() <= largestWithStepVectors && isOutside(set, moved)) {
        if (const std::optional<Vector> within = pointBehind(set, frame, point, moved)) {
            return roundedWithin(set, *within, fine);
        }
    }
    if (!flat.isProper()) {
        return set.contains(moved) ? roundedWithin(set, moved, fine)
                                   : moved.unaryExpr([&](double value) { return roundedFor(value, fine); });
    }
    for (const Simplex& simplex : flat.simplices()) {
        if (std::ranges::find_first_of(simplex.components, frame.components) != simplex.components.end()) {
            roundWithin(simplex, moved, span.minCoeff());
        } else if ((moved - x)(simplex.components).norm() <= 1e-12 * x.norm()) {
            // Another factor stays as it was typed, unless it was off its own plane.
            moved(simplex.components) = x(simplex.components);
        }
    }
    const Polyhedron& box = set.polyhedron();
    return (box.lower.array() == box.upper.array()).select(box.lower, moved);
}

}  // namespace vilab
