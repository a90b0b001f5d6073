#pragma once

#include <optional>

#include "model/document.h"

namespace vilab {

/// Makes a run one of the scene's, in one undo step: it sets the problem's parameters and the stopping rule, ticks the
/// start, and ticks an entry with the solver's options, which it adds if there is none. Returns the position of that
/// entry, or nothing if the scene cannot take the run.
std::optional<int> setUpRun(Document& document, const Instance& instance, const Solver& solver,
                            const SharedVector& start, const EditStep& step);

}  // namespace vilab
