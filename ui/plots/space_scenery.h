// What stands around the paths in space: the box of the axes, C as a body, and a hyperplane. All is drawn by parallel
// projection, as polygons and lines of an ordinary Figure.
#pragma once

#include <QStringList>

#include "geometry/convex_shapes.h"
#include "plots/theme.h"

namespace vilab {

/// Looks at the centre of a box, with the third axis upright.
class Camera {
public:
    /// `turn` is as the view has it.
    Camera(const Eigen::AlignedBox3d& box, std::array<double, 2> turn);

    [[nodiscard]] const Eigen::AlignedBox3d& box() const { return box_; }
    [[nodiscard]] QPointF project(const SpacePoint& point) const;
    [[nodiscard]] QPolygonF project(const std::vector<SpacePoint>& points) const;
    /// Whether a face with this outward normal is turned to the viewer.
    [[nodiscard]] bool sees(const SpacePoint& normal) const { return towards_.dot(normal) > 0; }
    /// From 0 to 1, for a light above the viewer's left shoulder.
    [[nodiscard]] double lighting(const SpacePoint& normal) const;
    /// The screen as a frame in the space of x, given the frame of the box.
    [[nodiscard]] Frame screenOf(const Frame& space) const;
    /// It holds the box from whichever side that is seen, so that turning does not zoom.
    [[nodiscard]] PlaneRange range() const;

private:
    Eigen::AlignedBox3d box_;
    SpacePoint towards_;
    /// To the right, and up.
    Eigen::Matrix<double, 3, 2> screen_;
};

/// The box with a margin and round ends, and no side much shorter than the longest. `extent` has two columns.
Eigen::AlignedBox3d roomyBox(const Matrix& extent);

/// The far walls, and each axis's name and ends.
void addAxesBox(Figure& figure, const Camera& camera, const QStringList& names, const Theme& theme);
/// Its outline is the series of the set. `isCurved` leaves out the edges between the facets of a smooth surface.
void addBody(Figure& figure, const Camera& camera, const Body& body, bool isCurved, const Theme& theme);
/// <normal, p> = offset, as far as the box goes.
void addPlane(Figure& figure, const Camera& camera, const SpacePoint& normal, double offset, const Theme& theme);
/// From each point down to the floor, which tells how far back it is.
void addPlumbLines(Figure& figure, const Camera& camera, const std::vector<SpacePoint>& points, const Theme& theme);

}  // namespace vilab
