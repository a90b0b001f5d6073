#include "problem/set_checks.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "linalg/lapack.h"
#include "subproblem/polyhedral_solver.h"
#include "support/limits.h"
#include "support/random.h"
#include "support/text.h"

namespace vilab {
namespace {

[[noreturn]] void refuseEmpty(const Polyhedron& polyhedron, const std::optional<Vector>& proof) {
    if (!proof) {
        throw InputError("the feasible set seems to be empty: no point was found that meets all its constraints");
    }
    std::vector<std::string> names;
    for (Index row = 0; row < proof->size() && names.size() < 6; ++row) {
        const std::string name = inQuotes(polyhedron.rowNames[row]);
        if ((*proof)[row] != 0 && std::ranges::find(names, name) == names.end()) {
            names.push_back(name);
        }
    }
    const bool bounded = polyhedron.lower.array().isFinite().any() || polyhedron.upper.array().isFinite().any();
    throw InputError(fmt::format("the feasible set is empty: no point {}meets {}", bounded ? "within the bounds " : "",
                                 join(names, " and ")));
}

Vector projectOrRefuse(const Polyhedron& polyhedron, const Vector& x, const Interrupt& interrupt) {
    interrupt.check();
    PolyhedralSolver solver(polyhedron, interrupt);
    IdentitySystem identity(x.size());
    Vector d(x.size());
    if (!solver.solve(identity, x, Vector::Zero(x.size()), d)) {
        refuseEmpty(polyhedron, solver.proveEmpty());
    }
    return (x + d).cwiseMax(polyhedron.lower).cwiseMin(polyhedron.upper);
}

/// Seeded points of the polyhedron, at distances from 0.1 to 100 times `reach`.
std::vector<Vector> samplePoints(const Polyhedron& polyhedron, const Vector& centre, double reach,
                                 const Interrupt& interrupt) {
    Random random(1);
    std::vector<Vector> points{centre};
    for (int i = 0; i < (centre.size() <= 50 ? 64 : 4); ++i) {
        const double radius = reach * std::pow(10.0, i % 4 - 1);
        points.push_back(
            projectOrRefuse(polyhedron, centre + random.vector(centre.size(), -radius, radius), interrupt));
    }
    return points;
}

void requireConvex(const ConvexConstraint& constraint, const std::vector<Vector>& points) {
    Matrix first;
    for (const Vector& x : points) {
        Matrix hessian = Matrix::Zero(x.size(), x.size());
        constraint.addHessian(x, 1, hessian);
        if (!std::isfinite(constraint.value(x)) || !hessian.allFinite()) {
            continue;
        }
        // A quadratic's Hessian is the same everywhere, and is free of the cancellation that others suffer.
        const bool constant = first.size() > 0 && first == hessian && &x == &points.back();
        const Vector values = symmetricEigen(hessian).values;
        const double largest = values.cwiseAbs().maxCoeff();
        if (values[0] <
            -(constant ? 4e-15 * static_cast<double>(x.size()) * largest + 1e-14 : 1e-9 * largest + 1e-11)) {
            throw InputError(fmt::format("the constraint {} is not convex: at {} its Hessian has the eigenvalue {:.3g}",
                                         inQuotes(constraint.name()), pointText(x, 6, 4), values[0]));
        }
        if (first.size() == 0) {
            first = std::move(hessian);
        }
    }
}

/// A ridge, as that of −√(x²), has no Hessian to give it away.
void requireChordsAbove(const ConvexConstraint& constraint, const std::vector<Vector>& points) {
    for (std::size_t i = 1; i < points.size(); ++i) {
        const double first = constraint.value(points[i - 1]);
        const double second = constraint.value(points[i]);
        const double rounding = 1e-6 * (1 + std::abs(first) + std::abs(second));
        if (constraint.value((points[i - 1] + points[i]) / 2) > (first + second) / 2 + rounding) {
            throw InputError(fmt::format("the constraint {} is not convex: between {} and {} it lies above its chord",
                                         inQuotes(constraint.name()), pointText(points[i - 1], 6, 4),
                                         pointText(points[i], 6, 4)));
        }
    }
}

bool isDefinedAt(const ConvexConstraints& curved, const Vector& x) {
    Vector gradient(x.size());
    return std::ranges::all_of(curved, [&](const auto& constraint) {
        constraint->gradient(x, gradient);
        // A zero gradient may be 0 · ∞, as that of √(x₁x₂) at the origin, and its tangent would cut off everything.
        const double value = constraint->value(x);
        return std::isfinite(value) && gradient.allFinite() && (value <= 0 || !gradient.isZero(0));
    });
}

/// Adds the tangent of each constraint that x violates. A convex set lies inside all its tangents.
bool addCuts(Polyhedron& outer, const ConvexConstraints& curved, const Vector& x) {
    const Index before = outer.b.size();
    Vector gradient(x.size());
    for (const auto& constraint : curved) {
        constraint->gradient(x, gradient);
        const double value = constraint->value(x);
        if (value > 1e-10 * gradient.norm() * (1 + x.norm())) {
            const Index row = outer.b.size();
            outer.a.conservativeResize(row + 1, x.size());
            outer.a.row(row) = gradient.transpose().sparseView();
            outer.b.conservativeResize(row + 1);
            outer.b[row] = gradient.dot(x) - value;
            outer.rowNames.push_back(constraint->name());
        }
    }
    normaliseRows(outer);
    return outer.b.size() > before;
}

}  // namespace

void requireWellFormed(const Polyhedron& polyhedron, const ConvexConstraints& curved) {
    const auto& [lower, upper, a, b, equalities, names] = polyhedron;
    const Index n = lower.size();
    if (n < 1 || upper.size() != n || a.cols() != n || a.rows() != b.size() || equalities < 0 ||
        equalities > a.rows()) {
        throw InputError(fmt::format("the sizes of the set disagree: lower has {}, upper {}, A is {} × {} and b has {}",
                                     n, upper.size(), a.rows(), a.cols(), b.size()));
    }
    for (Index i = 0; i < n; ++i) {
        if (!(lower[i] <= upper[i]) || lower[i] == infinity || upper[i] == -infinity) {
            throw InputError(
                fmt::format("the feasible set is empty: component {} has the lower bound {} and the upper bound {}",
                            i + 1, lower[i], upper[i]));
        }
    }
    if (!a.coeffs().allFinite() || !b.allFinite()) {
        throw InputError("the linear constraints hold a number that is not finite");
    }
    if (b.size() + std::ssize(curved) > limits::linearConstraints) {
        throw InputError(fmt::format("there are {} constraints besides the bounds; the limit is {}",
                                     b.size() + std::ssize(curved), limits::linearConstraints));
    }
    if (!curved.empty() && n > limits::sizeWithCurvedConstraints) {
        throw InputError(
            fmt::format("n is {}; with non-linear constraints the limit is {}", n, limits::sizeWithCurvedConstraints));
    }
}

Vector findFeasiblePoint(const Polyhedron& polyhedron, const ConvexConstraints& curved, const Interrupt& interrupt) {
    Vector x = projectOrRefuse(polyhedron, Vector::Zero(polyhedron.lower.size()), interrupt);
    if (curved.empty()) {
        return x;
    }
    const auto isDefined = [&](const Vector& point) { return isDefinedAt(curved, point); };
    std::vector<Vector> points = samplePoints(polyhedron, x, 1, interrupt);
    if (std::ranges::none_of(points, isDefined)) {
        std::ranges::move(samplePoints(polyhedron, x, 1e4, interrupt), std::back_inserter(points));
    }
    for (const auto& constraint : curved) {
        interrupt.check();
        requireConvex(*constraint, points);
        requireChordsAbove(*constraint, points);
    }
    const auto defined = std::ranges::find_if(points, isDefined);
    if (defined == points.end()) {
        throw InputError("no point was found at which all the constraints are defined; add bounds that keep them so");
    }
    // Kelley's cutting planes: they end at a point of the set, or in a polyhedron that is provably empty.
    x = *defined;
    Polyhedron outer = polyhedron;
    for (int round = 0; round < 300; ++round) {
        if (!addCuts(outer, curved, x)) {
            return x;
        }
        Vector next = projectOrRefuse(outer, x, interrupt);
        for (int halving = 0; halving < 60 && !isDefinedAt(curved, next); ++halving) {
            next = (x + next) / 2;
        }
        x = next;
    }
    refuseEmpty(outer, std::nullopt);
}

}  // namespace vilab
