#include "language/jacobian_layout.h"

#include <algorithm>

namespace vilab {
namespace {

double* storageOf(Jacobian& jacobian) {
    if (auto* band = std::get_if<BandMatrix>(&jacobian.matrix)) {
        return band->bands.data();
    }
    auto* dense = std::get_if<Matrix>(&jacobian.matrix);
    return dense != nullptr ? dense->data() : std::get<SparseMatrix>(jacobian.matrix).valuePtr();
}

}  // namespace

JacobianLayout::JacobianLayout(const SparseMatrix& m, const std::vector<Position>& positions,
                               const Interrupt& interrupt, bool mustBeDense) {
    const Index n = m.rows();
    if (mustBeDense) {
        base_.makeDense(n).setZero();
    } else {
        chooseStorage(m, positions, interrupt);
    }
    double* storage = storageOf(base_);
    for (Index j = 0; j < n; ++j) {
        interrupt.check();
        for (SparseMatrix::InnerIterator entry(m, j); entry; ++entry) {
            storage[slotOf(entry.row(), j)] = entry.value();
        }
    }
    slots_.reserve(positions.size());
    for (const auto& [row, column] : positions) {
        interrupt.check();
        if (column == n && base_.sumWeights.size() == 0) {
            base_.sumWeights.setZero(n);
        }
        slots_.push_back(column < 0 ? -1 : (column == n ? -2 - row : slotOf(row, column)));
    }
}

void JacobianLayout::chooseStorage(const SparseMatrix& m, const std::vector<Position>& positions,
                                   const Interrupt& interrupt) {
    const Index n = m.rows();
    const auto forEachEntry = [&](const auto& visit) {
        for (Index j = 0; j < n; ++j) {
            interrupt.check();
            for (SparseMatrix::InnerIterator entry(m, j); entry; ++entry) {
                visit(entry.row(), j);
            }
        }
        for (const auto& [row, column] : positions) {
            interrupt.check();
            if (column >= 0 && column < n) {
                visit(row, column);
            }
        }
    };
    Index count = 0;
    Index below = 0;
    Index above = 0;
    forEachEntry([&](Index row, Index column) {
        ++count;
        below = std::max(below, row - column);
        above = std::max(above, column - row);
    });
    constexpr Index smallOrder = 32;
    if (n <= smallOrder || count > n * n / 8) {
        base_.makeDense(n).setZero();
    } else if (below + above + 1 <= std::max<Index>(8, 3 * count / n)) {
        base_.makeBanded(n, below, above);
    } else {
        std::vector<Eigen::Triplet<double>> pattern;
        pattern.reserve(count);
        forEachEntry([&](Index row, Index column) { pattern.emplace_back(row, column, 0); });
        base_.matrix.emplace<SparseMatrix>(n, n).setFromTriplets(pattern.begin(), pattern.end());
    }
}

Index JacobianLayout::slotOf(Index row, Index column) const {
    if (const auto* band = std::get_if<BandMatrix>(&base_.matrix)) {
        return row + (band->below + column - row) * band->bands.rows();
    }
    if (const auto* dense = std::get_if<Matrix>(&base_.matrix)) {
        return row + column * dense->rows();
    }
    const auto& sparse = std::get<SparseMatrix>(base_.matrix);
    const int* rows = sparse.innerIndexPtr();
    return std::lower_bound(rows + sparse.outerIndexPtr()[column], rows + sparse.outerIndexPtr()[column + 1], row) -
           rows;
}

void JacobianLayout::fill(const double* values, Jacobian& jacobian) const {
    jacobian = base_;
    double* storage = storageOf(jacobian);
    for (const Index slot : slots_) {
        const double value = *values++;
        if (slot >= 0) {
            storage[slot] += value;
        } else if (slot < -1) {
            jacobian.sumWeights[-2 - slot] += value;
        }
    }
}

}  // namespace vilab
