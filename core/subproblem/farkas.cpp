#include "subproblem/farkas.h"

#include <array>
#include <cmath>
#include <vector>

#include "linalg/stepwise_eigen.h"
#include "support/invariant.h"

namespace vilab {
namespace {

/// Farkas' lemma: the polyhedron is empty if the least value of yᵀ(A x − b) = (Aᵀy)ᵀx − bᵀy on the box is positive.
bool isFarkasCertificate(const Polyhedron& polyhedron, const Vector& y) {
    // On an unbounded side a coefficient of Aᵀy must be zero. It counts as that only if it is rounding noise, some
    // 45 ε, beside its own terms: any more could hide points of the polyhedron that lie far away.
    constexpr double zeroCoefficient = 1e-14;
    // The least value must stand well clear of the rounding in its terms, so that a single point is not called empty.
    constexpr double leastMargin = 1e-11;
    const Vector combined = polyhedron.a.transpose() * y;
    const Vector sizes = polyhedron.a.cwiseAbs().transpose() * y.cwiseAbs();
    double least = -polyhedron.b.dot(y);
    double size = polyhedron.b.cwiseAbs().dot(y.cwiseAbs());
    for (Index j = 0; j < combined.size(); ++j) {
        const double bound = combined[j] > 0 ? polyhedron.lower[j] : polyhedron.upper[j];
        if (std::isfinite(bound)) {
            least += combined[j] * bound;
            size += sizes[j] * std::abs(bound);
        } else if (std::abs(combined[j]) > zeroCoefficient * sizes[j]) {
            return false;
        }
    }
    return least > leastMargin * size;
}

/// The nearest y with the same zeros that makes zero those coefficients of Aᵀy which are within `noise` of it.
Vector withExactZeros(const Polyhedron& polyhedron, Vector y, double noise, const Interrupt& interrupt) {
    const Vector combined = polyhedron.a.transpose() * y;
    const Vector sizes = polyhedron.a.cwiseAbs().transpose() * y.cwiseAbs();
    std::vector<Index> used;
    for (Index row = 0; row < y.size(); ++row) {
        if (y[row] != 0) {
            used.push_back(row);
        }
    }
    // The decomposition below is dense, and at this order takes seconds.
    constexpr Index mostUsedRows = 1500;
    const Index count = std::ssize(used);
    if (count == 0 || count > mostUsedRows) {
        return y;
    }
    SparseRows pick(count, y.size());
    pick.reserve(Eigen::VectorXi::Ones(count));
    for (Index i = 0; i < count; ++i) {
        pick.insert(i, used[i]) = 1;
    }
    const Vector vanishing = (combined.array().abs() <= noise * sizes.array()).cast<double>();
    const SparseRows block = SparseRows(pick * polyhedron.a) * vanishing.asDiagonal();
    // G Gᵀ a column at a time, since for dense rows the whole product takes long.
    Matrix gram(count, count);
    for (Index i = 0; i < count; ++i) {
        interrupt.check();
        gram.col(i) = block * Vector(block.row(i).transpose());
    }
    const auto [values, vectors] = symmetricEigen(gram, interrupt);
    // With G the block, y ← y − (G Gᵀ)⁺ G Gᵀy. Eigenvalues are known to some ε of the largest, so those below this
    // share of it count as zero in the pseudo-inverse.
    constexpr double rankThreshold = 1e-13;
    const Vector inverses = (values.array() > rankThreshold * values.maxCoeff()).select(values.cwiseInverse(), 0);
    // The normal equations square the condition, which the repetition makes up for.
    constexpr int passes = 3;
    for (int pass = 0; pass < passes; ++pass) {
        const Vector gradient = block * (block.transpose() * Vector(y(used)));
        y(used) -= Vector(vectors * inverses.cwiseProduct(vectors.transpose() * gradient));
    }
    auto ofInequalities = y.tail(y.size() - polyhedron.equalities);
    ofInequalities = ofInequalities.cwiseMax(0);
    return y;
}

}  // namespace

std::optional<Vector> certifyEmpty(const Polyhedron& polyhedron, const Vector& estimate, const Interrupt& interrupt,
                                   Cleaning cleaning) {
    VILAB_ASSERT(estimate.size() == polyhedron.b.size());
    // How much of the estimate is rounding is not known, so several levels are tried. A wrong one fails the check.
    constexpr std::array noiseLevels{1e-11, 1e-8, 1e-5};
    for (const double noise : noiseLevels) {
        const Vector y = (estimate.array().abs() > noise * estimate.lpNorm<Eigen::Infinity>()).select(estimate, 0);
        if (isFarkasCertificate(polyhedron, y)) {
            return y;
        }
        if (cleaning == Cleaning::Quick) {
            continue;
        }
        if (Vector exact = withExactZeros(polyhedron, y, noise, interrupt); isFarkasCertificate(polyhedron, exact)) {
            return exact;
        }
    }
    return std::nullopt;
}

}  // namespace vilab
