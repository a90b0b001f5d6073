#include "plots/plot_widget.h"

#include <QMouseEvent>
#include <QToolTip>
#include <cmath>

#include "plots/drawing.h"
#include "support/words.h"

namespace vilab {

PlotWidget::PlotWidget(const QString& name, Composer composer) : composer_(std::move(composer)), canvas_(this) {
    setObjectName(name);
    setAccessibleName(name);
    setMouseTracking(true);
    setFocusPolicy(Qt::ClickFocus);
    setMinimumSize(140, 70);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    timer_.setSingleShot(true);
    connect(&timer_, &QTimer::timeout, this, &PlotWidget::redraw);
}

void PlotWidget::invalidate() {
    stale_ = true;
    if (isVisible() && !timer_.isActive()) {
        timer_.start(0);
    }
}

void PlotWidget::compose(QSize size, const Theme& theme) {
    Figure figure = composer_(theme);
    if (xRange_) {
        figure.x.range = {(*xRange_)[0], (*xRange_)[1]};
    }
    QFont small = font();
    small.setPointSizeF(0.92 * small.pointSizeF());
    canvas_.setFigure(std::move(figure), range_, size, small, theme);
}

const Canvas& PlotWidget::canvas() {
    if (std::exchange(stale_, false)) {
        compose(size(), Theme::of(palette()));
        setAccessibleDescription(canvas_.figure().title);
        if (std::exchange(legend_, canvas_.figure().legend) != canvas_.figure().legend) {
            emit legendChanged();
        }
    }
    return canvas_;
}

void PlotWidget::redraw() {
    canvas();
    canvas_.replot();
    emit redrawn();
}

void PlotWidget::paintFor(QPainter& painter, QSize size, const Theme& theme) {
    compose(size, theme);
    canvas_.paint(painter);
    invalidate();
}

void PlotWidget::setRange(const std::optional<PlaneRange>& range) {
    if (std::exchange(range_, range) != range || xRange_) {
        xRange_.reset();
        invalidate();
    }
}

void PlotWidget::setXRange(const std::optional<PlaneRange>& range) {
    range_.reset();
    xRange_ = range;
    invalidate();
}

void PlotWidget::resizeEvent(QResizeEvent* /*event*/) {
    canvas_.widget()->setGeometry(rect());
    invalidate();
}

void PlotWidget::showEvent(QShowEvent* /*event*/) {
    invalidate();
}

void PlotWidget::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange || event->type() == QEvent::FontChange) {
        invalidate();
    }
}

void PlotWidget::leaveEvent(QEvent* /*event*/) {
    emit hovered(std::nullopt);
}

void PlotWidget::showPixels(const QRectF& pixels) {
    const QPointF low = canvas().toPoint(pixels.bottomLeft() - QPointF(0, 1));
    const QPointF high = canvas().toPoint(pixels.topRight() - QPointF(0, 1));
    const auto usable = [](double from, double to, const Axis& axis) {
        const double size = std::abs(from) + std::abs(to);
        return to - from > 1e-13 * size && to - from > 1e-200 && size < 1e200 && (!axis.logarithmic || from > 1e-200);
    };
    if (usable(low.x(), high.x(), canvas_.figure().x) && usable(low.y(), high.y(), canvas_.figure().y)) {
        setRange(PlaneRange{low.x(), high.x(), low.y(), high.y()});
        emit rangeChosen(range_);
    }
}

void PlotWidget::zoom(QPointF centre, double factor) {
    const QRectF area = canvas().area();
    showPixels({centre + factor * (area.topLeft() - centre), area.size() * factor});
}

void PlotWidget::wheelEvent(QWheelEvent* event) {
    zoom(event->position(), std::pow(0.8, event->angleDelta().y() / 120.0));
}

void PlotWidget::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Plus || event->key() == Qt::Key_Minus) {
        zoom(canvas().area().center(), event->key() == Qt::Key_Plus ? 0.8 : 1.25);
    } else {
        QWidget::keyPressEvent(event);
    }
}

std::optional<PlotWidget::Hit> PlotWidget::hitAt(QPointF pixel) {
    const double reach = 9 * strokeScale(font());
    std::optional<Hit> nearest;
    double least = infinity;
    for (const Series& series : canvas().figure().series) {
        for (int i = 0; (series.tip || series.draggable) && i < series.points.size(); ++i) {
            // What can be dragged wins over what lies beneath it; among equals the one drawn last wins.
            const double distance = QLineF(canvas_.toPixel(series.points[i]), pixel).length();
            if (const double rank = distance - (series.draggable ? reach : 0); distance <= reach && rank <= least) {
                least = rank;
                nearest = {&series, i};
            }
        }
    }
    return canvas_.area().contains(pixel) ? nearest : std::nullopt;
}

void PlotWidget::mousePressEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton) {
        return;
    }
    grip_ = event->position();
    moved_ = false;
    dragged_.reset();
    if (const auto hit = hitAt(event->position()); hit && hit->series->draggable) {
        dragged_ = hit->index;
    }
}

void PlotWidget::mouseMoveEvent(QMouseEvent* event) {
    const QPointF pixel = event->position();
    if (!grip_) {
        const auto hit = hitAt(pixel);
        setCursor(hit && hit->series->draggable ? Qt::OpenHandCursor : Qt::ArrowCursor);
        const QString tip = hit && hit->series->tip ? hit->series->tip(hit->index) : "";
        QToolTip::showText(event->globalPosition().toPoint(), plainTip(tip), this);
        emit hovered(canvas_.area().contains(pixel) ? std::optional(canvas_.toPoint(pixel)) : std::nullopt);
        return;
    }
    if (!moved_ && (pixel - *grip_).manhattanLength() < 4) {
        return;
    }
    if (!dragged_) {
        showPixels(canvas().area().translated(*grip_ - pixel));
    } else {
        // The range is held, or it would run away with the point.
        if (!moved_ && !range_) {
            setRange(canvas().range());
            emit rangeChosen(range_);
        }
        emit dragged(*dragged_, canvas_.toPoint(pixel));
    }
    grip_ = pixel;
    moved_ = true;
}

void PlotWidget::mouseReleaseEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton || !std::exchange(grip_, std::nullopt)) {
        return;
    }
    if (moved_) {
        emit dropped();
        return;
    }
    if (const auto hit = hitAt(event->position()); hit && hit->series->pick) {
        emit picked(hit->series->pick(hit->index));
    } else if (!dragged_ && canvas_.area().contains(event->position())) {
        emit clicked(canvas_.toPoint(event->position()));
    }
}

}  // namespace vilab
