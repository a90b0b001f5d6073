#pragma once

#include <vector>

#include "vilab/problem.h"

namespace vilab {

/// Projections on a polyhedron where, bounds apart, at most one row is active: a simplex, a budget, a slab.
/// They need no factorisation, only a few passes over that row.
class OneRowProjector {
public:
    /// The polyhedron stays the caller's. Its rows have length 1.
    explicit OneRowProjector(const Polyhedron& polyhedron);

    /// d = P(x − force) − x. False, with d spoilt, if that takes more than one row.
    bool displacement(const Vector& x, const Vector& force, Vector& d);

private:
    struct Term {
        Index component;
        double weight;
    };

    /// The most violated row at x + d, or −1 if all hold up to rounding.
    [[nodiscard]] Index violatedRow(const Vector& x, const Vector& d) const;
    /// Projects on the box and the hyperplane of `row`.
    void projectOnRow(Index row, const Vector& x, const Vector& force, Vector& d);
    [[nodiscard]] double clamped(Index i, const Vector& x, double step) const;

    const Polyhedron& polyhedron_;
    /// The row's entries whose components are not yet known to be at a bound.
    std::vector<Term> free_;
};

}  // namespace vilab
