#include "problem/differences.h"

#include <cmath>

#include "linalg/lapack.h"
#include "linalg/stepwise_eigen.h"
#include "subproblem/projector.h"
#include "support/invariant.h"

namespace vilab {
namespace {

/// √ε. A one-sided difference errs by about h from curvature and by ε/h from rounding, and this h balances the two.
constexpr double relativeDifferenceStep = 1.5e-8;
/// The step goes forward unless the set leaves clearly more room backward. Below 1, so that rounding does not choose.
constexpr double forwardPreference = 0.9;
/// An eigenvalue of D Dᵀ is a squared length, 1 for a full step. Where the steps have under 1e-4 of that length, the
/// rounding in the differences would be magnified too much, and the set counts as flat.
constexpr double leastSquaredRoom = 1e-8;

}  // namespace

// Column j is (F(x + h eⱼ) − F(x)) / h. Where the set bends the step from h eⱼ to h dⱼ, that quotient is J dⱼ instead.
Index differenceJacobian(const Problem& problem, const Vector& x, const Vector& f, Matrix& jacobian,
                         const Interrupt& interrupt) {
    const Index n = x.size();
    VILAB_ASSERT(n == problem.size() && f.size() == n && jacobian.rows() == n && jacobian.cols() == n);
    const bool inside = problem.set.contains(x);
    const bool alongAxes = problem.set.isBox() || !inside;
    Projector projector(problem.set, interrupt);
    Matrix directions(n, alongAxes ? 0 : n);
    Vector unit = Vector::Zero(n);
    Vector forward(n);
    Vector backward(n);
    Vector point(n);
    Vector value(n);
    for (Index j = 0; j < n; ++j) {
        interrupt.check();
        const double length = relativeDifferenceStep * (1 + std::abs(x[j]));
        unit[j] = 1;
        if (inside) {
            projector.displacement(x, unit, -length, forward);
            projector.displacement(x, unit, length, backward);
            const bool goesForward = forward.norm() >= forwardPreference * backward.norm();
            addStep(problem.set, x, goesForward ? forward : backward, point);
        } else {
            point = x + length * unit;
        }
        unit[j] = 0;
        problem.f->evaluate(point, value);
        if (alongAxes) {
            jacobian.col(j) = point[j] != x[j] ? Vector((value - f) / (point[j] - x[j])) : Vector::Zero(n);
        } else {
            jacobian.col(j) = (value - f) / length;
            directions.col(j) = (point - x) / length;
        }
    }
    if (!alongAxes) {
        // J D = Δ in the least-squares sense, for the directions D and the quotients Δ: J = Δ Dᵀ (D Dᵀ)⁺.
        Matrix product(n, n);
        multiplyMatrices(directions, directions, product, Transposed::Right, 0, interrupt);
        const auto [values, vectors] = symmetricEigen(product, interrupt);
        const Vector inverse = (values.array() > leastSquaredRoom).select(values.cwiseInverse(), 0);
        Matrix rotated(n, n);
        multiplyMatrices(directions, vectors, rotated, Transposed::Left, 0, interrupt);
        multiplyMatrices(jacobian, rotated, product, Transposed::Neither, 0, interrupt);
        product.array().rowwise() *= inverse.array().transpose();
        multiplyMatrices(product, vectors, jacobian, Transposed::Right, 0, interrupt);
    }
    return n;
}

}  // namespace vilab
