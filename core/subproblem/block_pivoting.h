#pragma once

#include <functional>

#include "subproblem/box_vi.h"
#include "support/interrupt.h"

namespace vilab {

struct PivotingHints {
    /// Where the free unknowns are sought from, in place of 0. That matters where they are not unique.
    const Vector* near = nullptr;
    /// Asked once, when pivoting has stalled for a few moves: whether to leave the problem to another method.
    std::function<bool()> givesUpEarly{};
};

/// Block principal pivoting (Júdice and Pires): guess which unknowns are at a bound, solve for the others, and move
/// all that were guessed wrong. From the previous step's guess it mostly needs one factorisation.
class BlockPivoting {
public:
    explicit BlockPivoting(Index size);

    /// Starts from `sides` and leaves the last guess there. Returns whether `u` is a solution.
    bool solve(const BoxVi& vi, Sides& sides, Vector& u, const Interrupt& interrupt, const PivotingHints& hints = {});

    /// Factorisations since construction.
    [[nodiscard]] int iterations() const { return iterations_; }

private:
    /// Factors the block of a guess, and sets u and w to where its solution is sought from. False if it is singular.
    bool prepareGuess(const BoxVi& vi, const Sides& sides, bool first, const Vector* near, Vector& u,
                      const Interrupt& interrupt);
    void updateW(const BoxVi& vi, const Vector& u);
    /// Moves the free unknowns so that no more than the share `fall` of their w is left.
    void correct(const BoxVi& vi, double fall, Vector& u);
    void solveToRounding(const BoxVi& vi, Vector& u);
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
