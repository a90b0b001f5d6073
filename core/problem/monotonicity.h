#pragma once

#include <optional>

#include "support/interrupt.h"
#include "vilab/problem.h"

namespace vilab {

struct Monotonicity {
    /// Two points of C with <F(y) − F(x), y − x> = product < 0.
    struct Violation {
        Vector x;
        Vector y;
        double product;
    };

    std::optional<Violation> violation;
    /// Decided from the matrix of an affine F. Otherwise `pairs` pairs of points were sampled.
    bool decided = false;
    int pairs = 0;
};

/// Whether F is monotone on C, which asks less than on all of space where C is flat.
Monotonicity checkMonotonicity(const Problem& problem, const Interrupt& interrupt = Interrupt::never());

}  // namespace vilab
