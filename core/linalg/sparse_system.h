#pragma once

#include <optional>

#include "linalg/krylov_solver.h"
#include "linalg/multifrontal_lu.h"

namespace vilab {

/// A sparse, compressed B, which the caller owns. It is factored, unless the work that this is predicted to take would
/// pay for many products with it. Then Krylov's methods are given that many, and it is factored only if they fail.
/// The choice counts operations and reads no clock, so a run repeats exactly.
class SparseSystem final : public LinearSystem {
public:
    explicit SparseSystem(const SparseMatrix& b);

    /// To be called after B has changed.
    void refresh();
    /// Says that each of the last `count` unknowns is joined to many others. That would mislead the guess at the work,
    /// and their rows may be weighted so as to hide a weak pivot.
    void setHubs(Index count) { hubs_ = count; }

    [[nodiscard]] Index size() const override { return b_.rows(); }
    void multiply(const VectorIn& x, VectorOut y) override;
    /// This and the solves throw InputError if the factors are needed and would not fit in memory.
    bool factor(const Mask& free, const Vector* extra, const Interrupt& interrupt) override;
    void solve(VectorOut x) override;
    void solveRoughly(VectorOut x, double fall) override;
    [[nodiscard]] double magnitude() const override { return largest_ + shift(); }
    [[nodiscard]] bool isIterative() const override { return iterative_; }
    bool relax(const Vector& q, const Vector& lower, const Vector& upper, Vector& u) override;
    void split(SplitMatrix& parts) override { parts = {withDiagonal(b_, shift())}; }

private:
    bool isSymmetric();
    /// How many products with B cost as much as its factors are expected to.
    [[nodiscard]] double productsPerFactorisation() const;
    bool chooseMethod();
    bool factorDirectly();
    /// By the method in use, which it changes if that fails. Krylov's methods cut the residual to the share `fall`.
    void solveOnce(VectorOut x, double fall);
    /// Refines until the backward error is `tolerance`, or stops falling.
    void solveTo(VectorOut x, double tolerance);

    const SparseMatrix& b_;
    Index hubs_ = 0;
    /// The pattern that the guess and the plan are for.
    std::vector<int> columnEnds_;
    std::vector<int> rowNumbers_;
    std::optional<double> guessedOperations_;
    std::optional<MultifrontalLu> lu_;
    KrylovSolver krylov_;
    bool iterative_ = false;
    bool krylovHasFailed_ = false;
    bool needsStrongPivots_ = false;
    bool relaxes_ = true;

    double largest_ = 0;
    std::optional<bool> symmetric_;
    /// Σⱼ |bᵢⱼ|
    Vector rowSizes_;
    /// Of the last factor().
    Mask free_;
    Vector diagonal_;
    const Interrupt* interrupt_ = &Interrupt::never();
    Vector right_;
    Vector residual_;
};

/// Whether a compressed matrix of this pattern can be factored in so many operations.
bool factorsWithin(const SparseMatrix& matrix, double operations, const Interrupt& interrupt);

}  // namespace vilab
