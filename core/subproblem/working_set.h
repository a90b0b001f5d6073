#pragma once

#include <vector>

#include "linalg/linear_system.h"
#include "vilab/problem.h"

namespace vilab {

/// The subproblem on a polyhedron with far more rows than variables. It is solved under a few of them, and those that
/// the answer violates most are added, until there is none: a solution on a larger set that lies in C is one on C.
class WorkingSet {
public:
    static bool suits(const Polyhedron& polyhedron);

    /// The polyhedron stays the caller's; its numbers may change between solves.
    WorkingSet(const Polyhedron& polyhedron, const Interrupt& interrupt);

    /// As PolyhedralSolver::solve. It begins with the rows that were active last.
    bool solve(LinearSystem& m, const Vector& x, const Vector& q, Vector& d);

    /// Of all rows, after a solve.
    void writeMultipliers(VectorOut all) const;
    [[nodiscard]] int iterations() const { return iterations_; }

private:
    bool solveUnderChosen(LinearSystem& m, const Vector& x, const Vector& q, Vector& d);
    /// False if x + d violates no row beyond rounding.
    bool chooseViolated(const Vector& x, const Vector& d);

    const Polyhedron& polyhedron_;
    const Interrupt& interrupt_;
    /// The equalities come first, and are always among them.
    std::vector<Index> chosen_;
    Vector multipliers_;
    int iterations_ = 0;
};

}  // namespace vilab
