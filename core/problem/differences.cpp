#include "problem/differences.h"

#include <cmath>

#include "linalg/lapack.h"
#include "subproblem/exact_solver.h"

namespace vilab {

Index differenceJacobian(const Problem& problem, const Vector& x, const Vector& f, Matrix& jacobian) {
    const Index n = x.size();
    const bool inside = problem.set.contains(x);
    const bool alongAxes = problem.set.isBox() || !inside;
    Projector projector(problem.set, Interrupt::never());
    Matrix directions(n, alongAxes ? 0 : n);
    Vector unit = Vector::Zero(n);
    Vector forward(n);
    Vector backward(n);
    Vector point(n);
    Vector value(n);
    for (Index j = 0; j < n; ++j) {
        const double length = 1.5e-8 * (1 + std::abs(x[j]));
        unit[j] = 1;
        if (inside) {
            projector.displacement(x, unit, -length, forward);
            projector.displacement(x, unit, length, backward);
            addStep(problem.set, x, forward.norm() >= 0.9 * backward.norm() ? forward : backward, point);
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
        // J·directions = differences, in the least-squares sense.
        const auto [values, vectors] = symmetricEigen(directions * directions.transpose());
        const Vector inverse = (values.array() > 1e-8).select(values.cwiseInverse(), 0);
        const Matrix rotated = directions.transpose() * vectors;
        const Matrix scaled = (jacobian * rotated) * inverse.asDiagonal();
        multiplyMatrices(scaled, vectors, jacobian, Transposed::Right);
    }
    return n;
}

}  // namespace vilab
