#include "linalg/negative_curvature.h"

#include "linalg/jacobian_system.h"
#include "linalg/shared_terms.h"
#include "support/random.h"

namespace vilab {

// Conjugate gradients on the symmetric part A of J + margin·I. While every direction has pᵀA p > 0, the residual cannot
// shrink along an eigenvector whose eigenvalue is negative. So a random one that vanishes shows that there is none.
std::optional<Vector> findNegativeCurvature(const Jacobian& jacobian, Index n, double margin,
                                            const Interrupt& interrupt, const std::function<void(Vector&)>& confine) {
    constexpr int mostProducts = 300;
    // A random vector, with components of about 1, has more than this along a given direction all but always.
    constexpr double vanished = 1e-5;
    const SparseMatrix sparse = toSparse(jacobian);
    const SharedTerms terms = allSharedTerms(jacobian, n);
    const SharedTerms transposed{terms.right, terms.left};
    Vector residual = Random(1).vector(n, -1, 1);
    Vector direction = Vector::Zero(n);
    Vector product(n);
    double before = 1;
    for (int k = 0; k < mostProducts; ++k) {
        interrupt.check();
        if (confine) {
            confine(residual);
        }
        const double square = residual.squaredNorm();
        if (!(square > vanished * vanished)) {
            break;
        }
        direction = residual + square / before * direction;
        before = square;
        product = sparse * direction + sparse.transpose() * direction;
        addProduct(terms, direction, product);
        addProduct(transposed, direction, product);
        product = product / 2 + margin * direction;
        const double curvature = direction.dot(product);
        if (curvature < 0) {
            return direction.normalized();
        }
        residual -= square / curvature * product;
    }
    return std::nullopt;
}

}  // namespace vilab
