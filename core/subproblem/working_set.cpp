#include "subproblem/working_set.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "subproblem/polyhedral_solver.h"
#include "support/tolerances.h"

namespace vilab {
namespace {

/// The fewest rows for which choosing among them pays. An answer has at most n active ones, and finding those takes in
/// some times as many.
Index manyRowsFrom(const Polyhedron& polyhedron) {
    constexpr Index fewest = 80;
    constexpr Index perVariable = 10;
    return polyhedron.equalities + std::max(fewest, perVariable * polyhedron.lower.size());
}

}  // namespace

bool WorkingSet::suits(const Polyhedron& polyhedron) {
    return polyhedron.b.size() >= manyRowsFrom(polyhedron);
}

WorkingSet::WorkingSet(const Polyhedron& polyhedron, const Interrupt& interrupt)
    : polyhedron_(polyhedron), interrupt_(interrupt), chosen_(polyhedron.equalities) {
    std::iota(chosen_.begin(), chosen_.end(), 0);
}

bool WorkingSet::solveUnderChosen(LinearSystem& m, const Vector& x, const Vector& q, Vector& d) {
    Polyhedron part{polyhedron_.lower, polyhedron_.upper, SparseRows(std::ssize(chosen_), x.size()),
                    polyhedron_.b(chosen_), polyhedron_.equalities};
    for (Index row = 0; row < part.b.size(); ++row) {
        part.a.startVec(row);
        for (SparseRows::InnerIterator entry(polyhedron_.a, chosen_[row]); entry; ++entry) {
            part.a.insertBackByOuterInnerUnordered(row, entry.col()) = entry.value();
        }
    }
    part.a.finalize();
    PolyhedralSolver solver(part, interrupt_);
    const bool solved = solver.solve(m, x, q, d);
    iterations_ += solver.iterations();
    multipliers_ = solver.multipliers();
    return solved;
}

bool WorkingSet::chooseViolated(const Vector& x, const Vector& d) {
    std::vector<bool> isChosen(polyhedron_.b.size(), false);
    for (const Index row : chosen_) {
        isChosen[row] = true;
    }
    std::vector<std::pair<double, Index>> violated;
    for (Index row = 0; row < polyhedron_.b.size(); ++row) {
        double slack = polyhedron_.b[row];
        double terms = 0;
        for (SparseRows::InnerIterator entry(polyhedron_.a, row); entry; ++entry) {
            slack -= entry.value() * (x[entry.col()] + d[entry.col()]);
            terms += std::abs(entry.value()) * (std::abs(x[entry.col()]) + std::abs(d[entry.col()]));
        }
        if (slack < -roundingNoise * terms && !isChosen[row]) {
            violated.emplace_back(slack, row);
        }
    }
    // The worst rows are often nearly the same one, so it is best to take few at a time.
    const Index count = std::min(std::ssize(violated), 1 + x.size() / 4);
    std::ranges::partial_sort(violated, violated.begin() + count);
    for (Index k = 0; k < count; ++k) {
        chosen_.push_back(violated[k].second);
    }
    return count > 0;
}

bool WorkingSet::solve(LinearSystem& m, const Vector& x, const Vector& q, Vector& d) {
    Index kept = polyhedron_.equalities;
    for (Index k = kept; k < std::min(multipliers_.size(), std::ssize(chosen_)); ++k) {
        if (multipliers_[k] > 0) {
            chosen_[kept++] = chosen_[k];
        }
    }
    chosen_.resize(kept);
    while (std::ssize(chosen_) < manyRowsFrom(polyhedron_) && solveUnderChosen(m, x, q, d)) {
        if (!chooseViolated(x, d)) {
            return true;
        }
    }
    return false;
}

void WorkingSet::writeMultipliers(VectorOut all) const {
    all.setZero();
    all(chosen_) = multipliers_;
}

}  // namespace vilab
