// The shadow of C in a frame: the coordinates that its points have there.
#pragma once

#include <stop_token>

#include "geometry/convex_shapes.h"
#include "vilab/problem.h"

namespace vilab {

/// The part of the space of x that a picture is about: within `reach`, or the width of the picture, of the point of C
/// that is nearest to `near`. Where C is unbounded, a point far beyond that may be missed by millionths of its
/// distance.
struct Surroundings {
    /// For a box it may hold just the components of the frame.
    Vector near;
    double reach = 0;

    bool operator==(const Surroundings& other) const {
        return near.size() == other.near.size() && near == other.near && reach == other.reach;
    }
};

/// It is cut by half-spaces that hold C, so it errs by being too large.
template <typename Shape>
struct Shadow {
    Shape shape;
    /// Whether it is within 1/5000 of the window's width of the true one, or 1/500 in space. It is not if projections
    /// fail, or take more than `secondsForShadow` in all, or if the window is too narrow for their digits.
    bool tight = true;
};

inline constexpr double secondsForShadow = 3;

/// Within a window. Both throw Interrupted once `stop` is requested.
Shadow<Polygon> shadowOfSet(const FeasibleSet& set, const Frame& frame, const Eigen::AlignedBox2d& window,
                            const Surroundings& surroundings, const std::stop_token& stop = {});
Shadow<Body> shadowOfSet(const FeasibleSet& set, const Frame& frame, const Eigen::AlignedBox3d& window,
                         const Surroundings& surroundings, const std::stop_token& stop = {});

}  // namespace vilab
