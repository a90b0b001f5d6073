#pragma once

#include <QPainter>

#include "plots/theme.h"

namespace vilab {

/// Adds the entries whose texts are not there yet.
void mergeLegend(std::vector<LegendEntry>& merged, const std::vector<LegendEntry>& more);

/// Flows the entries over rows of the given width and returns their height. Draws them unless `painter` is null.
int layOutLegend(QPainter* painter, const std::vector<LegendEntry>& entries, int width, const QFont& font,
                 const Theme& theme);

}  // namespace vilab
