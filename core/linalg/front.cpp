#include "linalg/front.h"

#include <algorithm>
#include <cmath>

#include "linalg/lapack.h"

namespace vilab {
namespace {

/// Columns that are worked on between two looks at the interrupt.
constexpr int stripWidth = 512;

/// Applies the pivots from `first` to before `end` of a front, whose entries begin at `l`, to one column of it.
void applyPivots(const double* l, int order, int first, int end, double* __restrict column) {
    int k = first;
    // Two at a time halve the passes over the column.
    for (; k + 1 < end; k += 2) {
        const double* one = l + static_cast<Index>(k) * order;
        const double* two = one + order;
        const double a = column[k];
        const double b = column[k + 1] -= a * one[k + 1];
        for (int i = k + 2; i < order; ++i) {
            column[i] -= a * one[i] + b * two[i];
        }
    }
    if (k < end) {
        const double* one = l + static_cast<Index>(k) * order;
        const double a = column[k];
        for (int i = k + 1; i < order; ++i) {
            column[i] -= a * one[i];
        }
    }
}

}  // namespace

void Front::begin(const Interrupt& interrupt) {
    order_ = static_cast<int>(rows.size());
    if (const Index needed = static_cast<Index>(order_) * order_; needed > entries_.size()) {
        entries_.resize(needed);
        candidate_.resize(order_);
    }
    for (int j = 0; j < order_; j += stripWidth) {
        if (j > 0) {
            interrupt.check();
        }
        std::fill(column(j), column(std::min(j + stripWidth, order_)), 0.0);
    }
}

Front::Pivot Front::tryColumn(int first, int k, int complete, double threshold) {
    // The diagonal is kept if it is this share of the best pivot.
    constexpr double diagonalShare = 0.1;
    double* values = candidate_.data();
    std::copy(column(k) + first, column(k + 1), values + first);
    applyPivots(entries_.data(), order_, first, k, values);
    int best = k;
    for (int i = k + 1; i < complete; ++i) {
        best = std::abs(values[i]) > std::abs(values[best]) ? i : best;
    }
    double largest = std::abs(values[best]);
    for (int i = complete; i < order_; ++i) {
        largest = std::max(largest, std::abs(values[i]));
    }
    if (!(largest > 0 && largest < infinity)) {
        return Pivot::Singular;
    }
    if (std::abs(values[best]) < threshold * largest) {
        return Pivot::TooSmall;
    }
    if (std::abs(values[k]) < std::max(diagonalShare * std::abs(values[best]), threshold * largest) && threshold > 0) {
        std::swap(rows[k], rows[best]);
        std::swap(values[k], values[best]);
        for (int j = 0; j < order_; ++j) {
            std::swap(column(j)[k], column(j)[best]);
        }
    }
    weakestPivot = std::min(weakestPivot, std::abs(values[k]) / largest);
    double* target = column(k);
    std::copy(values + first, values + k + 1, target + first);
    const double inverse = 1 / values[k];
    for (int i = k + 1; i < order_; ++i) {
        target[i] = values[i] * inverse;
    }
    return Pivot::Taken;
}

// U₁₂ = L₁₁⁻¹A₁₂, and A₂₂ ← A₂₂ − L₂₁U₁₂.
void Front::updateRest(int first, int end, const Interrupt& interrupt) {
    // Fewer multiplications do not repay a call of BLAS.
    constexpr Index plainLoopsUpTo = 2000;
    const int width = end - first;
    const int rest = order_ - end;
    if (static_cast<Index>(rest) * rest * width <= plainLoopsUpTo) {
        for (int j = end; j < order_; ++j) {
            applyPivots(entries_.data(), order_, first, end, column(j));
        }
        return;
    }
    useOneBlasThread();
    const double one = 1;
    const double minusOne = -1;
    for (int j = end; j < order_; j += stripWidth) {
        interrupt.check();
        const int count = std::min(stripWidth, order_ - j);
        dtrsm_("L", "L", "N", "U", &width, &count, &one, column(first) + first, &order_, column(j) + first, &order_, 1,
               1, 1, 1);
        dgemm_("N", "N", &rest, &count, &width, &minusOne, column(first) + end, &order_, column(j) + first, &order_,
               &one, column(j) + end, &order_, 1, 1);
    }
}

int Front::eliminate(int complete, double threshold, const Interrupt& interrupt) {
    // Within a panel the work is in plain loops, and a wider one suits BLAS better. So its width grows with the front.
    constexpr int narrowest = 8;
    constexpr int widest = 64;
    const int panelWidth = std::clamp(order_ / narrowest, narrowest, widest);
    int taken = 0;
    int candidatesEnd = complete;
    while (taken < candidatesEnd) {
        const int first = taken;
        while (taken < candidatesEnd && taken < first + panelWidth) {
            const Pivot pivot = tryColumn(first, taken, complete, threshold);
            if (pivot == Pivot::Singular) {
                return -1;
            }
            if (pivot == Pivot::Taken) {
                ++taken;
            } else if (taken < --candidatesEnd) {
                std::swap_ranges(column(taken), column(taken + 1), column(candidatesEnd));
                std::swap(columns[taken], columns[candidatesEnd]);
            }
        }
        updateRest(first, taken, interrupt);
    }
    return taken;
}

}  // namespace vilab
