#include "problem/set_checks.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "linalg/stepwise_eigen.h"
#include "problem/emptiness.h"
#include "problem/units.h"
#include "subproblem/polyhedral_solver.h"
#include "subproblem/projector.h"
#include "subproblem/set_blocks.h"
#include "support/invariant.h"
#include "support/limits.h"
#include "support/random.h"
#include "support/text.h"
#include "support/tolerances.h"

namespace vilab {
namespace {

/// Each sample costs the eigenvalues of every Hessian, so a larger problem gets only one at each distance.
constexpr Index manyPointsUpTo = 50;

/// A message shows this much of a point, so that it stays on a line or two.
std::string briefPoint(const Vector& x) {
    constexpr Index components = 6;
    constexpr int digits = 4;
    return pointText(x, components, digits);
}

std::optional<Vector> tryToProject(const Polyhedron& polyhedron, const Vector& x, const Interrupt& interrupt) {
    interrupt.check();
    if (polyhedron.b.size() == 0) {
        return x.cwiseMax(polyhedron.lower).cwiseMin(polyhedron.upper);
    }
    IdentitySystem identity(x.size());
    Vector d(x.size());
    if (!PolyhedralSolver(polyhedron, interrupt).solve(identity, x, Vector::Zero(x.size()), d)) {
        return std::nullopt;
    }
    return (x + d).cwiseMax(polyhedron.lower).cwiseMin(polyhedron.upper);
}

/// With enough digits, rows that only rounding keeps from being parallel do meet, far away. So the point must meet
/// them to a share of the data's size, and not of its own.
bool clearlyMeetsRows(const Polyhedron& polyhedron, const Vector& point, const Vector& from) {
    constexpr double shareOfData = 1e-7;
    const Vector inBox = from.cwiseMax(polyhedron.lower).cwiseMin(polyhedron.upper);
    const double size = polyhedron.b.lpNorm<Eigen::Infinity>() + from.norm() + inBox.norm();
    Vector excess = polyhedron.a * point - polyhedron.b;
    excess.head(polyhedron.equalities) = excess.head(polyhedron.equalities).cwiseAbs();
    return excess.maxCoeff() + roundingNoise * point.norm() <= shareOfData * size;
}

/// A point of the polyhedron near x: the nearest, or else the nearest in units that suit the constraints.
Vector projectOrRefuse(const Polyhedron& polyhedron, const Vector& x, const Interrupt& interrupt) {
    if (!hasMixedUnits(polyhedron.a)) {
        if (auto nearest = tryToProject(polyhedron, x, interrupt)) {
            return *std::move(nearest);
        }
        refuseEmpty(polyhedron, proveEmpty(polyhedron, interrupt));
    }
    const Vector units = unitsOfConstraints(polyhedron.a, interrupt);
    Vector lengths;
    const Polyhedron converted = inUnits(polyhedron, units, lengths);
    const Vector from = x.cwiseQuotient(units);
    const auto inOtherUnits = tryToProject(converted, from, interrupt);
    const bool found = inOtherUnits && clearlyMeetsRows(converted, *inOtherUnits, from);
    if (!found) {
        const auto proof = proveEmpty(converted, interrupt);
        if (const auto either = proof ? proof : proveEmpty(polyhedron, interrupt)) {
            refuseEmpty(polyhedron, either);
        }
    }
    if (auto nearest = tryToProject(polyhedron, x, interrupt);
        nearest && clearlyMeetsRows(converted, nearest->cwiseQuotient(units), from)) {
        return *std::move(nearest);
    }
    if (!found || !inOtherUnits) {
        refuseEmpty(polyhedron, std::nullopt);
    }
    return inOtherUnits->cwiseProduct(units);
}

/// Seeded points of the polyhedron, at distances from 0.1 to 100 times `reach`.
std::vector<Vector> samplePoints(const Polyhedron& polyhedron, const Vector& centre, double reach,
                                 const Interrupt& interrupt) {
    constexpr int decades = 4;
    constexpr int manyPoints = 16 * decades;
    const int count = centre.size() <= manyPointsUpTo ? manyPoints : decades;
    Random random(1);
    std::vector<Vector> points{centre};
    for (int i = 0; i < count; ++i) {
        const double radius = reach * std::pow(10.0, i % decades - 1);
        points.push_back(
            projectOrRefuse(polyhedron, centre + random.vector(centre.size(), -radius, radius), interrupt));
    }
    return points;
}

/// How far below zero rounding can put an eigenvalue of a convex function's Hessian, whose largest is `largest`.
/// The absolute terms are for a Hessian that should be zero, and holds nothing but rounding.
double hessianSlack(double largest, Index n, bool constant) {
    // A quadratic's Hessian is the same everywhere, and is free of the cancellation that others suffer.
    if (constant) {
        constexpr double absolute = 1e-14;
        return roundingNoise * static_cast<double>(n) * largest + absolute;
    }
    // Generous, since to refuse a convex set is worse than to admit one that is very nearly so.
    constexpr double relative = 1e-9;
    constexpr double absolute = 1e-11;
    return relative * largest + absolute;
}

void requireConvex(const LocalConstraint& constraint, const std::vector<Vector>& points, const Interrupt& interrupt) {
    Matrix first;
    Vector own;
    for (const Vector& x : points) {
        interrupt.check();
        constraint.gather(x, own);
        Matrix hessian = Matrix::Zero(own.size(), own.size());
        constraint.inner()->addHessian(own, 1, hessian);
        if (!std::isfinite(constraint.value(x)) || !hessian.allFinite()) {
            continue;
        }
        // The Hessian counts as constant if it is the same at the last point as at the first.
        const bool constant = first.size() > 0 && first == hessian && &x == &points.back();
        // Gershgorin's circles clear a Hessian whose diagonal outweighs the rest, as that of a sum of separate terms.
        const bool isDominant = (2 * hessian.diagonal() - hessian.cwiseAbs().rowwise().sum()).minCoeff() >= 0;
        const Vector values = isDominant ? Vector(hessian.diagonal()) : symmetricEigen(hessian, interrupt).values;
        const double largest = values.cwiseAbs().maxCoeff();
        if (values[0] < -hessianSlack(largest, own.size(), constant)) {
            throw InputError(fmt::format("the constraint {} is not convex: at {} its Hessian has the eigenvalue {:.3g}",
                                         inQuotes(constraint.name()), briefPoint(x), values[0]));
        }
        if (first.size() == 0) {
            first = std::move(hessian);
        }
    }
}

/// Tests g((a + b)/2) <= (g(a) + g(b))/2. A ridge, as that of −√(x²), has no Hessian to give it away.
void requireChordsAbove(const LocalConstraint& constraint, const std::vector<Vector>& points) {
    // Wide, since g may be a small difference of large terms. A ridge shows on the scale of the points' distance.
    constexpr double chordTolerance = 1e-6;
    const ConvexConstraint& g = *constraint.inner();
    Vector a;
    Vector b;
    for (std::size_t i = 1; i < points.size(); ++i) {
        constraint.gather(points[i - 1], a);
        constraint.gather(points[i], b);
        const double first = g.value(a);
        const double second = g.value(b);
        const double rounding = chordTolerance * (1 + std::abs(first) + std::abs(second));
        if (g.value((a + b) / 2) > (first + second) / 2 + rounding) {
            throw InputError(fmt::format("the constraint {} is not convex: between {} and {} it lies above its chord",
                                         inQuotes(constraint.name()), briefPoint(points[i - 1]),
                                         briefPoint(points[i])));
        }
    }
}

bool isDefinedAt(const LocalConstraints& curved, const Vector& x, const Interrupt& interrupt) {
    Vector gradient;
    return std::ranges::all_of(curved, [&](const auto& constraint) {
        interrupt.check();
        if (constraint->cone() != nullptr) {
            return true;
        }
        // A zero gradient may be 0 · ∞, as that of √(x₁x₂) at the origin, and its tangent would cut off everything.
        const double value = constraint->tangent(x, gradient);
        return std::isfinite(value) && gradient.allFinite() && (value <= 0 || !gradient.isZero(0));
    });
}

/// Adds the tangent of each constraint that x violates. A convex set lies inside all its tangents.
bool addCuts(Polyhedron& outer, const LocalConstraints& curved, const Vector& x, const Interrupt& interrupt) {
    // g / ‖∇g‖ estimates the distance to the set. A cut shallower than a projection's error might not move x.
    const double shallowestCut = acceptedBoxViError * (1 + x.norm());
    std::vector<Eigen::Triplet<double>> entries;
    std::vector<double> sides;
    Vector gradient;
    for (const auto& constraint : curved) {
        interrupt.check();
        const double value = constraint->tangent(x, gradient);
        if (value > shallowestCut * gradient.stableNorm()) {
            // <∇g, u> <= <∇g, x> − g(x)
            double side = -value;
            for (Index i = 0; i < gradient.size(); ++i) {
                if (const Index column = constraint->variables()[i]; gradient[i] != 0) {
                    entries.emplace_back(sides.size(), column, gradient[i]);
                    side += gradient[i] * x[column];
                }
            }
            sides.push_back(side);
            outer.rowNames.push_back(constraint->name());
        }
    }
    const Index count = std::ssize(sides);
    SparseRows cuts(count, x.size());
    cuts.setFromTriplets(entries.begin(), entries.end());
    outer.a.conservativeResize(outer.b.size() + count, x.size());
    outer.a.bottomRows(count) = cuts;
    outer.a.makeCompressed();
    outer.b.conservativeResize(outer.b.size() + count);
    outer.b.tail(count) = Eigen::Map<const Vector>(sides.data(), count);
    normaliseRows(outer);
    return count > 0;
}

/// Kelley's cutting planes: they end at a point of the set, or in a polyhedron that is provably empty.
Vector cutDownTo(const FeasibleSet& set, const Interrupt& interrupt) {
    Polyhedron outer = set.polyhedron();
    // Each round adds rows to the projection, so these bound the time that is spent on a set which cannot be decided.
    constexpr int mostCutRounds = 300;
    const Index mostRows = outer.b.size() + std::max<Index>(10'000, 10 * std::ssize(set.curved()));
    // More than the 53 bits of a double, so that the point comes back to x up to rounding.
    constexpr int mostHalvings = 60;
    const LocalConstraints& curved = SetBlocks::constraintsOf(set);
    Vector x = set.anchor();
    for (int round = 0; round < mostCutRounds && outer.b.size() <= mostRows; ++round) {
        if (!addCuts(outer, curved, x, interrupt)) {
            return x;
        }
        Vector next = projectOrRefuse(outer, x, interrupt);
        for (int halving = 0; halving < mostHalvings && !isDefinedAt(curved, next, interrupt); ++halving) {
            next = (x + next) / 2;
        }
        x = next;
    }
    refuseEmpty(outer, std::nullopt);
}

/// For a set that is one part.
Vector findPointOfPart(const FeasibleSet& set, const Interrupt& interrupt) {
    // Cuts are sure to decide, but near a curved side they gain little, and a large set needs very many.
    constexpr Index cutsFirstUpTo = 50;
    const LocalConstraints& curved = SetBlocks::constraintsOf(set);
    const auto holds = [&](const auto& constraint) { return constraint->value(set.anchor()) <= 0; };
    if (std::ranges::all_of(curved, holds)) {
        return set.anchor();
    }
    const auto isCone = [](const auto& constraint) { return constraint->cone() != nullptr; };
    if (set.size() > cutsFirstUpTo || std::ranges::any_of(curved, isCone)) {
        Vector nearest = projectOn(set, set.anchor(), interrupt);
        if (nearest.allFinite() && set.contains(nearest) && isDefinedAt(curved, nearest, interrupt)) {
            return nearest;
        }
    }
    return cutDownTo(set, interrupt);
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
    for (const auto& constraint : curved) {
        const auto local = asLocal(constraint, n);
        if (const Index last = std::ranges::max(local->variables()); last >= n) {
            throw InputError(fmt::format("the constraint {} reads component {}, but n is {}",
                                         inQuotes(constraint->name()), last + 1, n));
        }
        if (local->cone() == nullptr && local->size() > limits::variablesOfSmoothConstraint) {
            requireFewVariables(constraint->name(), local->size());
        }
    }
}

Vector findDefinedPoint(const Polyhedron& polyhedron, const LocalConstraints& curved, const Interrupt& interrupt) {
    // For a domain that begins far from the origin, as that of log(x − 100). It continues the first sample's decades.
    constexpr double farReach = 1e4;
    Vector x = projectOrRefuse(polyhedron, Vector::Zero(polyhedron.lower.size()), interrupt);
    const auto isCone = [](const auto& constraint) { return constraint->cone() != nullptr; };
    if (std::ranges::all_of(curved, isCone)) {
        return x;
    }
    const auto isDefined = [&](const Vector& point) { return isDefinedAt(curved, point, interrupt); };
    std::vector<Vector> points = samplePoints(polyhedron, x, 1, interrupt);
    // Among many logarithms, a random point is in the domain of only some.
    for (const double offset : {1.0, -1.0, farReach}) {
        if (x.size() > manyPointsUpTo && std::ranges::none_of(points, isDefined)) {
            points.push_back(projectOrRefuse(polyhedron, x.array() + offset, interrupt));
        }
    }
    if (std::ranges::none_of(points, isDefined)) {
        std::ranges::move(samplePoints(polyhedron, x, farReach, interrupt), std::back_inserter(points));
    }
    for (const auto& constraint : curved) {
        if (!isCone(constraint)) {
            requireConvex(*constraint, points, interrupt);
            requireChordsAbove(*constraint, points);
        }
    }
    const auto defined = std::ranges::find_if(points, isDefined);
    if (defined == points.end()) {
        throw InputError("no point was found at which all the constraints are defined; add bounds that keep them so");
    }
    return *defined;
}

Vector findFeasiblePoint(const FeasibleSet& set, const Interrupt& interrupt) {
    const SetBlocks& blocks = SetBlocks::of(set);
    if (blocks.isOnePart) {
        return findPointOfPart(set, interrupt);
    }
    Vector x = set.anchor();
    const Vector zero = Vector::Zero(x.size());
    for (const UprightCone& cone : blocks.upright) {
        cone.displacement(zero, zero, x);
    }
    for (const auto& [variables, part] : blocks.parts) {
        interrupt.check();
        const Vector own = findPointOfPart(part, interrupt);
        for (Index i = 0; i < own.size(); ++i) {
            x[variables[i]] = own[i];
        }
    }
    return x;
}

}  // namespace vilab
