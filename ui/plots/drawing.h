// What is painted with QPainter itself: markers, legends, and the parts of a figure that are not curves.
#pragma once

#include <QPainter>

#include "plots/theme.h"

namespace vilab {

/// From plot coordinates to pixels.
using ToPixel = std::function<QPointF(QPointF)>;

/// 1 at the usual size of type. Lines and markers grow with the type, as in presentation mode.
double strokeScale(const QFont& font);

void drawMarker(QPainter& painter, Marker marker, QPointF centre, double size, const QColor& colour,
                const Theme& theme);

/// A disc with a number in it, which is how a start is shown everywhere.
void drawBadge(QPainter& painter, QPointF centre, double size, const QString& text, const QColor& colour,
               const Theme& theme);

/// The picture and the segments.
void drawBehindCurves(QPainter& painter, const Figure& figure, const ToPixel& toPixel, const QRectF& area,
                      double scale);
/// The markers, rules, labels and the message.
void drawOverCurves(QPainter& painter, const Figure& figure, const ToPixel& toPixel, const QRectF& area,
                    const Theme& theme);

/// Flows the entries over rows of the given width and returns their height. Draws them unless `painter` is null.
int layOutLegend(QPainter* painter, const std::vector<LegendEntry>& entries, int width, const QFont& font,
                 const Theme& theme);

}  // namespace vilab
