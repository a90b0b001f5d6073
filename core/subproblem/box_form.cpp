#include "subproblem/box_form.h"

#include <algorithm>
#include <cmath>

#include "linalg/long_sum.h"
#include "support/invariant.h"

namespace vilab {

BoxForm::BoxForm(const Polyhedron& polyhedron)
    : polyhedron_(polyhedron), q_(polyhedron.lower.size() + polyhedron.b.size()), lower_(size()), upper_(size()) {
    lower_.head(polyhedron.lower.size()) = polyhedron.lower;
    upper_.head(polyhedron.upper.size()) = polyhedron.upper;
    const Index rows = polyhedron.b.size();
    if (rows > 0) {
        bordered_.emplace(polyhedron.a);
        lower_.tail(rows).setZero();
        lower_.tail(rows).head(polyhedron.equalities).setConstant(-infinity);
        upper_.tail(rows).setConstant(infinity);
    }
}

// The unknowns are u = (d, λ), and w = (q + M d + Aᵀλ, b − A x − A d): the force that is left, and the rows' slacks.
BoxVi BoxForm::at(LinearSystem& m, const Vector& x, const Vector& q) {
    const Index n = x.size();
    VILAB_ASSERT(n + polyhedron_.b.size() == q_.size());
    q_.head(n) = q;
    lower_.head(n) = polyhedron_.lower - x;
    upper_.head(n) = polyhedron_.upper - x;
    if (!bordered_) {
        return {m, q_, lower_, upper_, n, 0};
    }
    double offsetMagnitude = 0;
    for (Index row = 0; row < polyhedron_.b.size(); ++row) {
        LongSum slack = polyhedron_.b[row];
        double magnitude = 0;
        for (SparseRows::InnerIterator entry(polyhedron_.a, row); entry; ++entry) {
            slack -= entry.value() * x[entry.col()];
            magnitude += std::abs(entry.value() * x[entry.col()]);
        }
        q_[n + row] = static_cast<double>(slack);
        offsetMagnitude = std::max(offsetMagnitude, magnitude);
    }
    bordered_->attach(m);
    return {*bordered_, q_, lower_, upper_, n, offsetMagnitude};
}

}  // namespace vilab
