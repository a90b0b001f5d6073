// What the Broyden method and its descriptor must agree on.
#pragma once

#include "methods/descriptor.h"

namespace vilab {

/// x stays, and only B changes.
inline constexpr StepKind learningStep = ownStepKind(0);
/// The option that bounds the number of such steps in a row.
inline constexpr const char* patienceOption = "patience";

}  // namespace vilab
