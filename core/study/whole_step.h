#pragma once

#include <optional>

#include "methods/descriptor.h"
#include "study/history.h"

namespace vilab {

/// A step with all of its vectors, and the iterate that it leaves.
struct WholeStep {
    Vector from;
    Step step;
};

/// Step k >= 1 of a run whose history is too large to hold it, found by solving again as far as that. Nothing if the
/// run ends before, or `stop` is requested.
std::optional<WholeStep> solveAgainUpTo(int k, const Problem& problem, const Vector& start,
                                        const MethodDescriptor& method, Settings settings, const std::stop_token& stop);

}  // namespace vilab
