#include "study/plane.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "methods/merit.h"
#include "support/invariant.h"

namespace vilab {
namespace {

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

/// Cuts off each corner that violates the constraint by the tangent there, until none is left.
Polygon clipByCurve(Polygon polygon, const ConvexConstraint& constraint, const Slice& slice, const Vector& inside) {
    // Half a pixel of a picture that is 1000 wide.
    constexpr double shareOfWidth = 5e-4;
    // A circle that fills the picture needs about 70 corners for that. These end the work on a curve that never fits.
    constexpr int mostRounds = 60;
    constexpr std::size_t mostCorners = 400;
    const double tolerance = shareOfWidth * (slice.range[1] - slice.range[0]);
    Vector gradient(inside.size());
    bool cut = true;
    for (int round = 0; round < mostRounds && cut && polygon.size() < mostCorners; ++round) {
        cut = false;
        const Polygon corners = polygon;
        for (const PlanePoint& corner : corners) {
            Vector x = slice.lift(corner);
            // Where the constraint is undefined, its tangent is taken at the edge of its domain.
            if (!std::isfinite(constraint.value(x))) {
                x = edgeOfDomain(constraint, x, inside);
            }
            constraint.gradient(x, gradient);
            if (const double value = constraint.value(x); value > tolerance * gradient.norm()) {
                polygon = slice.clip(polygon, gradient, gradient.dot(x) - value);
                cut = true;
            }
        }
    }
    return polygon;
}

std::vector<PlanePoint> equalAreaContours(const PlaneGrid& grid) {
    // Enough lines to show the shape, and few enough to leave the paths readable.
    constexpr std::size_t bands = 9;
    // The first line would be a point, at the least value. It goes round a quarter of a band instead.
    constexpr std::size_t partsOfFirstBand = 4;
    std::vector<double> values;
    std::ranges::copy_if(grid.values.data(), grid.values.data() + grid.values.size(), std::back_inserter(values),
                         [](double value) { return value > 0 && value < infinity; });
    std::ranges::sort(values);
    std::vector<PlanePoint> segments;
    for (std::size_t band = 0; band < bands && !values.empty(); ++band) {
        const std::size_t rank = band == 0 ? values.size() / (partsOfFirstBand * bands) : band * values.size() / bands;
        std::ranges::copy(grid.contour(values[rank]), std::back_inserter(segments));
    }
    return segments;
}

}  // namespace

Vector Slice::lift(const PlanePoint& point) const {
    Vector x = base;
    x[axes[0]] = point.x();
    x[axes[1]] = point.y();
    return x;
}

Polygon Slice::rectangle() const {
    // A little larger than the range, so that an unbounded set shows no edge where the picture ends.
    constexpr double margin = 0.05;
    const auto x = [&](double share) { return std::lerp(range[0], range[1], share); };
    const auto y = [&](double share) { return std::lerp(range[2], range[3], share); };
    const double low = -margin;
    const double high = 1 + margin;
    return {{x(low), y(low)}, {x(high), y(low)}, {x(high), y(high)}, {x(low), y(high)}};
}

// Sutherland and Hodgman: keeps the corners with <normal, x> <= offset, and adds those where an edge crosses the line.
Polygon Slice::clip(const Polygon& polygon, const Vector& normal, double offset) const {
    const PlanePoint slope = drop(normal);
    // The slack keeps a segment, and not nothing, where two opposite half-planes meet. One part is a share of the
    // width that no picture shows; the other, some 500 ε, covers the rounding in <normal, base>.
    constexpr double shareOfWidth = 1e-9;
    constexpr double roundingAtBase = 1e-13;
    const double slack =
        shareOfWidth * slope.norm() * (range[1] - range[0]) + roundingAtBase * normal.cwiseAbs().dot(base.cwiseAbs());
    const double atBase = normal.dot(base) - offset - slack;
    const auto excess = [&](const PlanePoint& point) { return atBase + slope.dot(point - drop(base)); };
    Polygon clipped;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
        const PlanePoint& from = polygon[i];
        const PlanePoint& to = polygon[(i + 1) % polygon.size()];
        if (excess(from) <= 0) {
            clipped.push_back(from);
        }
        if ((excess(from) <= 0) != (excess(to) <= 0)) {
            clipped.emplace_back(from + (to - from) * excess(from) / (excess(from) - excess(to)));
        }
    }
    return clipped;
}

