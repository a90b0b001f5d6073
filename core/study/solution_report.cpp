#include "study/solution_report.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "subproblem/exact_solver.h"
#include "subproblem/set_blocks.h"
#include "support/invariant.h"

namespace vilab {

std::vector<ActiveConstraint> activeConstraints(const Problem& problem, const Vector& x, const Vector& f,
                                                std::size_t most, const Interrupt& interrupt) {
    const FeasibleSet& set = problem.set;
    const Polyhedron& polyhedron = set.polyhedron();
    // The multipliers of the projection of x − F(x) are those of the problem when x is a solution.
    ExactSolver solver(set, interrupt);
    IdentitySystem identity(x.size());
    Vector d(x.size());
    if (set.isWhole() || !solver.solve(identity, x, f, d)) {
        return {};
    }
    const Vector multipliers = solver.multipliers();
    const Index rows = polyhedron.b.size();
    VILAB_ASSERT(multipliers.size() == rows + std::ssize(set.curved()));
    // A constraint that holds at x + d is within ‖d‖ of x, so twice that counts as near. The cap keeps a point that is
    // far from any solution from listing constraints which it does not touch.
    constexpr double farthestActive = 1e-3;
    // Ten times the error that a projection may leave.
    constexpr double roundingInX = 1e-9;
    const double near = std::min(2 * d.norm(), farthestActive) + roundingInX * (1 + x.lpNorm<Eigen::Infinity>());
    std::vector<ActiveConstraint> active;
    // F + Aᵀλ + Σ λᵢ∇gᵢ: what the other constraints leave of F is the multiplier of a bound.
    Vector leftOver = f + polyhedron.a.transpose() * multipliers.head(rows);
    for (Index row = 0; row < rows && active.size() < most; ++row) {
        if (std::abs(polyhedron.a.row(row).dot(x) - polyhedron.b[row]) <= near) {
            active.push_back({polyhedron.rowNames[row], multipliers[row] / set.rowLengths()[row]});
        }
    }
    solver.addForceOfCurves(leftOver);
    Vector gradient;
    for (Index i = 0; i < std::ssize(set.curved()) && active.size() < most; ++i) {
        const LocalConstraint& constraint = *SetBlocks::constraintsOf(set)[i];
        const double value = constraint.tangent(x, gradient);
        if (std::abs(value) <= near * gradient.norm()) {
            active.push_back({constraint.name(), multipliers[rows + i]});
        }
    }
    for (Index i = 0; i < x.size() && active.size() < most; ++i) {
        const auto add = [&](const char* sign, double bound, double multiplier) {
            active.push_back({fmt::format("{} {} {}", problem.variableName(i), sign, bound), multiplier, true});
        };
        if (polyhedron.lower[i] == polyhedron.upper[i]) {
            add("=", polyhedron.lower[i], -leftOver[i]);
        } else if (std::abs(x[i] - polyhedron.lower[i]) <= near) {
            add(">=", polyhedron.lower[i], std::max(0.0, leftOver[i]));
        } else if (std::abs(x[i] - polyhedron.upper[i]) <= near) {
            add("<=", polyhedron.upper[i], std::max(0.0, -leftOver[i]));
        }
    }
    active.resize(std::min(active.size(), most));
    return active;
}

double distanceToSolution(const Problem& problem, const Vector& x) {
    double nearest = notANumber;
    for (const Vector& solution : problem.solutions) {
        nearest = std::fmin(nearest, (x - solution).norm());
    }
    return nearest;
}

std::optional<double> observedOrder(const std::vector<double>& residuals) {
    // Residuals at rounding level say nothing about the rate.
    constexpr double roundingLevel = 1e-14;
    // Three residuals give an order. A fourth steadies it, and more would reach back before the final rate set in.
    constexpr std::size_t fewest = 3;
    constexpr std::size_t most = 4;
    // Over a fall of less than 0.1% the slope would be a quotient of two numbers that are nearly zero.
    constexpr double leastFall = 1e-3;
    // The logarithms of the last residuals, latest first, as far back as they were falling.
    std::vector<double> logs;
    for (auto residual = residuals.rbegin(); residual != residuals.rend() && logs.size() < most; ++residual) {
        if (!logs.empty() && !(std::log(*residual) > logs.back())) {
            break;
        }
        if (*residual > roundingLevel) {
            logs.push_back(std::log(*residual));
        }
    }
    if (logs.size() < fewest || logs.back() - logs.front() < leastFall) {
        return std::nullopt;
    }
    // The slope of log rₖ₊₁ against log rₖ, from end to end.
    return (logs[logs.size() - 2] - logs.front()) / (logs.back() - logs[1]);
}

double sameSolutionRadius(double tolerance, double norm) {
    // At a degenerate solution, a residual ε leaves an error of about √ε.
    constexpr double relativeRadius = 1e-4;
    return 3 * std::sqrt(tolerance) + relativeRadius * norm;
}

}  // namespace vilab
