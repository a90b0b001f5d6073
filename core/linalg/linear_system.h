#pragma once

#include <optional>

#include "support/interrupt.h"
#include "vilab/problem.h"

namespace vilab {

using Mask = Eigen::Array<bool, Eigen::Dynamic, 1>;
using VectorIn = Eigen::Ref<const Vector>;
using VectorOut = Eigen::Ref<Vector>;
using MatrixOut = Eigen::Ref<Matrix>;

/// Copying this many columns of even the largest dense matrix takes some hundredths of a second.
inline constexpr Index columnsBetweenChecks = 256;

/// sparse + left·rightᵀ + shared, where left and right have few columns or none.
struct SplitMatrix {
    SparseMatrix sparse;
    Matrix left{};
    Matrix right{};
    std::optional<SharedTerms> shared{};
};

/// matrix + term·I, with every diagonal entry stored.
SparseMatrix withDiagonal(const SparseMatrix& matrix, double term);

/// The matrix M = B + shift·I of a subproblem, in whatever structure B has.
class LinearSystem {
public:
    virtual ~LinearSystem() = default;

    [[nodiscard]] virtual Index size() const = 0;
    /// y = M x
    virtual void multiply(const VectorIn& x, VectorOut y) = 0;
    /// Factors the rows and columns of M + diag(extra) that are marked free. `extra` may be null.
    /// Returns false if that block is found singular. `interrupt` must outlive the solves, which may heed it too.
    virtual bool factor(const Mask& free, const Vector* extra, const Interrupt& interrupt) = 0;
    /// Solves with the factored block, in place. Entries that are not free must be zero, and stay so.
    virtual void solve(VectorOut x) = 0;
    /// The same for a caller that corrects its answer itself. It may leave the share `fall` of the residual.
    // NOLINTNEXTLINE(performance-unnecessary-value-param): it is a view, which is written through
    virtual void solveRoughly(VectorOut x, double /*fall*/) { solve(x); }
    /// Whether the solves after the last factor() are iterations, which cost less the less is asked of them.
    [[nodiscard]] virtual bool isIterative() const { return false; }
    /// The order of magnitude of the largest entries of M, for rounding tolerances.
    [[nodiscard]] virtual double magnitude() const = 0;
    [[nodiscard]] virtual bool isDense() const { return false; }
    /// Whether M is positive definite by the way it is made.
    [[nodiscard]] virtual bool isKnownDefinite() const { return false; }
    /// Moves u towards the solution of the problem on [lower, upper] for M u + q, at about the cost of the last
    /// factor(). False, with u untouched, where the structure offers no way to.
    virtual bool relax(const Vector& /*q*/, const Vector& /*lower*/, const Vector& /*upper*/, Vector& /*u*/) {
        return false;
    }

    /// Writes M out, by default a column at a time.
    virtual void copyTo(MatrixOut dense);
    /// Writes M out, by default by way of a dense copy. Every diagonal entry of the sparse part is stored.
    virtual void split(SplitMatrix& parts);
    /// The number of columns that split() gives to `left` and `right`.
    [[nodiscard]] virtual Index splitRank() const { return 0; }

    [[nodiscard]] double shift() const { return shift_; }
    virtual void setShift(double shift) { shift_ = shift; }

protected:
    /// What factor() adds to diagonal entry i of B.
    [[nodiscard]] double diagonalTerm(Index i, const Vector* extra) const {
        return extra != nullptr ? shift_ + (*extra)[i] : shift_;
    }

private:
    double shift_ = 0;
};

/// M = I, whose subproblem is the projection.
class IdentitySystem final : public LinearSystem {
public:
    explicit IdentitySystem(Index n) : inverse_(n) { LinearSystem::setShift(1); }

    [[nodiscard]] Index size() const override { return inverse_.size(); }
    void multiply(const VectorIn& x, VectorOut y) override { y = x; }
    bool factor(const Mask& /*free*/, const Vector* extra, const Interrupt& /*interrupt*/) override {
        for (Index i = 0; i < size(); ++i) {
            inverse_[i] = 1 / diagonalTerm(i, extra);
        }
        return true;
    }
    void solve(VectorOut x) override { x.array() *= inverse_.array(); }
    [[nodiscard]] double magnitude() const override { return 1; }
    [[nodiscard]] bool isKnownDefinite() const override { return true; }
    void copyTo(MatrixOut dense) override { dense.setIdentity(); }
    void split(SplitMatrix& parts) override;

private:
    Vector inverse_;
};

}  // namespace vilab
