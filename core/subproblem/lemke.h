#pragma once

#include "subproblem/box_vi.h"
#include "support/interrupt.h"

namespace vilab {

struct LemkeResult {
    enum class End { Solution, Ray, GaveUp };

    End end = End::GaveUp;
    /// The solution, or the direction of the ray. For a monotone K a ray proves that there is no solution.
    Vector u{};
    Sides sides{};
    /// Not counting the one that brings in the artificial variable.
    int pivots = 0;
};

/// The largest problem that is given to Lemke's method, whose tableau is dense: it takes some n pivots of n²
/// operations each, none of them in blocks that BLAS could speed up.
inline constexpr Index lemkeSizeLimit = 600;

/// Lemke's complementary pivoting with the lexicographic rule. It copes with degeneracy, with singular monotone
/// matrices and with many indefinite ones, and on a bounded box with every matrix.
LemkeResult solveByLemke(const BoxVi& vi, const Interrupt& interrupt);

}  // namespace vilab
