#include "plots/space_scenery.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "plots/set_layer.h"
#include "support/words.h"

namespace vilab {
namespace {

constexpr double radiansInDegree = std::numbers::pi / 180;

/// The largest of 1, 2 and 5 times a power of ten that is at most `length`.
double roundStepBelow(double length) {
    const double decade = std::pow(10.0, std::floor(std::log10(length)));
    if (length >= 5 * decade) {
        return 5 * decade;
    }
    return length >= 2 * decade ? 2 * decade : decade;
}

/// Calls visit(from, to, face, other) once for each edge, with the two faces that meet in it.
template <typename Visit>
void forEachEdge(const Body& body, const Visit& visit) {
    using Key = std::array<double, 3>;
    std::map<std::pair<Key, Key>, const Face*> open;
    for (const Face& face : body) {
        for (std::size_t i = 0; i < face.corners.size(); ++i) {
            const SpacePoint& from = face.corners[i];
            const SpacePoint& to = face.corners[(i + 1) % face.corners.size()];
            const Key one{from.x(), from.y(), from.z()};
            const Key other{to.x(), to.y(), to.z()};
            if (const auto [met, isNew] = open.emplace(std::minmax(one, other), &face); !isNew) {
                visit(from, to, face, *met->second);
            }
        }
    }
}

/// Level cuts, like the circles of latitude on a globe, which give a smooth body its depth.
void addLevelCuts(Segments& near, Segments& far, const Camera& camera, const Body& body) {
    constexpr int bands = 6;
    Eigen::AlignedBox3d bounds;
    for (const SpacePoint& corner : cornersOf(body)) {
        bounds.extend(corner);
    }
    // Those of a level disc would only show the margin that it is given.
    constexpr double leastHeight = 1e-3;
    for (int band = 1; band < bands && bounds.sizes().z() > leastHeight * bounds.sizes().maxCoeff(); ++band) {
        const double level = std::lerp(bounds.min().z(), bounds.max().z(), 1.0 * band / bands);
        for (const Face& face : body) {
            std::vector<SpacePoint> ends;
            for (std::size_t i = 0; i < face.corners.size() && !face.ofBox; ++i) {
                const SpacePoint& from = face.corners[i];
                const SpacePoint& to = face.corners[(i + 1) % face.corners.size()];
                if ((from.z() < level) != (to.z() < level)) {
                    ends.emplace_back(from + (to - from) * (level - from.z()) / (to.z() - from.z()));
                }
            }
            if (ends.size() == 2) {
                (camera.sees(face.normal) ? near : far).ends << camera.project(ends);
            }
        }
    }
}

}  // namespace

Camera::Camera(const Eigen::AlignedBox3d& box, std::array<double, 2> turn) : box_(box) {
    const double round = turn[0] * radiansInDegree;
    const double above = turn[1] * radiansInDegree;
    towards_ = {std::cos(above) * std::cos(round), std::cos(above) * std::sin(round), std::sin(above)};
    screen_.col(0) = SpacePoint(-std::sin(round), std::cos(round), 0);
    screen_.col(1) = towards_.cross(SpacePoint(screen_.col(0)));
}

QPointF Camera::project(const SpacePoint& point) const {
    return toQt(PlanePoint(screen_.transpose() * (point - box_.center())));
}

QPolygonF Camera::project(const std::vector<SpacePoint>& points) const {
    QPolygonF projected;
    for (const SpacePoint& point : points) {
        projected << project(point);
    }
    return projected;
}

double Camera::lighting(const SpacePoint& normal) const {
    return std::max(0.0, normal.dot((towards_ + screen_ * PlanePoint(-0.6, 0.8)).normalized()));
}

Frame Camera::screenOf(const Frame& space) const {
    return {space.components, space.directions * screen_, space.origin + space.directions * box_.center()};
}

PlaneRange Camera::range() const {
    // For the names and the numbers around the box.
    constexpr double withLabels = 1.13;
    const SpacePoint half = withLabels * box_.sizes() / 2;
    const double across = std::hypot(half.x(), half.y());
    const double up = across * std::abs(towards_.z()) + half.z() * screen_(2, 1);
    return {-across, across, -up, up};
}

Eigen::AlignedBox3d roomyBox(const Matrix& extent) {
    constexpr double margin = 0.06;
    constexpr double shortestSide = 0.4;
    // Below this share of its distance from the origin, a box has too few digits to draw in.
    constexpr double leastRelativeSize = 1e-10;
    const SpacePoint centre = (extent.col(0) + extent.col(1)) / 2;
    const SpacePoint sizes = extent.col(1) - extent.col(0);
    const double distance = centre.cwiseAbs().maxCoeff();
    const double longest =
        sizes.maxCoeff() > 0 ? std::max(sizes.maxCoeff(), leastRelativeSize * distance) : std::max(1.0, distance);
    const Eigen::Array3d half = sizes.array().max(shortestSide * longest) / 2 + margin * longest;
    const double unit = std::pow(10.0, std::floor(std::log10(longest / 8)));
    return {SpacePoint(((centre.array() - half) / unit).floor() * unit),
            SpacePoint(((centre.array() + half) / unit).ceil() * unit)};
}

void addAxesBox(Figure& figure, const Camera& camera, const QStringList& names, const Theme& theme) {
    const Eigen::AlignedBox3d& box = camera.box();
    Segments walls{.colour = withAlpha(theme.muted(), 0.45), .width = 0.8};
    // For each axis, the edge of the outline along it that is lowest or, for the upright one, furthest left.
    std::array<std::optional<std::pair<SpacePoint, SpacePoint>>, 3> named;
    forEachEdge(shapeOf(box), [&](const SpacePoint& from, const SpacePoint& to, const Face& one, const Face& other) {
        if (camera.sees(one.normal) && camera.sees(other.normal)) {
            return;
        }
        walls.ends << camera.project(from) << camera.project(to);
        Index axis = 0;
        (to - from).cwiseAbs().maxCoeff(&axis);
        const auto rank = [&](const SpacePoint& a, const SpacePoint& b) {
            const QPointF middle = camera.project((a + b) / 2);
            return axis == 2 ? middle.x() : middle.y();
        };
        auto& best = named.at(axis);
        if (camera.sees(one.normal) != camera.sees(other.normal) &&
            (!best || rank(from, to) < rank(best->first, best->second))) {
            best = {from, to};
        }
    });
    figure.segments.push_back(walls);
    for (Index axis = 0; axis < 3; ++axis) {
        const auto& edge = named.at(axis);
        if (!edge) {
            continue;
        }
        const auto [from, to] = *edge;
        const auto add = [&, from = from, to = to](double share, const QString& text, const QColor& colour) {
            const SpacePoint at = from + share * (to - from);
            SpacePoint inward = box.center();
            inward[axis] = at[axis];
            figure.labels.push_back(
                {.position = camera.project(at), .text = text, .colour = colour, .awayFrom = camera.project(inward)});
        };
        add(0.5, names[axis], theme.ink());
        // The ends of the axes meet, so the numbers stand at round places a little way in.
        const double length = box.sizes()[axis];
        const double unit = roundStepBelow(length / 4.5);
        for (const double value : {std::ceil((box.min()[axis] + length / 16) / unit) * unit,
                                   std::floor((box.max()[axis] - length / 16) / unit) * unit}) {
            const double share = (value - from[axis]) / (to[axis] - from[axis]);
            const int digits = 2 + static_cast<int>(std::log10(std::max(1.0, std::abs(value) / unit)));
            add(share, number(value + 0.0, digits), theme.muted());
            const Label& label = figure.labels.back();
            const QPointF inward = label.awayFrom.value_or(label.position) - label.position;
            figure.segments.push_back({QPolygonF{label.position, label.position + 0.04 * inward}, theme.muted()});
        }
    }
}

void addBody(Figure& figure, const Camera& camera, const Body& body, bool isCurved, const Theme& theme) {
    // The facets that stand for a smooth surface meet at up to some 20°.
    const double sharp = std::cos((isCurved ? 28 : 0.5) * radiansInDegree);
    // More edges than these faces have would hide the paths, so only those in front are drawn, and faintly.
    constexpr std::size_t mostFacesWithAllEdges = 120;
    const bool isCrowded = !isCurved && body.size() > mostFacesWithAllEdges;
    for (const Face& face : body) {
        if (!face.ofBox && camera.sees(face.normal)) {
            const double shade = 0.02 + 0.26 * (1 - camera.lighting(face.normal));
            figure.patches.push_back({camera.project(face.corners), withAlpha(theme.setEdge(), shade)});
        }
    }
    Segments near{.colour = theme.setEdge(), .width = 1.1};
    Segments far{.colour = withAlpha(theme.setEdge(), 0.35), .width = 0.9};
    Segments faint{.colour = withAlpha(theme.setEdge(), 0.14), .width = 0.8};
    forEachEdge(body, [&](const SpacePoint& from, const SpacePoint& to, const Face& one, const Face& other) {
        const QPolygonF ends{camera.project(from), camera.project(to)};
        const bool isOutline = camera.sees(one.normal) != camera.sees(other.normal);
        if (one.ofBox || other.ofBox) {
            // C goes on beyond the box, and has no edge there.
            faint.ends << (one.ofBox && other.ofBox ? QPolygonF() : ends);
        } else if (isCrowded && !isOutline) {
            faint.ends << (camera.sees(one.normal) ? ends : QPolygonF());
        } else if (isOutline || one.normal.dot(other.normal) < sharp) {
            (camera.sees(one.normal) || camera.sees(other.normal) ? near : far).ends << ends;
        }
    });
    if (isCurved) {
        addLevelCuts(far, faint, camera, body);
    }
    figure.segments.insert(figure.segments.end(), {faint, far, near});
    Polygon corners;
    for (const QPointF& corner : camera.project(cornersOf(body))) {
        corners.emplace_back(corner.x(), corner.y());
    }
    Series outline = setSeries(closed(convexHull(corners)), theme);
    outline.width = 0;
    figure.series.insert(figure.series.begin(), outline);
}

void addPlane(Figure& figure, const Camera& camera, const SpacePoint& normal, double offset, const Theme& theme) {
    QPolygonF rim = camera.project(crossSection(shapeOf(camera.box()), normal, offset));
    if (!rim.isEmpty()) {
        figure.series.insert(figure.series.begin(), {.name = "hyperplane",
                                                     .points = rim << QPointF(rim.first()),
                                                     .colour = theme.accent(),
                                                     .width = 1.2,
                                                     .fill = withAlpha(theme.accent(), 0.14)});
    }
}

void addPlumbLines(Figure& figure, const Camera& camera, const std::vector<SpacePoint>& points, const Theme& theme) {
    const QColor colour = withAlpha(theme.muted(), 0.55);
    Series feet{
        .name = "feet", .colour = colour, .width = 0, .marker = Marker::Disc, .markerSize = 3.5, .role = Role::Marks};
    Segments lines{.colour = colour, .width = 0.7};
    for (const SpacePoint& point : points) {
        if (camera.box().contains(point)) {
            feet.points << camera.project({point.x(), point.y(), camera.box().min().z()});
            lines.ends << camera.project(point) << feet.points.last();
        }
    }
    figure.segments.push_back(lines);
    figure.series.insert(figure.series.begin(), feet);
}

}  // namespace vilab
