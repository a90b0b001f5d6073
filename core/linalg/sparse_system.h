#pragma once

#include <memory>

#include "linalg/linear_system.h"

namespace vilab {

/// A sparse B, which the caller owns. Rows that are not free become rows of I within the same pattern, so one
/// symbolic factorisation serves every active set and every step.
class SparseSystem final : public LinearSystem {
public:
    explicit SparseSystem(const SparseMatrix& b);
    ~SparseSystem() override;

    /// To be called after B has changed.
    void refresh();

    [[nodiscard]] Index size() const override { return b_.rows(); }
    void multiply(const VectorIn& x, VectorOut y) override;
    bool factor(const Mask& free, const Vector* extra, const Interrupt& interrupt) override;
    void solve(VectorOut x) override;
    [[nodiscard]] double magnitude() const override { return largest_ + shift(); }
    bool relax(const Vector& q, const Vector& lower, const Vector& upper, Vector& u) override;
    void split(SplitMatrix& parts) override { parts = {withDiagonal(b_, shift())}; }

private:
    struct Solvers;
    enum class Factors { Cholesky, DiagonalLu, GeneralLu };

    const SparseMatrix& b_;
    /// B with every diagonal entry stored.
    SparseMatrix completed_;
    SparseMatrix block_;
    std::unique_ptr<Solvers> solvers_;
    double largest_ = 0;
    bool symmetric_ = false;
    Factors factors_ = Factors::GeneralLu;
};

/// About how many operations it takes to factor a matrix of this pattern.
double factorOperations(const SparseMatrix& matrix);
/// Whether the factors of this pattern have so many entries that a dense factorisation is the quicker one.
bool fillsIn(const SparseMatrix& matrix);

}  // namespace vilab
