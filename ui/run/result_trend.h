// What the window says of the results that a sweep follows. It speaks of the sweep's first method.
#pragma once

#include <QString>
#include <vector>

#include "study/sweep.h"

namespace vilab {

/// The columns that share a plot, since they are of one block. Beyond a few plots, the last takes all the rest.
std::vector<std::vector<Index>> resultGroups(const Sweep& sweep);

/// Over two parameters each column needs a plot of its own. These are the first few that are not level, if any is not.
std::vector<Index> mappedResults(const Sweep& sweep);

/// A difference between values of this size that is no more than the tolerance of the runs leaves.
double resultNoise(const Sweep& sweep, double size);
/// To `digits` digits, and 0 for what is only noise beside the other values of its column.
QString resultText(const Sweep& sweep, Index point, Index column, int digits);

/// How the first result changes, or that of the first plot which changes most; and where there are gaps.
QString resultsSentence(const Sweep& sweep);

/// How the run at a point ended, or why there was none.
QString sweptRunWords(const Sweep& sweep, Index point);

}  // namespace vilab
