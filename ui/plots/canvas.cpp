#include "plots/canvas.h"

#include <qcustomplot.h>

#include <QRegularExpression>
#include <cmath>

#include "plots/drawing.h"
#include "plots/legend.h"
#include "plots/ranges.h"
#include "plots/strokes.h"
#include "plots/ticks.h"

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

/// QCustomPlot draws a pen of width 1 as a hairline, whatever the screen's scale, and wide dashes very slowly.
class StrokedCurve final : public QCPCurve {
public:
    using QCPCurve::QCPCurve;

protected:
    void drawCurveLine(QCPPainter* painter, const QVector<QPointF>& lines) const override {
        if (painter->pen().style() == Qt::NoPen) {
            return;
        }
        const double reach = 2 * painter->pen().widthF();
        applyDefaultAntialiasingHint(painter);
        strokeCurve(*painter, lines, QRectF(clipRect()).adjusted(-reach, -reach, reach, reach),
                    painter->modes().testFlag(QCPPainter::pmVectorized));
    }
};

void styleAxis(QCPAxis& axis, const Axis& wanted, const QMap<double, QString>& ticks, const QFont& font,
               const Theme& theme) {
    const auto ticker = QSharedPointer<QCPAxisTickerText>::create();
    ticker->setTicks(ticks);
    axis.setTicker(ticker);
    axis.setScaleType(wanted.logarithmic ? QCPAxis::stLogarithmic : QCPAxis::stLinear);
    // With "b", QCustomPlot would set a member such as road1e4 as a power of ten.
    axis.setNumberFormat(wanted.ofMembers ? "g" : "gb");
    axis.setTickLabelFont(font);
    axis.setTickLabelColor(theme.muted());
    axis.setTickLabelPadding(3);
    axis.setTickLength(0, 2);
    axis.setBasePen(QPen(theme.faded(theme.muted()), 1));
    axis.setTickPen(axis.basePen());
    axis.grid()->setPen(QPen(theme.grid(), 1));
    axis.grid()->setZeroLinePen(Qt::NoPen);
}

int widestOf(const QMap<double, QString>& ticks, const QFontMetrics& metrics) {
    int widest = 0;
    for (const QString& text : ticks) {
        widest = std::max(widest, metrics.horizontalAdvance(text));
    }
    return widest;
}

/// The names below a plot.
struct MembersAcross {
    QMap<double, QString> ticks;
    bool upright = false;
    /// What they take beyond one line.
    int extraHeight = 0;
};

/// They lie level if all have room so, or if they are short; and else they stand upright.
MembersAcross membersAcross(const Axis& axis, const PlaneRange& range, QSizeF area, const QFontMetrics& metrics) {
    const int line = metrics.height();
    const auto ticksFor = [&](double each, double width) {
        return memberTicks(axis, range[0], range[1], area.width() / each, metrics, static_cast<int>(width));
    };
    const QMap<double, QString> most = ticksFor(line, area.width());
    const int widest = widestOf(most, metrics);
    if (widest < 2 * line || (widest + line / 2.0) * static_cast<double>(most.size()) <= area.width()) {
        return {ticksFor(widest + line / 2.0, area.width())};
    }
    const QMap<double, QString> upright = ticksFor(line, std::max(3.0 * line, area.height() / 3));
    return {upright, true, std::max(0, widestOf(upright, metrics) - line)};
}

}  // namespace

Canvas::Canvas(QWidget* parent) : plot_(new QCustomPlot(parent)) {
    plot_->setAttribute(Qt::WA_TransparentForMouseEvents);
    plot_->setFocusPolicy(Qt::NoFocus);
    plot_->setPlottingHints(QCP::phCacheLabels);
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
        if (!figure_.lanes.empty()) {
            laneColumns_.draw(painter, figure_, mapping, area_, theme_);
        }
        painter.save();
        painter.setClipRect(area_);
        drawOverCurves(painter, figure_, mapping, area_, theme_);
        painter.restore();
        drawEndLabels(painter, endLabels(), theme_);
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
    const bool hasLanes = !figure_.lanes.empty();
    const bool hasAxes = figure_.axesShown != AxesShown::None;
    const int nameLine = figure_.axesShown == AxesShown::Named ? line : 0;
    QMargins margins(std::max(3, figure_.leftMargin) * metrics.horizontalAdvance('0') + nameLine + 8,
                     figure_.title.isEmpty() ? line / 2 : line + 5,
                     std::max(line * 3 / 4, std::min(roomForEndLabels(figure_, font_), size_.width() / 4)),
                     (figure_.x.label.isEmpty() || hasLanes ? line : line + nameLine) + 6);
    if (!hasAxes) {
        margins = {line, margins.top(), line, line / 2};
    }
    if (hasLanes) {
        laneColumns_ = LaneColumns(figure_, font_, size_.width());
        margins.setLeft(laneColumns_.left());
        margins.setRight(std::max(line, laneColumns_.right()));
    }
    QMap<double, QString> yTicks;
    MembersAcross across;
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
        if (hasLanes) {
            break;
        }
        if (!hasAxes) {
            continue;
        }
        yTicks = ticksUp();
        for (const QString& text : pass == 0 ? yTicks : QMap<double, QString>()) {
            margins.setLeft(std::max(margins.left(),
                                     metrics.horizontalAdvance(text) + 8 + (figure_.y.label.isEmpty() ? 0 : nameLine)));
        }
        if (figure_.x.ofMembers && pass == 0) {
            across = membersAcross(figure_.x, range_, QRect({}, size_).marginsRemoved(margins).size(), metrics);
            margins += QMargins(0, 0, 0, across.extraHeight);
        }
    }
    const int widest = widestOf(chooseTicks(figure_.x, range_[0], range_[1], 4), metrics);
    const double xRoom = area_.width() / std::max(4.0 * line, 1.6 * widest);
    QFont tickFont = font_;
    if (!figure_.y.ticks.isEmpty() && !yTicks.isEmpty()) {
        tickFont.setPointSizeF(font_.pointSizeF() *
                               std::min(1.0, 1.1 * area_.height() / static_cast<double>(yTicks.size() * line)));
    }
    plot_->axisRect()->setMargins(margins);
    if (!figure_.x.ofMembers) {
        across.ticks =
            figure_.x.ticks.isEmpty() ? chooseTicks(figure_.x, range_[0], range_[1], xRoom) : figure_.x.ticks;
    }
    styleAxis(*plot_->xAxis, figure_.x, across.ticks, font_, theme_);
    plot_->xAxis->setTickLabelRotation(across.upright ? -90 : 0);
    styleAxis(*plot_->yAxis, figure_.y, yTicks, tickFont, theme_);
    plot_->xAxis->setVisible(hasAxes);
    plot_->yAxis->setVisible(hasAxes && !hasLanes);
    plot_->xAxis->grid()->setVisible(!hasLanes && !figure_.equalScale && !figure_.x.ofMembers);
    plot_->yAxis->grid()->setVisible(!hasLanes && !figure_.equalScale && !figure_.y.ofMembers);
    plot_->xAxis->setRange(range_[0], range_[1]);
    plot_->yAxis->setRange(range_[2], range_[3]);
}

