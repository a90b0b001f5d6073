#include "problem/solvability.h"

#include <cmath>

#include "linalg/jacobian_system.h"
#include "subproblem/lemke.h"
#include "subproblem/polyhedral_solver.h"

namespace vilab {

// A solution has x in C and multipliers λ such that w = M x + q + Aᵀλ is zero on a free component, >= 0 where there is
// a lower bound only, and <= 0 where there is an upper one only. These conditions form a polyhedron in (x, λ). If it
// is empty, the Farkas multipliers of its rows for w are the direction.
std::optional<Vector> findEscapeDirection(const Problem& problem, const Interrupt& interrupt) {
    const Polyhedron& set = problem.set.polyhedron();
    const Index n = problem.size();
    const Index m = set.b.size();
    const Vector origin = Vector::Zero(n);
    const bool linear = problem.f->isAffine() && problem.set.curved().empty();
    // The conditions have n + m unknowns and up to as many rows.
    const bool affordable = 2 * (n + m) <= lemkeSizeLimit;
    const bool bounded = set.lower.allFinite() && set.upper.allFinite();
    Jacobian jacobian;
    if (!linear || !affordable || bounded || !problem.f->differentiate(origin, jacobian)) {
        return std::nullopt;
    }
    Vector q(n);
    problem.f->evaluate(origin, q);
    Matrix w(n, n + m);
    w << toDense(jacobian), Matrix(set.a).transpose();

    // The rows: w on free components, the set's equalities, its inequalities, then w on one-sided components.
    std::vector<Index> free;
    std::vector<Index> oneSided;
    for (Index j = 0; j < n; ++j) {
        const bool hasLower = std::isfinite(set.lower[j]);
        const bool hasUpper = std::isfinite(set.upper[j]);
        if (!hasLower && !hasUpper) {
            free.push_back(j);
        } else if (hasLower != hasUpper) {
            oneSided.push_back(j);
        }
    }
    const Index freeCount = std::ssize(free);
    // Each row of `pick` selects a component of w, with the sign that makes its condition "= 0" or "<= 0".
    Matrix pick = Matrix::Zero(freeCount + m + std::ssize(oneSided), n);
    for (Index i = 0; i < freeCount; ++i) {
        pick(i, free[i]) = -1;
    }
    for (Index i = 0; i < std::ssize(oneSided); ++i) {
        pick(freeCount + m + i, oneSided[i]) = std::isfinite(set.lower[oneSided[i]]) ? -1 : 1;
    }
    Matrix rows = pick * w;
    rows.block(freeCount, 0, m, n) = set.a;
    Polyhedron conditions{Vector::Zero(n + m), Vector::Constant(n + m, infinity), rows.sparseView(), -pick * q,
                          freeCount + set.equalities};
    conditions.b.segment(freeCount, m) = set.b;
    conditions.lower.head(n) = set.lower;
    conditions.upper.head(n) = set.upper;
    conditions.lower.segment(n, set.equalities).setConstant(-infinity);
    const Vector lengths = normaliseRows(conditions);

    const auto proof = PolyhedralSolver(conditions, interrupt).proveEmpty();
    if (!proof) {
        return std::nullopt;
    }
    const Vector direction = -pick.transpose() * proof->cwiseQuotient(lengths);
    const double largest = direction.lpNorm<Eigen::Infinity>();
    if (!(largest > 0)) {
        return std::nullopt;
    }
    // Adding 0 turns −0, which a message would show with its sign, into 0.
    return Vector(direction.array() / largest + 0.0);
}

}  // namespace vilab
