// The plane that a map of starts covers, and what is drawn over the map.
#pragma once

#include "plots/set_layer.h"
#include "run/outlook.h"

namespace vilab {

/// The view's choice if the problem has it; else the set's own plane, or else two coordinates.
MapPlane mapPlaneOf(const RunsOnShow& shown);
/// The planes within the equalities of C that a map can cover; none if there are no equalities.
std::vector<Frame> mapPlanesOfSet(const RunsOnShow& shown);
/// For n >= 2. Throws InputError if three starts are chosen that span no plane.
Slice sliceOfMap(const RunsOnShow& shown);

/// What a map shows of C, which is all of it if C lies in the plane.
SetShown setShownOnMap(const RunsOnShow& shown, const Slice& slice);
/// The edges of C, outlined so that they are seen on any colour.
void addEdgesOfSet(Figure& figure, const SetOutlines& outlines, SetShown shown, const Theme& theme);
/// Names the axes and the corners, and says in a few words what the plane is.
void describeMapPlane(Figure& figure, const RunsOnShow& shown, const Slice& slice, const Theme& theme);

}  // namespace vilab
