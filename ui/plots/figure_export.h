#pragma once

#include "plots/board.h"

namespace vilab {

/// A PNG of `pixels`, a PDF of the same shape, or the data as JSON, by the name's ending. Throws InputError.
void saveFigure(Board& board, PlotWidget* only, const QString& path, QSize pixels);
QImage figureImage(Board& board, PlotWidget* only, QSize pixels);
/// Twice the size on the screen.
QSize usualFigureSize(const Board& board, const PlotWidget* only);

}  // namespace vilab
