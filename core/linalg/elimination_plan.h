#pragma once

#include <vector>

#include "support/interrupt.h"

namespace vilab {

/// How a sparse matrix will be factored, and at what cost, from its pattern alone. Unknowns are numbered in the order
/// of their elimination. Those that are eliminated together in one dense front are consecutive.
struct EliminationPlan {
    struct Node {
        /// Its unknowns and its entries end here, and begin where those of the node before it end.
        int unknownsEnd;
        int entriesEnd;
        /// Each node comes after its children.
        int children;
    };
    /// An entry of the matrix, with its place among the stored values.
    struct Entry {
        int row;
        int column;
        int source;
    };

    /// The number that each unknown has in the matrix.
    std::vector<int> original;
    std::vector<Node> nodes{};
    std::vector<Entry> entries{};
    /// Multiplications with an addition, and memory, if no pivot has to be put off.
    double operations = 0;
    double bytes = 0;
};

/// For a compressed matrix, in the better of the orders that linalg/orderings.h offers.
EliminationPlan planElimination(const SparseMatrix& matrix, const Interrupt& interrupt);

/// A guess at the operations that needs no ordering, which can take seconds just where the fill is hopeless. It is of
/// the right order for grids and random patterns, and far too high for those with hubs.
double guessOperations(const SparseMatrix& matrix);

}  // namespace vilab
