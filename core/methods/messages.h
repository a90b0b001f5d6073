// How a run ended, in words: the numbers, the cause, and what to try.
#pragma once

#include "methods/progress_watch.h"

namespace vilab {

/// `watch` is null if the run ended at its start.
std::string describeEnding(RunState& run, const Ending& ending, const Result& result, const ProgressWatch* watch);

std::string describeEscapeDirection(const Vector& direction);

/// Adds warnings about a result that could mislead.
void warnAboutResult(RunState& run, const Result& result);

}  // namespace vilab
