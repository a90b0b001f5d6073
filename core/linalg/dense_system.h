#pragma once

#include "linalg/dense_factor.h"

namespace vilab {

/// A dense B, which the caller owns and may change between factorisations.
class DenseSystem final : public LinearSystem {
public:
    enum class Kind { General, PositiveDefinite };

    explicit DenseSystem(const Matrix& b, Kind kind = Kind::General);

    /// To be called after B has changed.
    void refresh();

    [[nodiscard]] Index size() const override { return b_.rows(); }
    void multiply(const VectorIn& x, VectorOut y) override;
    bool factor(const Mask& free, const Vector* extra, const Interrupt& interrupt) override;
    void solve(VectorOut x) override;
    [[nodiscard]] double magnitude() const override { return largest_ + shift(); }
    [[nodiscard]] bool isDense() const override { return true; }
    [[nodiscard]] bool isKnownDefinite() const override { return kind_ == Kind::PositiveDefinite; }
    void copyTo(MatrixOut dense) override;

private:
    void gather(const Vector* extra, bool lowerOnly, const Interrupt& interrupt);

    const Matrix& b_;
    Kind kind_;
    double largest_ = 0;
    Eigen::VectorXi freeIndices_;
    Index freeCount_ = 0;
    Vector packed_;
    DenseFactor factor_;
};

}  // namespace vilab
