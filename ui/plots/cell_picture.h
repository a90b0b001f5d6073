// A grid of outcomes as a picture: a colour for each cell, and hatching over the failures.
#pragma once

#include <QStringList>
#include <functional>
#include <vector>

#include "plots/theme.h"

namespace vilab {

/// Positions are in the unit square, which the cells tile.
struct CellPicture {
    QImage image;
    /// Pairs of points.
    QPolygonF hatching{};
    std::vector<Label> labels{};
    std::vector<LegendEntry> legend{};

    /// Lays it over `range` on the figure's axes, which it fixes to that.
    void addTo(Figure& figure, const PlaneRange& range, const Theme& theme) const;
};

struct CellLook {
    QRgb colour;
    /// The way in which a run has failed decides the direction of the hatching.
    Status status;
    bool doubted = false;
};

/// Cells count along x first, from the lower left. The legend names the kinds of hatching.
CellPicture paintCells(Index columns, Index rows, const std::function<CellLook(Index)>& look, const Theme& theme);

/// Writes each name into the widest part of its region, where there is room, so that no region needs its colour to be
/// known. `regionOf` gives a cell's position among the names, or a negative number.
void nameRegions(CellPicture& picture, const QStringList& names, const std::function<int(Index)>& regionOf,
                 const Theme& theme);

}  // namespace vilab
