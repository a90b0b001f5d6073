// Measures of polygons, written without the library's geometry, which they judge.
#pragma once

#include <QPolygonF>
#include <algorithm>

#include "geometry/convex_shapes.h"

namespace vilab::test {

inline Polygon polygonOf(const QPolygonF& points) {
    Polygon polygon;
    for (const QPointF& point : points) {
        polygon.emplace_back(point.x(), point.y());
    }
    return polygon;
}

/// Positive if it goes anticlockwise.
inline double areaOf(const Polygon& polygon) {
    double twice = 0;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
        const PlanePoint& next = polygon[(i + 1) % polygon.size()];
        twice += polygon[i].x() * next.y() - next.x() * polygon[i].y();
    }
    return twice / 2;
}

/// 0 for a point inside, and infinite if there is no polygon.
inline double distanceOutside(const Polygon& polygon, const PlanePoint& point) {
    bool inside = false;
    double distance = infinity;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
        const PlanePoint from = polygon[i] - point;
        const PlanePoint to = polygon[(i + 1) % polygon.size()] - point;
        const PlanePoint edge = to - from;
        if ((from.y() > 0) != (to.y() > 0) && from.x() - from.y() * edge.x() / edge.y() > 0) {
            inside = !inside;
        }
        const double share = edge.isZero(0) ? 0 : std::clamp(-from.dot(edge) / edge.squaredNorm(), 0.0, 1.0);
        distance = std::min(distance, (from + share * edge).norm());
    }
    return inside ? 0 : distance;
}

}  // namespace vilab::test
