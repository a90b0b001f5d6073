#pragma once

#include "subproblem/polyhedral_solver.h"

namespace vilab {

/// The affine variational inequality on a set with smooth convex constraints, by Newton's method on its optimality
/// conditions: each iteration is a polyhedral problem with the constraints' tangents and their curvature added to M.
class CurvedSolver {
public:
    CurvedSolver(const FeasibleSet& set, const Interrupt& interrupt);

    /// As PolyhedralSolver::solve.
    bool solve(LinearSystem& m, const Vector& x, const Vector& q, Vector& d);

    /// Of the polyhedron's rows, then of the curved constraints.
    [[nodiscard]] const Vector& multipliers() const { return multipliers_; }
    [[nodiscard]] int iterations() const { return polyhedral_.iterations(); }

private:
    bool iterate(const Vector& x, const Vector& q, Vector& d);
    /// Sets the tangents and the curvature at z_. False where a constraint has no derivatives.
    bool linearise();
    /// Moves z_ inside the bounds by a rounding error. Powers and logarithms have no derivatives on them.
    void leaveBounds();
    /// Whether step_ is short only because a constraint curves without limit nearby, as x log x does at 0.
    bool isHeldByCurvature(double scale);
    /// Σ max(0, gᵢ), weighted by penalties_. NaN where a constraint is undefined.
    [[nodiscard]] double penalty(const Vector& point) const;
    double chooseLength(double previousStep);

    const FeasibleSet& set_;
    Polyhedron tangents_;
    PolyhedralSolver polyhedral_;
    Matrix m_;
    Matrix withCurvature_;
    DenseSystem system_;
    Vector multipliers_;
    Vector gradientLengths_;
    Vector penalties_;
    Vector z_;
    Vector force_;
    Vector step_;
    Vector scratch_;
    bool warm_ = false;
};

}  // namespace vilab
