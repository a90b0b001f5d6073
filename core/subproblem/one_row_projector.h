#pragma once

#include <vector>

#include "vilab/problem.h"

namespace vilab {

/// Projections on a polyhedron where, bounds apart, at most one row is active: a simplex, a budget, a slab.
/// So is a product of such sets, in which no two rows share a variable, block by block.
/// They need no factorisation, only a few passes over a row.
class OneRowProjector {
public:
    /// The polyhedron stays the caller's. Its rows have length 1.
    explicit OneRowProjector(const Polyhedron& polyhedron);

    /// d = P(x − force) − x. False, with d spoilt, if that takes two rows at once.
    bool displacement(const Vector& x, const Vector& force, Vector& d);

private:
    struct Term {
        Index component;
        double weight;
    };

    /// By how much x + d violates a row, or 0 if that is rounding.
    [[nodiscard]] double violation(Index row, const Vector& x, const Vector& d) const;
    /// The most violated row at x + d, or −1 if all hold up to rounding.
    [[nodiscard]] Index violatedRow(const Vector& x, const Vector& d) const;
    /// Projects on the box and the hyperplane of `row`.
    void projectOnRow(Index row, const Vector& x, const Vector& force, Vector& d);
    [[nodiscard]] double clamped(Index i, const Vector& x, double step) const;

    const Polyhedron& polyhedron_;
    bool isSeparable_ = true;
    /// The row's entries whose components are not yet known to be at a bound.
    std::vector<Term> free_;
};

}  // namespace vilab
