#pragma once

#include "geometry/flat.h"
#include "plots/theme.h"
#include "run/run.h"
#include "study/plane.h"

namespace vilab {

/// One step drawn up to a stage, from the vectors of its record.
class StepGeometry {
public:
    /// `from` is the iterate that `step` leaves. All three stay the caller's.
    StepGeometry(const Run& run, const Vector& from, const Step& step, Stage stage);

    /// Two or three directions from x in which the step is undistorted. The first two are those of y − x and of v, so
    /// that x, y, x̂ and the right angle at x̂ are exact; the third adds x⁺. A step without a hyperplane leaves room
    /// for x⁺, and then for F(x).
    [[nodiscard]] Frame ownFrame(Index dimension, const Flat& flat) const;
    /// "x, y and v": what spans that frame.
    [[nodiscard]] QString spanWords(Index dimension) const;
    [[nodiscard]] const Vector& from() const { return from_; }
    /// The points that zoom must keep in view.
    [[nodiscard]] std::vector<const Vector*> landmarks() const;
    [[nodiscard]] bool showsLevelCurve() const;
    [[nodiscard]] bool showsHyperplane() const { return shows(Stage::Hyperplane, step_.xHat); }
    /// The hyperplane is <normal, p> = offset for the coordinates p in a frame whose span holds v.
    [[nodiscard]] std::pair<Vector, double> hyperplaneIn(const Frame& frame) const;

    /// Of what draw() adds to drawPoints().
    [[nodiscard]] std::vector<LegendEntry> legend(const Slice& slice, bool hasMerit, const Theme& theme) const;
    /// `merit` may be null. A point that is not in the slice is hollow and says so.
    void draw(Figure& figure, const Slice& slice, const PlaneGrid* merit, const QColor& runColour,
              const Theme& theme) const;
    /// The points and the lines between them, without what belongs to a plane. Without `marksOffPlane`, the slice only
    /// places them.
    void drawPoints(Figure& figure, const Slice& slice, bool marksOffPlane, const QColor& runColour,
                    const Theme& theme) const;

private:
    [[nodiscard]] bool shows(Stage stage, const Vector& needed) const { return stage_ >= stage && needed.size() > 0; }
    [[nodiscard]] bool showsEllipses() const { return stage_ == Stage::Subproblem && step_.b.size() > 0; }
    /// Only in a slice through x: in another, the shadow of x can fall on the wrong side.
    [[nodiscard]] bool showsHalfSpaceIn(const Slice& slice) const;
    /// y where the step has used one, and else z.
    [[nodiscard]] const Vector& trialPoint() const;
    /// Those that a typed method computes in this step.
    [[nodiscard]] std::vector<const Vector*> pointsOfLines() const;
    void drawEllipses(Figure& figure, const Slice& slice, const Theme& theme) const;
    void drawLineSearch(Figure& figure, const Frame& frame, const Theme& theme) const;

    const Run& run_;
    const Vector& from_;
    const Step& step_;
    Stage stage_;
};

}  // namespace vilab
