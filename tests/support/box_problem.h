// An affine problem on a box as plain numbers, for calling one solver of the subproblem directly.
#pragma once

#include "subproblem/box_vi.h"
#include "support/problems.h"
#include "support/random.h"

namespace vilab::test {

struct BoxProblem {
    Matrix k;
    Vector q;
    Vector lower;
    Vector upper;

    static BoxProblem onOrthant(const Matrix& k, const Vector& q) {
        return {k, q, Vector::Zero(q.size()), Vector::Constant(q.size(), infinity)};
    }

    [[nodiscard]] BoxVi over(LinearSystem& system) const { return {system, q, lower, upper, q.size(), 0}; }

    /// ‖u − P(u − (K u + q))‖, which is zero exactly at the solutions.
    [[nodiscard]] double residual(const Vector& u) const {
        const Vector moved = u - (k * u + q);
        return (u - moved.cwiseMax(lower).cwiseMin(upper)).norm();
    }
};

struct SolvedBoxProblem {
    BoxProblem problem;
    Vector solution;
    Sides sides;
};

/// K = I, so that the solution is −q clamped: one unknown for each kind of bounds, and each place within them.
inline SolvedBoxProblem everyKindOfBound() {
    const Vector q{{3, 3, -3, -3, 3, 3, -3, -0.5, -3}};
    const Vector lower{{-infinity, -1, -1, -infinity, -infinity, -1, -1, -1, 1}};
    const Vector upper{{infinity, infinity, infinity, 2, 2, 2, 2, 2, 1}};
    return {{Matrix::Identity(q.size(), q.size()), q, lower, upper},
            Vector{{-3, -1, 3, 2, -3, -1, 2, 0.5, 1}},
            {Side::Free, Side::Lower, Side::Free, Side::Upper, Side::Free, Side::Lower, Side::Upper, Side::Free,
             Side::Lower}};
}

/// A random box, and the q for which a random point of it solves the problem, with a force on each active bound.
inline SolvedBoxProblem plantSolution(const Matrix& k, Random& random) {
    const Index n = k.rows();
    const Polyhedron box = randomSet(SetKind::Box, n, random).polyhedron();
    const Vector outside = random.vector(n, -3, 3);
    const Vector solution = outside.cwiseMax(box.lower).cwiseMin(box.upper);
    Sides sides(n, Side::Free);
    for (Index i = 0; i < n; ++i) {
        if (solution[i] == box.lower[i]) {
            sides[i] = Side::Lower;
        } else if (solution[i] == box.upper[i]) {
            sides[i] = Side::Upper;
        }
    }
    return {{k, solution - outside - k * solution, box.lower, box.upper}, solution, sides};
}

}  // namespace vilab::test
