#pragma once

#include <memory>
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
    /// force += Σ λᵢ∇gᵢ over the curved constraints, with the subgradient that balances F at the tip of a cone.
    void addForceOfCurves(Vector& force) const;
    /// Factorisations and pivots since construction.
    [[nodiscard]] int iterations() const;
    void forgetActiveSet();
    /// The solver in use on a box or a polyhedron, else null.
    PolyhedralSolver* polyhedral() { return polyhedral_ ? &*polyhedral_ : nullptr; }
    /// Makes the next solve start from a random active set.
    void guessActiveSet(Random& random);

private:
    bool solveCurved(LinearSystem& m, const Vector& x, const Vector& q, Vector& d);

    const FeasibleSet& set_;
    const Interrupt& interrupt_;
    std::unique_ptr<PolyhedralSolver> polyhedral_;
    std::unique_ptr<CurvedSolver> curved_;
    /// A small set with cones has two ways of treating them. The other is tried where the first fails.
    std::optional<CurvedSolver::Cones> otherWay_;
    std::unique_ptr<CurvedSolver> other_;
    const CurvedSolver* answered_ = nullptr;
    bool hasTip_ = false;
    Mask allFree_;
    int linearSolves_ = 0;
};

}  // namespace vilab
