#include "geometry/shadow.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "geometry/support_points.h"

namespace vilab {
namespace {

/// Where two sides of the hull meet at a sharp angle, each can be within the tolerance while their edge juts far out,
/// as on the rim of a disc in space. The normal between theirs is the point of the polar's edge that is nearest to 0.
template <typename Point>
void addNormalsOfSharpEdges(const std::vector<Point>& ring, std::vector<Point>& normals) {
    constexpr double sharpCosine = -0.5;
    for (std::size_t i = 0; i < ring.size(); ++i) {
        const Point& from = ring[i];
        const Point& to = ring[(i + 1) % ring.size()];
        // In space each edge is met from both ends.
        const bool counts = from.size() == 2 || std::ranges::lexicographical_compare(from, to);
        if (counts && from.dot(to) < sharpCosine * from.norm() * to.norm()) {
            normals.emplace_back(from - (to - from) * (from.dot(to - from) / (to - from).squaredNorm()));
        }
    }
}

/// Points y of the polar's boundary, each of which stands for a plane <y, p − c> = 1 that touches the hull.
std::vector<PlanePoint> normalsToTry(const Polygon& polar) {
    std::vector<PlanePoint> normals = cornersOf(polar);
    addNormalsOfSharpEdges(polar, normals);
    return normals;
}

std::vector<SpacePoint> normalsToTry(const Body& polar) {
    std::vector<SpacePoint> normals = cornersOf(polar);
    for (const Face& face : polar) {
        addNormalsOfSharpEdges(face.corners, normals);
    }
    return normals;
}

/// The convex hull method of Lassez and Lassez. The shadows of some points of C have a hull within the shadow of C.
/// For each side of that hull, either C reaches no further along its normal, and it is a side of the shadow, or the
/// point that reaches furthest joins the hull.
///
/// The hull is kept as its polar {y : <y, p − c> <= 1 for all those points p} about a point c inside it. A point then
/// cuts the polar, whose corners are the normals of the sides, and so one routine serves the plane and space.
template <int Dimension>
class ShadowCaster {
public:
    using Point = Eigen::Vector<double, Dimension>;
    using Box = Eigen::AlignedBox<double, Dimension>;
    using Shape = decltype(shapeOf(Box()));

    ShadowCaster(const FeasibleSet& set, const Frame& frame, const Box& window, const Surroundings& surroundings,
                 const Interrupt& interrupt)
        : set_(set),
          frame_(frame),
          window_(window),
          supports_(set, surroundings.near, interrupt),
          inside_(frame.coordinates(supports_.centre())),
          width_(window.sizes().maxCoeff()),
          radius_(std::max(width_ + window.exteriorDistance(inside_), surroundings.reach)),
          // The axes of a plane may have different scales.
          visible_(Dimension == 2 ? 2e-3 * window.sizes().minCoeff() : 2e-3 * width_),
          tolerance_(std::max(std::min((Dimension == 2 ? 1e-4 : 1.5e-3) * width_, visible_), resolution * radius_)) {}

    /// False if it ends with a side that could not be confirmed. Throws Interrupted.
    bool findSides() {
        // A ball that fills the window needs 8 rounds, and some 700 directions in space.
        constexpr int mostRounds = 60;
        constexpr std::size_t mostDirections = 6000;
        Shape polar = firstPolar();
        for (int round = 0; round < mostRounds && answers_.size() < mostDirections; ++round) {
            bool whole = true;
            bool grown = false;
            sides_.clear();
            const std::vector<Point> corners = normalsToTry(polar);
            for (const Point& corner : corners) {
                // The side is <normal, p> <= offset.
                const Point normal = corner.normalized();
                const double offset = normal.dot(inside_) + 1 / corner.norm();
                if (normal.dot(window_.center()) + normal.cwiseAbs().dot(window_.sizes()) / 2 <= offset) {
                    continue;
                }
                const std::optional<Answer>& answer = ask(normal);
                if (!answer) {
                    whole = false;
                } else if (normal.dot(answer->point) > offset + tolerance_) {
                    cutOff(polar, answer->point - inside_, 1);
                    grown = true;
                } else {
                    sides_.emplace_back(normal, normal.dot(answer->point) + answer->slack);
                }
            }
            if (!grown) {
                return whole && (sides_.empty() || tolerance_ <= visible_);
            }
        }
        return false;
    }

    [[nodiscard]] Shape shape() const {
        Shape shape = shapeOf(window_);
        // The margin leaves a flat shadow its two sides, and takes in the rounding of the projections.
        const auto cut = [&](const Point& normal, double offset, double worthwhile) {
            if (reachesBeyond(shape, normal, offset + worthwhile)) {
                cutOff(shape, normal, offset + resolution * radius_ / 100);
            }
        };
        for (const auto& [normal, offset] : sides_) {
            cut(normal, offset, resolution * radius_);
        }
        // The other directions blunt the sharp corners that two sides may leave, and are all there is after a failure.
        for (const auto& [key, answer] : answers_) {
            if (const Point normal(key.data()); answer && answer->slack <= resolution * radius_) {
                cut(normal, normal.dot(answer->point) + answer->slack, tolerance_);
            }
        }
        return shape;
    }

private:
    /// The share of the radius that is taken for certain, with the far points of SupportPoints in play.
    static constexpr double resolution = 1e-7;

    struct Answer {
        Point point;
        double slack;
    };

    static bool reachesBeyond(const Polygon& polygon, const Point& normal, double offset) {
        return std::ranges::any_of(polygon, [&](const Point& corner) { return normal.dot(corner) > offset; });
    }

