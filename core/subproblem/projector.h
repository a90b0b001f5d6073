#pragma once

#include <optional>

#include "subproblem/block_projector.h"
#include "subproblem/exact_solver.h"
#include "subproblem/polyhedral_projector.h"

namespace vilab {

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
    const FeasibleSet& set_;
    const Interrupt& interrupt_;
    std::optional<PolyhedralProjector> polyhedral_;
    std::optional<BlockProjector> curved_;
    Vector force_;
    Vector origin_;
};

/// FeasibleSet::project, for callers that may be interrupted.
Vector projectOn(const FeasibleSet& set, const Vector& x, const Interrupt& interrupt);

/// z = x + d, landing exactly on the bounds that d reaches, which rounding alone would not ensure.
void addStep(const FeasibleSet& set, const Vector& x, const Vector& d, Vector& z);

}  // namespace vilab
