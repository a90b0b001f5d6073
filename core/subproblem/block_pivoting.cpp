#include "subproblem/block_pivoting.h"

#include <algorithm>
#include <cmath>

namespace vilab {
namespace {

constexpr double tightTolerance = 4e-15;
constexpr double loosestTolerance = 1e-11;
/// Block moves that may fail to reduce the number of wrong guesses before single moves take over.
constexpr int patience = 6;
/// Past these, the interior-point method or Lemke's is expected to be quicker.
constexpr int mostIterations = 60;
constexpr int mostSingleMoves = 16;

}  // namespace

BlockPivoting::BlockPivoting(Index size) : w_(size), correction_(size), free_(size), wanted_(size) {}

bool BlockPivoting::freeRowsVanish(const BoxVi& vi, double tolerance) const {
    for (Index i = 0; i < w_.size(); ++i) {
        if (free_[i] && !(std::abs(w_[i]) <= tolerance * (i < vi.stepSize ? scales_.force : scales_.length))) {
            return false;
        }
    }
    return true;
}

bool BlockPivoting::solveGuess(const BoxVi& vi, const Sides& sides, Vector& u) {
    bool moved = false;
    for (Index i = 0; i < u.size(); ++i) {
        free_[i] = sides[i] == Side::Free;
        u[i] = free_[i] ? 0 : (sides[i] == Side::Lower ? vi.lower[i] : vi.upper[i]);
        moved = moved || u[i] != 0;
    }
    ++iterations_;
    if (!vi.k.factor(free_, nullptr)) {
        return false;
    }
    const auto updateW = [&] {
        vi.k.multiply(u, w_);
        w_ += vi.q;
    };
    if (moved) {
        updateW();
    } else {
        w_ = vi.q;
    }
    // The first pass solves; the others are iterative refinement.
    for (int pass = 0; pass < 4; ++pass) {
        correction_ = free_.select(w_, 0);
        vi.k.solve(correction_);
        u -= correction_;
        updateW();
        scales_ = roundingScales(vi, u, magnitude_);
        if (freeRowsVanish(vi, tightTolerance)) {
            break;
        }
    }
    return std::isfinite(w_.sum());
}

Index BlockPivoting::findWrong(const BoxVi& vi, const Sides& sides, const Vector& u, double tolerance) {
    Index wrong = 0;
    for (Index i = 0; i < u.size(); ++i) {
        const double inU = tolerance * (i < vi.stepSize ? scales_.length : scales_.force);
        const double inW = tolerance * (i < vi.stepSize ? scales_.force : scales_.length);
        Side side = sides[i];
        if (side == Side::Free) {
            side = u[i] < vi.lower[i] - inU ? Side::Lower : (u[i] > vi.upper[i] + inU ? Side::Upper : Side::Free);
        } else if (vi.lower[i] < vi.upper[i] && (side == Side::Lower ? -w_[i] : w_[i]) > inW) {
            side = Side::Free;
        }
        wanted_[i] = side;
        wrong += side != sides[i] ? 1 : 0;
    }
    return wrong;
}

bool BlockPivoting::solve(const BoxVi& vi, Sides& sides, Vector& u, const Interrupt& interrupt) {
    magnitude_ = vi.k.magnitude();
    double tolerance = tightTolerance;
    Index fewest = u.size() + 1;
    int withoutProgress = 0;
    for (int iteration = 0; iteration < mostIterations && withoutProgress < patience + mostSingleMoves; ++iteration) {
        interrupt.check();
        if (!solveGuess(vi, sides, u)) {
            return false;
        }
        const Index wrong = findWrong(vi, sides, u, tolerance);
        if (wrong == 0) {
            return freeRowsVanish(vi, 1e-10);
        }
        withoutProgress = wrong < fewest ? 0 : withoutProgress + 1;
        fewest = std::min(fewest, wrong);
        // Pivoting moves the edge of a contact region by one layer of a grid, and relaxation by many.
        if (withoutProgress == 0 && wrong > mostSingleMoves && vi.k.relax(vi.q, vi.lower, vi.upper, u)) {
            for (Index i = 0; i < u.size(); ++i) {
                sides[i] = u[i] == vi.lower[i] ? Side::Lower : (u[i] == vi.upper[i] ? Side::Upper : Side::Free);
            }
            continue;
        }
        // A run of new minima is not needed while the front of a contact region advances, only a bound on the work.
        if (withoutProgress < patience || wrong > mostSingleMoves) {
            sides = wanted_;
            continue;
        }
        // Murty's rule cannot cycle in exact arithmetic. Cycles made of rounding end as the tolerance grows.
        const auto [guess, wanted] = std::mismatch(sides.rbegin(), sides.rend(), wanted_.rbegin());
        *guess = *wanted;
        tolerance = std::min(2 * tolerance, loosestTolerance);
    }
    return false;
}

}  // namespace vilab
