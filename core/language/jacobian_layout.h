#pragma once

#include <vector>

#include "support/interrupt.h"
#include "vilab/problem.h"

namespace vilab {

/// Chooses dense, banded or sparse storage for M plus the entries that formulas add to it, and places those entries.
class JacobianLayout {
public:
    /// A column of −1 marks a value to be skipped, and a column of n one that belongs to Jacobian::sumWeights.
    struct Position {
        int row;
        int column;
    };

    JacobianLayout() = default;
    JacobianLayout(const SparseMatrix& m, const std::vector<Position>& positions, const Interrupt& interrupt,
                   bool mustBeDense = false);

    /// M itself.
    [[nodiscard]] const Jacobian& base() const { return base_; }
    /// jacobian = M + the values, which come in the order of the positions.
    void fill(const double* values, Jacobian& jacobian) const;

private:
    void chooseStorage(const SparseMatrix& m, const std::vector<Position>& positions, const Interrupt& interrupt);
    [[nodiscard]] Index slotOf(Index row, Index column) const;

    Jacobian base_;
    /// An offset in the storage; or −1 to skip; or −2 − row for sumWeights.
    std::vector<Index> slots_;
};

}  // namespace vilab
