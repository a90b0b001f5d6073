#pragma once

#include <memory>

#include "subproblem/conic_solver.h"
#include "subproblem/polyhedral_solver.h"

namespace vilab {

/// The affine variational inequality on a set with smooth convex constraints, by Newton's method on its optimality
/// conditions: each iteration is a problem on the constraints' tangents, with their curvature added to M.
class CurvedSolver {
public:
    /// Whether cones go into each iteration as they are, or count among the smooth constraints, which fails at a tip.
    enum class Cones { Exact, ByTangents };

    CurvedSolver(const FeasibleSet& set, Cones cones, const Interrupt& interrupt);

    /// As PolyhedralSolver::solve.
    bool solve(LinearSystem& m, const Vector& x, const Vector& q, Vector& d);

    /// After a solve that has failed, starts again with shortened steps. That helps where M is too small to bound them
    /// before the constraints' curvature is known.
    bool solveDamped(const Vector& x, const Vector& q, Vector& d);

    /// Of the polyhedron's rows, then of the curved constraints.
    [[nodiscard]] const Vector& multipliers() const { return multipliers_; }
    /// force += Σ λᵢ∇gᵢ over the curved constraints, at the last solution.
    void addForceOfCurves(Vector& force) const;
    [[nodiscard]] int iterations() const { return conic_ ? conic_->iterations() : polyhedral_->iterations(); }

private:
    /// A constraint that is replaced by its tangent.
    struct Smooth {
        const LocalConstraint* constraint;
        /// Its place among the multipliers.
        Index place;
        Vector point;
        Vector gradient;
        Matrix hessian;
        double gradientLength = 1;
        double penalty = 0;
    };

    void makeRoomForTangents();
    /// Solves the problem on the tangents and the cones, and takes its multipliers.
    bool solveLinearised(LinearSystem& m, const Vector& x, const Vector& q, Vector& d);
    /// `damping` times the force over the size of z is added to the diagonal of each iteration's matrix.
    bool iterate(const Vector& x, const Vector& q, Vector& d, double damping = 0);
    void goToAnchor();
    /// Sets the tangents and the curvature at z_. False where a constraint has no derivatives.
    bool linearise();
    /// Moves z_ inside the bounds by a rounding error. Powers and logarithms have no derivatives on them.
    void leaveBounds();
    /// Whether step_ is short only because a constraint curves without limit nearby, as x log x does at 0.
    bool isHeldByCurvature(double scale);
    /// Σ max(0, gᵢ), weighted by their penalties. NaN where a constraint is undefined.
    [[nodiscard]] double penalty(const Vector& point) const;
    double chooseLength(double previousStep);

    const FeasibleSet& set_;
    const Interrupt& interrupt_;
    std::vector<Smooth> smooth_;
    LocalConstraints cones_;
    std::vector<Index> placesOfCones_;
    /// The set's polyhedron with a row for each smooth constraint.
    Polyhedron tangents_;
    /// One of the two, as there are cones or none.
    std::unique_ptr<PolyhedralSolver> polyhedral_;
    std::unique_ptr<ConicSolver> conic_;
    UpdatedMatrix m_;
    LinearSystem* withCurvature_ = nullptr;
    Vector multipliers_;
    Vector z_;
    Vector force_;
    Vector step_;
    Vector scratch_;
    Vector product_;
    bool warm_ = false;
};

}  // namespace vilab
