// A block of a model at one point, in its own shape. These know no runs and no window.
#pragma once

#include "plots/theme.h"
#include "study/block_shape.h"

namespace vilab {

/// Copies are cheap, so the functions in a figure keep one.
struct BlockValues {
    std::shared_ptr<const Problem> problem;
    std::shared_ptr<const BlockShape> shape;
    ModelPointPointer point;
    /// What the scale holds, at this step and at the others.
    ValueSpan span;
    /// Of the bars, the arcs, or the one curve.
    QColor colour;
    /// Whether it goes without colours, so that a failure does not look like an answer.
    bool isGrey = false;

    [[nodiscard]] Index size() const { return shape->group.size(); }
    [[nodiscard]] QString name() const;
    [[nodiscard]] double value(Index element) const { return point->values[shape->group.place(element)]; }
    [[nodiscard]] ActiveBound active(Index element) const;
    /// The lower or the upper one. NaN if there is none, as for a let or a fixed variable.
    [[nodiscard]] double bound(Index element, ActiveBound side) const;
    [[nodiscard]] bool hasBounds(ActiveBound side) const;
    /// Whether it is too small to tell from zero on this scale.
    [[nodiscard]] bool vanishes(Index element) const;
    /// To a few digits.
    [[nodiscard]] QString text(Index element) const;
    /// "flow[home,north] = 4, at its upper bound"
    [[nodiscard]] QString tip(Index element) const;
};

/// "at its lower bound", "at its upper bound", "fixed", or nothing.
QString boundWords(ActiveBound bound);

/// With the labels of a side at 0, `step`, 2·`step`, …
Axis axisOfMembers(const ShapeSide& side, int step);

Figure barsFigure(const BlockValues& block, const Theme& theme);
Figure curvesFigure(const BlockValues& block, const Theme& theme);
/// The axes of a table or a grid, and what pointing at its cells says.
Figure axesOfCells(const BlockValues& block, const Theme& theme);
/// A small table, with a bar in each cell.
Figure barTableFigure(const BlockValues& block, const Theme& theme);
/// Any table or a grid, in colours.
Figure cellsFigure(const BlockValues& block, const Theme& theme);
Figure networkFigure(const BlockValues& block, const std::vector<PlanePoint>& nodes, const Theme& theme);

/// Whichever its shape asks for. Only a network needs `nodes`.
Figure blockFigure(const BlockValues& block, const std::vector<PlanePoint>& nodes, const Theme& theme);

}  // namespace vilab
