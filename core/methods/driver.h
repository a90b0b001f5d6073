#pragma once

#include "methods/descriptor.h"

namespace vilab {

/// solve(), for a caller that has used some of the time limit already. The run also ends as at that limit once
/// `secondsLeft` have passed, the observer's time included.
Result solveWithin(double secondsLeft, const Problem& problem, const Vector& start, const MethodDescriptor& method,
                   const Settings& settings, const Control& control);

}  // namespace vilab
