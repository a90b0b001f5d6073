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
/// With 32 digits, this size takes about as long.
inline constexpr Index preciseLemkeSizeLimit = 200;

/// Lemke's complementary pivoting with the lexicographic rule. It copes with degeneracy, with singular monotone
/// matrices and with many indefinite ones, and on a bounded box with every matrix.
LemkeResult solveByLemke(const BoxVi& vi, const Interrupt& interrupt);

/// The same with 32 digits, at some twenty times the cost. Each wᵢ may miss its condition by slackᵢ: rounding has made
/// dependent equalities independent, which these digits would take seriously.
LemkeResult solveByPreciseLemke(const BoxVi& vi, const Vector& slack, const Interrupt& interrupt);

/// Lemke and Howson's path for one label. It solves a game of two players with positive costs, on which Lemke's own
/// method ends at once on a ray. On other problems its end is only a guess.
LemkeResult solveByLemkeHowson(const BoxVi& vi, Index label, const Interrupt& interrupt);

}  // namespace vilab
