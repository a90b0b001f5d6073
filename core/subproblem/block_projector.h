#pragma once

#include <memory>

#include "subproblem/set_blocks.h"

namespace vilab {

/// Projections on a set with curved constraints, factor by factor.
class BlockProjector {
public:
    /// The set stays the caller's.
    BlockProjector(const FeasibleSet& set, const Interrupt& interrupt);
    ~BlockProjector();

    /// d = P(x − force) − x. False if it was not found.
    bool displacement(const Vector& x, const Vector& force, Vector& d);

private:
    class PartSolver;

    const FeasibleSet& set_;
    const Interrupt& interrupt_;
    /// One for each part, or for the whole.
    std::vector<std::unique_ptr<PartSolver>> solvers_;
};

}  // namespace vilab
