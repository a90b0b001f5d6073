#include "plots/lanes.h"

#include <QFontMetricsF>
#include <algorithm>
#include <cmath>

#include "plots/end_labels.h"

namespace vilab {
namespace {

/// Between a column and the next.
constexpr int columnGap = 8;
/// Of the height of a line of text: in thinner lanes no type can be read.
constexpr double thinnestWithWords = 0.6;

double laneHeight(const Figure& figure, const QRectF& area) {
    return area.height() / static_cast<double>(figure.lanes.size());
}

/// On whole pixels, so that cells are sharp and their gaps alike.
QRectF snapped(const QRectF& box) {
    return {QPointF(std::round(box.left()), std::round(box.top())),
            QPointF(std::round(box.right()), std::round(box.bottom()))};
}

void drawCell(QPainter& painter, const Lane::Cell& cell, const QRectF& box) {
    double bottom = box.bottom();
    for (const auto& [colour, share] : cell.shares) {
        const double height = share * box.height();
        bottom -= height;
        painter.fillRect(QRectF(box.left(), bottom, box.width(), height), colour);
    }
}

/// A text that is wider than its cell spreads over the next ones, or else stands after the last.
void drawCellText(QPainter& painter, const Lane::Cell& cell, QRectF box, double laneEnd, const QRectF& row) {
    const QFontMetricsF metrics(painter.font());
    if (metrics.capHeight() + 1 > box.height()) {
        return;
    }
    const QColor colour = cell.shares.front().colour;
    box.setWidth(std::max(box.width(), std::ceil(metrics.horizontalAdvance(cell.text)) + 2));
    if (box.right() <= laneEnd) {
        painter.fillRect(box, colour);
        painter.setPen(Theme::inkOn(colour));
    } else {
        box.moveLeft(laneEnd + 1);
        painter.setPen(colour);
    }
    if (box.right() <= row.right() + columnGap) {
        painter.drawText(box, Qt::AlignCenter | Qt::TextDontClip, cell.text);
    }
}

void drawCells(QPainter& painter, const Lane& lane, const ToPixel& toPixel, const QRectF& row) {
    std::vector<std::pair<const Lane::Cell*, QRectF>> withText;
    double laneEnd = row.left();
    for (const Lane::Cell& cell : lane.cells) {
        QRectF box = row;
        box.setLeft(std::max(row.left(), toPixel({cell.from, 0}).x()));
        box.setRight(std::min(row.right(), toPixel({cell.to, 0}).x()));
        constexpr double narrowestWithGap = 3;
        if (box.width() > 0) {
            box = snapped(box).adjusted(0, 0, box.width() >= narrowestWithGap ? -1 : 0, 0);
            drawCell(painter, cell, box);
            laneEnd = box.right();
            if (!cell.text.isEmpty()) {
                withText.emplace_back(&cell, box);
            }
        }
    }
    for (const auto& [cell, box] : withText) {
        drawCellText(painter, *cell, box, laneEnd, row);
    }
}

}  // namespace

LaneColumns::LaneColumns(const Figure& figure, const QFont& font, int width) {
    const QFontMetrics metrics(endLabelFont(font));
    // In steps of two digits, so that the cells hold still while the outcomes change.
    const int grain = 2 * metrics.horizontalAdvance('0');
    const auto columnFor = [&](const QString Lane::*text) {
        int widest = 0;
        for (const Lane& lane : figure.lanes) {
            // The advance is rounded, but eliding goes by the exact one.
            const QString& words = lane.*text;
            widest = std::max(widest, words.isEmpty() ? 0 : metrics.horizontalAdvance(words) + 1);
        }
        return widest == 0 ? 0 : (widest + grain - 1) / grain * grain + columnGap;
    };
    label_ = std::min(columnFor(&Lane::label) + columnGap / 2, width / 4);
    rest_ = figure.lanesGoOn ? metrics.horizontalAdvance("+0000") + columnGap : 0;
    outcome_ = std::min(columnFor(&Lane::outcome), width / 4);
    detail_ = columnFor(&Lane::detail);
    if (left() + right() > 0.62 * width) {
        detail_ = 0;
    }
}

void LaneColumns::drawWords(QPainter& painter, const Lane& lane, const QRectF& row, const Theme& theme) const {
    const auto write = [&](const QString& text, const QColor& colour, double left, int width, Qt::TextElideMode cut) {
        painter.setPen(colour);
        painter.drawText(QRectF(left, row.top(), width, row.height()), Qt::AlignVCenter | Qt::TextDontClip,
                         painter.fontMetrics().elidedText(text, cut, width - columnGap));
    };
    const QFont plain = painter.font();
    const double left = row.right() + rest_ + columnGap;
    if (detail_ > 0) {
        write(lane.detail, theme.muted(), left + outcome_, detail_, Qt::ElideRight);
    }
    write(lane.outcome, lane.outcomeColour, left, outcome_, Qt::ElideRight);
    painter.setFont(endLabelFont(plain));
    // Names differ at their ends.
    write(lane.label, lane.colour, row.left() - label_ + columnGap, label_ - columnGap / 2, Qt::ElideLeft);
    painter.setFont(plain);
}

void LaneColumns::drawRest(QPainter& painter, const Lane& lane, const QRectF& row, const Theme& theme) const {
    const QRectF bar = snapped(QRectF(row.right() + columnGap, row.top(), rest_ - columnGap, row.height()));
    double left = bar.left();
    for (const auto& [colour, share] : lane.rest) {
        painter.fillRect(QRectF(left, bar.top(), share * bar.width(), bar.height()), colour);
        left += share * bar.width();
    }
    if (lane.rest.empty() || QFontMetricsF(painter.font()).capHeight() + 1 > bar.height()) {
        return;
    }
    const auto most = std::ranges::max(lane.rest, {}, &Lane::Share::share);
    painter.setPen(Theme::inkOn(most.colour));
    painter.drawText(bar, Qt::AlignCenter | Qt::TextDontClip, lane.restText);
    painter.setPen(QPen(theme.muted(), 1, Qt::DotLine));
    painter.drawLine(QLineF(row.right() + 1, bar.center().y(), bar.left() - 1, bar.center().y()));
}

void LaneColumns::draw(QPainter& painter, const Figure& figure, const ToPixel& toPixel, const QRectF& area,
                       const Theme& theme) const {
    painter.save();
    const double height = laneHeight(figure, area);
    const double fit = height / QFontMetricsF(painter.font()).height();
    const bool allHaveWords = fit >= thinnestWithWords;
    if (QFont font = painter.font(); allHaveWords) {
        font.setPointSizeF(font.pointSizeF() * std::min(1.0, 1.15 * fit));
        painter.setFont(font);
    }
    double top = area.top();
    double freeForWords = -infinity;
    for (const Lane& lane : figure.lanes) {
        const QRectF whole(area.left(), top, area.width(), height);
        top += height;
        if (lane.marked) {
            painter.fillRect(snapped(whole.adjusted(3 - left(), 0, right() - 1, 0)), withAlpha(lane.colour, 0.14));
        }
        const double gapAbove = lane.beginsGroup ? 3 : 1;
        const QRectF row = height >= 5 ? snapped(whole).adjusted(0, gapAbove, 0, 0) : whole;
        drawCells(painter, lane, toPixel, row);
        drawRest(painter, lane, row, theme);
        if (allHaveWords || (lane.marked && row.top() >= freeForWords)) {
            drawWords(painter, lane, row, theme);
            freeForWords = row.top() + painter.fontMetrics().height();
        }
    }
    painter.restore();
}

const Lane* laneAt(const Figure& figure, const QRectF& area, double y) {
    if (figure.lanes.empty() || y < area.top() || y >= area.bottom()) {
        return nullptr;
    }
    const auto index = static_cast<std::size_t>((y - area.top()) / laneHeight(figure, area));
    return &figure.lanes[std::min(index, figure.lanes.size() - 1)];
}

}  // namespace vilab
