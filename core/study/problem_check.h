#pragma once

#include "problem/monotonicity.h"
#include "support/interrupt.h"

namespace vilab {

struct ProblemCheck {
    Index n = 0;
    /// "all of space", "a box", "a polyhedron with 2 inequalities", …
    std::string set;
    bool affine = false;
    /// diagonal, banded, sparse or dense, judged by the non-zeros near the first start.
    std::string structure;
    Index nonZeros = 0;
    /// The quantities that many rows share. The two above leave their terms out.
    Index sharedTerms = 0;
    /// ‖(J − Jᵀ)/2‖ / ‖J‖ in the Frobenius norm: 0 for a symmetric J, 1 for a skew one.
    double asymmetry = 0;
    Monotonicity monotonicity;

    /// The findings in words, a sentence each.
    [[nodiscard]] std::vector<std::string> sentences() const;
};

ProblemCheck checkProblem(const Problem& problem, const Interrupt& interrupt = Interrupt::never());

}  // namespace vilab
