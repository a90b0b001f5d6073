#include "subproblem/curved_solver.h"

#include <cmath>
#include <utility>

namespace vilab {
namespace {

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
    const Polyhedron& box = set_.polyhedron();
    for (Index i = 0; i < z_.size(); ++i) {
        const double margin = std::min(1e-14 * (1 + std::abs(z_[i])), (box.upper[i] - box.lower[i]) / 4);
        z_[i] = std::clamp(z_[i], box.lower[i] + margin, box.upper[i] - margin);
    }
}

// The step meets the optimality conditions but for the term (curvature · step), which a bound may take up.
bool CurvedSolver::isHeldByCurvature(double scale) {
    const Polyhedron& box = set_.polyhedron();
    scratch_.noalias() = withCurvature_ * step_;
    scratch_.noalias() -= m_ * step_;
    const double negligible = 1e-7 * (force_.norm() + m_.norm() * scale);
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
double CurvedSolver::chooseLength(double previousStep) {
    scratch_.noalias() = m_ * step_;
    const double slope = force_.dot(step_);
    const double curvature = scratch_.dot(step_);
    const double before = penalty(z_);
    const bool contracts = step_.norm() <= 0.75 * previousStep;
    double length = 1;
    for (int halving = 0; halving < 100; ++halving, length /= 2) {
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
    for (int iteration = 0; iteration < 200; ++iteration) {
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
        penalties_ = (2 * multipliers_.tail(count)).cwiseMax(penalties_ / 2);
        // Convergence is quadratic, so after a step this short the error is rounding. The second test is for steps
        // that are themselves rounding and have stopped shrinking.
        const double size = step_.norm();
        const double scale = z_.norm() + d.norm() + 1e-3;
        const bool settled =
            size <= 1e-13 * scale || (size <= 1e-9 * scale && iteration > 0 && size > 0.5 * shortestStep);
        if (settled && !isHeldByCurvature(scale)) {
            d += step_;
            z_ += step_;
            return true;
        }
        const double length = size <= 1e-6 * scale ? 1 : chooseLength(shortestStep);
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
    if (std::exchange(warm_, false) && iterate(x, q, d)) {
        warm_ = true;
        return true;
    }
    z_ = set_.anchor();
    multipliers_.setZero();
    penalties_.setZero();
    warm_ = iterate(x, q, d);
    return warm_;
}

}  // namespace vilab
