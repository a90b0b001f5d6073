#include "geometry/slice.h"

#include <algorithm>
#include <cmath>

#include "linalg/long_sum.h"
#include "subproblem/set_blocks.h"

namespace vilab {
namespace {

/// Keeps the part where a linear function is at most 0. It has this `slope` in the plane, and at the base the value
/// `atBase`, which is a sum of terms of the size `terms`.
void clipByLinear(Polygon& polygon, const Slice& slice, const PlanePoint& slope, double atBase, double terms,
                  const PlanePoint& base) {
    // The slack keeps a segment, and not nothing, where two opposite half-planes meet. One part is a share of the
    // width that no picture shows; the other, some 500 ε, covers the rounding in the value at the base.
    constexpr double shareOfWidth = 1e-9;
    constexpr double roundingAtBase = 1e-13;
    const double slack = shareOfWidth * (slice.range[1] - slice.range[0]) * slope.norm() +
                         roundingAtBase * (terms + slice.range[1] - slice.range[0]);
    if (atBase > -infinity) {
        cutOff(polygon, slope, slope.dot(base) - atBase + slack);
    }
}

/// The point nearest x, on the way from `inside`, at which the constraint is still defined.
Vector edgeOfDomain(const ConvexConstraint& constraint, Vector x, Vector inside) {
    // To 1/4096 of the way, which is finer than the picture.
    constexpr int halvings = 12;
    for (int halving = 0; halving < halvings; ++halving) {
        const Vector middle = (x + inside) / 2;
        if (std::isfinite(constraint.value(middle))) {
            inside = middle;
        } else {
            x = middle;
        }
    }
    return inside;
}

/// A slice's plane as base + across·a + up·b, where (a, b) is counted from baseInPlane.
struct SlicePlane {
    Vector base;
    Vector across;
    Vector up;
    PlanePoint baseInPlane;
};

/// Cuts off each corner that violates the constraint by the tangent there, until none is left.
Polygon clipByCurve(Polygon polygon, const LocalConstraint& local, const Slice& slice, const SlicePlane& whole,
                    const Vector& anchor) {
    // Half a pixel of a picture that is 1000 wide.
    constexpr double shareOfWidth = 5e-4;
    // A circle that fills the picture needs about 70 corners for that. These end the work on a curve that never fits.
    constexpr int mostRounds = 60;
    constexpr std::size_t mostCorners = 400;
    const double tolerance = shareOfWidth * (slice.range[1] - slice.range[0]);
    const ConvexConstraint& constraint = *local.inner();
    SlicePlane own{.baseInPlane = whole.baseInPlane};
    Vector inside;
    local.gather(whole.base, own.base);
    local.gather(whole.across, own.across);
    local.gather(whole.up, own.up);
    local.gather(anchor, inside);
    Vector gradient(inside.size());
    bool cut = true;
    for (int round = 0; round < mostRounds && cut && polygon.size() < mostCorners; ++round) {
        cut = false;
        const Polygon corners = polygon;
        for (const PlanePoint& corner : corners) {
            const PlanePoint offset = corner - own.baseInPlane;
            Vector x = own.base + offset.x() * own.across + offset.y() * own.up;
            // Where the constraint is undefined, its tangent is taken at the edge of its domain.
            if (!std::isfinite(constraint.value(x))) {
                x = edgeOfDomain(constraint, x, inside);
            }
            constraint.gradient(x, gradient);
            const PlanePoint slope(gradient.dot(own.across), gradient.dot(own.up));
            if (const double value = constraint.value(x); value > tolerance * slope.norm()) {
                const double length = gradient.isZero(0) ? 1 : gradient.norm();
                clipByLinear(polygon, slice, slope / length, (value - slope.dot(offset)) / length,
                             gradient.cwiseAbs().dot(own.base.cwiseAbs()) / length, own.baseInPlane);
                cut = true;
            }
        }
    }
    return polygon;
}

}  // namespace

Eigen::AlignedBox2d Slice::window() const {
    constexpr double margin = 0.05;
    const PlanePoint low(range[0], range[2]);
    const PlanePoint high(range[1], range[3]);
    return {low - margin * (high - low), high + margin * (high - low)};
}

void Slice::clip(Polygon& polygon, const Vector& normal, double offset) const {
    const double length = normal.norm();
    clipByLinear(polygon, *this, frame.slope(normal) / length, (normal.dot(base) - offset) / length,
                 normal.cwiseAbs().dot(base.cwiseAbs()) / length, frame.drop(base));
}

bool Slice::holds(const Vector& x) const {
    // A pixel of a picture that is 1000 wide.
    constexpr double shareOfWidth = 1e-3;
    return distanceTo(x) <= shareOfWidth * std::min(range[1] - range[0], range[3] - range[2]);
}

Polygon sliceOfSet(const FeasibleSet& set, const Slice& slice, const Interrupt& interrupt) {
    const Polyhedron& polyhedron = set.polyhedron();
    const Vector& base = slice.base;
    const Vector across = slice.frame.combination(PlanePoint::UnitX(), set.size());
    const Vector up = slice.frame.combination(PlanePoint::UnitY(), set.size());
    const PlanePoint baseInPlane = slice.frame.drop(base);
    Polygon polygon = shapeOf(slice.window());
    for (Index i = 0; i < set.size(); ++i) {
        const PlanePoint slope(across[i], up[i]);
        clipByLinear(polygon, slice, slope, base[i] - polyhedron.upper[i], std::abs(base[i]), baseInPlane);
        clipByLinear(polygon, slice, -slope, polyhedron.lower[i] - base[i], std::abs(base[i]), baseInPlane);
    }
    const Vector terms = polyhedron.a.cwiseAbs() * base.cwiseAbs();
    for (Index row = 0; row < polyhedron.b.size(); ++row) {
        interrupt.check();
        const PlanePoint slope(rowProduct(polyhedron.a, row, across), rowProduct(polyhedron.a, row, up));
        const double excess = rowProduct(polyhedron.a, row, base) - polyhedron.b[row];
        clipByLinear(polygon, slice, slope, excess, terms[row], baseInPlane);
        if (row < polyhedron.equalities) {
            clipByLinear(polygon, slice, -slope, -excess, terms[row], baseInPlane);
        }
    }
    const SlicePlane plane{base, across, up, baseInPlane};
    for (const auto& constraint : SetBlocks::constraintsOf(set)) {
        interrupt.check();
        polygon = clipByCurve(std::move(polygon), *constraint, slice, plane, set.anchor());
    }
    return polygon;
}

}  // namespace vilab
