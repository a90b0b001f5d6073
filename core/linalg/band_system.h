#pragma once

#include "linalg/linear_system.h"
#include "vilab/problem.h"

namespace vilab {

/// A diagonal, tridiagonal or wider banded B, which the caller owns. Rows that are not free become rows of I.
class BandSystem final : public LinearSystem {
public:
    explicit BandSystem(const BandMatrix& b) : b_(b) {}

    [[nodiscard]] Index size() const override { return b_.bands.rows(); }
    void multiply(const VectorIn& x, VectorOut y) override;
    bool factor(const Mask& free, const Vector* extra, const Interrupt& interrupt) override;
    void solve(VectorOut x) override;
    [[nodiscard]] double magnitude() const override { return b_.bands.cwiseAbs().maxCoeff() + shift(); }
    void split(SplitMatrix& parts) override;

private:
    [[nodiscard]] bool isDiagonal() const { return b_.below == 0 && b_.above == 0; }
    [[nodiscard]] bool isTridiagonal() const { return b_.below == 1 && b_.above == 1; }
    /// Entry (i, i + offset) of the matrix to be factored.
    [[nodiscard]] double entry(Index i, Index offset, const Mask& free, const Vector* extra) const;
    bool factorTridiagonal(const Mask& free, const Vector* extra);
    bool factorWide(const Mask& free, const Vector* extra);

    const BandMatrix& b_;
    Matrix factors_;
    Eigen::VectorXi pivots_;
};

}  // namespace vilab
