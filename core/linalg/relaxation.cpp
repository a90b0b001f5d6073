#include "linalg/relaxation.h"

#include <algorithm>
#include <numbers>

namespace vilab {

// Projected successive over-relaxation: with w = M u + q, each uᵢ in turn moves to clamp(uᵢ − ω wᵢ / mᵢᵢ).
// For a symmetric M each move lowers ½uᵀM u + qᵀu.
bool relaxOnBox(const SparseMatrix& b, double shift, const Vector& q, const Vector& lower, const Vector& upper,
                const Sweeps& sweeps, Vector& u, const Interrupt& interrupt) {
    // Fewer gain little over a pivot, and ω below would fall to about 1 or less.
    constexpr double fewestSweeps = 4;
    const Vector diagonal = b.diagonal().array() + shift;
    if (sweeps.most < fewestSweeps || !(diagonal.minCoeff() > 0)) {
        return false;
    }
    // Young's ω = 2 / (1 + π/N) for a grid as wide as the sweeps can carry a change. Without symmetry it may diverge.
    const double factor = sweeps.symmetric ? 2 / (1 + std::numbers::pi / sweeps.most) : 1;
    const Vector stepSizes = factor * diagonal.cwiseInverse();
    Vector point = u.cwiseMax(lower).cwiseMin(upper);
    Vector w = q + b * point + shift * point;
    const auto residual = [&] {
        return ((point - stepSizes.cwiseProduct(w)).cwiseMax(lower).cwiseMin(upper) - point).norm();
    };
    const double before = residual();
    bool settled = false;
    for (int sweep = 0; sweep < sweeps.most && !settled; ++sweep) {
        interrupt.check();
        settled = sweeps.untilSettled;
        for (Index i = 0; i < u.size(); ++i) {
            const double moved = std::min(std::max(point[i] - stepSizes[i] * w[i], lower[i]), upper[i]);
            if (const double change = moved - point[i]; change != 0) {
                settled = settled && std::min(moved, point[i]) > lower[i] && std::max(moved, point[i]) < upper[i];
                point[i] = moved;
                w[i] += change * shift;
                w += change * b.col(i);
            }
        }
    }
    if (!point.allFinite() || !(sweeps.symmetric || residual() < before)) {
        return false;
    }
    u = point;
    return true;
}

}  // namespace vilab