    static bool reachesBeyond(const Body& body, const Point& normal, double offset) {
        return std::ranges::any_of(body, [&](const Face& face) {
            return std::ranges::any_of(face.corners, [&](const Point& corner) { return normal.dot(corner) > offset; });
        });
    }

    const std::optional<Answer>& ask(const Point& normal) {
        std::array<double, Dimension> key{};
        std::ranges::copy(normal, key.begin());
        if (const auto known = answers_.find(key); known != answers_.end()) {
            return known->second;
        }
        std::optional<Answer> answer;
        if (const auto support = supports_.along(frame_.combination(normal, set_.size()), radius_)) {
            answer = {frame_.coordinates(support->point), support->slack};
        }
        return answers_[key] = answer;
    }

    /// From the directions of the axes and the diagonals. It also moves c off the edge, where the centre of C may lie.
    Shape firstPolar() {
        std::vector<Point> points{inside_};
        Point shift = Point::Zero();
        constexpr int directions = Dimension == 2 ? 9 : 27;
        for (int code = 0; code < directions; ++code) {
            Point direction;
            for (int axis = 0, rest = code; axis < Dimension; ++axis, rest /= 3) {
                direction[axis] = rest % 3 - 1;
            }
            if (direction.isZero()) {
                continue;
            }
            if (const std::optional<Answer>& answer = ask(direction.normalized())) {
                points.push_back(answer->point);
                const Point way = answer->point - inside_;
                shift += way / std::max(1.0, way.norm() / width_) / directions;
            }
        }
        inside_ += shift;
        // The polar of a flat hull is unbounded. This box stands for a hull that is thickened by the resolution.
        const Point bound = Point::Constant(1 / (resolution * radius_));
        Shape polar = shapeOf(Box(-bound, bound));
        for (const Point& point : points) {
            cutOff(polar, point - inside_, 1);
        }
        return polar;
    }

    const FeasibleSet& set_;
    const Frame& frame_;
    Box window_;
    SupportPoints supports_;
    /// c
    Point inside_;
    double width_;
    double radius_;
    /// An error of about a pixel.
    double visible_;
    double tolerance_;
    std::map<std::array<double, Dimension>, std::optional<Answer>> answers_;
    /// The confirmed ones, as normals with their offsets.
    std::vector<std::pair<Point, double>> sides_;
};

template <int Dimension>
Shadow<typename ShadowCaster<Dimension>::Shape> castShadowOf(const FeasibleSet& set, const Frame& frame,
                                                             const Eigen::AlignedBox<double, Dimension>& window,
                                                             const Surroundings& surroundings,
                                                             const std::stop_token& stop) {
    const Interrupt interrupt(stop, secondsForShadow);
    Shadow<typename ShadowCaster<Dimension>::Shape> shadow{shapeOf(window), false};
    std::optional<ShadowCaster<Dimension>> caster;
    try {
        shadow.tight = caster.emplace(set, frame, window, surroundings, interrupt).findSides();
    } catch (const Interrupted& interrupted) {
        if (interrupted.status != Status::TimeLimit) {
            throw;
        }
    }
    if (caster) {
        shadow.shape = caster->shape();
    }
    return shadow;
}

/// It is exact, however unlike the scales are. Nothing if a direction is no axis.
template <int Dimension>
auto shadowOfBoxAlongAxes(const Polyhedron& box, const Frame& frame, const Eigen::AlignedBox<double, Dimension>& window)
    -> std::optional<decltype(shapeOf(window))> {
    using Point = Eigen::Vector<double, Dimension>;
    auto shape = shapeOf(window);
    for (Index j = 0; j < Dimension; ++j) {
        const Index i = frame.axis(j);
        if (i < 0) {
            return std::nullopt;
        }
        // It leaves a fixed variable two sides.
        const double margin = 1e-9 * window.sizes()[j];
        const double origin = frame.slope(frame.origin)[j];
        if (const double upper = box.upper[i] - origin; upper < window.max()[j]) {
            cutOff(shape, Point(Point::Unit(j)), upper + margin);
        }
        if (const double lower = box.lower[i] - origin; lower > window.min()[j]) {
            cutOff(shape, Point(-Point::Unit(j)), margin - lower);
        }
    }
    return shape;
}

/// The components of a box that the frame does not take cast nothing, and at large n they are nearly all the work.
template <int Dimension>
auto castShadow(const FeasibleSet& set, const Frame& frame, const Eigen::AlignedBox<double, Dimension>& window,
                const Surroundings& surroundings, const std::stop_token& stop) {
    if (!set.isBox()) {
        return castShadowOf(set, frame, window, surroundings, stop);
    }
    const std::vector<Index>& taken = frame.components;
    if (const auto exact = shadowOfBoxAlongAxes(set.polyhedron(), frame, window)) {
        return Shadow<decltype(shapeOf(window))>{*exact};
    }
    const Vector& near = surroundings.near;
    return castShadowOf(FeasibleSet::box(set.polyhedron().lower(taken), set.polyhedron().upper(taken)),
                        Frame(allComponents(std::ssize(taken)), frame.directions, frame.origin), window,
                        {near.size() == set.size() ? Vector(near(taken)) : near, surroundings.reach}, stop);
}

}  // namespace

Shadow<Polygon> shadowOfSet(const FeasibleSet& set, const Frame& frame, const Eigen::AlignedBox2d& window,
                            const Surroundings& surroundings, const std::stop_token& stop) {
    return castShadow<2>(set, frame, window, surroundings, stop);
}

Shadow<Body> shadowOfSet(const FeasibleSet& set, const Frame& frame, const Eigen::AlignedBox3d& window,
                         const Surroundings& surroundings, const std::stop_token& stop) {
    return castShadow<3>(set, frame, window, surroundings, stop);
}

}  // namespace vilab
