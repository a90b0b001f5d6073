#pragma once

#include "geometry/convex_shapes.h"
#include "problem/problem_source.h"
#include "support/interrupt.h"

namespace vilab {

/// A rectangle of the plane that goes through `base` along the two directions of a frame.
struct Slice {
    Vector base;
    Frame frame{0, 1};
    PlaneRange range{};

    [[nodiscard]] Vector lift(const PlanePoint& point) const { return frame.lift(point, base); }
    /// A little larger than the range, so that an unbounded set shows no edge where the picture ends.
    [[nodiscard]] Eigen::AlignedBox2d window() const;
    /// Keeps the part of a polygon where <normal, x> <= offset.
    void clip(Polygon& polygon, const Vector& normal, double offset) const;
    /// Whether x is so near the plane that the picture could not tell.
    [[nodiscard]] bool holds(const Vector& x) const;
    [[nodiscard]] double distanceTo(const Vector& x) const { return (lift(frame.drop(x)) - x).norm(); }

    bool operator==(const Slice& other) const {
        return base.size() == other.base.size() && base == other.base && frame == other.frame && range == other.range;
    }
};

/// C within the slice; a segment or a point where C is flat. Curved edges are followed to a thousandth of the width.
Polygon sliceOfSet(const FeasibleSet& set, const Slice& slice, const Interrupt& interrupt = Interrupt::never());

}  // namespace vilab
