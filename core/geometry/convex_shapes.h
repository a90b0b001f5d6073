// Convex polygons and bodies, which are made by cutting pieces off a box.
#pragma once

#include <Eigen/Geometry>

#include "geometry/frame.h"

namespace vilab {

/// Anticlockwise.
using Polygon = std::vector<PlanePoint>;

struct Face {
    /// Outward, of length 1.
    SpacePoint normal;
    /// In order around it. A corner that faces share is the same in each, to the bit.
    std::vector<SpacePoint> corners;
    /// Whether it is what is left of a side of the box.
    bool ofBox = false;
};

using Body = std::vector<Face>;

Polygon shapeOf(const Eigen::AlignedBox2d& box);
Body shapeOf(const Eigen::AlignedBox3d& box);

/// Keeps the part where <normal, p> <= offset.
void cutOff(Polygon& polygon, const PlanePoint& normal, double offset);
void cutOff(Body& body, const SpacePoint& normal, double offset);

inline const Polygon& cornersOf(const Polygon& polygon) {
    return polygon;
}

/// Each once.
std::vector<SpacePoint> cornersOf(const Body& body);

/// Where the plane <normal, p> = offset meets the body, in order; empty if it does not.
std::vector<SpacePoint> crossSection(Body body, const SpacePoint& normal, double offset);

Polygon convexHull(std::vector<PlanePoint> points);

}  // namespace vilab
