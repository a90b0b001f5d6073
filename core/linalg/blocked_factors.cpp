#include "linalg/blocked_factors.h"

#include <algorithm>

#include "linalg/lapack.h"

namespace vilab {
namespace {

/// The columns that are eliminated at once. OpenBLAS's kernels reach their speed with this inner dimension.
constexpr int eliminatedAtOnce = 256;
constexpr double plusOne = 1;
constexpr double minusOne = -1;

/// How many columns of this height are updated in one call. Each call packs the panel anew, so more are faster.
int updatedAtOnce(int height) {
    constexpr int mostPanels = 8;
    const double workOfOne = 2.0 * height * eliminatedAtOnce * eliminatedAtOnce;
    return eliminatedAtOnce * static_cast<int>(std::clamp<double>(flopsBetweenChecks / workOfOne, 1, mostPanels));
}

/// Exchanges the rows from `first` up to `end` with their pivots' rows, in `count` columns from `column` on.
void exchangeRows(MatrixOut& a, int column, int count, int first, int end, const int* pivots) {
    const int stride = static_cast<int>(a.outerStride());
    const int from = first + 1;
    const int increment = 1;
    dlaswp_(&count, &a(0, column), &stride, &from, &end, pivots, &increment);
}

}  // namespace

// With the panel [A₁₁; A₂₁] = [L₁₁; L₂₁] U₁₁ factored, U₁₂ = L₁₁⁻¹ A₁₂, and A₂₂ − L₂₁ U₁₂ is what remains.
bool factorLuInBlocks(MatrixOut a, int* pivots, const Interrupt& interrupt) {
    useOneBlasThread();
    const int n = static_cast<int>(a.rows());
    const int stride = static_cast<int>(a.outerStride());
    for (int k = 0; k < n; k += eliminatedAtOnce) {
        interrupt.check();
        const int height = n - k;
        const int width = std::min(eliminatedAtOnce, height);
        int info = 0;
        dgetrf_(&height, &width, &a(k, k), &stride, pivots + k, &info);
        if (info != 0) {
            return false;
        }
        const int next = k + width;
        for (int i = k; i < next; ++i) {
            pivots[i] += k;
        }
        const int below = n - next;
        for (int j = next; j < n; j += updatedAtOnce(below)) {
            interrupt.check();
            const int count = std::min(updatedAtOnce(below), n - j);
            exchangeRows(a, j, count, k, next, pivots);
            dtrsm_("L", "L", "N", "U", &width, &count, &plusOne, &a(k, k), &stride, &a(k, j), &stride, 1, 1, 1, 1);
            dgemm_("N", "N", &below, &count, &width, &minusOne, &a(next, k), &stride, &a(k, j), &stride, &plusOne,
                   &a(next, j), &stride, 1, 1);
        }
    }
    // The later exchanges in the columns of L are made last, in one pass over each column.
    for (int k = 0; k + eliminatedAtOnce < n; k += eliminatedAtOnce) {
        interrupt.check();
        exchangeRows(a, k, eliminatedAtOnce, k + eliminatedAtOnce, n, pivots);
    }
    return true;
}

// With A₁₁ = L₁₁ L₁₁ᵀ factored, L₂₁ = A₂₁ L₁₁⁻ᵀ, and A₂₂ − L₂₁ L₂₁ᵀ is what remains.
bool factorCholeskyInBlocks(MatrixOut a, const Interrupt& interrupt) {
    useOneBlasThread();
    const int n = static_cast<int>(a.rows());
    const int stride = static_cast<int>(a.outerStride());
    for (int k = 0; k < n; k += eliminatedAtOnce) {
        interrupt.check();
        const int width = std::min(eliminatedAtOnce, n - k);
        int info = 0;
        dpotrf_("L", &width, &a(k, k), &stride, &info, 1);
        const int next = k + width;
        if (info != 0 || next == n) {
            return info == 0;
        }
        const int height = n - next;
        dtrsm_("R", "L", "T", "N", &height, &width, &plusOne, &a(k, k), &stride, &a(next, k), &stride, 1, 1, 1, 1);
        for (int j = next; j < n; j += updatedAtOnce(height)) {
            interrupt.check();
            const int count = std::min(updatedAtOnce(height), n - j);
            dsyrk_("L", "N", &count, &width, &minusOne, &a(j, k), &stride, &plusOne, &a(j, j), &stride, 1, 1);
            if (const int below = n - j - count; below > 0) {
                dgemm_("N", "T", &below, &count, &width, &minusOne, &a(j + count, k), &stride, &a(j, k), &stride,
                       &plusOne, &a(j + count, j), &stride, 1, 1);
            }
        }
    }
    return true;
}

}  // namespace vilab
