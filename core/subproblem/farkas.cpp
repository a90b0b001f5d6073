#include "subproblem/farkas.h"

#include <cmath>

#include "linalg/lapack.h"

namespace vilab {
namespace {

/// Farkas' lemma. A coefficient of Aᵀy counts as zero only if it is rounding noise beside its own terms.
bool isFarkasCertificate(const Polyhedron& polyhedron, const Vector& y) {
    const Vector combined = polyhedron.a.transpose() * y;
    const Vector sizes = polyhedron.a.cwiseAbs().transpose() * y.cwiseAbs();
    double least = -polyhedron.b.dot(y);
    double size = polyhedron.b.cwiseAbs().dot(y.cwiseAbs());
    for (Index j = 0; j < combined.size(); ++j) {
        const double bound = combined[j] > 0 ? polyhedron.lower[j] : polyhedron.upper[j];
        if (std::isfinite(bound)) {
            least += combined[j] * bound;
            size += sizes[j] * std::abs(bound);
        } else if (std::abs(combined[j]) > 1e-14 * sizes[j]) {
            return false;
        }
    }
    return least > 1e-11 * size;
}

/// The nearest y with the same zeros that makes zero those coefficients of Aᵀy which are within `noise` of it.
Vector withExactZeros(const Polyhedron& polyhedron, Vector y, double noise) {
    const Vector combined = polyhedron.a.transpose() * y;
    const Vector sizes = polyhedron.a.cwiseAbs().transpose() * y.cwiseAbs();
    const Vector usedRows = (y.array() != 0).cast<double>();
    const Vector vanishing = (combined.array().abs() <= noise * sizes.array()).cast<double>();
    const SparseRows block = usedRows.asDiagonal() * polyhedron.a * vanishing.asDiagonal();
    const auto [values, vectors] = symmetricEigen(Matrix(block * block.transpose()));
    const Vector inverses = (values.array() > 1e-13 * values.maxCoeff()).select(values.cwiseInverse(), 0);
    // The normal equations square the condition, which the repetition makes up for.
    for (int pass = 0; pass < 3; ++pass) {
        const Vector gradient = block * (block.transpose() * y);
        y -= usedRows.cwiseProduct(vectors * inverses.cwiseProduct(vectors.transpose() * gradient));
    }
    auto ofInequalities = y.tail(y.size() - polyhedron.equalities);
    ofInequalities = ofInequalities.cwiseMax(0);
    return y;
}

}  // namespace

std::optional<Vector> certifyEmpty(const Polyhedron& polyhedron, const Vector& estimate) {
    for (const double noise : {1e-11, 1e-8, 1e-5}) {
        const Vector y = (estimate.array().abs() > noise * estimate.lpNorm<Eigen::Infinity>()).select(estimate, 0);
        if (isFarkasCertificate(polyhedron, y)) {
            return y;
        }
        if (Vector exact = withExactZeros(polyhedron, y, noise); isFarkasCertificate(polyhedron, exact)) {
            return exact;
        }
    }
    return std::nullopt;
}

}  // namespace vilab
