#include "problem/emptiness.h"

#include <fmt/format.h>

#include <set>

#include "linalg/band_system.h"
#include "subproblem/farkas.h"
#include "subproblem/polyhedral_solver.h"
#include "support/invariant.h"
#include "support/text.h"

namespace vilab {
namespace {

/// A x − s <= b, in (x, s).
Polyhedron withViolations(const Polyhedron& polyhedron) {
    const Index n = polyhedron.lower.size();
    const Index rows = polyhedron.b.size();
    Polyhedron elastic{polyhedron.lower, polyhedron.upper, polyhedron.a, polyhedron.b, polyhedron.equalities};
    elastic.lower.conservativeResizeLike(Vector::Constant(n + rows, -infinity));
    elastic.upper.conservativeResizeLike(Vector::Constant(n + rows, infinity));
    elastic.a.conservativeResize(rows, n + rows);
    elastic.a.reserve(Eigen::VectorXi::Ones(rows));
    for (Index row = 0; row < rows; ++row) {
        elastic.a.insert(row, n + row) = -1;
    }
    elastic.a.makeCompressed();
    return elastic;
}

/// Where ‖s‖ is least, Aᵀs vanishes but for the bounds' share, so s is a proof. Each round finds the least
/// ‖s‖² + μ‖x − xₖ‖², which leaves Aᵀs = μ(xₖ − x).
std::optional<Vector> byLeastViolations(const Polyhedron& polyhedron, double mu, int rounds,
                                        const Interrupt& interrupt) {
    const Index rows = polyhedron.b.size();
    const Polyhedron elastic = withViolations(polyhedron);
    BandMatrix weights{0, 0, Vector::Constant(elastic.lower.size(), mu)};
    weights.bands.bottomRows(rows).setOnes();
    BandSystem m(weights);
    PolyhedralSolver solver(elastic, interrupt);
    Vector point = elastic.lower.cwiseMax(0).cwiseMin(elastic.upper);
    Vector force = Vector::Zero(point.size());
    Vector d(point.size());
    for (int round = 0; round < rounds && solver.solve(m, point, force, d); ++round) {
        point += d;
        force.tail(rows) = point.tail(rows);
        const Cleaning cleaning = round + 1 == rounds ? Cleaning::Thorough : Cleaning::Quick;
        if (auto proof = certifyEmpty(polyhedron, solver.multipliers(), interrupt, cleaning)) {
            return proof;
        }
    }
    return std::nullopt;
}

}  // namespace

// Lemke's ray serves where the polyhedron is small.
std::optional<Vector> proveEmpty(const Polyhedron& polyhedron, const Interrupt& interrupt) {
    if (auto proof = PolyhedralSolver(polyhedron, interrupt).proveEmpty()) {
        return proof;
    }
    // A round gains little unless μ is below the squares of A's singular values, which go down to 1/n² along a chain.
    // But so small a μ costs digits, which a set that is only just empty needs.
    constexpr double tinyWeight = 1e-12;
    constexpr double safeWeight = 1e-4;
    constexpr int rounds = 8;
    const auto proof = byLeastViolations(polyhedron, tinyWeight, rounds, interrupt);
    return proof ? proof : byLeastViolations(polyhedron, safeWeight, rounds, interrupt);
}

void refuseEmpty(const Polyhedron& polyhedron, const std::optional<Vector>& proof) {
    if (!proof) {
        throw InputError(
            "no point was found that meets all the constraints, nor a proof that there is none: they may "
            "only just touch, or only just miss each other");
    }
    VILAB_ASSERT(proof->size() <= std::ssize(polyhedron.rowNames));
    std::vector<std::string> names;
    std::set<std::string_view> seen;
    for (Index row = 0; row < proof->size(); ++row) {
        if ((*proof)[row] != 0 && seen.insert(polyhedron.rowNames[row]).second) {
            names.push_back(inQuotes(polyhedron.rowNames[row]));
        }
    }
    // A proof may combine thousands of rows. Those at its two ends tell the user where to look.
    constexpr Index namedAtEachEnd = 3;
    if (const Index others = std::ssize(names) - 2 * namedAtEachEnd; others > 1) {
        names.erase(names.begin() + namedAtEachEnd, names.end() - namedAtEachEnd);
        names.push_back(fmt::format("{} other constraints together", others));
    }
    const bool bounded = polyhedron.lower.array().isFinite().any() || polyhedron.upper.array().isFinite().any();
    throw InputError(fmt::format("the feasible set is empty: no point {}meets {}", bounded ? "within the bounds " : "",
                                 join(names, " and ")));
}

}  // namespace vilab
