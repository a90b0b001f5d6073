#pragma once

#include <deque>

#include "plots/board.h"
#include "plots/panel_figures.h"
#include "plots/shape_picture.h"

namespace vilab {

/// The panels of the iterates, in the mode that the view names. There is one for each tile of the mode and, side by
/// side, for each entry. In a plane a click adds a start, and a start can be dragged; space is turned by dragging.
class IteratesPlot : public QObject {
    Q_OBJECT

public:
    /// Without `allowsPanels`, all runs share one plot whatever the view says.
    IteratesPlot(std::function<RunsOnShow()> onShow, Board& board, bool allowsPanels);

    /// Of the panels, for the board's grid.
    [[nodiscard]] QLayout* layout() const { return grid_; }
    /// Whether the entries can have panels of their own in this mode.
    [[nodiscard]] static bool offersPanels(const RunsOnShow& shown);
    /// The view's choice, or else what suits the runs. Space needs the whole room.
    [[nodiscard]] static Arrangement arrangementOf(const RunsOnShow& shown);
    /// Shows as many panels as the runs need, in as many columns as make the picture largest.
    void arrange();
    /// Words that stand by the first start. Empty for none.
    void setInvitation(const QString& text);

signals:
    void startAdded(const vilab::Vector& x);
    void startMoved(int index, const vilab::Vector& x);
    void dropped();
    /// Of a picture that has one range for all its panels, which the view keeps.
    void rangeChosen(const std::optional<vilab::PlaneRange>& range);
    /// By so many pixels.
    void turned(QPointF way);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    /// The panels go through the tiles, and then through the entries.
    struct Tiling {
        int tiles = 1;
        int entries = 1;
        /// Whether the one panel has a step in its own frame.
        bool ofStep = false;

        [[nodiscard]] int count() const { return tiles * entries; }
        [[nodiscard]] bool sharesRange(const RunsOnShow& shown) const;
    };

    void addPanel();
    void zoomTo(int panel, const std::optional<PlaneRange>& range);
    /// Where a start goes when it is dragged to a point of a panel; nothing if starts cannot be placed there.
    [[nodiscard]] std::optional<Vector> placed(int panel, QPointF point, const Vector& x) const;
    [[nodiscard]] Tiling tiling(const RunsOnShow& shown) const;
    [[nodiscard]] int bestColumns(const RunsOnShow& shown, const Tiling& tiling) const;
    Figure compose(int panel, const RunsOnShow& shown, const Theme& theme);
    Figure stepFigure(const PanelContent& content);

    std::function<RunsOnShow()> onShow_;
    Board& board_;
    bool allowsPanels_;
    QGridLayout* grid_;
    std::deque<IteratesPanel> panels_;
    int shownPanels_ = 0;
    int columns_ = 0;
    ShapePicture shape_;
    /// The mode, n, and the run, the step and the block if it is of one. A panel's own zoom ends when these change.
    std::tuple<IteratesMode, Index, int, int, std::string> picture_{};
    QString invitation_;
};

}  // namespace vilab
