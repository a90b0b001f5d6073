#pragma once

#include <vector>

#include "linalg/elimination_plan.h"
#include "linalg/front.h"
#include "linalg/linear_system.h"

namespace vilab {

/// Sparse LU by the multifrontal method of Duff and Reid. A column without a fit pivot is put off to the next front.
/// Rows and columns that are not free cost nothing, so one plan serves every active set. It can be interrupted.
class MultifrontalLu {
public:
    explicit MultifrontalLu(EliminationPlan plan);

    [[nodiscard]] const EliminationPlan& plan() const { return plan_; }

    /// Factors the free part of matrix + diag(diagonal), where `matrix` has the plan's pattern. A pivot is at least
    /// `threshold` times the largest entry of its column. With 0, each is on the diagonal. False if that part is
    /// singular.
    bool factor(const SparseMatrix& matrix, const Vector& diagonal, const Mask& free, double threshold,
                const Interrupt& interrupt);
    /// In place. Entries that are not free are left alone.
    void solve(VectorOut x);

    /// The least of those shares that a pivot had. The solves may lose as many digits.
    [[nodiscard]] double weakestPivot() const { return front_.weakestPivot; }
    /// Whether each pivot was positive and on the diagonal, which proves a symmetric matrix definite.
    [[nodiscard]] bool hasPositiveDiagonal() const { return positiveDiagonal_; }

private:
    /// What a front leaves to its parent. Its first `putOff` rows and columns are complete.
    struct Remainder {
        int order;
        int putOff;
        std::size_t valuesBegin;
        /// Its rows' numbers, and then its columns'.
        std::size_t numbersBegin;
    };
    struct Stored {
        int order;
        int pivots;
    };

    /// Lists the front's rows and columns, and returns how many are complete.
    int gather(const EliminationPlan::Node& before, const EliminationPlan::Node& node);
    void assemble(const EliminationPlan::Node& before, const EliminationPlan::Node& node, const double* values,
                  const Vector& diagonal, const Interrupt& interrupt);
    void store(int pivots, const Interrupt& interrupt);
    void leaveRemainder(int pivots, int complete, const Interrupt& interrupt);

    EliminationPlan plan_;
    Front front_;
    bool positiveDiagonal_ = true;
    std::vector<char> free_;
    /// Where an unknown stands in the front, if the front has it there.
    std::vector<int> position_;
    std::vector<int> targets_;
    std::vector<Remainder> remainders_;
    std::vector<double> remainderValues_;
    std::vector<int> remainderNumbers_;

    /// The fronts in order: each pivot's column of L below the diagonal, and its row of U from the diagonal on.
    std::vector<Stored> stored_;
    std::vector<double> lower_;
    std::vector<double> upper_;
    /// In the matrix's own numbering.
    std::vector<int> rows_;
    std::vector<int> columns_;
    Vector right_;
    Vector dense_;
};

}  // namespace vilab
