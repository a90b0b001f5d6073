#pragma once

#include <QIcon>

namespace vilab {

enum class Symbol { Play, Pause, Stop, ToStart, StepBack, StepOn, ToEnd };

/// Drawn in the palette's colour whenever it is shown, so it is sharp at any scale and suits both themes.
QIcon symbolIcon(Symbol symbol);

}  // namespace vilab
