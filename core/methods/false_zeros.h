// Points at which the residual vanishes, and Newton's corrections cannot tell that it means nothing.
#pragma once

#include "methods/accuracy.h"

namespace vilab {

/// Whether some components have fallen below the share `tiny` of the start, F is undefined without them, and F is
/// homogeneous in them, as it is in prices. The residual then shrinks with them, whatever their ratios are.
bool hasCollapsed(const Candidate& at, const Jacobian& jacobian, double tiny, const Interrupt& interrupt);

enum class Flatness {
    None,
    /// A component of F that varies elsewhere keeps its value on one side of x.
    Flat,
    /// It does on both sides, though it has a slope or underflows.
    OutOfDigits
};

Flatness flatnessAt(const Candidate& at, const Jacobian& jacobian, const Interrupt& interrupt);

}  // namespace vilab
