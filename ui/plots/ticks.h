#pragma once

#include <QFontMetrics>

#include "plots/figure.h"

namespace vilab {

/// Round values for an axis with room for about `count` of them, with as many digits as tell them apart. If one is
/// written with a power of ten, all but 0 are.
QMap<double, QString> chooseTicks(const Axis& axis, double low, double high, double count);

/// Every few of the named ticks, if not all have room.
QMap<double, QString> thinTicks(const QMap<double, QString>& named, double room);

/// Those of an axis of members that lie from `low` to `high`, thinned to `room`, and cut short to `width` pixels.
QMap<double, QString> memberTicks(const Axis& axis, double low, double high, double room, const QFontMetrics& metrics,
                                  int width);

}  // namespace vilab
