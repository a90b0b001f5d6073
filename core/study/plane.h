// What a problem looks like in a slice.
#pragma once

#include <stop_token>

#include "geometry/slice.h"

namespace vilab {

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
    /// Points of a coarse grid, each with the part of −F there that lies along the slice.
    std::vector<std::pair<PlanePoint, PlanePoint>> field;
    PlaneGrid merit;
    /// Level curves of the merit function that cut the picture into bands of equal area.
    std::vector<PlanePoint> contours;
    /// If it is positive, the strength to draw the field against, so that one can see it die away.
    double fullStrength = 0;
};

/// Without `alpha`, which the merit depends on, it has the field only. Throws Interrupted once `stop` is requested.
Backdrop computeBackdrop(const Problem& problem, const Slice& slice, std::optional<double> alpha,
                         const std::stop_token& stop = {});

/// The curve dᵀA d = level for the symmetric part A of a 2 × 2 matrix. Empty unless that is positive definite.
Polygon ellipse(const Eigen::Matrix2d& matrix, double level);

}  // namespace vilab
