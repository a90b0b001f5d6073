#pragma once

#include <QWidget>

#include "plots/end_labels.h"
#include "plots/lanes.h"

class QCustomPlot;

namespace vilab {

/// The one wrapper of QCustomPlot, whose header is slow to compile and stays out of all others.
class Canvas {
public:
    explicit Canvas(QWidget* parent);
    ~Canvas();
    Canvas(const Canvas&) = delete;
    Canvas& operator=(const Canvas&) = delete;

    [[nodiscard]] QWidget* widget() const;

    /// Lays the figure out for a plot of this size, in `range` or else its automatic one, and finishes it.
    void setFigure(Figure figure, const std::optional<PlaneRange>& range, QSize size, const QFont& font,
                   const Theme& theme);
    /// On the screen, at the next opportunity.
    void replot();
    /// At the size that the figure was laid out for. `painter` comes from makePainter.
    void paint(QPainter& painter) const;
    /// QCustomPlot needs a painter of its own kind. Lines stay lines on a vector device.
    static std::shared_ptr<QPainter> makePainter(QPaintDevice& device);

    [[nodiscard]] const Figure& figure() const { return figure_; }
    [[nodiscard]] const PlaneRange& range() const { return range_; }
    [[nodiscard]] const QRectF& area() const { return area_; }
    [[nodiscard]] QPointF toPixel(QPointF point) const;
    [[nodiscard]] QPointF toPoint(QPointF pixel) const;
    [[nodiscard]] std::vector<PlacedLabel> endLabels() const;
    /// The points that QCustomPlot holds for the curve of this name.
    [[nodiscard]] QPolygonF plottedCurve(const QString& name) const;

private:
    void layOut(const std::optional<PlaneRange>& range);
    [[nodiscard]] QMap<double, QString> ticksUp() const;
    void uploadCurves();
    void drawTitleLine(QPainter& painter) const;
    void drawCaptions(QPainter& painter) const;

    QCustomPlot* plot_;
    Figure figure_;
    PlaneRange range_{0, 1, 0, 1};
    QSize size_;
    QRectF area_{0, 0, 1, 1};
    /// How far the axis labels have come in from the left and the bottom, with a square area.
    QPoint captionInset_;
    LaneColumns laneColumns_;
    QFont font_;
    Theme theme_;
};

}  // namespace vilab
