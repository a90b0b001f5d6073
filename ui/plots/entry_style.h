// How the studies tell method entries apart: by colour, and for greyscale by dash, marker and a label too.
#pragma once

#include "methods/entry.h"
#include "plots/theme.h"

namespace vilab {

/// For one of the methods, and without points.
Series entryCurve(const std::vector<Solver>& methods, std::size_t method, const Theme& theme);
Marker entryMarker(std::size_t method);
LegendEntry legendOfCurve(const Series& curve);

}  // namespace vilab
