#pragma once

#include "plots/board.h"
#include "plots/step_geometry.h"
#include "run/bench.h"

namespace vilab {

/// The plot of the iterates in the mode that the view names: the plane, the components or the profile.
/// In the plane a click adds a start, and a start can be dragged. The backdrop is computed in a worker thread.
class IteratesPlot : public QObject {
    Q_OBJECT

public:
    /// Up to this n the runs keep every vector that the plane needs.
    static constexpr Index largestInPlane = 50;

    IteratesPlot(Bench& bench, Board& board, int rowSpan);

    [[nodiscard]] PlotWidget* widget() const { return plot_; }
    [[nodiscard]] IteratesMode mode() const;

private:
    Figure compose(const Theme& theme);
    Figure planeFigure(const Theme& theme);
    /// For n = 1: the graph of F.
    Figure graphFigure(const Theme& theme);
    [[nodiscard]] std::optional<StepGeometry> geometry() const;
    [[nodiscard]] Vector sliceBase() const;
    [[nodiscard]] PlaneRange wholePicture() const;
    void addPaths(Figure& figure, const std::function<QPointF(const Vector&)>& position, const Theme& theme);
    void addBackdrop(Figure& figure, const Slice& slice, const Theme& theme);
    /// `point` has the plotted coordinates; the others stay.
    [[nodiscard]] Vector moved(Vector x, QPointF point) const;

    Bench& bench_;
    PlotWidget* plot_;
    struct Request {
        ProblemPointer problem;
        Slice slice;
        double alpha = 0;

        bool operator==(const Request&) const = default;
    } requested_, computed_;
    Backdrop backdrop_;
    Job job_;
};

/// The known solutions and the listed starts, at `position`. Returns the series of the starts.
Series& addLandmarks(Figure& figure, const Workspace& workspace, const std::function<QPointF(const Vector&)>& position,
                     const Theme& theme);

}  // namespace vilab
