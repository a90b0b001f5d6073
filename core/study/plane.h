// What a problem looks like in the plane of two coordinates.
#pragma once

#include <stop_token>

#include "problem/problem_source.h"

namespace vilab {

using PlanePoint = Eigen::Vector2d;
using Polygon = std::vector<PlanePoint>;

/// A rectangle of the plane through `base` that is spanned by two coordinate axes.
struct Slice {
    Vector base;
    std::array<Index, 2> axes{0, 1};
    PlaneRange range{};

    [[nodiscard]] Vector lift(const PlanePoint& point) const;
    [[nodiscard]] PlanePoint drop(const Vector& x) const { return {x[axes[0]], x[axes[1]]}; }
    [[nodiscard]] Polygon rectangle() const;
    /// The part of a convex polygon where <normal, x> <= offset.
    [[nodiscard]] Polygon clip(const Polygon& polygon, const Vector& normal, double offset) const;

    bool operator==(const Slice& other) const {
        return base.size() == other.base.size() && base == other.base && axes == other.axes && range == other.range;
    }
};

/// C within the slice; a segment or a point where C is flat. Curved edges are followed to a thousandth of the width.
Polygon sliceOfSet(const FeasibleSet& set, const Slice& slice);

/// Values at the corners of a grid over a range: entry (i, j) is at the i-th x and the j-th y.
struct PlaneGrid {
    PlaneRange range{};
    Matrix values;

    [[nodiscard]] PlanePoint position(double i, double j) const;
    /// The level curve by marching squares, as the two ends of each segment.
    [[nodiscard]] std::vector<PlanePoint> contour(double level) const;
};

struct Backdrop {
    static constexpr int arrowsPerSide = 16;

    Slice slice;
    Polygon set;
    /// Points of a coarse grid, each with −F there.
    std::vector<std::pair<PlanePoint, PlanePoint>> field;
    PlaneGrid merit;
    /// Level curves of the merit function that cut the picture into bands of equal area.
    std::vector<PlanePoint> contours;
};

Backdrop computeBackdrop(const Problem& problem, const Slice& slice, double alpha, const std::stop_token& stop = {});

/// The curve dᵀA d = level for the symmetric part A of a 2 × 2 matrix. Empty unless that is positive definite.
Polygon ellipse(const Eigen::Matrix2d& matrix, double level);

}  // namespace vilab
