#pragma once

#include "vilab/types.h"

namespace vilab {

/// For sums over a row of constraints. In a double, n like terms leave an error of n·ε, which at n = 20,000 already
/// looks like a violated constraint.
using LongSum = long double;

inline double rowProduct(const SparseRows& a, Index row, const Eigen::Ref<const Vector>& x) {
    LongSum sum = 0;
    for (SparseRows::InnerIterator entry(a, row); entry; ++entry) {
        sum += entry.value() * x[entry.col()];
    }
    return static_cast<double>(sum);
}

}  // namespace vilab
