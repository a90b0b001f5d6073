// The labels at the ends of curves, which tell the curves apart without colour.
#pragma once

#include "plots/drawing.h"

namespace vilab {

struct PlacedLabel {
    const Series* series;
    /// Where its curve ends, or leaves the plot.
    QPointF end;
    QRectF box;
};

QFont endLabelFont(QFont font);

/// The margin on the right that the labels need.
int roomForEndLabels(const Figure& figure, const QFont& font);

/// No two boxes overlap. Those of curves that leave on the right stand in a column in the margin, which is `margin`
/// wide. A label for which there is no room is left out.
std::vector<PlacedLabel> placeEndLabels(const Figure& figure, const ToPixel& toPixel, const QRectF& area, double margin,
                                        const QFont& font);

void drawEndLabels(QPainter& painter, const std::vector<PlacedLabel>& labels, const Theme& theme);

}  // namespace vilab
