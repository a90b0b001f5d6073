#include "subproblem/exact_solver.h"

#include <cmath>

#include "support/invariant.h"

namespace vilab {

ExactSolver::ExactSolver(const FeasibleSet& set, const Interrupt& interrupt) : interrupt_(interrupt) {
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
    if (!m.factor(allFree_, nullptr, interrupt_)) {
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

}  // namespace vilab
