#include "subproblem/curved_solver.h"

#include <algorithm>
#include <cmath>

#include "subproblem/set_blocks.h"
#include "support/invariant.h"

namespace vilab {
namespace {

/// A few iterations are the rule. The others are for a far start: down an exponential, each gains a fixed distance.
constexpr int mostNewtonIterations = 200;

// The lengths of Newton's step below are relative to the size of z and d.
/// Convergence is quadratic, so after a step this short the error is rounding.
constexpr double convergedStep = 1e-13;
/// A step this short that has stopped shrinking is itself rounding, magnified by the problem's condition.
constexpr double noisyStep = 1e-9;
/// It has stopped if it is longer than this share of the shortest so far, where Newton's would be far shorter.
constexpr double leastShrinking = 0.5;
/// A step this short is taken whole: it changes the penalty function by its square, which rounding may hide.
constexpr double trustedStep = 1e-6;
/// Added to that size, so that the tests can be met where z and d are both zero.
constexpr double leastScale = 1e-3;

}  // namespace

CurvedSolver::CurvedSolver(const FeasibleSet& set, Cones cones, const Interrupt& interrupt)
    : set_(set), interrupt_(interrupt), m_(set.size()) {
    Index place = set.polyhedron().b.size();
    for (const auto& constraint : SetBlocks::constraintsOf(set)) {
        interrupt.checkInRound(place, constraintsBetweenChecks);
        if (cones == Cones::Exact && constraint->cone() != nullptr) {
            cones_.push_back(constraint);
            placesOfCones_.push_back(place++);
        } else {
            const Index size = constraint->size();
            smooth_.push_back({constraint.get(), place++, Vector(size), Vector(size), Matrix(size, size)});
            m_.expectBlock(constraint->variables());
        }
    }
    multipliers_.setZero(place);
    if (smooth_.empty()) {
        conic_ = std::make_unique<ConicSolver>(set.polyhedron(), cones_, interrupt);
        return;
    }
    makeRoomForTangents();
    if (cones_.empty()) {
        polyhedral_ = std::make_unique<PolyhedralSolver>(tangents_, interrupt);
    } else {
        conic_ = std::make_unique<ConicSolver>(tangents_, cones_, interrupt);
    }
    z_ = force_ = step_ = scratch_ = product_ = Vector::Zero(set.size());
}

void CurvedSolver::makeRoomForTangents() {
    const Polyhedron& given = set_.polyhedron();
    const Index first = given.b.size();
    const Index rows = first + std::ssize(smooth_);
    tangents_.lower = given.lower;
    tangents_.upper = given.upper;
    tangents_.equalities = given.equalities;
    tangents_.b.setZero(rows);
    tangents_.b.head(first) = given.b;
    tangents_.a.resize(rows, set_.size());
    std::vector<Index> columns;
    for (Index row = 0; row < rows; ++row) {
        tangents_.a.startVec(row);
        if (row < first) {
            for (SparseRows::InnerIterator entry(given.a, row); entry; ++entry) {
                tangents_.a.insertBack(row, entry.col()) = entry.value();
            }
            continue;
        }
        columns = smooth_[row - first].constraint->variables();
        sortWithoutRepeats(columns);
        for (const Index column : columns) {
            tangents_.a.insertBack(row, column) = 0;
        }
    }
    tangents_.a.finalize();
}

// Each g(u) <= 0 becomes <∇g, u> <= <∇g, z> − g(z), divided by ‖∇g‖, and M becomes M + Σ λᵢ ∇²gᵢ(z).
bool CurvedSolver::linearise() {
    Index row = set_.polyhedron().b.size();
    m_.clearTerms();
    for (Smooth& smooth : smooth_) {
        interrupt_.check();
        const ConvexConstraint& g = *smooth.constraint->inner();
        const std::vector<Index>& variables = smooth.constraint->variables();
        smooth.constraint->gather(z_, smooth.point);
        g.gradient(smooth.point, smooth.gradient);
        const double value = g.value(smooth.point);
        const double quickLength = smooth.gradient.norm();
        const double length = std::isnormal(quickLength) ? quickLength : smooth.gradient.stableNorm();
        // The set is not empty, so this is no true gradient, but 0 · ∞ at the edge of the constraint's domain.
        if (length == 0 && value > 0) {
            return false;
        }
        smooth.gradientLength = length > 0 ? length : 1;
        smooth.gradient /= smooth.gradientLength;
        for (Index i = 0; i < std::ssize(variables); ++i) {
            tangents_.a.coeffRef(row, variables[i]) = smooth.gradient[i];
        }
        tangents_.b[row++] = smooth.gradient.dot(smooth.point) - value / smooth.gradientLength;
        if (multipliers_[smooth.place] > 0) {
            smooth.hessian.setZero();
            g.addHessian(smooth.point, multipliers_[smooth.place], smooth.hessian);
            if (!std::isfinite(smooth.hessian.sum())) {
                return false;
            }
            m_.addBlock(variables, smooth.hessian);
        }
    }
    withCurvature_ = &m_.sum();
    return std::isfinite(tangents_.b.sum());
}

bool CurvedSolver::solveLinearised(LinearSystem& m, const Vector& x, const Vector& q, Vector& d) {
    if (!(conic_ ? conic_->solve(m, x, q, d) : polyhedral_->solve(m, x, q, d))) {
        return false;
    }
    const auto found = [&](Index i) { return conic_ ? conic_->multipliers()[i] : polyhedral_->multipliers()[i]; };
    Index next = 0;
    for (; next < set_.polyhedron().b.size(); ++next) {
        multipliers_[next] = found(next);
    }
    for (Smooth& smooth : smooth_) {
        multipliers_[smooth.place] = found(next++) / smooth.gradientLength;
        // The step descends on the penalty function if each weight exceeds its multiplier. A weight falls by half at
        // most, so that the function does not change abruptly.
        smooth.penalty = std::max(2 * multipliers_[smooth.place], smooth.penalty / 2);
    }
    for (const Index place : placesOfCones_) {
        multipliers_[place] = found(next++);
    }
    return true;
}

void CurvedSolver::addForceOfCurves(Vector& force) const {
    for (const Smooth& smooth : smooth_) {
        for (Index i = 0; i < smooth.gradient.size(); ++i) {
            force[smooth.constraint->variables()[i]] +=
                multipliers_[smooth.place] * smooth.gradientLength * smooth.gradient[i];
        }
    }
    if (conic_) {
        conic_->addForceOfCones(force);
    }
}

void CurvedSolver::leaveBounds() {
    // Some 45 ε: enough to be another double, and no more than rounding may do to the answer anyway.
    constexpr double nudge = 1e-14;
    const Polyhedron& box = set_.polyhedron();
    for (Index i = 0; i < z_.size(); ++i) {
        const double margin = std::min(nudge * (1 + std::abs(z_[i])), (box.upper[i] - box.lower[i]) / 4);
        z_[i] = std::clamp(z_[i], box.lower[i] + margin, box.upper[i] - margin);
    }
}

// The step meets the optimality conditions but for the term (curvature · step), which a bound may take up.
bool CurvedSolver::isHeldByCurvature(double scale) {
    const Polyhedron& box = set_.polyhedron();
    withCurvature_->multiply(step_, scratch_);
    m_.multiply(step_, product_);
    scratch_ -= product_;
    // A hundred times noisyStep, so that a settled step passes unless the curvature is far larger than M.
    constexpr double negligibleShare = 1e-7;
    const double negligible = negligibleShare * (force_.norm() + m_.norm() * scale);
    for (Index i = 0; i < z_.size(); ++i) {
        if (std::abs(scratch_[i]) > negligible && step_[i] > box.lower[i] - z_[i] && step_[i] < box.upper[i] - z_[i]) {
            return true;
        }
    }
    return false;
}

double CurvedSolver::penalty(const Vector& point) const {
    double sum = 0;
    for (const Smooth& smooth : smooth_) {
        const double value = smooth.constraint->value(point);
        sum += value <= 0 ? 0 : smooth.penalty * value;
    }
    return sum;
}

// Backtracks on the l1 penalty function of the quadratic model, for which the step is a descent direction. Steps that
// contract are taken whole, since near the solution the penalty would reject them (the Maratos effect).
// With p the step, it asks for penalty(z + t p) + t <force, p> + (t²/2) <M p, p> <= penalty(z).
double CurvedSolver::chooseLength(double previousStep) {
    // Steps that shrink by any fixed factor below 1 have a finite sum. This one admits the halving that Newton's
    // method shows far from a quadratic constraint.
    constexpr double contraction = 0.75;
    // 2⁻¹⁰⁰ is 1e-30, since the tangent of a nearly flat constraint can ask for an enormous step.
    constexpr int mostHalvings = 100;
    m_.multiply(step_, scratch_);
    const double slope = force_.dot(step_);
    const double curvature = scratch_.dot(step_);
    const double before = penalty(z_);
    const bool contracts = step_.norm() <= contraction * previousStep;
    double length = 1;
    for (int halving = 0; halving < mostHalvings; ++halving, length /= 2) {
        interrupt_.check();
        scratch_ = z_ + length * step_;
        const double after = penalty(scratch_) + length * (slope + length * curvature / 2);
        if (std::isfinite(after) && (contracts || after <= before)) {
            return length;
        }
    }
    return 0;
}

bool CurvedSolver::iterate(const Vector& x, const Vector& q, Vector& d, double damping) {
    // As in Levenberg and Marquardt's method. The least damping still chooses among the solutions for a singular M.
    constexpr double dampingFactor = 4;
    constexpr double leastDamping = 1e-11;
    for (Smooth& smooth : smooth_) {
        smooth.penalty = 0;
    }
    double shortestStep = 0;
    for (int iteration = 0; iteration < mostNewtonIterations; ++iteration) {
        bool smooth = linearise();
        if (!smooth) {
            leaveBounds();
            smooth = linearise();
        }
        d = z_ - x;
        m_.multiply(d, force_);
        force_ += q;
        if (!smooth) {
            return false;
        }
        const double scale = z_.norm() + d.norm() + leastScale;
        withCurvature_->setShift(damping > 0 ? damping * force_.norm() / scale : 0);
        if (!solveLinearised(*withCurvature_, z_, force_, step_)) {
            if (damping == 0 || damping > 1) {
                return false;
            }
            damping = dampingFactor * std::sqrt(damping);
            continue;
        }
        const double size = step_.norm();
        const bool stoppedShrinking = shortestStep > 0 && size > leastShrinking * shortestStep;
        // A nearly singular M magnifies rounding further. The step then leaves an error of its square, and the
        // damping's.
        const bool isHarmless = damping > 0 && size <= trustedStep * scale && damping * size <= convergedStep * scale;
        const bool settled =
            size <= convergedStep * scale || ((size <= noisyStep * scale || isHarmless) && stoppedShrinking);
        if (settled && !isHeldByCurvature(scale)) {
            d += step_;
            z_ += step_;
            return true;
        }
        const double length = size <= trustedStep * scale ? 1 : chooseLength(shortestStep);
        if (length == 0) {
            return false;
        }
        shortestStep = shortestStep == 0 ? size : std::min(shortestStep, size);
        z_ += length * step_;
        if (damping > 0) {
            damping = length == 1 ? std::max(damping / dampingFactor, leastDamping) : damping * dampingFactor;
        }
    }
    return false;
}

bool CurvedSolver::solve(LinearSystem& m, const Vector& x, const Vector& q, Vector& d) {
    if (smooth_.empty()) {
        return solveLinearised(m, x, q, d);
    }
    m_.attach(m, interrupt_);
    // An interruption leaves the solver cold.
    const bool wasWarm = warm_;
    warm_ = false;
    if (wasWarm && iterate(x, q, d)) {
        warm_ = true;
        return true;
    }
    goToAnchor();
    warm_ = iterate(x, q, d);
    return warm_;
}

bool CurvedSolver::solveDamped(const Vector& x, const Vector& q, Vector& d) {
    if (smooth_.empty()) {
        return false;
    }
    goToAnchor();
    warm_ = iterate(x, q, d, 1);
    return warm_;
}

void CurvedSolver::goToAnchor() {
    VILAB_ASSERT(set_.anchor().size() == z_.size());
    z_ = set_.anchor();
    multipliers_.setZero();
}

}  // namespace vilab
