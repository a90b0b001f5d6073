#pragma once

#include <memory>

#include "linalg/dense_factor.h"
#include "linalg/sparse_system.h"

namespace vilab {

/// B = sparse + shared + left·rightᵀ. The first two are factored, and the last is added by Woodbury's formula.
class SplitSystem final : public LinearSystem {
public:
    /// To be filled, and followed by refresh().
    SplitMatrix& matrix() { return b_; }
    void refresh();

    [[nodiscard]] Index size() const override { return b_.sparse.rows(); }
    void multiply(const VectorIn& x, VectorOut y) override;
    bool factor(const Mask& free, const Vector* extra, const Interrupt& interrupt) override;
    void solve(VectorOut x) override;
    void solveRoughly(VectorOut x, double fall) override;
    [[nodiscard]] bool isIterative() const override { return sparse_->isIterative(); }
    [[nodiscard]] double magnitude() const override { return sparse_->magnitude() + lowRankMagnitude_; }
    [[nodiscard]] Index splitRank() const override { return b_.left.cols(); }
    void split(SplitMatrix& parts) override;
    void setShift(double shift) override;

private:
    SplitMatrix b_;
    /// A SharedSystem if B has shared terms, and else a SparseSystem.
    std::unique_ptr<LinearSystem> sparse_;
    bool hadShared_ = false;
    double lowRankMagnitude_ = 0;
    /// Y = S⁻¹·left, for the sparse part S on the free rows.
    Matrix solved_;
    /// I + rightᵀY
    DenseFactor middle_{0};
    Vector reduced_;
};

}  // namespace vilab
