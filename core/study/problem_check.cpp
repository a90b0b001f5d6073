#include "study/problem_check.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "linalg/jacobian_system.h"
#include "linalg/shared_terms.h"
#include "problem/differences.h"
#include "subproblem/projector.h"
#include "subproblem/set_blocks.h"
#include "support/random.h"
#include "support/text.h"

namespace vilab {
namespace {

std::string describeSetKind(const FeasibleSet& set) {
    if (set.isBox()) {
        return set.isWhole() ? "all of space" : "a box";
    }
    const Polyhedron& polyhedron = set.polyhedron();
    std::vector<std::string> parts;
    const auto add = [&](Index count, std::string_view noun) {
        if (count > 0) {
            parts.push_back(counted(count, noun));
        }
    };
    add(polyhedron.b.size() - polyhedron.equalities, "linear constraint");
    add(polyhedron.equalities, "equation");
    const auto isCone = [](const auto& constraint) { return constraint->cone() != nullptr; };
    const Index cones = std::ranges::count_if(SetBlocks::constraintsOf(set), isCone);
    add(cones, "norm constraint");
    add(std::ssize(set.curved()) - cones, "smooth convex constraint");
    return fmt::format("{} with {}", set.curved().empty() ? "a polyhedron" : "a convex set", join(parts, " and "));
}

/// `width` is the largest distance of an entry from the diagonal. The limits only choose a word for the user.
std::string describeStructure(Index n, Index width, Index nonZeros) {
    // A band is narrow, or at least a third full.
    constexpr Index narrowBand = 8;
    constexpr Index mostPlacesPerBandEntry = 3;
    // A sparse matrix is at most a quarter full.
    constexpr Index leastPlacesPerSparseEntry = 4;
    if (width == 0) {
        return "diagonal";
    }
    const Index diagonals = 2 * width + 1;
    if (diagonals < n && diagonals <= std::max(narrowBand, mostPlacesPerBandEntry * nonZeros / n)) {
        return "banded";
    }
    return leastPlacesPerSparseEntry * nonZeros <= n * n ? "sparse" : "dense";
}

/// By J v = Jᵀv for a random v. A difference of squared norms keeps only half of the digits, and this keeps all.
bool looksSymmetric(const SparseMatrix& skew, const SharedTerms& terms, double norm) {
    constexpr double rounding = 1e-12;
    const Vector probe = Random(1).vector(skew.rows(), -1, 1);
    Vector difference = 2 * (skew * probe);
    addProduct(terms, probe, difference);
    addProduct({terms.right, terms.left}, -probe, difference);
    return difference.norm() <= rounding * norm;
}

void measureJacobian(const Problem& problem, ProblemCheck& check, const Interrupt& interrupt) {
    const Index n = problem.size();
    // A little off the start, where entries are less likely to vanish by chance.
    constexpr double leastOffset = 0.01;
    constexpr double mostOffset = 0.1;
    const Vector start = problem.starts.empty() ? Vector::Zero(n) : problem.starts.front();
    const Vector x =
        projectOn(problem.set, projectOn(problem.set, start, interrupt) + Random(1).vector(n, leastOffset, mostOffset),
                  interrupt);
    Jacobian jacobian;
    if (!problem.f->differentiate(x, jacobian)) {
        Vector f(n);
        problem.f->evaluate(x, f);
        differenceJacobian(problem, x, f, jacobian.makeDense(n), interrupt);
    }
    dropNonFinite(jacobian);
    interrupt.check();
    const SparseMatrix matrix = toSparse(jacobian).pruned();
    const SparseMatrix skew = (matrix - SparseMatrix(matrix.transpose())) / 2;
    interrupt.check();
    double whole = matrix.squaredNorm();
    double skewPart = skew.squaredNorm();
    Index width = 0;
    for (Index j = 0; j < n; ++j) {
        for (SparseMatrix::InnerIterator entry(matrix, j); entry; ++entry) {
            width = std::max(width, std::abs(entry.row() - j));
        }
    }
    check.nonZeros = matrix.nonZeros();
    if (const SharedTerms terms = allSharedTerms(jacobian, n); terms.left.cols() > 0) {
        // The Frobenius norms with T = L Rᵀ added, without forming it. For the matrix A and its skew part K:
        // ‖A + T‖² = ‖A‖² + ‖T‖² + 2<L, A R>, and that of the skew part is ‖K‖² + (‖T‖² − <T, Tᵀ>)/2 + 2<L, K R>.
        const auto inner = [](const SparseMatrix& a, const SparseMatrix& b) { return a.cwiseProduct(b).sum(); };
        const double ofTerms = squaredNorm(terms);
        const SparseMatrix crossed = terms.right.transpose() * terms.left;
        whole += ofTerms + 2 * inner(terms.left, matrix * terms.right);
        skewPart += (ofTerms - inner(crossed, crossed.transpose())) / 2 + 2 * inner(terms.left, skew * terms.right);
        skewPart = looksSymmetric(skew, terms, std::sqrt(whole)) ? 0 : skewPart;
        check.sharedTerms = jacobian.shared ? terms.left.cols() : 0;
    }
    if (const Vector& u = jacobian.sumWeights; u.size() > 0 && !jacobian.shared) {
        check.nonZeros = std::min(n * n, check.nonZeros + n * (u.array() != 0).count());
        width = n - 1;
    }
    check.asymmetry = whole > 0 ? std::sqrt(std::max(0.0, skewPart) / whole) : 0;
    check.structure = describeStructure(n, width, check.nonZeros);
}

std::string describeMonotonicity(const Monotonicity& monotonicity) {
    const auto& [violation, decided, pairs] = monotonicity;
    if (violation) {
        return fmt::format("F is not monotone on C ({}): <F(y) − F(x), y − x> = {:.3g} for x = {} and y = {}.",
                           decided ? "decided from its matrix" : "found by sampling", violation->product,
                           pointText(violation->x), pointText(violation->y));
    }
    return decided ? "F is monotone on C (decided from its matrix)."
                   : fmt::format(
                         "F may be monotone on C: {} sampled pairs of points showed no violation, which is no proof.",
                         pairs);
}

}  // namespace

ProblemCheck checkProblem(const Problem& problem, const Interrupt& interrupt) {
    ProblemCheck check;
    check.n = problem.size();
    check.set = describeSetKind(problem.set);
    check.affine = problem.f->isAffine();
    measureJacobian(problem, check, interrupt);
    check.monotonicity = checkMonotonicity(problem, interrupt);
    return check;
}

std::vector<std::string> ProblemCheck::sentences() const {
    // A few times √ε, which is the error of a Jacobian by differences.
    constexpr double symmetricBelow = 1e-7;
    const std::string symmetry = asymmetry < symmetricBelow
                                     ? "symmetric"
                                     : fmt::format("its skew part has {:.3g}% of its norm", 100 * asymmetry);
    const std::string shared =
        sharedTerms > 0 ? fmt::format(" plus {} of rank one for what many rows share,", counted(sharedTerms, "term"))
                        : "";
    return {
        fmt::format("n = {}, and C is {}.", n, set),
        fmt::format("F is {}. The Jacobian{} is {}, with {},{} and {}.", affine ? "affine" : "non-linear",
                    affine ? "" : " near the first start", structure, counted(nonZeros, "non-zero"), shared, symmetry),
        describeMonotonicity(monotonicity)};
}

}  // namespace vilab
