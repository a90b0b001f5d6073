#pragma once

#include <QTimer>
#include <QWidget>

#include "plots/canvas.h"

namespace vilab {

/// Shows the Figure that a function composes, and lets the user zoom, pan, hover, pick and drag in it.
class PlotWidget : public QWidget {
    Q_OBJECT

public:
    using Composer = std::function<Figure(const Theme&)>;

    PlotWidget(const QString& name, Composer composer);

    /// Composes the figure again before it is next seen. Many calls cost one drawing.
    void invalidate();
    /// Brings the figure up to date at once.
    const Canvas& canvas();
    /// As composed, before it is laid out and finished.
    [[nodiscard]] Figure figureFor(const Theme& theme) const { return composer_(theme); }
    /// Finished for this size, but with its values as they are, also those that its axes cannot show.
    Figure finishedFor(QSize size, const Theme& theme);
    /// Draws it anew for a file. `painter` comes from Canvas::makePainter.
    void paintFor(QPainter& painter, QSize size, const Theme& theme);

    /// As last drawn.
    [[nodiscard]] const PlaneRange& shownRange() const { return canvas_.range(); }
    [[nodiscard]] QSizeF shownArea() const { return canvas_.area().size(); }
    /// Nothing returns to the automatic range.
    void setRange(const std::optional<PlaneRange>& range);
    [[nodiscard]] bool isZoomed() const { return range_.has_value(); }

signals:
    /// The user has zoomed, panned or reset.
    void rangeChosen(const std::optional<vilab::PlaneRange>& range);
    /// Away from any point that can be picked or dragged.
    void clicked(QPointF point);
    void picked(const vilab::Pick& pick);
    /// Of a point of the series that is draggable.
    void dragged(int index, QPointF point);
    void dropped();
    /// A figure that turns has been dragged by so many pixels.
    void turned(QPointF way);
    void hovered(const std::optional<QPointF>& point);
    /// What a click would pick, or the point that could be dragged; neither once the pointer has left them.
    void pointedAt(std::optional<int> item, std::optional<int> draggable);
    void legendChanged();
    void redrawn();

protected:
    void resizeEvent(QResizeEvent* event) override;
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;
    void changeEvent(QEvent* event) override;
    void leaveEvent(QEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    struct Hit {
        QString tip;
        std::optional<Pick> pick;
        std::optional<int> draggable{};
    };

    [[nodiscard]] Hit hitAt(QPointF pixel);
    void compose(QSize size, const Theme& theme);
    void redraw();
    void showPixels(const QRectF& pixels);
    void zoom(QPointF centre, double factor);

    Composer composer_;
    Canvas canvas_;
    QTimer timer_;
    bool stale_ = true;
    std::optional<PlaneRange> range_;
    std::vector<LegendEntry> legend_;
    /// While the left button is down.
    std::optional<QPointF> grip_;
    std::optional<int> dragged_;
    bool moved_ = false;
};

}  // namespace vilab
