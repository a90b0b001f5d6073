// Sparse matrices of the shapes that large models have.
#pragma once

#include <vector>

#include "support/random.h"

namespace vilab::test {

using Entries = std::vector<Eigen::Triplet<double, Index>>;

inline SparseMatrix sparseFrom(Index rows, Index columns, const Entries& entries) {
    SparseMatrix matrix(rows, columns);
    matrix.setFromTriplets(entries.begin(), entries.end());
    return matrix;
}

/// `perRow` · n entries between −1 and 1, anywhere.
inline SparseMatrix scatteredMatrix(Index n, Index perRow, Random& random) {
    Entries entries;
    for (Index k = 0; k < perRow * n; ++k) {
        const Index row = random.below(n);
        const Index column = random.below(n);
        entries.emplace_back(row, column, random.uniform(-1, 1));
    }
    return sparseFrom(n, n, entries);
}

/// A row xᵢ − xⱼ for each pair of neighbours in a grid of `side` points along each of its dimensions.
inline SparseMatrix gridDifferences(Index side, int dimensions) {
    Index n = 1;
    for (int k = 0; k < dimensions; ++k) {
        n *= side;
    }
    Entries entries;
    Index rows = 0;
    for (Index stride = 1; stride < n; stride *= side) {
        for (Index i = 0; i < n; ++i) {
            if (i / stride % side + 1 < side) {
                entries.emplace_back(rows, i, 1);
                entries.emplace_back(rows++, i + stride, -1);
            }
        }
    }
    return sparseFrom(rows, n, entries);
}

}  // namespace vilab::test
