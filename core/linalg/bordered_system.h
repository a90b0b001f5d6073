#pragma once

#include <optional>
#include <vector>

#include "linalg/dense_system.h"
#include "linalg/split_system.h"

namespace vilab {

/// K = [M Aᵀ; −A 0], which turns a subproblem on a polyhedron into one on a box in the step and the multipliers.
///
/// The factorisation has a tiny δ in place of the zero block, so that dependent rows of A do no harm. multiply() has
/// not, so iterative refinement removes its effect.
class BorderedSystem final : public LinearSystem {
public:
    /// `a` stays the caller's. Its entries may change, but not its shape.
    explicit BorderedSystem(const SparseRows& a);

    /// To be called before each use, as M or A may have changed.
    void attach(LinearSystem& m);

    /// Makes δ next to nothing. That suits rows which are independent but only just, as those of second differences
    /// are, and not rows that depend on each other.
    void setDeltaDropped(bool dropped) { isDeltaDropped_ = dropped; }

    [[nodiscard]] Index size() const override { return a_.rows() + a_.cols(); }
    void multiply(const VectorIn& x, VectorOut y) override;
    bool factor(const Mask& free, const Vector* extra, const Interrupt& interrupt) override;
    void solve(VectorOut x) override;
    void solveRoughly(VectorOut x, double fall) override;
    [[nodiscard]] bool isIterative() const override { return form_ == Form::Sparse && sparse_.isIterative(); }
    [[nodiscard]] double magnitude() const override { return magnitude_; }

private:
    /// K is factored whole, as a dense or a sparse matrix, which also works where M alone is singular. Or, with few
    /// rows, M keeps its own structure, and they go through a dense Schur complement.
    enum class Form { Dense, Sparse, Schur };

    void assembleDense();
    void assembleSparse();
    bool factorWith(double delta, const Mask& free, const Vector* extra, const Interrupt& interrupt);
    bool factorSchurComplement(const Interrupt& interrupt);
    /// Solves with M on the free components, in place.
    void solveFree(VectorOut x);

    const SparseRows& a_;
    LinearSystem* m_ = nullptr;
    double magnitude_ = 1;
    bool isDeltaDropped_ = false;
    Vector diagonal_;
    Form form_ = Form::Dense;
    Matrix assembled_;
    std::optional<DenseSystem> assembledSystem_;
    /// It has the multipliers in the unit `scale_`, in which A is of the size of M and pivots can be compared.
    SplitSystem sparse_;
    double scale_ = 1;
    Mask freeComponents_;
    Vector componentDiagonal_;
    std::vector<Index> activeRows_;
    DenseFactor schur_{0};
    Vector column_;
    Vector multipliers_;
};

}  // namespace vilab
