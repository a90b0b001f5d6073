#pragma once

#include <algorithm>
#include <vector>

#include "linalg/dense_factor.h"

namespace vilab {

/// B = σI + Q (S − σI) Qᵀ, with orthonormal columns in Q and a small S: B acts as S on the span of Q and as σI
/// elsewhere. An orthonormal basis grows only by directions that are new, so the rank often stays far below 2k.
class LowRankSystem final : public LinearSystem {
public:
    /// Of S. With either, the caller sees to it that B + shift·I is definite whenever a subproblem is solved.
    enum class Kind { Symmetric, General };

    explicit LowRankSystem(Index n, Kind kind = Kind::Symmetric);

    [[nodiscard]] Index rank() const { return rank_; }
    /// S, for the caller to update.
    auto core() { return core_.topLeftCorner(rank_, rank_); }
    /// σ, which is positive.
    [[nodiscard]] double base() const { return base_; }
    void setBase(double base) { base_ = base; }
    /// Makes room for this many columns of Q.
    void reserve(Index columns);
    /// Keeps the first columns of Q, and the corner of S that belongs to them.
    void truncate(Index rank) { rank_ = std::min(rank, rank_); }

    /// Extends Q to span `vector`, leaving B as it is, and writes Qᵀ·vector followed by zeros.
    void include(const Vector& vector, VectorOut coordinates);
    /// Q ← Q·rotation, whose columns are orthonormal. S must be set afterwards.
    void rotate(const Matrix& rotation);
    /// Turns the columns j and j + 1 of Q, here a and b, to cosine·a + sine·b and cosine·b − sine·a. B stays as it is.
    void turn(Index j, double cosine, double sine);

    [[nodiscard]] Index size() const override { return remainder_.size(); }
    void multiply(const VectorIn& x, VectorOut y) override;
    bool factor(const Mask& free, const Vector* extra, const Interrupt& interrupt) override;
    void solve(VectorOut x) override;
    [[nodiscard]] double magnitude() const override;
    [[nodiscard]] bool isKnownDefinite() const override { return true; }
    void copyTo(MatrixOut dense) override;
    void split(SplitMatrix& parts) override;
    [[nodiscard]] Index splitRank() const override { return rank_; }

private:
    [[nodiscard]] double diagonal() const { return base_ + shift(); }
    void appendColumn(double length);
    /// coordinates = Qᵀx
    void reduce(const VectorIn& x, VectorOut coordinates) const;
    /// x += sign · Q·coordinates
    void expand(const VectorIn& coordinates, double sign, VectorOut x) const;
    void computeGram(const Mask& free, const Vector* extra, const Interrupt& interrupt);
    /// packed = the listed rows of Q
    void gatherRows(const std::vector<Index>& rows, MatrixOut packed) const;

    Kind kind_;
    double base_ = 1;
    /// Q in panels of a few columns, so that growing it never copies it.
    std::vector<Matrix> panels_;
    Index rank_ = 0;
    Matrix core_;
    /// G = Qᵀ W Q, where W is 1 / (σ + shift + extra) on the free rows and 0 on the others.
    Matrix gram_;
    Vector weights_;
    bool allFree_ = false;
    DenseFactor factor_;
    Vector remainder_;
    Vector reduced_;
    Vector mapped_;
    std::vector<Index> rows_;
    Matrix packed_;
};

}  // namespace vilab
