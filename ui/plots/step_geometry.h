#pragma once

#include "plots/theme.h"
#include "run/run.h"
#include "study/plane.h"

namespace vilab {

inline QPointF toQt(const PlanePoint& point) {
    return {point.x(), point.y()};
}

QPolygonF toQt(const Polygon& points);
/// With its first point again at the end.
QPolygonF closed(const Polygon& polygon);

/// One step drawn up to a stage, from the vectors of its record.
class StepGeometry {
public:
    /// `before` is the iterate that `step` leaves.
    StepGeometry(const Run& run, const Step& before, const Step& step, Stage stage, std::array<Index, 2> axes);

    /// The points that zoom must keep in view.
    [[nodiscard]] QPolygonF landmarks() const;
    [[nodiscard]] std::vector<LegendEntry> legend(const Theme& theme) const;
    /// `merit` may be null while it is being computed.
    void draw(Figure& figure, const Slice& slice, const PlaneGrid* merit, const QColor& runColour,
              const Theme& theme) const;

private:
    [[nodiscard]] QPointF at(const Vector& x) const { return {x[axes_[0]], x[axes_[1]]}; }
    [[nodiscard]] bool shows(Stage stage, const Vector& needed) const { return stage_ >= stage && needed.size() > 0; }
    [[nodiscard]] bool showsLevelCurve() const;
    [[nodiscard]] bool showsEllipses() const { return stage_ == Stage::Subproblem && step_.b.size() > 0; }
    void mark(Figure& figure, const QString& name, const Vector& x, const QColor& colour) const;
    void drawEllipses(Figure& figure, const Slice& slice, const Theme& theme) const;
    void drawLineSearch(Figure& figure, const Theme& theme) const;
    void drawHyperplane(Figure& figure, const Slice& slice, const Theme& theme) const;

    const Run& run_;
    const Step& before_;
    const Step& step_;
    Stage stage_;
    std::array<Index, 2> axes_;
};

}  // namespace vilab
