#include "linalg/multifrontal_lu.h"

#include <algorithm>
#include <span>

#include "support/invariant.h"
#include "support/limits.h"

namespace vilab {

MultifrontalLu::MultifrontalLu(EliminationPlan plan)
    : plan_(std::move(plan)),
      free_(plan_.original.size()),
      position_(plan_.original.size(), 0),
      dense_(plan_.original.size()) {}

int MultifrontalLu::gather(const EliminationPlan::Node& before, const EliminationPlan::Node& node) {
    std::vector<int>& rows = front_.rows;
    rows.clear();
    const auto include = [&](int unknown) {
        if (position_[unknown] >= std::ssize(rows) || rows[position_[unknown]] != unknown) {
            position_[unknown] = static_cast<int>(rows.size());
            rows.push_back(unknown);
        }
    };
    for (int unknown = before.unknownsEnd; unknown < node.unknownsEnd; ++unknown) {
        if (free_[unknown] != 0) {
            include(unknown);
        }
    }
    front_.columns = rows;
    const auto children = std::span(remainders_).last(node.children);
    for (const Remainder& child : children) {
        const int* numbers = remainderNumbers_.data() + child.numbersBegin;
        for (int i = 0; i < child.putOff; ++i) {
            rows.push_back(numbers[i]);
            front_.columns.push_back(numbers[child.order + i]);
        }
    }
    const int complete = static_cast<int>(rows.size());
    for (const Remainder& child : children) {
        for (int i = child.putOff; i < child.order; ++i) {
            include(remainderNumbers_[child.numbersBegin + i]);
        }
    }
    for (int k = before.entriesEnd; k < node.entriesEnd; ++k) {
        const auto& [row, column, source] = plan_.entries[k];
        if (free_[row] != 0 && free_[column] != 0) {
            include(std::max(row, column));
        }
    }
    front_.columns.insert(front_.columns.end(), rows.begin() + complete, rows.end());
    return complete;
}

void MultifrontalLu::assemble(const EliminationPlan::Node& before, const EliminationPlan::Node& node,
                              const double* values, const Vector& diagonal, const Interrupt& interrupt) {
    front_.begin(interrupt);
    int next = 0;
    for (int unknown = before.unknownsEnd; unknown < node.unknownsEnd; ++unknown) {
        if (free_[unknown] != 0) {
            front_.column(next)[next] = diagonal[plan_.original[unknown]];
            ++next;
        }
    }
    for (int k = before.entriesEnd; k < node.entriesEnd; ++k) {
        const auto& [row, column, source] = plan_.entries[k];
        if (free_[row] != 0 && free_[column] != 0) {
            front_.column(position_[column])[position_[row]] += values[source];
        }
    }
    const auto children = std::span(remainders_).last(node.children);
    for (const Remainder& child : children) {
        targets_.resize(child.order);
        for (int i = 0; i < child.order; ++i) {
            targets_[i] = i < child.putOff ? next++ : position_[remainderNumbers_[child.numbersBegin + i]];
        }
        const double* from = remainderValues_.data() + child.valuesBegin;
        for (int j = 0; j < child.order; ++j, from += child.order) {
            interrupt.checkInRound(j, columnsBetweenChecks);
            double* to = front_.column(targets_[j]);
            for (int i = 0; i < child.order; ++i) {
                to[targets_[i]] += from[i];
            }
        }
    }
    if (!children.empty()) {
        remainderValues_.resize(children.front().valuesBegin);
        remainderNumbers_.resize(children.front().numbersBegin);
        remainders_.resize(remainders_.size() - children.size());
    }
}

void MultifrontalLu::store(int pivots, const Interrupt& interrupt) {
    if (pivots == 0) {
        return;
    }
    const int order = front_.order();
    stored_.push_back({order, pivots});
    for (int i = 0; i < order; ++i) {
        rows_.push_back(plan_.original[front_.rows[i]]);
        columns_.push_back(plan_.original[front_.columns[i]]);
    }
    for (int k = 0; k < pivots; ++k) {
        interrupt.checkInRound(k, columnsBetweenChecks);
        positiveDiagonal_ = positiveDiagonal_ && front_.rows[k] == front_.columns[k] && front_.column(k)[k] > 0;
        lower_.insert(lower_.end(), front_.column(k) + k + 1, front_.column(k + 1));
        for (int j = k; j < order; ++j) {
            upper_.push_back(front_.column(j)[k]);
        }
    }
}

void MultifrontalLu::leaveRemainder(int pivots, int complete, const Interrupt& interrupt) {
    const int order = front_.order();
    remainders_.push_back({order - pivots, complete - pivots, remainderValues_.size(), remainderNumbers_.size()});
    remainderNumbers_.insert(remainderNumbers_.end(), front_.rows.begin() + pivots, front_.rows.end());
    remainderNumbers_.insert(remainderNumbers_.end(), front_.columns.begin() + pivots, front_.columns.end());
    for (int j = pivots; j < order; ++j) {
        interrupt.checkInRound(j, columnsBetweenChecks);
        remainderValues_.insert(remainderValues_.end(), front_.column(j) + pivots, front_.column(j + 1));
    }
}

bool MultifrontalLu::factor(const SparseMatrix& matrix, const Vector& diagonal, const Mask& free, double threshold,
                            const Interrupt& interrupt) {
    VILAB_ASSERT(matrix.nonZeros() == std::ssize(plan_.entries) && free.size() == std::ssize(free_));
    for (std::size_t unknown = 0; unknown < free_.size(); ++unknown) {
        free_[unknown] = static_cast<char>(free[plan_.original[unknown]]);
    }
    stored_.clear();
    remainders_.clear();
    for (auto* values : {&lower_, &upper_, &remainderValues_}) {
        values->clear();
        // Address space costs nothing until it is used, while a vector that grows is copied without a pause.
        values->reserve(static_cast<std::size_t>(plan_.bytes / sizeof(double) / 2));
    }
    for (auto* numbers : {&rows_, &columns_, &remainderNumbers_}) {
        numbers->clear();
    }
    front_.weakestPivot = 1;
    positiveDiagonal_ = true;
    EliminationPlan::Node before{};
    int done = 0;
    for (const EliminationPlan::Node& node : plan_.nodes) {
        interrupt.checkInRound(done++, columnsBetweenChecks);
        const int complete = gather(before, node);
        // Pivots that were put off can make the fronts larger than the plan foresaw.
        constexpr std::size_t alwaysFits = 100;
        if (const std::size_t order = front_.rows.size(); order > alwaysFits) {
            const std::size_t values = lower_.size() + upper_.size() + remainderValues_.size() + 2 * order * order;
            requireMemory(static_cast<double>(values) * sizeof(double), "the factors of a subproblem's matrix");
        }
        assemble(before, node, matrix.valuePtr(), diagonal, interrupt);
        const int pivots = front_.eliminate(complete, threshold, interrupt);
        if (pivots < 0) {
            return false;
        }
        store(pivots, interrupt);
        leaveRemainder(pivots, complete, interrupt);
        before = node;
    }
    return true;
}

void MultifrontalLu::solve(VectorOut x) {
    right_ = x;
    double* dense = dense_.data();
    // L y = b, with y in the place of b.
    const double* l = lower_.data();
    const int* rows = rows_.data();
    for (const auto& [order, pivots] : stored_) {
        for (int i = 0; i < order; ++i) {
            dense[i] = right_[rows[i]];
        }
        for (int k = 0; k < pivots; ++k) {
            const double known = dense[k];
            for (int i = k + 1; i < order; ++i) {
                dense[i] -= *l++ * known;
            }
        }
        for (int i = 0; i < order; ++i) {
            right_[rows[i]] = dense[i];
        }
        rows += order;
    }
    // U x = y, from the last front back.
    const double* u = upper_.data() + upper_.size();
    const int* columns = columns_.data() + columns_.size();
    for (std::size_t front = stored_.size(); front-- > 0;) {
        const auto [order, pivots] = stored_[front];
        rows -= order;
        columns -= order;
        for (int j = pivots; j < order; ++j) {
            dense[j] = x[columns[j]];
        }
        for (int k = pivots - 1; k >= 0; --k) {
            const int later = order - k - 1;
            u -= later + 1;
            const double known = Eigen::Map<const Vector>(u + 1, later).dot(dense_.segment(k + 1, later));
            x[columns[k]] = dense[k] = (right_[rows[k]] - known) / *u;
        }
    }
}

}  // namespace vilab
