#pragma once

#include <QByteArray>

#include "plots/plot_widget.h"

namespace vilab {

/// The plots as JSON, for replotting elsewhere. docs/exporting.md has the format.
QByteArray plotsAsJson(const std::vector<PlotWidget*>& plots);

}  // namespace vilab
