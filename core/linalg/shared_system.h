#pragma once

#include <optional>

#include "linalg/sparse_system.h"
#include "vilab/problem.h"

namespace vilab {

/// B = S + L·Rᵀ, all three sparse and the caller's. The changes t = Rᵀx of the shared quantities become further
/// unknowns, in one sparse system:
///
///     S x + L t = b
///     −Rᵀx  + t = 0
///
/// Unlike Woodbury's formula, that needs no solve for each term, and no regular S.
class SharedSystem final : public LinearSystem {
public:
    SharedSystem(const SparseMatrix& sparse, const SharedTerms& terms);

    /// To be called after B has changed.
    void refresh();

    [[nodiscard]] Index size() const override { return sparse_.rows(); }
    void multiply(const VectorIn& x, VectorOut y) override;
    bool factor(const Mask& free, const Vector* extra, const Interrupt& interrupt) override;
    void solve(VectorOut x) override;
    void solveRoughly(VectorOut x, double fall) override;
    [[nodiscard]] bool isIterative() const override { return system_ && system_->isIterative(); }
    [[nodiscard]] double magnitude() const override { return largest_ + shift(); }
    void split(SplitMatrix& parts) override { parts = {.sparse = withDiagonal(sparse_, shift()), .shared = terms_}; }

private:
    [[nodiscard]] Index rank() const { return terms_.left.cols(); }
    void assemble();
    /// The largest free entry of each free column of S, with the diagonal that is to be factored.
    [[nodiscard]] Vector pivotSizes() const;
    /// Gives the equations of t their weights, and their diagonal.
    void weighEquations(const Vector& pivots);
    /// The right side with zeros for the equations of t, in `unknowns_`.
    Vector& extended(const VectorIn& x);

    const SparseMatrix& sparse_;
    const SharedTerms& terms_;
    double largest_ = 0;
    /// tₖ is in the unit ‖rₖ‖₁, and so no larger than x.
    Vector units_;
    SparseRows rightByRows_;
    /// Without its diagonal for t. It is assembled by the first factor() after a change.
    SparseMatrix whole_;
    bool isAssembled_ = false;
    std::optional<SparseSystem> system_;
    Mask free_;
    Vector diagonal_;
    Vector unknowns_;
};

}  // namespace vilab