QMap<double, QString> Canvas::ticksUp() const {
    const QFontMetrics metrics(font_);
    const double lines = area_.height() / metrics.height();
    if (figure_.y.ofMembers) {
        return memberTicks(figure_.y, range_[2], range_[3], lines / 0.85, metrics, size_.width() / 3);
    }
    return figure_.y.ticks.isEmpty()
               ? chooseTicks(figure_.y, range_[2], range_[3], lines / (figure_.equalScale ? 4 : 1.7))
               : thinTicks(figure_.y.ticks, lines / 0.72);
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
        auto* curve = new StrokedCurve(plot_->xAxis, plot_->yAxis);
        curve->setName(series.name);
        curve->data()->set(data, true);
        curve->setPen(series.width > 0 ? dashedPen(series.colour, series.width * scale, series.dash, scale)
                                       : QPen(Qt::NoPen));
        curve->setBrush(series.fill.isValid() ? QBrush(series.fill) : QBrush());
    }
}

void Canvas::drawTitleLine(QPainter& painter) const {
    const QFontMetricsF metrics(font_);
    const QFontMetricsF boldMetrics(endLabelFont(font_));
    const double width = boldMetrics.horizontalAdvance(figure_.title);
    const bool atEdge = width > area_.width() || !figure_.lanes.empty();
    const double indent = atEdge ? 8 : area_.left();
    QRectF free(indent, 2, size_.width() - indent - 4, metrics.height());
    painter.setPen(figure_.titleColour.isValid() ? figure_.titleColour : theme_.ink());
    painter.setFont(endLabelFont(font_));
    painter.drawText(free, Qt::AlignLeft, boldMetrics.elidedText(figure_.title, Qt::ElideRight, free.width()));
    painter.setFont(font_);
    free.setLeft(free.left() + width + metrics.height() / 2);
    if (!figure_.key.empty()) {
        painter.save();
        painter.translate(free.left(), -1);
        painter.setClipRect(QRectF(0, 0, free.width(), free.height() + 4));
        layOutLegend(&painter, figure_.key, static_cast<int>(free.width()), font_, theme_);
        painter.restore();
    }
    if (free.width() > 3 * metrics.height()) {
        painter.setPen(theme_.muted());
        QString note = metrics.elidedText(figure_.note, Qt::ElideRight, free.width());
        // Between words, since a number that is cut short reads as another.
        if (note != figure_.note) {
            note = note.section(' ', 0, -2) + "…";
        }
        painter.drawText(free, Qt::AlignRight, note);
    }
}

void Canvas::drawCaptions(QPainter& painter) const {
    drawTitleLine(painter);
    const double line = QFontMetricsF(font_).height();
    painter.setPen(theme_.muted());
    if (!figure_.lanes.empty()) {
        painter.drawText(QRectF(8, area_.bottom() + 4, area_.left(), line), Qt::AlignLeft, figure_.x.label);
        return;
    }
    if (figure_.axesShown != AxesShown::Named) {
        return;
    }
    const auto fitted = [&](const QString& name, double room) {
        // A name that is a sum loses its last terms.
        QString shown = name;
        while (QFontMetricsF(font_).horizontalAdvance(shown) > room && shown.count(QRegularExpression(" [+−] ")) > 0) {
            shown = shown.left(shown.lastIndexOf(QRegularExpression(" [+−] "))) + " …";
        }
        return shown;
    };
    painter.drawText(QRectF(area_.left(), size_.height() - captionInset_.y() - line - 2, area_.width(), line),
                     Qt::AlignCenter | Qt::TextDontClip, fitted(figure_.x.label, size_.width() - 2 * line));
    painter.rotate(-90);
    painter.drawText(QRectF(-area_.bottom(), 1 + captionInset_.x(), area_.height(), line),
                     Qt::AlignCenter | Qt::TextDontClip, fitted(figure_.y.label, area_.height() + 2 * line));
    painter.rotate(90);
}

std::vector<PlacedLabel> Canvas::endLabels() const {
    return placeEndLabels(
        figure_, [this](QPointF point) { return toPixel(point); }, area_, size_.width() - area_.right(), font_);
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
    plot_->toPainter(static_cast<QCPPainter*>(&painter), size_.width(), size_.height());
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
