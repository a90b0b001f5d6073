#pragma once

#include <QGridLayout>

#include "plots/plot_widget.h"

namespace vilab {

/// Plots in a grid below one legend, which therefore never covers data. A board is what gets exported as a figure.
class Board : public QWidget {
    Q_OBJECT

public:
    Board();

    PlotWidget* addPlot(const QString& name, PlotWidget::Composer composer, int row, int column, int rowSpan = 1);
    /// For the caller to place in a layout within the grid.
    PlotWidget* addPlot(const QString& name, PlotWidget::Composer composer);
    [[nodiscard]] std::vector<PlotWidget*> shownPlots() const;
    [[nodiscard]] QGridLayout& grid() const { return *grid_; }
    /// Shows only these plots, in the grid that fills the board best with tiles of about this width to height.
    void showTiles(const std::vector<PlotWidget*>& tiles, double aspect = 1);
    /// The same for its first `count` plots.
    void showTiles(int count);
    [[nodiscard]] bool showsSquareFigures() const;
    /// The size at which its tiles would be squares of the area that they have now.
    [[nodiscard]] QSize sizeOfSquareTiles() const;
    void invalidate();
    void resetRanges();

    /// The whole board, or `only` one plot with its legend, on white. `size` is in points of the screen's size.
    void paint(QPaintDevice& device, QSize size, PlotWidget* only = nullptr);

signals:
    /// In any of its plots.
    void picked(const vilab::Pick& pick);
    void pointedAt(std::optional<int> item, std::optional<int> draggable);
    void zoomed();
    /// From a plot's context menu.
    void exportWanted(vilab::PlotWidget* plot);
    void copyWanted(vilab::PlotWidget* plot);

protected:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    void fitLegend();
    /// Columns by rows.
    [[nodiscard]] QSize tileGrid() const;
    void arrangeTiles();
    void showMenu(PlotWidget* plot, QPoint position);

    QGridLayout* grid_;
    std::vector<PlotWidget*> plots_;
    std::vector<LegendEntry> legend_;
    QTimer legendTimer_;
    std::vector<PlotWidget*> tiles_;
    double tileAspect_ = 1;
};

}  // namespace vilab
