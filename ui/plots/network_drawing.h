#pragma once

#include "plots/drawing.h"

namespace vilab {

/// The arrows, then the nodes, and then as many names and numbers as have room.
void drawNetwork(QPainter& painter, const Network& network, const ToPixel& toPixel, const QRectF& area,
                 const Theme& theme);

}  // namespace vilab
