#pragma once

#include <optional>

#include "subproblem/curved_solver.h"

namespace vilab {

/// The affine variational inequality on any feasible set. One object serves one sequence of similar problems.
class ExactSolver {
public:
    ExactSolver(const FeasibleSet& set, const Interrupt& interrupt);

    /// Finds d with x + d in C and <q + M d, y − x − d> >= 0 for all y in C. False if none was found.
    bool solve(LinearSystem& m, const Vector& x, const Vector& q, Vector& d);

    /// Of the set's rows (scaled to length 1), then of its curved constraints.
    [[nodiscard]] Vector multipliers() const;
    /// Factorisations and pivots since construction.
    [[nodiscard]] int iterations() const;
    void forgetActiveSet();
    /// The solver in use on a box or a polyhedron, else null.
    PolyhedralSolver* polyhedral() { return polyhedral_ ? &*polyhedral_ : nullptr; }
    /// Makes the next solve start from a random active set.
    void guessActiveSet(Random& random);

private:
    const Interrupt& interrupt_;
    std::optional<PolyhedralSolver> polyhedral_;
    std::optional<CurvedSolver> curved_;
    Mask allFree_;
    int linearSolves_ = 0;
};

}  // namespace vilab
