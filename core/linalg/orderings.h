// Orders of elimination that keep the factors of a sparse matrix sparse. Each lists the unknowns from first to last.
#pragma once

#include <vector>

#include "support/interrupt.h"

namespace vilab {

using Numbers = std::vector<int>;

/// A symmetric pattern with its whole diagonal. The values mean nothing.
using Graph = Eigen::SparseMatrix<char>;

/// That of A + Aᵀ + I.
Graph graphOf(const SparseMatrix& matrix, const Interrupt& interrupt);

/// Approximate minimum degree (Amestoy, Davis and Duff).
Numbers minimumDegreeOrder(const Graph& graph, const Interrupt& interrupt);

/// For a matrix that ends in multipliers, which have no stored diagonal, and whose other unknowns fall into small
/// blocks: those blocks, and then the multipliers by minimum degree. Empty for any other matrix.
Numbers multipliersLastOrder(const SparseMatrix& matrix, const Graph& graph, const Interrupt& interrupt);

}  // namespace vilab
