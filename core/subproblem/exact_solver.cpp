#include "subproblem/exact_solver.h"

#include <algorithm>
#include <cmath>

#include "subproblem/lemke.h"
#include "support/invariant.h"

namespace vilab {

ExactSolver::ExactSolver(const FeasibleSet& set, const Interrupt& interrupt) {
    if (set.isWhole()) {
        allFree_.setConstant(set.size(), true);
    } else if (set.curved().empty()) {
        polyhedral_.emplace(set.polyhedron(), interrupt);
    } else {
        curved_.emplace(set, interrupt);
    }
}

bool ExactSolver::solve(LinearSystem& m, const Vector& x, const Vector& q, Vector& d) {
    VILAB_ASSERT(m.size() == x.size() && q.size() == x.size());
    if (polyhedral_) {
        return polyhedral_->solve(m, x, q, d);
    }
    if (curved_) {
        return curved_->solve(m, x, q, d);
    }
    // On all of space the inequality is the equation q + M d = 0.
    ++linearSolves_;
    if (!m.factor(allFree_, nullptr)) {
        return false;
    }
    d = -q;
    m.solve(d);
    return std::isfinite(d.sum());
}

Vector ExactSolver::multipliers() const {
    if (polyhedral_) {
        return polyhedral_->multipliers();
    }
    return curved_ ? curved_->multipliers() : Vector();
}

int ExactSolver::iterations() const {
    if (polyhedral_) {
        return polyhedral_->iterations();
    }
    return curved_ ? curved_->iterations() : linearSolves_;
}

void ExactSolver::forgetActiveSet() {
    if (polyhedral_) {
        polyhedral_->forgetActiveSet();
    }
}

void ExactSolver::guessActiveSet(Random& random) {
    if (polyhedral_) {
        polyhedral_->guessActiveSet(random);
    }
}

Projector::Projector(const FeasibleSet& set, const Interrupt& interrupt) : set_(set) {
    if (set.isBox()) {
        return;
    }
    General& general = general_.emplace(set, interrupt);
    // Pivoting factors a matrix of the order of the rows, but starts warm, and wins while they are few. The dual method
    // starts cold and cannot be interrupted, so its n³ operations must be few too.
    constexpr Index fewestRows = 24;
    constexpr Index mostVariables = 100;
    const Index rows = set.polyhedron().b.size();
    const bool hasManyRows = rows >= std::max(fewestRows, 3 * set.size()) && set.size() <= mostVariables;
    // It never squares the angles between rows, and so copes with mixed units where more digits would cost too much.
    constexpr Index mostVariablesInMixedUnits = 500;
    const bool isLargeAndMixed = set.size() + rows > preciseLemkeSizeLimit && set.size() <= mostVariablesInMixedUnits &&
                                 hasMixedUnits(set.polyhedron().a);
    if (set.curved().empty() && (hasManyRows || isLargeAndMixed)) {
        general.manyRows.emplace(set);
    }
}

void Projector::displacement(const Vector& x, const Vector& g, double scale, Vector& d) {
    VILAB_ASSERT(x.size() == set_.size() && g.size() == set_.size());
    if (general_) {
        // d minimises ½‖d‖² + <scale·g, d> over x + d in C, which is the subproblem for M = I.
        general_->force = scale * g;
        const bool quick = (set_.curved().empty() && general_->shortcut.displacement(x, general_->force, d)) ||
                           (general_->manyRows && general_->manyRows->displacement(x, general_->force, d));
        if (!quick && !general_->solver.solve(general_->identity, x, general_->force, d)) {
            d.setConstant(x.size(), notANumber);
        }
    } else if (set_.isWhole()) {
        d = -scale * g;
    } else {
        // 0·g is NaN where g is not finite, so that a bound cannot hide it.
        const Polyhedron& box = set_.polyhedron();
        d = (-scale * g).cwiseMax(box.lower - x).cwiseMin(box.upper - x) + 0 * g;
    }
}

void Projector::project(const Vector& x, Vector& projected) {
    if (general_) {
        // P(x) = P(0 + x) − 0
        displacement(general_->origin, x, -1, projected);
    } else if (set_.isWhole()) {
        projected = x;
    } else {
        projected = x.cwiseMax(set_.polyhedron().lower).cwiseMin(set_.polyhedron().upper);
    }
}

void addStep(const FeasibleSet& set, const Vector& x, const Vector& d, Vector& z) {
    VILAB_ASSERT(d.size() == x.size() && z.size() == x.size());
    if (set.isWhole()) {
        z = x + d;
        return;
    }
    const Vector& lower = set.polyhedron().lower;
    const Vector& upper = set.polyhedron().upper;
    for (Index i = 0; i < x.size(); ++i) {
        if (d[i] <= lower[i] - x[i]) {
            z[i] = lower[i];
        } else if (d[i] >= upper[i] - x[i]) {
            z[i] = upper[i];
        } else {
            z[i] = std::clamp(x[i] + d[i], lower[i], upper[i]);
        }
    }
}

}  // namespace vilab
