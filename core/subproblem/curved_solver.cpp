#include "subproblem/curved_solver.h"

#include <algorithm>
#include <cmath>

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

/// The set's polyhedron with a full row for each curved constraint.
Polyhedron withRoomForTangents(const FeasibleSet& set) {
    Polyhedron tangents = set.polyhedron();
    const Index first = tangents.b.size();
    const Index rows = first + std::ssize(set.curved());
    tangents.a.conservativeResize(rows, set.size());
    tangents.b.conservativeResizeLike(Vector::Zero(rows));
    for (Index row = first; row < rows; ++row) {
        for (Index j = 0; j < set.size(); ++j) {
            tangents.a.insert(row, j) = 0;
        }
    }
    tangents.a.makeCompressed();
    return tangents;
}

}  // namespace

CurvedSolver::CurvedSolver(const FeasibleSet& set, const Interrupt& interrupt)
    : set_(set),
      tangents_(withRoomForTangents(set)),
      polyhedral_(tangents_, interrupt),
      m_(set.size(), set.size()),
      withCurvature_(Matrix::Zero(set.size(), set.size())),
      system_(withCurvature_),
      multipliers_(tangents_.b.size()),
      gradientLengths_(set.curved().size()),
      penalties_(set.curved().size()),
      z_(set.size()),
      force_(set.size()),
      step_(set.size()),
      scratch_(set.size()) {}

// Each g(u) <= 0 becomes <∇g, u> <= <∇g, z> − g(z), divided by ‖∇g‖, and M becomes M + Σ λᵢ ∇²gᵢ(z).
bool CurvedSolver::linearise() {
    const Index first = set_.polyhedron().b.size();
    withCurvature_ = m_;
    for (Index i = 0; i < std::ssize(set_.curved()); ++i) {
        const ConvexConstraint& constraint = *set_.curved()[i];
        constraint.gradient(z_, scratch_);
        const double length = scratch_.norm();
        // The set is not empty, so this is no true gradient, but 0 · ∞ at the edge of the constraint's domain.
        if (length == 0 && constraint.value(z_) > 0) {
            return false;
        }
        gradientLengths_[i] = length > 0 ? length : 1;
        // The row is stored in full, so its entries lie side by side.
        VILAB_ASSERT(tangents_.a.isCompressed() && tangents_.a.row(first + i).nonZeros() == z_.size());
        Eigen::Map<Vector> row(tangents_.a.valuePtr() + tangents_.a.outerIndexPtr()[first + i], z_.size());
        row = scratch_ / gradientLengths_[i];
        tangents_.b[first + i] = row.dot(z_) - constraint.value(z_) / gradientLengths_[i];
        if (multipliers_[first + i] > 0) {
            constraint.addHessian(z_, multipliers_[first + i], withCurvature_);
        }
    }
    system_.refresh();
    return std::isfinite(tangents_.b.sum() + withCurvature_.sum());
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
    scratch_.noalias() = withCurvature_ * step_;
    scratch_.noalias() -= m_ * step_;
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
    for (Index i = 0; i < penalties_.size(); ++i) {
        const double value = set_.curved()[i]->value(point);
        sum += value <= 0 ? 0 : penalties_[i] * value;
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
    scratch_.noalias() = m_ * step_;
    const double slope = force_.dot(step_);
    const double curvature = scratch_.dot(step_);
    const double before = penalty(z_);
    const bool contracts = step_.norm() <= contraction * previousStep;
    double length = 1;
    for (int halving = 0; halving < mostHalvings; ++halving, length /= 2) {
        scratch_ = z_ + length * step_;
        const double after = penalty(scratch_) + length * (slope + length * curvature / 2);
        if (std::isfinite(after) && (contracts || after <= before)) {
            return length;
        }
    }
    return 0;
}

bool CurvedSolver::iterate(const Vector& x, const Vector& q, Vector& d) {
    const Index count = penalties_.size();
    double shortestStep = 0;
    for (int iteration = 0; iteration < mostNewtonIterations; ++iteration) {
        bool smooth = linearise();
        if (!smooth) {
            leaveBounds();
            smooth = linearise();
        }
        d = z_ - x;
        force_.noalias() = m_ * d;
        force_ += q;
        if (!smooth || !polyhedral_.solve(system_, z_, force_, step_)) {
            return false;
        }
        multipliers_ = polyhedral_.multipliers();
        multipliers_.tail(count).array() /= gradientLengths_.array();
        // The step descends on the penalty function if each weight exceeds its multiplier. A weight falls by half at
        // most, so that the function does not change abruptly.
        penalties_ = (2 * multipliers_.tail(count)).cwiseMax(penalties_ / 2);
        const double size = step_.norm();
        const double scale = z_.norm() + d.norm() + leastScale;
        const bool stoppedShrinking = iteration > 0 && size > leastShrinking * shortestStep;
        const bool settled = size <= convergedStep * scale || (size <= noisyStep * scale && stoppedShrinking);
        if (settled && !isHeldByCurvature(scale)) {
            d += step_;
            z_ += step_;
            return true;
        }
        const double length = size <= trustedStep * scale ? 1 : chooseLength(shortestStep);
        if (length == 0) {
            return false;
        }
        shortestStep = iteration == 0 ? size : std::min(shortestStep, size);
        z_ += length * step_;
    }
    return false;
}

bool CurvedSolver::solve(LinearSystem& m, const Vector& x, const Vector& q, Vector& d) {
    m.copyTo(m_);
    penalties_.setZero();
    // An interruption leaves the solver cold.
    const bool wasWarm = warm_;
    warm_ = false;
    if (wasWarm && iterate(x, q, d)) {
        warm_ = true;
        return true;
    }
    VILAB_ASSERT(set_.anchor().size() == z_.size());
    z_ = set_.anchor();
    multipliers_.setZero();
    penalties_.setZero();
    warm_ = iterate(x, q, d);
    return warm_;
}

}  // namespace vilab
