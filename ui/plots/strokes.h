// Lines: their dashes, and a way to draw them that is fast enough for dragging.
#pragma once

#include <QPainter>
#include <optional>

namespace vilab {

/// How many dashes differ, the solid line included. Further numbers go round again.
inline constexpr int dashCount = 6;

/// Lengths of marks and gaps in turn, in pixels at the usual size of type. Empty for a solid line.
QList<double> dashPattern(int dash);
/// "solid", "dash", "dot", …
QString dashName(int dash);
/// `scale` lengthens the dashes. They do not grow with the width, so a curve keeps them when it is lit.
QPen dashedPen(const QColor& colour, double width, int dash, double scale = 1);

/// The part of a line within a box.
std::optional<QLineF> clipped(const QLineF& line, const QRectF& box);

/// Draws what is within `box` of a curve, with the painter's pen. A point that is not finite makes a gap. Qt strokes a
/// wide polyline as a polygon, which is slow, so unless `exact` it is drawn as separate lines with no joins.
void strokeCurve(QPainter& painter, const QList<QPointF>& pixels, const QRectF& box, bool exact);

}  // namespace vilab
