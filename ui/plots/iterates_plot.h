#pragma once

#include <deque>

#include "plots/backdrop_layer.h"
#include "plots/board.h"
#include "plots/run_looks.h"
#include "plots/step_geometry.h"

namespace vilab {

/// The plot of the iterates in the mode that the view names: the plane, the components or the profile. The plane may
/// have a panel for each entry, and all panels show one range. There a click adds a start, and a start can be dragged.
class IteratesPlot : public QObject {
    Q_OBJECT

public:
    /// Up to this n the runs keep every vector that the plane needs.
    static constexpr Index largestInPlane = 50;

    /// Without `allowsPanels`, all runs share one plot whatever the view says.
    IteratesPlot(std::function<RunsOnShow()> onShow, Board& board, bool allowsPanels);

    /// Of the panels, for the board's grid.
    [[nodiscard]] QLayout* layout() const { return grid_; }
    [[nodiscard]] static IteratesMode modeOf(const RunsOnShow& shown);
    /// Shows as many panels as the runs need, in as many columns as make the picture largest.
    void arrange();
    /// Words that stand by the first start. Empty for none.
    void setInvitation(const QString& text);

signals:
    void startAdded(const vilab::Vector& x);
    void startMoved(int index, const vilab::Vector& x);
    void dropped();
    void rangeChosen(const std::optional<vilab::PlaneRange>& range);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    struct Panel {
        PlotWidget* plot = nullptr;
        BackdropLayer backdrop;
    };

    void addPanel();
    [[nodiscard]] int panelCount(const RunsOnShow& shown) const;
    /// In the order of drawing.
    [[nodiscard]] std::vector<int> runsIn(int panel, const RunsOnShow& shown, const RunLooks& looks) const;
    Figure compose(int panel, const RunsOnShow& shown, const Theme& theme);
    Figure planeFigure(int panel, const RunsOnShow& shown, const Theme& theme);
    /// For n = 1: the graph of F.
    [[nodiscard]] Figure graphFigure(int panel, const RunsOnShow& shown, const Theme& theme) const;
    [[nodiscard]] QString titleOf(int panel, const RunsOnShow& shown, const QString& alone) const;
    static std::optional<StepGeometry> geometry(const RunsOnShow& shown);
    static Vector sliceBase(const RunsOnShow& shown);

    std::function<RunsOnShow()> onShow_;
    Board& board_;
    bool allowsPanels_;
    QGridLayout* grid_;
    std::deque<Panel> panels_;
    int shownPanels_ = 0;
    int columns_ = 0;
    QString invitation_;
};

}  // namespace vilab
