#include "methods/linearisation.h"

#include <algorithm>
#include <cmath>

#include "linalg/dense_system.h"
#include "support/invariant.h"
#include "support/tolerances.h"

namespace vilab {

Linearisation::Linearisation(const FeasibleSet& set, const Vector& x, const Vector& f, Jacobian jacobian,
                             const Interrupt& interrupt, bool balances)
    : original_(set), interrupt_(interrupt), u_(x), g_(f) {
    if (balances && !isBalanced(jacobian, set)) {
        units_ = balancedUnits(jacobian, set, x, f);
        convert(jacobian, units_);
        converted_ = set.inUnits(units_.x);
        u_.array() /= units_.x.array();
        g_.array() /= units_.f.array();
    }
    // Rounding x changes Fᵢ by ε Σ|Jᵢⱼ||xⱼ|. Where J is singular, less than that would be magnified into a long step.
    g_ = (g_.array().abs() <= roundingNoise * absoluteProduct(jacobian, u_).array()).select(0, g_);
    system_.jacobian() = std::move(jacobian);
    system_.refresh();
    // Along a face of C, F is a difference of forces, and keeps the rounding of their size.
    const double size = u_.lpNorm<Eigen::Infinity>();
    const double force = g_.lpNorm<Eigen::Infinity>() / (size > 0 ? size : 1);
    slope_ = set.isBox() && system_.magnitude() > 0 ? system_.magnitude() : system_.magnitude() + force;
    slope_ = slope_ > 0 ? slope_ : 1;
    projector_ = std::make_unique<Projector>(this->set(), interrupt_);
    projector_->displacement(u_, g_, 1 / slope_, residual_);
    // A projection on anything but a box has an error of its own.
    constexpr double roundingOfProjection = 1e-13;
    exact_ = (residual_.array().abs() <= (set.isBox() ? 0 : roundingOfProjection * size)).all();
}

Vector Linearisation::residualAt(const Vector& x, const Vector& f) {
    Vector d(x.size());
    if (converted_) {
        projector_->displacement(x.cwiseQuotient(units_.x), f.cwiseQuotient(units_.f), 1 / slope_, d);
    } else {
        projector_->displacement(x, f, 1 / slope_, d);
    }
    return d;
}

Vector Linearisation::inOwnUnits(Vector step) const {
    if (converted_) {
        step.array() *= units_.x.array();
    }
    return step;
}

std::optional<Vector> Linearisation::newtonStep(double damping) {
    system_.setShift(damping * slope_);
    Vector d(u_.size());
    ExactSolver solver(set(), interrupt_);
    // An indefinite model has several solutions. The near one has the active set of the projection.
    if (!original_.isBox()) {
        IdentitySystem identity(u_.size());
        solver.solve(identity, u_, g_ / slope_, d);
    }
    if (!solver.solve(system_, u_, g_, d)) {
        return std::nullopt;
    }
    return inOwnUnits(std::move(d));
}

// A component that the residual takes to a bound goes there. With H the Jacobian of the residual R, the others follow
// from (HᵀH + δI) d = HᵀR.
std::optional<Vector> Linearisation::leastSquaresStep() {
    VILAB_ASSERT(original_.isBox());
    // Singular values below the root of this count as zero.
    constexpr double delta = 1e-12;
    const Polyhedron& box = set().polyhedron();
    Matrix h = toDense(system_.jacobian()) / slope_;
    std::vector<Index> bound;
    for (Index i = 0; i < u_.size(); ++i) {
        if (residual_[i] == box.lower[i] - u_[i] || residual_[i] == box.upper[i] - u_[i]) {
            h.row(i).setZero();
            h(i, i) = 1;
            bound.push_back(i);
        }
    }
    const Matrix normal = h.transpose() * h;
    DenseSystem system(normal);
    system.setShift(delta);
    if (!system.factor(Mask::Constant(u_.size(), true), nullptr, interrupt_)) {
        return std::nullopt;
    }
    Vector d = h.transpose() * residual_;
    system.solve(d);
    for (const Index i : bound) {
        d[i] = residual_[i];
    }
    return inOwnUnits(std::move(d));
}

}  // namespace vilab
