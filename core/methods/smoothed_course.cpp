#include <algorithm>
#include <cmath>

#include "linalg/jacobian_system.h"
#include "linalg/shared_terms.h"
#include "methods/courses.h"
#include "methods/run_state.h"

namespace vilab {
namespace {

/// A component of Φ, with its derivatives by xᵢ and by Fᵢ.
struct Smoothed {
    double value;
    double byX;
    double byF;
};

/// φ(a, b) = a + b − √(a² + b²), which is zero exactly where a >= 0, b >= 0 and ab = 0.
Smoothed fischerBurmeister(double a, double b) {
    const double root = std::hypot(a, b);
    if (root == 0) {
        return {0, 1 - std::sqrt(0.5), 1 - std::sqrt(0.5)};
    }
    // The quotient is the same number, without the cancellation.
    return {a + b > 0 ? 2 * a * (b / (a + b + root)) : a + b - root, 1 - a / root, 1 - b / root};
}

/// Billups' form for two bounds: φ(x − l, −φ(u − x, −F)), less the φ of a bound that is infinite.
Smoothed onInterval(double x, double f, double lower, double upper) {
    if (lower == upper) {
        return {x - lower, 1, 0};
    }
    Smoothed inner{f, 0, 1};
    if (upper < infinity) {
        const Smoothed above = fischerBurmeister(upper - x, -f);
        inner = {-above.value, above.byX, above.byF};
    }
    if (lower == -infinity) {
        return inner;
    }
    const Smoothed outer = fischerBurmeister(x - lower, inner.value);
    return {outer.value, outer.byX + outer.byF * inner.byX, outer.byF * inner.byF};
}

/// ‖Φ‖² is smooth, so a short enough step along Newton's direction, or that of Levenberg and Marquardt, lowers it.
/// The steps are projected on the box, outside which F may be undefined.
class SmoothedCourse final : public Method {
public:
    std::optional<Ending> step(RunState& run) override {
        const Index n = run.problem.size();
        Vector byX(n);
        Vector byF(n);
        const Vector phi = equations(run, run.current, &byX, &byF);
        recent_.at(run.record.k % recent_.size()) = phi.norm();
        run.differentiate(run.current, jacobian_);
        SplitMatrix h = withSumWrittenOut(jacobian_);
        h.sparse = SparseMatrix(byF.asDiagonal() * h.sparse) + SparseMatrix(byX.asDiagonal());
        if (h.shared) {
            scaleTerms(*h.shared, byF, Vector::Ones(n));
        }
        if (tryDirection(run, h, 0, -phi, phi.norm())) {
            return std::nullopt;
        }
        // HᵀH is dense if one row of H is.
        constexpr Index largestForNormalEquations = 2000;
        if (n <= largestForNormalEquations) {
            SplitMatrix normal{h.sparse.transpose() * h.sparse};
            Vector diagonal = normal.sparse.diagonal();
            Vector gradient = h.sparse.transpose() * phi;
            if (h.shared) {
                normal.shared = termsOfNormalMatrix(h.sparse, *h.shared);
                diagonal += diagonalOf(*normal.shared);
                addProduct({h.shared->right, h.shared->left}, phi, gradient);
            }
            for (const double damping : {1e-8, 1e-4, 1.0}) {
                if (tryDirection(run, normal, damping * diagonal.mean(), -gradient, phi.norm())) {
                    return std::nullopt;
                }
            }
        }
        return Ending{Status::Stalled, "no step lowers the smoothed residual"};
    }

private:
    static Vector equations(const RunState& run, const Point& point, Vector* byX = nullptr, Vector* byF = nullptr) {
        const Polyhedron& box = run.problem.set.polyhedron();
        Vector phi(point.x.size());
        for (Index i = 0; i < phi.size(); ++i) {
            const Smoothed component = onInterval(point.x[i], point.f[i], box.lower[i], box.upper[i]);
            phi[i] = component.value;
            if (byX != nullptr && byF != nullptr) {
                (*byX)[i] = component.byX;
                (*byF)[i] = component.byF;
            }
        }
        return phi;
    }

    /// Solves (matrix + shift·I) d = right, and searches along d.
    bool tryDirection(RunState& run, const SplitMatrix& matrix, double shift, Vector d, double residual) {
        constexpr int mostHalvings = 12;
        constexpr double armijoShare = 1e-4;
        JacobianSystem system;
        system.jacobian() = {matrix.sparse, {}, matrix.shared};
        system.refresh();
        system.setShift(shift);
        if (!system.factor(Mask::Constant(d.size(), true), nullptr, run.interrupt)) {
            return false;
        }
        system.solve(d);
        // Newton's step need only beat the worst of the last few, so that it can cross the bends of a narrow valley.
        const double reference = shift == 0 ? std::ranges::max(recent_) : residual;
        for (int halving = 0; halving <= mostHalvings && d.allFinite(); ++halving) {
            run.interrupt.check();
            const double fraction = std::ldexp(1, -halving);
            const double demanded = (1 - armijoShare * fraction) * reference;
            run.projector.project(run.current.x + fraction * d, run.next.x);
            const double reached = run.evaluate(run.next) ? equations(run, run.next).norm() : notANumber;
            if (reached <= demanded && run.next.x != run.current.x) {
                run.record.kind = StepKind::Damped;
                run.record.lineSearchTest = {reached, demanded, true, true};
                run.record.backtracks = halving;
                run.record.stepSize = fraction;
                z_ = run.current.x + d;
                run.geometry = {.z = &z_, .y = &run.current.x};
                return true;
            }
        }
        return false;
    }

    Jacobian jacobian_;
    std::array<double, 4> recent_{};
    Vector z_;
};

}  // namespace

std::unique_ptr<Method> makeSmoothedCourse(RunState& /*run*/) {
    return std::make_unique<SmoothedCourse>();
}

}  // namespace vilab
