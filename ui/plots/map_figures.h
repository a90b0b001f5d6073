// The pictures of maps of starts.
#pragma once

#include "document/view_settings.h"
#include "plots/cell_picture.h"
#include "study/start_map.h"

namespace vilab {

Measure measureOf(Colouring colouring);
QColor solutionColour(int solution, const Theme& theme);
/// A solution's coordinates, to three decimals.
QString placeText(const ReachedSolution& solution);

/// A picture for each method.
std::vector<CellPicture> colourMaps(const StartMaps& maps, Colouring colouring, ColourScales scales,
                                    const Theme& theme);
/// Which method costs least from each start.
CellPicture colourWinners(const StartMaps& maps, Measure cost, const Theme& theme);

}  // namespace vilab
