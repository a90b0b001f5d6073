#pragma once

#include <optional>

#include "subproblem/curved_solver.h"
#include "subproblem/dual_projector.h"
#include "subproblem/one_row_projector.h"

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
    /// Makes the next solve start from a random active set.
    void guessActiveSet(Random& random);

private:
    std::optional<PolyhedralSolver> polyhedral_;
    std::optional<CurvedSolver> curved_;
    Mask allFree_;
    int linearSolves_ = 0;
};

/// Projections on a feasible set. One object serves one sequence of similar points, which warm-start each other.
class Projector {
public:
    Projector(const FeasibleSet& set, const Interrupt& interrupt);

    /// d = P(x − scale·g) − x, computed without forming x − scale·g, in which a large x would swallow g.
    /// Where g is not finite, or the projection fails, d is not finite.
    void displacement(const Vector& x, const Vector& g, double scale, Vector& d);
    /// `projected` may be `x` itself.
    void project(const Vector& x, Vector& projected);

private:
    struct General {
        General(const FeasibleSet& set, const Interrupt& interrupt)
            : shortcut(set.polyhedron()),
              solver(set, interrupt),
              identity(set.size()),
              force(set.size()),
              origin(Vector::Zero(set.size())) {}

        OneRowProjector shortcut;
        /// Only for a polyhedron with many more rows than variables, or a large one in mixed units.
        std::optional<DualProjector> manyRows;
        ExactSolver solver;
        IdentitySystem identity;
        Vector force;
        Vector origin;
    };

    const FeasibleSet& set_;
    std::optional<General> general_;
};

/// z = x + d, landing exactly on the bounds that d reaches, which rounding alone would not ensure.
void addStep(const FeasibleSet& set, const Vector& x, const Vector& d, Vector& z);

}  // namespace vilab
