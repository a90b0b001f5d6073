#pragma once

#include <optional>

#include "subproblem/block_pivoting.h"
#include "subproblem/box_form.h"
#include "subproblem/interior_point.h"
#include "subproblem/working_set.h"
#include "support/random.h"
#include "vilab/problem.h"

namespace vilab {

/// The affine variational inequality on a box or a polyhedron, solved exactly and warm-started by the last active set.
///
/// It works with the step d = z − x throughout, so that a small step from a large x keeps its digits.
class PolyhedralSolver {
public:
    /// The polyhedron stays the caller's; its numbers may change between solves. Its rows should have length 1.
    PolyhedralSolver(const Polyhedron& polyhedron, const Interrupt& interrupt);

    /// Finds d with x + d in the polyhedron and <q + M d, y − x − d> >= 0 for all its y. False if none was found.
    bool solve(LinearSystem& m, const Vector& x, const Vector& q, Vector& d);

    /// Checked Farkas multipliers of the rows, which show that the polyhedron is empty.
    std::optional<Vector> proveEmpty();

    /// Of the rows, after a solve.
    [[nodiscard]] auto multipliers() const { return u_.tail(polyhedron_.b.size()); }
    [[nodiscard]] int iterations() const {
        return pivoting_.iterations() + fallbackIterations_ + (manyRows_ ? manyRows_->iterations() : 0);
    }
    /// Whether it is beyond Lemke's method, so that only the interior-point method stands behind pivoting.
    [[nodiscard]] bool isLarge() const;
    /// While this is set, a large problem is left unsolved as soon as pivoting stalls. The caller has a better way.
    void setPivotsOnly(bool pivotsOnly) { pivotsOnly_ = pivotsOnly; }
    void forgetActiveSet() { warm_ = false; }
    /// Makes the next solve start from a random active set.
    void guessActiveSet(Random& random);

private:
    void guessActiveSet(const BoxVi& vi);
    /// `warm` says that u_ holds the last solution.
    bool solveLarge(LinearSystem& m, const BoxVi& vi, bool warm);
    /// The interior-point method, and then pivoting from near its point.
    bool solveFromInside(const BoxVi& vi, const Approach& approach);
    /// The last resort for a definite M.
    bool solveFromAfar(const BoxVi& vi);
    bool solveByFallback(const BoxVi& vi);
    /// Recomputes a point of another method from its active set, or else keeps it if it is accurate.
    bool polish(const BoxVi& vi, const Vector& point);
    /// For each unknown, the size of the terms of its w at u_.
    [[nodiscard]] Vector termSizes(const BoxVi& vi, const Vector& x) const;
    /// Whether u_ meets each condition to the digits of that condition's own terms.
    [[nodiscard]] bool holdsTermByTerm(const BoxVi& vi, const Vector& x) const;
    bool solvePrecisely(const BoxVi& vi, const Vector& x);

    const Polyhedron& polyhedron_;
    const Interrupt& interrupt_;
    /// Such rows can meet at angles of 1e-8 and less, whose square is below the rounding of doubles.
    bool hasMixedUnits_;
    BoxForm form_;
    std::optional<WorkingSet> manyRows_;
    BlockPivoting pivoting_;
    Sides sides_;
    bool warm_ = false;
    Vector u_;
    /// Whether the last start from afar was needed; and whether every method has failed once, and so is likely to
    /// again.
    bool startsFar_ = false;
    bool hasFailed_ = false;
    bool pivotsOnly_ = false;
    Vector guessW_;
    int fallbackIterations_ = 0;
};

/// Whether some row has coefficients of very different sizes, as when its variables have different units.
bool hasMixedUnits(const SparseRows& a);

/// Scales each row to length 1, leaving zero rows, and returns the lengths that they had.
Vector normaliseRows(Polyhedron& polyhedron);

}  // namespace vilab
