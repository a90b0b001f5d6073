#include "plots/canvas.h"

#include <qcustomplot.h>

#include <cmath>

#include "plots/drawing.h"
#include "plots/ranges.h"
#include "support/words.h"

namespace vilab {
namespace {

class PaintedLayer final : public QCPLayerable {
public:
    PaintedLayer(QCustomPlot* plot, const QString& layer, std::function<void(QPainter&)> paint)
        : QCPLayerable(plot, layer), paint_(std::move(paint)) {}

protected:
    void applyDefaultAntialiasingHint(QCPPainter* painter) const override { painter->setAntialiasing(true); }
    void draw(QCPPainter* painter) override { paint_(*painter); }

private:
    std::function<void(QPainter&)> paint_;
};

/// Round values for an axis with room for about `count` of them, with as many digits as tell them apart.
QMap<double, QString> chooseTicks(const Axis& axis, double low, double high, double count) {
    const bool decades = axis.logarithmic && high > 4 * low;
    if (decades && 3 * std::log10(high / low) <= std::max(count, 4.0) && high < 1000 * low) {
        QMap<double, QString> ticks;
        for (int power = static_cast<int>(std::floor(std::log10(low))); std::pow(10.0, power) <= high; ++power) {
            for (const double mantissa : {1, 2, 5}) {
                const double tick = mantissa * std::pow(10.0, power);
                ticks[tick] = number(tick, 2);
            }
        }
        return ticks;
    }
    count = axis.logarithmic && !decades ? count / 2 : std::min(count, 12.0);
    if (decades) {
        low = std::log10(low);
        high = std::log10(high);
    }
    const double rough = std::max((high - low) / std::max(count, 2.0), axis.whole || decades ? 1.0 : 0.0);
    const double power = std::pow(10.0, std::floor(std::log10(rough)));
    const double mantissa = rough / power;
    const double step = decades && rough < 5
                            ? std::ceil(rough)
                            : power * (mantissa <= 1.2 ? 1 : (mantissa <= 2.5 ? 2 : (mantissa <= 6 ? 5 : 10)));
    const double digits = 1 + std::ceil(std::log10(std::max(std::abs(low), std::abs(high)) / step));
    QMap<double, QString> ticks;
    for (int i = 0; i < 100 && (std::ceil(low / step) + i) * step <= high; ++i) {
        const double value = (std::ceil(low / step) + i) * step;
        const double tick = decades ? std::pow(10.0, value) : value;
        ticks[tick] = decades && value > 3
                          ? "1e" + number(value)
                          : number(tick, decades ? 1 : static_cast<int>(std::clamp(digits, 2.0, 15.0)));
    }
    return ticks;
}

/// Every few of the named ticks, if not all have room.
QMap<double, QString> thinTicks(const QMap<double, QString>& named, double room) {
    const int every = static_cast<int>(std::ceil(static_cast<double>(named.size()) / std::max(room, 1.0)));
    QMap<double, QString> ticks;
    int count = 0;
    for (auto tick = named.begin(); tick != named.end(); ++tick) {
        if (count++ % every == 0) {
            ticks[tick.key()] = tick.value();
        }
    }
    return ticks;
}

void styleAxis(QCPAxis& axis, const Axis& wanted, const QMap<double, QString>& ticks, const QFont& font,
               const Theme& theme) {
    const auto ticker = QSharedPointer<QCPAxisTickerText>::create();
    ticker->setTicks(ticks);
    axis.setTicker(ticker);
    axis.setScaleType(wanted.logarithmic ? QCPAxis::stLogarithmic : QCPAxis::stLinear);
    axis.setTickLabelFont(font);
    axis.setTickLabelColor(theme.muted());
    axis.setTickLabelPadding(3);
    axis.setTickLength(0, 2);
    axis.setBasePen(QPen(theme.muted(), 0));
    axis.setTickPen(QPen(theme.muted(), 0));
    axis.grid()->setPen(QPen(theme.grid(), 0));
    axis.grid()->setZeroLinePen(Qt::NoPen);
}

}  // namespace

Canvas::Canvas(QWidget* parent) : plot_(new QCustomPlot(parent)) {
    plot_->setAttribute(Qt::WA_TransparentForMouseEvents);
    plot_->setFocusPolicy(Qt::NoFocus);
    plot_->setPlottingHints(QCP::phFastPolylines | QCP::phCacheLabels);
    plot_->setAutoAddPlottableToLegend(false);
    plot_->axisRect()->setAutoMargins(QCP::msNone);
    plot_->layer("overlay")->setMode(QCPLayer::lmLogical);
    const ToPixel mapping = [this](QPointF point) { return toPixel(point); };
    new PaintedLayer(plot_, "grid", [this, mapping](QPainter& painter) {
        painter.setClipRect(area_);
        drawBehindCurves(painter, figure_, mapping, area_, strokeScale(font_));
    });
    new PaintedLayer(plot_, "legend", [this, mapping](QPainter& painter) {
        drawCaptions(painter);
        painter.setClipRect(area_);
        drawOverCurves(painter, figure_, mapping, area_, theme_);
    });
}

Canvas::~Canvas() {
    delete plot_;
}

QWidget* Canvas::widget() const {
    return plot_;
}

void Canvas::setFigure(Figure figure, const std::optional<PlaneRange>& range, QSize size, const QFont& font,
                       const Theme& theme) {
    figure_ = std::move(figure);
    size_ = size;
    font_ = font;
    theme_ = theme;
    makeDrawable(figure_, theme.muted());
    layOut(range);
    if (const auto finish = std::exchange(figure_.finish, nullptr)) {
        finish(figure_, range_);
        makeDrawable(figure_, theme.muted());
    }
    uploadCurves();
    plot_->setBackground(theme.paper());
}

void Canvas::layOut(const std::optional<PlaneRange>& range) {
    const QFontMetrics metrics(font_);
    const int line = metrics.height();
    const PlaneRange wanted = range.value_or(automaticRange(figure_));
    QMargins margins(std::max(3, figure_.leftMargin) * metrics.horizontalAdvance('0') + line + 8,
                     figure_.title.isEmpty() ? line / 2 : line + 5, line * 3 / 4,
                     (figure_.x.label.isEmpty() ? line : 2 * line) + 6);
    QMap<double, QString> yTicks;
    captionInset_ = {};
    // The margin depends on the ticks, and at equal scale the ticks depend on the margin.
    for (int pass = 0; pass < 2; ++pass) {
        area_ = QRectF(QRect({}, size_).marginsRemoved(margins));
        if (const int excess = static_cast<int>(area_.width() - area_.height()); figure_.square && pass == 1) {
            margins += excess > 0 ? QMargins(excess / 2, 0, excess - excess / 2, 0) : QMargins(0, 0, 0, -excess);
            area_ = QRectF(QRect({}, size_).marginsRemoved(margins));
            captionInset_ = excess > 0 ? QPoint(excess / 2, 0) : QPoint(0, -excess);
        }
        area_.setSize(area_.size().expandedTo({10, 10}));
        range_ = figure_.equalScale ? withEqualScale(wanted, area_.size()) : wanted;
        yTicks = figure_.y.ticks.isEmpty()
                     ? chooseTicks(figure_.y, range_[2], range_[3],
                                   area_.height() / (figure_.equalScale ? 4.0 * line : 1.7 * line))
                     : thinTicks(figure_.y.ticks, area_.height() / (0.72 * line));
        for (const QString& text : pass == 0 ? yTicks : QMap<double, QString>()) {
            margins.setLeft(
                std::max(margins.left(), metrics.horizontalAdvance(text) + 8 + (figure_.y.label.isEmpty() ? 0 : line)));
        }
    }
    int widest = 0;
    for (const QString& text : chooseTicks(figure_.x, range_[0], range_[1], 4)) {
        widest = std::max(widest, metrics.horizontalAdvance(text));
    }
    const double xRoom = area_.width() / std::max(4.0 * line, 1.6 * widest);
    QFont laneFont = font_;
    if (!figure_.y.ticks.isEmpty()) {
        laneFont.setPointSizeF(font_.pointSizeF() *
                               std::min(1.0, 1.1 * area_.height() / static_cast<double>(yTicks.size() * line)));
    }
    plot_->axisRect()->setMargins(margins);
    styleAxis(*plot_->xAxis, figure_.x,
              figure_.x.ticks.isEmpty() ? chooseTicks(figure_.x, range_[0], range_[1], xRoom) : figure_.x.ticks, font_,
              theme_);
    styleAxis(*plot_->yAxis, figure_.y, yTicks, laneFont, theme_);
    plot_->xAxis->setRange(range_[0], range_[1]);
    plot_->yAxis->setRange(range_[2], range_[3]);
}

void Canvas::uploadCurves() {
    const double scale = strokeScale(font_);
    plot_->clearPlottables();
    for (const Series& series : figure_.series) {
        if (series.width == 0 && !series.fill.isValid()) {
            continue;
        }
        QVector<QCPCurveData> data;
        data.reserve(series.points.size());
        for (const QPointF& point : series.points) {
            data.append(QCPCurveData(static_cast<double>(data.size()), point.x(), point.y()));
        }
        auto* curve = new QCPCurve(plot_->xAxis, plot_->yAxis);
        curve->setName(series.name);
        curve->data()->set(data, true);
        // A dashed pen wider than a pixel is very slow.
        curve->setPen(series.dashed ? QPen(series.colour, 1, Qt::DashLine)
                                    : QPen(series.width > 0 ? series.colour : Qt::transparent, series.width * scale,
                                           Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin));
        curve->setBrush(series.fill.isValid() ? QBrush(series.fill) : QBrush());
    }
}

void Canvas::drawCaptions(QPainter& painter) const {
    QFont bold = font_;
    bold.setBold(true);
    const double line = QFontMetricsF(font_).height();
    painter.setPen(theme_.ink());
    painter.setFont(bold);
    const double indent = QFontMetricsF(bold).horizontalAdvance(figure_.title) > area_.width() ? 4 : area_.left();
    const QRectF title(indent, 2, size_.width() - indent - 2, line);
    painter.drawText(title, Qt::AlignLeft,
                     QFontMetricsF(bold).elidedText(figure_.title, Qt::ElideRight, title.width()));
    painter.setFont(font_);
    painter.drawText(QRectF(area_.left(), size_.height() - captionInset_.y() - line - 2, area_.width(), line),
                     Qt::AlignCenter | Qt::TextDontClip, figure_.x.label);
    painter.rotate(-90);
    painter.drawText(QRectF(-area_.bottom(), 1 + captionInset_.x(), area_.height(), line),
                     Qt::AlignCenter | Qt::TextDontClip, figure_.y.label);
    painter.rotate(90);
}

void Canvas::replot() {
    plot_->replot(QCustomPlot::rpQueuedRefresh);
}

std::shared_ptr<QPainter> Canvas::makePainter(QPaintDevice& device) {
    auto painter = std::make_shared<QCPPainter>(&device);
    painter->setModes(QCPPainter::pmVectorized | QCPPainter::pmNoCaching | QCPPainter::pmNonCosmetic);
    return painter;
}

void Canvas::paint(QPainter& painter) const {
    plot_->setPlottingHint(QCP::phFastPolylines, false);
    plot_->toPainter(static_cast<QCPPainter*>(&painter), size_.width(), size_.height());
    plot_->setPlottingHint(QCP::phFastPolylines, true);
}

QPointF Canvas::toPixel(QPointF point) const {
    const auto share = [](const Axis& axis, double value, double low, double high) {
        return axis.logarithmic ? (std::log(value) - std::log(low)) / (std::log(high) - std::log(low))
                                : (value - low) / (high - low);
    };
    // QCustomPlot counts from the last row of pixels, not from the edge below it.
    return {area_.left() + area_.width() * share(figure_.x, point.x(), range_[0], range_[1]),
            area_.bottom() - 1 - area_.height() * share(figure_.y, point.y(), range_[2], range_[3])};
}

QPointF Canvas::toPoint(QPointF pixel) const {
    const auto value = [](const Axis& axis, double share, double low, double high) {
        return axis.logarithmic ? std::exp(std::lerp(std::log(low), std::log(high), share))
                                : std::lerp(low, high, share);
    };
    return {value(figure_.x, (pixel.x() - area_.left()) / area_.width(), range_[0], range_[1]),
            value(figure_.y, (area_.bottom() - 1 - pixel.y()) / area_.height(), range_[2], range_[3])};
}

QPolygonF Canvas::plottedCurve(const QString& name) const {
    QPolygonF points;
    for (int i = 0; i < plot_->plottableCount(); ++i) {
        if (plot_->plottable(i)->name() == name) {
            for (const QCPCurveData& point : *static_cast<QCPCurve*>(plot_->plottable(i))->data()) {
                points << QPointF(point.key, point.value);
            }
        }
    }
    return points;
}

}  // namespace vilab
