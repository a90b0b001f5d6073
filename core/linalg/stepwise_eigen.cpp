// The symmetric QR algorithm: Householder's reduction to tridiagonal form, then implicit steps with Wilkinson's shift.
#include "linalg/stepwise_eigen.h"

#include <Eigen/Householder>
#include <Eigen/Jacobi>
#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

namespace vilab {
namespace {

/// A = Q T Qᵀ, where T has `beside` next to its diagonal.
struct TridiagonalForm {
    Vector diagonal;
    Vector beside;
    Matrix q;
};

// Step k reflects with H = I − τ v vᵀ. For p = τ A v and w = p − (τ/2)(pᵀv) v, H A H is A − v wᵀ − w vᵀ.
TridiagonalForm reduceToTridiagonal(Matrix a, const Interrupt& interrupt) {
    const Index n = a.rows();
    Vector beside(n - 1);
    Vector taus(n - 1);
    for (Index k = 0; k + 1 < n; ++k) {
        interrupt.check();
        const Index rest = n - k - 1;
        a.col(k).tail(rest).makeHouseholderInPlace(taus[k], beside[k]);
        a(k + 1, k) = 1;
        const Vector v = a.col(k).tail(rest);
        Vector w = a.bottomRightCorner(rest, rest).selfadjointView<Eigen::Lower>() * v;
        w *= taus[k];
        w -= taus[k] / 2 * w.dot(v) * v;
        for (Index j = 0; j < rest; ++j) {
            a.col(k + 1 + j).tail(rest - j) -= w[j] * v.tail(rest - j) + v[j] * w.tail(rest - j);
        }
    }
    Matrix q = Matrix::Identity(n, n);
    for (Index k = n - 2; k >= 0; --k) {
        interrupt.check();
        const Index rest = n - k - 1;
        const auto v = a.col(k).tail(rest);
        for (Index j = k + 1; j < n; ++j) {
            q.col(j).tail(rest) -= taus[k] * v.dot(q.col(j).tail(rest)) * v;
        }
    }
    return {a.diagonal(), std::move(beside), std::move(q)};
}

/// One step on the block from `first` to `last`. Its first rotation makes a bulge, and the others chase that out.
void chaseBulge(TridiagonalForm& form, Index first, Index last, const Interrupt& interrupt) {
    Vector& d = form.diagonal;
    Vector& e = form.beside;
    // The eigenvalue of the last 2 × 2 block that is nearer to its last entry.
    const double half = (d[last - 1] - d[last]) / 2;
    const double shift =
        d[last] - e[last - 1] * e[last - 1] / (half + std::copysign(std::hypot(half, e[last - 1]), half));
    double kept = d[first] - shift;
    double bulge = e[first];
    for (Index k = first; k < last; ++k) {
        interrupt.check();
        const double length = std::hypot(kept, bulge);
        const double c = length > 0 ? kept / length : 1;
        const double s = length > 0 ? bulge / length : 0;
        if (k > first) {
            e[k - 1] = length;
        }
        const double gap = d[k + 1] - d[k];
        const double moved = s * (s * gap + 2 * c * e[k]);
        d[k] += moved;
        d[k + 1] -= moved;
        e[k] = c * s * gap + (c * c - s * s) * e[k];
        kept = e[k];
        if (k + 1 < last) {
            bulge = s * e[k + 1];
            e[k + 1] *= c;
        }
        form.q.applyOnTheRight(k, k + 1, Eigen::JacobiRotation<double>(c, -s));
    }
}

/// For a matrix whose largest entry was 1, so that an entry below ε is lost in the rounding of the reduction.
void diagonalise(TridiagonalForm& form, const Interrupt& interrupt) {
    const auto isNegligible = [&](Index k) {
        const double size = std::max(1.0, std::abs(form.diagonal[k]) + std::abs(form.diagonal[k + 1]));
        return std::abs(form.beside[k]) <= std::numeric_limits<double>::epsilon() * size;
    };
    for (Index last = form.beside.size(); last > 0;) {
        Index first = last;
        while (first > 0 && !isNegligible(first - 1)) {
            --first;
        }
        if (first > 0) {
            form.beside[first - 1] = 0;
        }
        if (first == last) {
            --last;
        } else {
            chaseBulge(form, first, last, interrupt);
        }
    }
}

}  // namespace

EigenDecomposition symmetricEigen(const Matrix& matrix, const Interrupt& interrupt) {
    // Up to here LAPACK needs less than a tenth of a second.
    constexpr Index largestAtOnce = 300;
    const Index n = matrix.rows();
    interrupt.check();
    if (n <= largestAtOnce || !matrix.allFinite()) {
        return symmetricEigen(matrix);
    }
    const double scale = std::max(matrix.lpNorm<Eigen::Infinity>(), std::numeric_limits<double>::min());
    TridiagonalForm form = reduceToTridiagonal((matrix / scale + matrix.transpose() / scale) / 2, interrupt);
    diagonalise(form, interrupt);
    std::vector<Index> order(n);
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](Index k) { return form.diagonal[k]; });
    return {scale * form.diagonal(order), form.q(Eigen::all, order)};
}

}  // namespace vilab
