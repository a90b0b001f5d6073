#include "geometry/convex_shapes.h"

#include <algorithm>
#include <cmath>

#include "support/tolerances.h"

namespace vilab {
namespace {

/// <normal, point> − offset, and 0 where that is rounding: a cut through a corner then leaves it one corner.
template <typename Point>
double excessOver(const Point& normal, double offset, const Point& point) {
    const double excess = normal.dot(point) - offset;
    return std::abs(excess) <= roundingNoise * (normal.cwiseAbs().dot(point.cwiseAbs()) + std::abs(offset)) ? 0
                                                                                                            : excess;
}

/// Sutherland and Hodgman: keeps the corners inside, and adds those where an edge crosses the boundary. All that lie on
/// the boundary are added to `rim`.
template <typename Point>
std::vector<Point> cutLoop(const std::vector<Point>& loop, const Point& normal, double offset,
                           std::vector<Point>& rim) {
    std::vector<Point> kept;
    for (std::size_t i = 0; i < loop.size(); ++i) {
        Point from = loop[i];
        Point to = loop[(i + 1) % loop.size()];
        double atFrom = excessOver(normal, offset, from);
        double atTo = excessOver(normal, offset, to);
        if (atFrom <= 0) {
            kept.push_back(from);
        }
        if (atFrom == 0) {
            rim.push_back(from);
        } else if (atTo != 0 && (atFrom < 0) != (atTo < 0)) {
            // From the nearer end, which keeps the digits on a long edge, and is the same end for both faces at it.
            if (std::pair(std::abs(atTo), atTo) < std::pair(std::abs(atFrom), atFrom)) {
                std::swap(from, to);
                std::swap(atFrom, atTo);
            }
            kept.emplace_back(from + (to - from) * (atFrom / (atFrom - atTo)));
            rim.push_back(kept.back());
        }
    }
    return kept;
}

template <typename Point>
void sortAndDropRepeats(std::vector<Point>& points) {
    std::ranges::sort(points, [](const Point& a, const Point& b) {
        return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end());
    });
    points.erase(std::unique(points.begin(), points.end()), points.end());
}

/// The face with these corners, which lie in one plane.
Face faceAround(std::vector<SpacePoint> corners, const SpacePoint& normal) {
    sortAndDropRepeats(corners);
    SpacePoint centre = SpacePoint::Zero();
    for (const SpacePoint& corner : corners) {
        centre += corner / static_cast<double>(corners.size());
    }
    const SpacePoint across = normal.unitOrthogonal();
    const SpacePoint up = normal.cross(across);
    std::ranges::sort(corners, {}, [&](const SpacePoint& corner) {
        return std::atan2(up.dot(corner - centre), across.dot(corner - centre));
    });
    return {normal, std::move(corners)};
}

/// Cuts the faces, and returns the corners of the hole that is left; none if nothing was cut off.
std::vector<SpacePoint> cutFaces(Body& body, const SpacePoint& normal, double offset) {
    std::vector<SpacePoint> rim;
    for (Face& face : body) {
        if (std::ranges::any_of(face.corners,
                                [&](const SpacePoint& corner) { return excessOver(normal, offset, corner) > 0; })) {
            face.corners = cutLoop(face.corners, normal, offset, rim);
        }
    }
    std::erase_if(body, [](const Face& face) { return face.corners.size() < 3; });
    return rim;
}

}  // namespace

Polygon shapeOf(const Eigen::AlignedBox2d& box) {
    return {box.min(), {box.max().x(), box.min().y()}, box.max(), {box.min().x(), box.max().y()}};
}

Body shapeOf(const Eigen::AlignedBox3d& box) {
    Body body;
    for (int axis = 0; axis < 3; ++axis) {
        for (const bool high : {false, true}) {
            std::vector<SpacePoint> corners;
            for (int bits = 0; bits < 8; ++bits) {
                const SpacePoint corner = box.corner(static_cast<Eigen::AlignedBox3d::CornerType>(bits));
                if (corner[axis] == (high ? box.max() : box.min())[axis]) {
                    corners.push_back(corner);
                }
            }
            body.push_back(faceAround(corners, (high ? 1.0 : -1.0) * SpacePoint::Unit(axis)));
            body.back().ofBox = true;
        }
    }
    return body;
}

void cutOff(Polygon& polygon, const PlanePoint& normal, double offset) {
    if (std::ranges::any_of(polygon, [&](const PlanePoint& corner) { return normal.dot(corner) > offset; })) {
        Polygon rim;
        polygon = cutLoop(polygon, normal, offset, rim);
    }
}

void cutOff(Body& body, const SpacePoint& normal, double offset) {
    std::vector<SpacePoint> rim = cutFaces(body, normal, offset);
    if (rim.empty() || body.empty()) {
        return;
    }
    if (Face lid = faceAround(std::move(rim), normal.normalized()); lid.corners.size() >= 3) {
        body.push_back(std::move(lid));
    }
}

std::vector<SpacePoint> cornersOf(const Body& body) {
    std::vector<SpacePoint> corners;
    for (const Face& face : body) {
        corners.insert(corners.end(), face.corners.begin(), face.corners.end());
    }
    sortAndDropRepeats(corners);
    return corners;
}

std::vector<SpacePoint> crossSection(Body body, const SpacePoint& normal, double offset) {
    std::vector<SpacePoint> rim = cutFaces(body, normal, offset);
    return rim.empty() ? rim : faceAround(std::move(rim), normal.normalized()).corners;
}

// Andrew's monotone chain: the lower side from left to right, then the upper side back.
Polygon convexHull(std::vector<PlanePoint> points) {
    sortAndDropRepeats(points);
    if (points.size() < 3) {
        return points;
    }
    Polygon hull;
    for (int side = 0; side < 2; ++side) {
        const std::size_t first = hull.size();
        for (const PlanePoint& point : points) {
            while (hull.size() >= first + 2) {
                const PlanePoint last = hull.back() - hull[hull.size() - 2];
                const PlanePoint next = point - hull.back();
                if (last.x() * next.y() > last.y() * next.x()) {
                    break;
                }
                hull.pop_back();
            }
            hull.push_back(point);
        }
        hull.pop_back();
        std::ranges::reverse(points);
    }
    return hull;
}

}  // namespace vilab