Polygon sliceOfSet(const FeasibleSet& set, const Slice& slice) {
    const Polyhedron& polyhedron = set.polyhedron();
    Polygon polygon = slice.rectangle();
    for (Index i = 0; i < set.size(); ++i) {
        if (i != slice.axes[0] && i != slice.axes[1]) {
            if (slice.base[i] < polyhedron.lower[i] || slice.base[i] > polyhedron.upper[i]) {
                return {};
            }
            continue;
        }
        polygon = slice.clip(polygon, Vector::Unit(set.size(), i), polyhedron.upper[i]);
        polygon = slice.clip(polygon, -Vector::Unit(set.size(), i), -polyhedron.lower[i]);
    }
    for (Index row = 0; row < polyhedron.b.size(); ++row) {
        const Vector normal = polyhedron.a.row(row).transpose();
        polygon = slice.clip(polygon, normal, polyhedron.b[row]);
        if (row < polyhedron.equalities) {
            polygon = slice.clip(polygon, -normal, -polyhedron.b[row]);
        }
    }
    for (const auto& constraint : set.curved()) {
        polygon = clipByCurve(std::move(polygon), *constraint, slice, set.anchor());
    }
    return polygon;
}

PlanePoint PlaneGrid::position(double i, double j) const {
    return {std::lerp(range[0], range[1], i / static_cast<double>(values.rows() - 1)),
            std::lerp(range[2], range[3], j / static_cast<double>(values.cols() - 1))};
}

// Marching squares: the level crosses an edge whose ends lie on either side, at the place found by interpolation.
std::vector<PlanePoint> PlaneGrid::contour(double level) const {
    constexpr std::array<std::array<int, 2>, 5> corners{{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}};
    std::vector<PlanePoint> ends;
    for (int j = 0; j + 1 < values.cols(); ++j) {
        for (int i = 0; i + 1 < values.rows(); ++i) {
            const bool finite = values.block<2, 2>(i, j).allFinite();
            for (std::size_t edge = 0; edge < 4 && finite; ++edge) {
                const auto [fromI, fromJ] = corners.at(edge);
                const auto [toI, toJ] = corners.at(edge + 1);
                const double from = values(i + fromI, j + fromJ) - level;
                const double to = values(i + toI, j + toJ) - level;
                if ((from < 0) != (to < 0)) {
                    const double share = from / (from - to);
                    ends.push_back(position(i + fromI + share * (toI - fromI), j + fromJ + share * (toJ - fromJ)));
                }
            }
        }
    }
    // The way round a cell crosses the level an even number of times, so the ends pair up.
    VILAB_ASSERT(ends.size() % 2 == 0);
    return ends;
}

Backdrop computeBackdrop(const Problem& problem, const Slice& slice, double alpha, const std::stop_token& stop) {
    // Each of the 97² points costs F and a projection. A finer grid gives smoother contours, and a slower picture.
    constexpr int arrowEvery = 6;
    constexpr int side = Backdrop::arrowsPerSide * arrowEvery + 1;
    Backdrop backdrop{
        slice, sliceOfSet(problem.set, slice), {}, {slice.range, Matrix::Constant(side, side, notANumber)}, {}};
    Projector projector(problem.set, Interrupt::never());
    Vector f(problem.size());
    Vector d(problem.size());
    for (int j = 0; j < side; ++j) {
        for (int i = 0; i < side && !stop.stop_requested(); ++i) {
            const PlanePoint point = backdrop.merit.position(i, j);
            const Vector x = slice.lift(point);
            problem.f->evaluate(x, f);
            backdrop.merit.values(i, j) = paperMeasures(projector, x, f, alpha, d).merit;
            if (i % arrowEvery == arrowEvery / 2 && j % arrowEvery == arrowEvery / 2 && f.allFinite()) {
                backdrop.field.emplace_back(point, -slice.drop(f));
            }
        }
    }
    backdrop.contours = equalAreaContours(backdrop.merit);
    return backdrop;
}

Polygon ellipse(const Eigen::Matrix2d& matrix, double level) {
    // With A = L Lᵀ, the curve is √level · L⁻ᵀ times the unit circle.
    const double first = std::sqrt(matrix(0, 0));
    const double coupling = (matrix(0, 1) + matrix(1, 0)) / 2 / first;
    const double second = std::sqrt(matrix(1, 1) - coupling * coupling);
    Polygon curve;
    constexpr int corners = 72;  // a chord of 5° is within 0.1% of its circle
    for (int i = 0; i <= corners && first > 0 && second > 0; ++i) {
        const double angle = 2 * std::numbers::pi * i / corners;
        const double y = std::sin(angle) / second;
        curve.emplace_back(std::sqrt(level) * PlanePoint((std::cos(angle) - coupling * y) / first, y));
    }
    return curve;
}

}  // namespace vilab
