#pragma once

#include "plots/board.h"
#include "plots/step_geometry.h"
#include "run/runs_on_show.h"
#include "support/job.h"

namespace vilab {

/// The plot of the iterates in the mode that the view names: the plane, the components or the profile.
/// In the plane a click adds a start, and a start can be dragged. The backdrop is computed in a worker thread.
class IteratesPlot : public QObject {
    Q_OBJECT

public:
    /// Up to this n the runs keep every vector that the plane needs.
    static constexpr Index largestInPlane = 50;

    IteratesPlot(std::function<RunsOnShow()> onShow, Board& board, int rowSpan);

    [[nodiscard]] PlotWidget* widget() const { return plot_; }
    [[nodiscard]] static IteratesMode modeOf(const RunsOnShow& shown);

signals:
    void startAdded(const vilab::Vector& x);
    void startMoved(int index, const vilab::Vector& x);

private:
    Figure compose(const RunsOnShow& shown, const Theme& theme);
    Figure planeFigure(const RunsOnShow& shown, const Theme& theme);
    /// For n = 1: the graph of F.
    static Figure graphFigure(const RunsOnShow& shown, const Theme& theme);
    static std::optional<StepGeometry> geometry(const RunsOnShow& shown);
    static Vector sliceBase(const RunsOnShow& shown);
    static PlaneRange wholePicture(const RunsOnShow& shown);
    static void addPaths(Figure& figure, const RunsOnShow& shown, const std::function<QPointF(const Vector&)>& position,
                         const Theme& theme);
    void addBackdrop(Figure& figure, const RunsOnShow& shown, const Slice& slice, const Theme& theme);
    /// `point` has the plotted coordinates; the others stay.
    [[nodiscard]] Vector moved(Vector x, const ViewSettings& view, QPointF point) const;

    std::function<RunsOnShow()> onShow_;
    PlotWidget* plot_;
    struct Request {
        std::shared_ptr<const Problem> problem;
        Slice slice;
        double alpha = 0;

        bool operator==(const Request&) const = default;
    } requested_, computed_;
    Backdrop backdrop_;
    Job job_;
};

/// The known solutions and the listed starts, at `position`. Returns the series of the starts.
Series& addLandmarks(Figure& figure, const Problem& problem, const std::vector<Start>& listed,
                     const std::function<QPointF(const Vector&)>& position, const Theme& theme);

}  // namespace vilab
