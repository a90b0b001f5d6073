#pragma once

#include <optional>

#include "subproblem/dual_projector.h"
#include "subproblem/one_row_projector.h"
#include "subproblem/polyhedral_solver.h"

namespace vilab {

/// Projections on a polyhedron, by the quickest method that its shape allows.
class PolyhedralProjector {
public:
    /// The set stays the caller's, and has no curved constraint.
    PolyhedralProjector(const FeasibleSet& set, const Interrupt& interrupt);

    /// d = P(x − force) − x. False if it was not found.
    bool displacement(const Vector& x, const Vector& force, Vector& d);

private:
    OneRowProjector shortcut_;
    /// Only for many more rows than variables, or a large polyhedron in mixed units.
    std::optional<DualProjector> manyRows_;
    PolyhedralSolver solver_;
    IdentitySystem identity_;
};

}  // namespace vilab
