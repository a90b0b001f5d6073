#include "plots/plot_widget.h"

#include <QMouseEvent>
#include <QToolTip>
#include <cmath>

#include "plots/drawing.h"
#include "plots/zoom_limits.h"
#include "support/words.h"

namespace vilab {
namespace {

/// From a pixel to the half of the line from `point` to `neighbour` that is nearer to `point`.
double distanceToHalfLine(QPointF pixel, QPointF point, QPointF neighbour) {
    const QPointF along = neighbour - point;
    const double share = QPointF::dotProduct(pixel - point, along) / QPointF::dotProduct(along, along);
    return share > 0 && share <= 0.5 ? QLineF(point + share * along, pixel).length() : infinity;
}

/// The point of a series that the pointer is at, and its rank: the least one wins. A point within reach wins over a
/// line, and what can be dragged over what lies beneath it.
std::pair<int, double> nearestIn(const Series& series, const Canvas& canvas, QPointF pixel, const QFont& font) {
    const double reach = 10 * strokeScale(font);
    std::pair<int, double> nearest(-1, infinity);
    const auto consider = [&](int i, double distance, double limit, double handicap) {
        if (distance <= limit && distance + handicap <= nearest.second) {
            nearest = {i, distance + handicap};
        }
    };
    const QPolygonF points = markerPixels(
        series, [&](QPointF point) { return canvas.toPixel(point); }, font);
    QPointF previous;
    for (int i = 0; i < points.size(); ++i) {
        const QPointF point = points[i];
        consider(i, QLineF(point, pixel).length(), reach, series.draggable ? -reach : 0);
        if (i > 0 && series.role == Role::Run && series.width > 0) {
            consider(i - 1, distanceToHalfLine(pixel, previous, point), reach / 2, reach / 4);
            consider(i, distanceToHalfLine(pixel, point, previous), reach / 2, reach / 4);
        }
        previous = point;
    }
    return nearest;
}

}  // namespace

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
    std::optional<PlaneRange> range = range_;
    if (range_ && figure.xLimits) {
        figure.x.range = withinLimits(figure, {(*range_)[0], (*range_)[1]});
        figure.rulesScale = false;
        figure.lanesGoOn = figure.x.range->second < figure.xLimits->second;
        range.reset();
    }
    QFont small = font();
    small.setPointSizeF(0.92 * small.pointSizeF());
    canvas_.setFigure(std::move(figure), range, size, small, theme);
}

const Canvas& PlotWidget::canvas() {
    if (std::exchange(stale_, false)) {
        compose(size(), Theme::of(palette()));
        setAccessibleDescription(canvas_.figure().title);
        std::vector<LegendEntry> named = canvas_.figure().legend;
        named.insert(named.end(), canvas_.figure().key.begin(), canvas_.figure().key.end());
        if (std::exchange(legend_, named) != named) {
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

Figure PlotWidget::finishedFor(QSize size, const Theme& theme) {
    compose(size, theme);
    invalidate();
    Figure figure = composer_(theme);
    if (figure.finish) {
        figure.finish(figure, canvas_.range());
    }
    return figure;
}

void PlotWidget::setRange(const std::optional<PlaneRange>& range) {
    if (std::exchange(range_, range) != range) {
        invalidate();
    }
}

void PlotWidget::resizeEvent(QResizeEvent* /*event*/) {
    canvas_.widget()->setGeometry(rect());
    invalidate();
}

void PlotWidget::showEvent(QShowEvent* /*event*/) {
    invalidate();
}

void PlotWidget::hideEvent(QHideEvent* /*event*/) {
    emit legendChanged();
}

void PlotWidget::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange || event->type() == QEvent::FontChange) {
        invalidate();
    }
}

void PlotWidget::leaveEvent(QEvent* /*event*/) {
    emit hovered(std::nullopt);
    emit pointedAt(std::nullopt, std::nullopt);
}

void PlotWidget::showPixels(const QRectF& pixels) {
    const std::optional<QRectF> kept = canvas().figure().xLimits ? pixels : keepingRunsInView(canvas_, pixels);
    if (!kept) {
        return;
    }
    const QPointF low = canvas_.toPoint(kept->bottomLeft() - QPointF(0, 1));
    const QPointF high = canvas_.toPoint(kept->topRight() - QPointF(0, 1));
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

PlotWidget::Hit PlotWidget::hitAt(QPointF pixel) {
    const QRectF area = canvas().area();
    if (const Lane* lane = laneAt(canvas_.figure(), area, pixel.y())) {
        double x = canvas_.toPoint(pixel).x();
        if (pixel.x() < area.left() || pixel.x() > area.right()) {
            x = std::copysign(infinity, pixel.x() - area.left());
        }
        return {lane->tip(x), lane->pick(x)};
    }
    for (const PlacedLabel& label : canvas_.endLabels()) {
        if (const Series& series = *label.series; label.box.contains(pixel) && series.pick) {
            return {series.name, Pick{series.pick(0).item}};
        }
    }
    if (const auto& cellAt = canvas_.figure().cellAt; cellAt && area.contains(pixel)) {
        if (const std::optional<CellHit> cell = cellAt(canvas_.toPoint(pixel))) {
            return {cell->tip, cell->pick};
        }
    }
    const Series* nearest = nullptr;
    std::pair<int, double> best(-1, infinity);
    for (const Series& series : canvas_.figure().series) {
        if (!area.contains(pixel) || (!series.tip && !series.draggable)) {
            continue;
        }
        // Among equals the one drawn last wins.
        if (const auto found = nearestIn(series, canvas_, pixel, font());
            found.first >= 0 && found.second <= best.second) {
            best = found;
            nearest = &series;
        }
    }
    if (nearest == nullptr) {
        const auto& tipAt = canvas_.figure().tipAt;
        return {tipAt && area.contains(pixel) ? tipAt(canvas_.toPoint(pixel)) : ""};
    }
    return {nearest->tip ? nearest->tip(best.first) : "",
            nearest->pick ? std::optional(nearest->pick(best.first)) : std::nullopt,
            nearest->draggable ? std::optional(best.first) : std::nullopt};
}

void PlotWidget::mousePressEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton) {
        return;
    }
    grip_ = event->position();
    moved_ = false;
    dragged_ = hitAt(event->position()).draggable;
}

void PlotWidget::mouseMoveEvent(QMouseEvent* event) {
    const QPointF pixel = event->position();
    if (!grip_) {
        const Hit hit = hitAt(pixel);
        if (hit.draggable) {
            setCursor(Qt::OpenHandCursor);
        } else {
            setCursor(hit.pick ? Qt::PointingHandCursor : Qt::ArrowCursor);
        }
        QToolTip::showText(event->globalPosition().toPoint(), plainTip(hit.tip), this);
        emit pointedAt(hit.pick ? std::optional(hit.pick->item) : std::nullopt, hit.draggable);
        emit hovered(canvas_.area().contains(pixel) ? std::optional(canvas_.toPoint(pixel)) : std::nullopt);
        return;
    }
    if (!moved_ && (pixel - *grip_).manhattanLength() < 4) {
        return;
    }
    if (!dragged_ && canvas().figure().turns && !event->modifiers().testFlag(Qt::ShiftModifier)) {
        emit turned(pixel - *grip_);
    } else if (!dragged_) {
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
    if (const std::optional<Pick> pick = hitAt(event->position()).pick) {
        emit picked(*pick);
    } else if (!dragged_ && canvas_.area().contains(event->position())) {
        emit clicked(canvas_.toPoint(event->position()));
    }
}

}  // namespace vilab
