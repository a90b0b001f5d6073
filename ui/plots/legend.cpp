#include "plots/legend.h"

#include <QFontMetricsF>
#include <algorithm>

#include "plots/drawing.h"
#include "plots/strokes.h"

namespace vilab {
namespace {

/// In heights of a line.
double swatchWidth(const LegendEntry& entry) {
    if (!entry.gradient.isEmpty()) {
        return 7;
    }
    if (!entry.cellText.isEmpty()) {
        return 1;
    }
    if (entry.marker == Marker::None) {
        return 1.7;
    }
    return entry.cell ? 1.7 : 0.9;
}

/// With lines, since a brush pattern would be a bitmap in a PDF.
void drawPatch(QPainter& painter, const LegendEntry& entry, const QRectF& box, const Theme& theme) {
    painter.setPen(QPen(withAlpha(theme.ink(), 0.55), 0.8));
    painter.setBrush(entry.colour);
    painter.drawRect(box);
    const Qt::BrushStyle hatching = entry.hatching.value_or(Qt::NoBrush);
    for (const double share : {0.5, 1.0, 1.5}) {
        const double low = box.width() * std::max(share - 1, 0.0);
        const double high = box.width() * std::min(share, 1.0);
        if (hatching == Qt::BDiagPattern || hatching == Qt::DiagCrossPattern) {
            painter.drawLine(box.topLeft() + QPointF(low, high), box.topLeft() + QPointF(high, low));
        }
        if (hatching == Qt::HorPattern) {
            const double y = box.top() + share * box.height() / 2;
            painter.drawLine(QPointF(box.left(), y), QPointF(box.right(), y));
        }
        if (hatching == Qt::FDiagPattern || hatching == Qt::DiagCrossPattern) {
            painter.drawLine(box.bottomLeft() + QPointF(low, -high), box.bottomLeft() + QPointF(high, -low));
        }
    }
}

void drawSwatch(QPainter& painter, const LegendEntry& entry, const QRectF& box, const Theme& theme) {
    const double line = box.height();
    if (!entry.gradient.isEmpty()) {
        QLinearGradient gradient(box.topLeft(), box.topRight());
        for (int i = 0; i < entry.gradient.size(); ++i) {
            gradient.setColorAt(i / static_cast<double>(entry.gradient.size() - 1), entry.gradient[i]);
        }
        painter.fillRect(box.adjusted(0, line / 5, 0, -line / 5), gradient);
    } else if (entry.hatching) {
        drawPatch(painter, entry, QRectF(box.left(), box.top() + 0.14 * line, 0.72 * line, 0.72 * line), theme);
    } else if (!entry.cellText.isEmpty()) {
        const QRectF cell = box.adjusted(0, 0.12 * line, -0.15 * line, -0.12 * line);
        painter.fillRect(cell, entry.colour);
        painter.setPen(Theme::inkOn(entry.colour));
        painter.drawText(cell, Qt::AlignCenter | Qt::TextDontClip, entry.cellText);
    } else if (entry.marker == Marker::None) {
        const double scale = strokeScale(painter.font());
        painter.setPen(dashedPen(entry.colour, 2 * scale, entry.dash, 0.8 * scale));
        painter.drawLine(QLineF(box.left(), box.center().y(), box.right() - 2, box.center().y()));
    } else {
        if (entry.cell) {
            painter.fillRect(QRectF(box.left(), box.top() + 0.18 * line, 0.8 * line, 0.64 * line), entry.colour);
        }
        drawMarker(painter, entry.marker, {box.right() - 0.45 * line, box.center().y()},
                   (entry.outline.isValid() && entry.marker != Marker::Star ? 0.42 : 0.55) * line, entry.colour, theme,
                   entry.outline);
    }
}

}  // namespace

void mergeLegend(std::vector<LegendEntry>& merged, const std::vector<LegendEntry>& more) {
    for (const LegendEntry& entry : more) {
        if (std::ranges::count(merged, entry.text, &LegendEntry::text) == 0) {
            merged.push_back(entry);
        }
    }
}

int layOutLegend(QPainter* painter, const std::vector<LegendEntry>& entries, int width, const QFont& font,
                 const Theme& theme) {
    const QFontMetricsF metrics(font);
    const double line = metrics.height() + 2;
    QPointF at(line / 2, 2);
    const auto write = [&](const QString& text) {
        const QRectF box(at, QSizeF(metrics.horizontalAdvance(text) + 4, line));
        if (painter != nullptr) {
            painter->setPen(theme.ink());
            painter->drawText(box, Qt::AlignCenter, text);
        }
        at.rx() += box.width();
    };
    for (const LegendEntry& entry : entries) {
        const bool isScale = !entry.gradient.isEmpty();
        const double swatch = line * swatchWidth(entry);
        if (at.x() > line &&
            at.x() + swatch + metrics.horizontalAdvance(entry.text + entry.low + entry.high) + 12 > width) {
            at = {line / 2, at.y() + line};
        }
        if (isScale) {
            write(entry.text + "  " + entry.low);
        }
        if (painter != nullptr) {
            drawSwatch(*painter, entry, QRectF(at, QSizeF(swatch, line)), theme);
        }
        at.rx() += swatch;
        write(isScale ? entry.high : entry.text);
        at.rx() += 0.7 * line;
    }
    return entries.empty() ? 0 : static_cast<int>(at.y() + line + 4);
}

}  // namespace vilab
