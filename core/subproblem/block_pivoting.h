#pragma once

#include "subproblem/box_vi.h"
#include "support/interrupt.h"

namespace vilab {

/// Block principal pivoting (Júdice and Pires): guess which unknowns are at a bound, solve for the others, and move
/// all that were guessed wrong. From the previous step's guess it mostly needs one factorisation.
class BlockPivoting {
public:
    explicit BlockPivoting(Index size);

    /// Starts from `sides` and leaves the last guess there. Returns whether `u` is a solution.
    bool solve(const BoxVi& vi, Sides& sides, Vector& u, const Interrupt& interrupt);

    /// Factorisations since construction.
    [[nodiscard]] int iterations() const { return iterations_; }

private:
    /// Sets u and w for a guess. False if its block is singular.
    bool solveGuess(const BoxVi& vi, const Sides& sides, Vector& u, const Interrupt& interrupt);
    [[nodiscard]] bool freeRowsVanish(const BoxVi& vi, double tolerance) const;
    /// Fills wanted_, and counts where it differs from the guess.
    Index findWrong(const BoxVi& vi, const Sides& sides, const Vector& u, double tolerance);

    Vector w_;
    Vector correction_;
    Mask free_;
    Sides wanted_;
    double magnitude_ = 0;
    RoundingScales scales_{};
    int iterations_ = 0;
};

}  // namespace vilab
