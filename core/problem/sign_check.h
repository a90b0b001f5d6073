#pragma once

#include <optional>
#include <string>

#include "support/interrupt.h"
#include "vilab/problem.h"

namespace vilab {

/// A hint, if −F is monotone on C and F is not. Some fields write the problem with the other sign.
std::optional<std::string> hintAtSign(const Problem& problem, const Interrupt& interrupt);

}  // namespace vilab
