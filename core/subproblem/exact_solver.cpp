#include "subproblem/exact_solver.h"

#include <algorithm>
#include <cmath>

#include "linalg/lapack.h"
#include "subproblem/set_blocks.h"
#include "support/invariant.h"
#include "support/tolerances.h"

namespace vilab {
namespace {

/// The tangents of a ball need dense matrices. Up to this order those, and their eigenvalues, take milliseconds.
constexpr Index largestByTangents = 200;

/// False also where that would take long to tell.
bool isIndefinite(LinearSystem& m) {
    if (m.size() > largestByTangents) {
        return false;
    }
    Matrix dense(m.size(), m.size());
    m.copyTo(dense);
    return !dense.allFinite() || symmetricEigen(dense).values[0] < -roundingNoise * dense.norm();
}

}  // namespace

ExactSolver::ExactSolver(const FeasibleSet& set, const Interrupt& interrupt) : set_(set), interrupt_(interrupt) {
    if (set.isWhole()) {
        allFree_.setConstant(set.size(), true);
    } else if (set.curved().empty()) {
        polyhedral_ = std::make_unique<PolyhedralSolver>(set.polyhedron(), interrupt);
    } else {
        using enum CurvedSolver::Cones;
        const LocalConstraints& constraints = SetBlocks::constraintsOf(set);
        const auto isCone = [](const auto& constraint) { return constraint->cone() != nullptr; };
        const auto hasTip = [](const auto& constraint) {
            return constraint->cone() != nullptr && constraint->cone()->hasTip();
        };
        const bool isSmall = set.size() <= largestByTangents;
        hasTip_ = std::ranges::any_of(constraints, hasTip);
        const bool tangentsFirst = isSmall && !hasTip_;
        curved_ = std::make_unique<CurvedSolver>(set, tangentsFirst ? ByTangents : Exact, interrupt);
        answered_ = curved_.get();
        if (isSmall && std::ranges::any_of(constraints, isCone)) {
            otherWay_ = tangentsFirst ? Exact : ByTangents;
        }
    }
}

bool ExactSolver::solveCurved(LinearSystem& m, const Vector& x, const Vector& q, Vector& d) {
    answered_ = curved_.get();
    if (curved_->solve(m, x, q, d)) {
        return true;
    }
    // On a smooth set, failing is the right answer to an indefinite M: the caller then makes it definite, which serves
    // it better than a far solution. At a tip, failing says nothing about M.
    if (!hasTip_ && isIndefinite(m)) {
        return false;
    }
    if (curved_->solveDamped(x, q, d)) {
        return true;
    }
    if (!otherWay_) {
        return false;
    }
    if (!other_) {
        other_ = std::make_unique<CurvedSolver>(set_, *otherWay_, interrupt_);
    }
    answered_ = other_.get();
    return other_->solve(m, x, q, d);
}

bool ExactSolver::solve(LinearSystem& m, const Vector& x, const Vector& q, Vector& d) {
    VILAB_ASSERT(m.size() == x.size() && q.size() == x.size());
    if (polyhedral_) {
        return polyhedral_->solve(m, x, q, d);
    }
    if (curved_) {
        return solveCurved(m, x, q, d);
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
    return curved_ ? answered_->multipliers() : Vector();
}

void ExactSolver::addForceOfCurves(Vector& force) const {
    if (curved_) {
        answered_->addForceOfCurves(force);
    }
}

int ExactSolver::iterations() const {
    if (polyhedral_) {
        return polyhedral_->iterations();
    }
    return curved_ ? curved_->iterations() + (other_ ? other_->iterations() : 0) : linearSolves_;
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
