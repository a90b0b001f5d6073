#pragma once

#include <QSizeF>

#include "plots/figure.h"

namespace vilab {

/// Makes the values fit their axes. On a logarithmic y axis zeros go to a floor with a rule that names it; all else
/// that cannot be drawn becomes a gap, and the title says so.
void makeDrawable(Figure& figure, const QColor& floorColour);

/// The ranges that show all the data, with a margin.
PlaneRange automaticRange(const Figure& figure);

/// The range widened so that a unit is equally long on both axes of an area of this size.
PlaneRange withEqualScale(const PlaneRange& range, QSizeF area);

/// The range around some points, widened by `margin` times its longer side.
PlaneRange rangeAround(const QPolygonF& points, double margin);

}  // namespace vilab
