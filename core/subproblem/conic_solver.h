#pragma once

#include "subproblem/conic_newton.h"
#include "subproblem/conic_path.h"

namespace vilab {

/// The affine variational inequality on a polyhedron cut by cones. Newton's method starts from the last solution or
/// from x. Where that fails, an interior-point method leads it near enough.
class ConicSolver {
public:
    /// The polyhedron and the cones stay the caller's. The numbers in its rows may change between solves.
    ConicSolver(const Polyhedron& polyhedron, const LocalConstraints& cones, const Interrupt& interrupt);

    /// As PolyhedralSolver::solve.
    bool solve(LinearSystem& m, const Vector& x, const Vector& q, Vector& d);

    /// Of the rows, then of the cones.
    [[nodiscard]] const Vector& multipliers() const { return multipliers_; }
    /// force += Σ λᵢ∇gᵢ over the cones, with the subgradient that balances F where a cone has no gradient.
    void addForceOfCones(Vector& force) const { problem_.addForceOfCones(last_.y, force); }
    [[nodiscard]] int iterations() const { return problem_.factorisations(); }

private:
    /// Runs Newton's method from trial_, and keeps the result if it is the best so far.
    void tryNewton(ConicNewton::Tuning tuning);
    void keepIfBest(double error);
    /// Tries other springs where Newton's method has stalled near a solution. True if the best point is then accurate.
    bool sharpen();
    bool followPath();
    /// The force over the size of the point trial_ and of the constraints that hold it, or 1 if that is more.
    [[nodiscard]] double stiffness() const;

    ConicProblem problem_;
    ConicNewton newton_;
    std::optional<ConicPath> path_;
    ConicPoint trial_;
    ConicPoint best_;
    double error_ = infinity;
    Mask tight_;
    /// The last solution, with z in place of d, in the caller's units.
    ConicPoint last_;
    bool warm_ = false;
    Vector multipliers_;
};

}  // namespace vilab
