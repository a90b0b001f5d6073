#include "plots/end_labels.h"

#include <QFontMetricsF>
#include <algorithm>
#include <array>
#include <cmath>

#include "plots/strokes.h"

namespace vilab {
namespace {

/// The last lines of a curve that are in view, from its end backwards. A lone point is a line of no length.
QList<QLineF> visibleTail(const Series& series, const ToPixel& toPixel, const QRectF& area) {
    constexpr qsizetype mostLines = 30;
    QList<QLineF> tail;
    for (qsizetype i = series.points.size() - 1; i >= 0 && tail.size() < mostLines; --i) {
        const QLineF line(toPixel(series.points[std::max<qsizetype>(i - 1, 0)]), toPixel(series.points[i]));
        if (const std::optional<QLineF> seen = clipped(line, area)) {
            tail << *seen;
        }
    }
    return tail;
}

/// Each as near to its curve's height as the others allow.
void stackInMargin(std::vector<PlacedLabel>& labels, const QRectF& area) {
    std::ranges::stable_sort(labels, {}, [](const PlacedLabel& label) { return label.end.y(); });
    double free = area.top() - 4;
    for (PlacedLabel& label : labels) {
        label.box.moveTopLeft({area.right() + 7, std::max(free, label.end.y() - label.box.height() / 2)});
        free = label.box.bottom();
    }
    free = area.bottom();
    for (std::size_t i = labels.size(); i > 0; --i) {
        QRectF& box = labels[i - 1].box;
        box.moveBottom(std::min(free, box.bottom()));
        free = box.top();
    }
    std::erase_if(labels, [&](const PlacedLabel& label) { return label.box.top() < area.top() - 5; });
}

/// The nearest place that is free of labels. A place on a curve counts as further away.
std::optional<QRectF> placeBeside(const PlacedLabel& label, const QRectF& room, const std::vector<PlacedLabel>& placed,
                                  const QList<QLineF>& curves) {
    constexpr std::array<QPointF, 7> sides{{{1, 0}, {0, 1}, {1, 1}, {-1, 0}, {-1, 1}, {1, -1}, {-1, -1}}};
    constexpr int rings = 6;
    constexpr double ringsThatACurveCosts = 2.5;
    std::optional<QRectF> best;
    double least = infinity;
    for (int ring = 0; ring < rings && ring < least; ++ring) {
        const double gap = 2 + ring * 0.55 * label.box.height();
        for (const QPointF side : sides) {
            QRectF box = label.box;
            box.moveCenter(label.end +
                           QPointF(side.x() * (gap + box.width() / 2), side.y() * (gap + box.height() / 2)));
            if (!room.contains(box) ||
                std::ranges::any_of(placed, [&](const PlacedLabel& other) { return other.box.intersects(box); })) {
                continue;
            }
            const bool onCurve =
                std::ranges::any_of(curves, [&](const QLineF& line) { return clipped(line, box).has_value(); });
            if (const double cost = ring + (onCurve ? ringsThatACurveCosts : 0); cost < least) {
                least = cost;
                best = box;
            }
        }
    }
    return best;
}

}  // namespace

QFont endLabelFont(QFont font) {
    font.setWeight(QFont::DemiBold);
    return font;
}

int roomForEndLabels(const Figure& figure, const QFont& font) {
    const QFontMetrics metrics(endLabelFont(font));
    int room = 0;
    for (const Series& series : figure.series) {
        if (!series.endLabel.isEmpty()) {
            room = std::max(room, metrics.horizontalAdvance(series.endLabel) + 12);
        }
    }
    return room;
}

std::vector<PlacedLabel> placeEndLabels(const Figure& figure, const ToPixel& toPixel, const QRectF& area, double margin,
                                        const QFont& font) {
    const QFontMetricsF metrics(endLabelFont(font));
    std::vector<PlacedLabel> placed;
    std::vector<PlacedLabel> inside;
    QList<QLineF> curves;
    for (const Series& series : figure.series) {
        const QList<QLineF> tail = series.endLabel.isEmpty() ? QList<QLineF>() : visibleTail(series, toPixel, area);
        if (tail.isEmpty()) {
            continue;
        }
        curves << tail;
        const QSizeF size(metrics.horizontalAdvance(series.endLabel) + 3, 0.85 * metrics.height());
        const PlacedLabel label{&series, tail.first().p2(), QRectF({}, size)};
        (label.end.x() > area.right() - 1 ? placed : inside).push_back(label);
    }
    stackInMargin(placed, area);
    std::ranges::stable_sort(inside, {}, [](const PlacedLabel& label) { return label.end.x(); });
    for (const PlacedLabel& label : inside) {
        if (const auto box = placeBeside(label, area.adjusted(0, 0, margin, 0), placed, curves)) {
            placed.push_back({label.series, label.end, *box});
        }
    }
    return placed;
}

void drawEndLabels(QPainter& painter, const std::vector<PlacedLabel>& labels, const Theme& theme) {
    painter.save();
    painter.setFont(endLabelFont(painter.font()));
    for (const auto& [series, end, box] : labels) {
        const QPointF nearest(std::clamp(end.x(), box.left(), box.right()),
                              std::clamp(end.y(), box.top() + 3, box.bottom() - 3));
        if (QLineF(end, nearest).length() > 0.5 * box.height()) {
            painter.setPen(QPen(series->colour, 0.6));
            painter.drawLine(end, nearest);
        }
    }
    for (const auto& [series, end, box] : labels) {
        drawHaloText(painter, box, series->endLabel, series->colour, theme);
    }
    painter.restore();
}

}  // namespace vilab
