#pragma once

#include <vector>

#include "support/interrupt.h"

namespace vilab {

/// The dense matrix in which a sparse factorisation eliminates some unknowns. Its leading rows and columns are
/// complete: no later front adds to them, so the pivots must come from among them.
class Front {
public:
    /// Makes room for the rows and columns that are listed, with zeros in them.
    void begin(const Interrupt& interrupt);

    /// Eliminates those of the first `complete` columns that have a pivot of at least `threshold` times their largest
    /// entry. They come first, with L below the diagonal and U on and above it; the rest is their Schur complement.
    /// Returns their number, or −1 if the matrix is singular.
    int eliminate(int complete, double threshold, const Interrupt& interrupt);

    [[nodiscard]] int order() const { return order_; }
    double* column(int j) { return entries_.data() + static_cast<Index>(j) * order_; }

    /// The numbers of its rows and of its columns in the whole matrix. Pivoting permutes them.
    std::vector<int> rows;
    std::vector<int> columns;
    /// The least ratio of a pivot to its column's largest entry, since this was last set.
    double weakestPivot = 1;

private:
    enum class Pivot { Taken, TooSmall, Singular };

    /// For column k, to which the pivots from `first` on have not been applied. It is left as it was unless Taken.
    Pivot tryColumn(int first, int k, int complete, double threshold);
    /// Applies the pivots from `first` to before `end` to the columns after them.
    void updateRest(int first, int end, const Interrupt& interrupt);

    Vector entries_;
    std::vector<double> candidate_;
    int order_ = 0;
};

}  // namespace vilab
