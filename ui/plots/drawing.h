// What is painted with QPainter itself: markers, and the parts of a figure that are not curves.
#pragma once

#include <QPainter>

#include "plots/theme.h"

namespace vilab {

/// From plot coordinates to pixels.
using ToPixel = std::function<QPointF(QPointF)>;

/// 1 at the usual size of type. Lines and markers grow with the type, as in presentation mode.
double strokeScale(const QFont& font);

/// Where the points are drawn. Of badges at one place, as in a projection, the last stands there and the others peep
/// out from behind it.
QPolygonF markerPixels(const Series& series, const ToPixel& toPixel, const QFont& font);

void drawMarker(QPainter& painter, Marker marker, QPointF centre, double size, const QColor& colour, const Theme& theme,
                const QColor& outline = {});

/// A disc with a number in it, which is how a start is shown everywhere.
void drawBadge(QPainter& painter, QPointF centre, double size, const QString& text, const QColor& colour,
               const Theme& theme);

/// The picture, the patches and the segments.
void drawBehindCurves(QPainter& painter, const Figure& figure, const ToPixel& toPixel, const QRectF& area,
                      double scale);
/// The markers, rules, network, tags, labels and the message.
void drawOverCurves(QPainter& painter, const Figure& figure, const ToPixel& toPixel, const QRectF& area,
                    const Theme& theme);

/// On a patch of paper, so that it can be read over curves.
void drawHaloText(QPainter& painter, const QRectF& box, const QString& text, const QColor& colour, const Theme& theme);

}  // namespace vilab
