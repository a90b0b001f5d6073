#include "subproblem/block_pivoting.h"

#include <algorithm>
#include <cmath>

#include "support/invariant.h"
#include "support/tolerances.h"

namespace vilab {
namespace {

/// Signs are tested to roundingNoise at first. Single moves loosen that up to this, a tenth of acceptedBoxViError.
constexpr double loosestTolerance = 1e-11;
/// One pass solves; the others are iterative refinement. If three of those do not reach rounding level, the block is
/// too ill-conditioned for more to be worth their cost.
constexpr int mostSolvePasses = 4;
/// A few digits show most of the guesses that are wrong. An iteration goes further only when they show no progress.
constexpr double fallToJudgeGuess = 1e-2;
/// Block moves that may fail to reduce the number of wrong guesses before single moves take over.
constexpr int patience = 6;
/// Pivoting that is going to settle seldom has so many moves that fail to, in a row or not.
constexpr int setbacksBeforeAsking = 3;
/// Past these, the interior-point method or Lemke's is expected to be quicker.
constexpr int mostIterations = 60;
constexpr int mostSingleMoves = 16;

/// The bound that a relaxed value rests on, if any.
Side sideOf(double value, double lower, double upper) {
    if (value == lower) {
        return Side::Lower;
    }
    return value == upper ? Side::Upper : Side::Free;
}

}  // namespace

BlockPivoting::BlockPivoting(Index size) : w_(size), correction_(size), free_(size), wanted_(size) {}

bool BlockPivoting::freeRowsVanish(const BoxVi& vi, double tolerance) const {
    for (Index i = 0; i < w_.size(); ++i) {
        if (free_[i] && !(std::abs(w_[i]) <= tolerance * scales_.ofW(vi, i))) {
            return false;
        }
    }
    return true;
}

// The bound unknowns B are set to their bounds, and the free ones F are to solve K_FF u_F = −(q_F + K_FB u_B).
bool BlockPivoting::prepareGuess(const BoxVi& vi, const Sides& sides, bool first, const Vector* near, Vector& u,
                                 const Interrupt& interrupt) {
    for (Index i = 0; i < u.size(); ++i) {
        free_[i] = sides[i] == Side::Free;
    }
    ++iterations_;
    if (!vi.k.factor(free_, nullptr, interrupt)) {
        return false;
    }
    // An iteration goes on from the last guess's answer.
    const bool keepsFree = !first && vi.k.isIterative();
    for (Index i = 0; i < u.size(); ++i) {
        if (!free_[i]) {
            u[i] = sides[i] == Side::Lower ? vi.lower[i] : vi.upper[i];
        } else if (!keepsFree) {
            u[i] = near != nullptr ? (*near)[i] : 0;
        }
    }
    if (u.isZero(0)) {
        w_ = vi.q;
    } else {
        updateW(vi, u);
    }
    return true;
}

void BlockPivoting::updateW(const BoxVi& vi, const Vector& u) {
    vi.k.multiply(u, w_);
    w_ += vi.q;
}

void BlockPivoting::correct(const BoxVi& vi, double fall, Vector& u) {
    correction_ = free_.select(w_, 0);
    vi.k.solveRoughly(correction_, fall);
    u -= correction_;
    updateW(vi, u);
    scales_ = roundingScales(vi, u, magnitude_);
}

void BlockPivoting::solveToRounding(const BoxVi& vi, Vector& u) {
    for (int pass = 0; pass < mostSolvePasses; ++pass) {
        double fall = 0;
        if (vi.k.isIterative()) {
            // The margin is for the largest component, which need not fall as fast as the norm.
            constexpr double margin = 0.2;
            const double left = free_.select(w_, 0).lpNorm<Eigen::Infinity>();
            fall = margin * std::min(1.0, roundingNoise * scales_.force / left);
        }
        correct(vi, fall, u);
        if (freeRowsVanish(vi, roundingNoise)) {
            return;
        }
    }
}

// A free unknown is wrong if it lies beyond a bound, and a bound one if −w pushes it into the box.
Index BlockPivoting::findWrong(const BoxVi& vi, const Sides& sides, const Vector& u, double tolerance) {
    Index wrong = 0;
    for (Index i = 0; i < u.size(); ++i) {
        const double inU = tolerance * scales_.ofU(vi, i);
        const double inW = tolerance * scales_.ofW(vi, i);
        Side side = sides[i];
        if (side == Side::Free) {
            if (u[i] < vi.lower[i] - inU) {
                side = Side::Lower;
            } else if (u[i] > vi.upper[i] + inU) {
                side = Side::Upper;
            }
        } else if (vi.lower[i] < vi.upper[i] && (side == Side::Lower ? -w_[i] : w_[i]) > inW) {
            side = Side::Free;
        }
        wanted_[i] = side;
        wrong += side != sides[i] ? 1 : 0;
    }
    return wrong;
}

bool BlockPivoting::solve(const BoxVi& vi, Sides& sides, Vector& u, const Interrupt& interrupt,
                          const PivotingHints& hints) {
    VILAB_ASSERT(vi.hasSize(w_.size()) && u.size() == w_.size() && sides.size() == wanted_.size());
    magnitude_ = vi.k.magnitude();
    double tolerance = roundingNoise;
    Index fewest = u.size() + 1;
    int withoutProgress = 0;
    int setbacks = 0;
    for (int iteration = 0; iteration < mostIterations && withoutProgress < patience + mostSingleMoves; ++iteration) {
        interrupt.check();
        if (!prepareGuess(vi, sides, iteration == 0, hints.near, u, interrupt)) {
            return false;
        }
        Index wrong = 0;
        if (vi.k.isIterative()) {
            correct(vi, fallToJudgeGuess, u);
            wrong = findWrong(vi, sides, u, tolerance);
        }
        if (wrong == 0 || wrong >= fewest) {
            solveToRounding(vi, u);
            wrong = findWrong(vi, sides, u, tolerance);
        }
        if (!std::isfinite(w_.sum())) {
            return false;
        }
        if (wrong == 0) {
            return freeRowsVanish(vi, acceptedBoxViError);
        }
        withoutProgress = wrong < fewest ? 0 : withoutProgress + 1;
        fewest = std::min(fewest, wrong);
        if (withoutProgress > 0 && ++setbacks == setbacksBeforeAsking && hints.givesUpEarly && hints.givesUpEarly()) {
            return false;
        }
        // Pivoting moves the edge of a contact region by one layer of a grid, and relaxation by many.
        if (withoutProgress == 0 && wrong > mostSingleMoves && vi.k.relax(vi.q, vi.lower, vi.upper, u)) {
            for (Index i = 0; i < u.size(); ++i) {
                sides[i] = sideOf(u[i], vi.lower[i], vi.upper[i]);
            }
            continue;
        }
        // A run of new minima is not needed while the front of a contact region advances, only a bound on the work.
        if (withoutProgress < patience || wrong > mostSingleMoves) {
            sides = wanted_;
            continue;
        }
        // Murty's rule moves only the last wrong guess. For a P-matrix it cannot cycle in exact arithmetic, and cycles
        // made of rounding end as the tolerance grows.
        const auto [guess, wanted] = std::mismatch(sides.rbegin(), sides.rend(), wanted_.rbegin());
        VILAB_ASSERT(guess != sides.rend());
        *guess = *wanted;
        tolerance = std::min(2 * tolerance, loosestTolerance);
    }
    return false;
}

}  // namespace vilab
