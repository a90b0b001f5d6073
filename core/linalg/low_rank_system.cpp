#include "linalg/low_rank_system.h"

#include <Eigen/Jacobi>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "linalg/lapack.h"
#include "support/invariant.h"

namespace vilab {
namespace {

/// Q grows by this many columns at a time. Wider panels mean fewer allocations, and more memory that lies unused.
constexpr Index panelWidth = 8;
/// Rows of Q that are copied together for one matrix product: enough to keep BLAS busy, with no second copy of Q.
constexpr Index rowsPerChunk = 512;
/// The rank that the small matrices have room for at first. The room doubles when it runs out.
constexpr Index initialRoom = 64;
/// A vector that leaves the span by less than this share of its length adds only rounding noise.
constexpr double newDirectionShare = 1e-13;
/// A pass of Gram-Schmidt that leaves more than this share of the length has cancelled too little to lose digits.
constexpr double safeRemainderShare = 0.5;
/// Two passes are enough unless the first leaves little but rounding.
constexpr int mostOrthogonalisations = 3;

}  // namespace

LowRankSystem::LowRankSystem(Index n, Kind kind)
    : kind_(kind),
      core_(Matrix::Identity(initialRoom, initialRoom)),
      gram_(initialRoom, initialRoom),
      factor_(initialRoom),
      remainder_(n),
      reduced_(initialRoom),
      mapped_(initialRoom) {
    rows_.reserve(rowsPerChunk);
}

void LowRankSystem::reserve(Index columns) {
    while (std::ssize(panels_) * panelWidth < columns) {
        panels_.emplace_back(size(), panelWidth);
    }
}

void LowRankSystem::reduce(const VectorIn& x, VectorOut coordinates) const {
    for (Index first = 0; first < rank_; first += panelWidth) {
        const Index width = std::min(panelWidth, rank_ - first);
        coordinates.segment(first, width).noalias() = panels_[first / panelWidth].leftCols(width).transpose() * x;
    }
}

void LowRankSystem::expand(const VectorIn& coordinates, double sign, VectorOut x) const {
    // Four columns a pass. On a tall matrix that does not fit the cache, Eigen's own product is four times slower.
    const auto term = [&](Index j) { return (sign * coordinates[j]) * panels_[j / panelWidth].col(j % panelWidth); };
    Index j = 0;
    for (; j + 4 <= rank_; j += 4) {
        x += (term(j) + term(j + 1)) + (term(j + 2) + term(j + 3));
    }
    for (; j < rank_; ++j) {
        x += term(j);
    }
}

void LowRankSystem::include(const Vector& vector, VectorOut coordinates) {
    VILAB_ASSERT(vector.size() == size() && coordinates.size() > rank_);
    const double length = vector.norm();
    double left = length;
    coordinates.setZero();
    remainder_ = vector;
    // Gram-Schmidt, repeated while a pass cancels much of what was left (Daniel, Gragg, Kaufman and Stewart).
    for (int pass = 0; pass < mostOrthogonalisations && rank_ > 0; ++pass) {
        reduce(remainder_, reduced_);
        expand(reduced_, -1, remainder_);
        coordinates.head(rank_) += reduced_.head(rank_);
        const double before = left;
        left = remainder_.norm();
        if (left > safeRemainderShare * before || left <= newDirectionShare * length) {
            break;
        }
    }
    if (left > newDirectionShare * length && rank_ < size()) {
        coordinates[rank_] = left;
        appendColumn(left);
    }
}

void LowRankSystem::appendColumn(double length) {
    VILAB_ASSERT(rank_ < size() && length > 0);
    if (rank_ == core_.rows()) {
        const Index room = 2 * rank_;
        core_.conservativeResizeLike(Matrix::Zero(room, room));
        gram_.resize(room, room);
        reduced_.resize(room);
        mapped_.resize(room);
    }
    reserve(rank_ + 1);
    panels_[rank_ / panelWidth].col(rank_ % panelWidth) = remainder_ / length;
    core_.row(rank_).setZero();
    core_.col(rank_).setZero();
    core_(rank_, rank_) = base_;
    ++rank_;
}

void LowRankSystem::gatherRows(const std::vector<Index>& rows, MatrixOut packed) const {
    for (Index j = 0; j < rank_; ++j) {
        const auto column = panels_[j / panelWidth].col(j % panelWidth);
        for (Index i = 0; i < std::ssize(rows); ++i) {
            packed(i, j) = column[rows[i]];
        }
    }
}

void LowRankSystem::rotate(const Matrix& rotation) {
    VILAB_ASSERT(rotation.rows() == rank_ && rotation.cols() <= rank_);
    for (Index first = 0; first < size(); first += rowsPerChunk) {
        const Index count = std::min(rowsPerChunk, size() - first);
        rows_.resize(count);
        std::iota(rows_.begin(), rows_.end(), first);
        Matrix chunk(count, rank_);
        gatherRows(rows_, chunk);
        Matrix rotated(count, rotation.cols());
        multiplyMatrices(chunk, rotation, rotated);
        for (Index j = 0; j < rotation.cols(); ++j) {
            panels_[j / panelWidth].col(j % panelWidth).segment(first, count) = rotated.col(j);
        }
    }
    rank_ = rotation.cols();
}

void LowRankSystem::turn(Index j, double cosine, double sine) {
    VILAB_ASSERT(j + 1 < rank_);
    const Eigen::JacobiRotation<double> rotation(cosine, sine);
    auto a = panels_[j / panelWidth].col(j % panelWidth);
    auto b = panels_[(j + 1) / panelWidth].col((j + 1) % panelWidth);
    for (Index i = 0; i < size(); ++i) {
        const double turned = cosine * a[i] + sine * b[i];
        b[i] = cosine * b[i] - sine * a[i];
        a[i] = turned;
    }
    core().applyOnTheLeft(j, j + 1, rotation);
    core().applyOnTheRight(j, j + 1, rotation.transpose());
}

// M x = (σ + shift) x + Q (S − σI) Qᵀx
void LowRankSystem::multiply(const VectorIn& x, VectorOut y) {
    reduce(x, reduced_);
    mapped_.head(rank_).noalias() = core() * reduced_.head(rank_);
    mapped_.head(rank_) -= base_ * reduced_.head(rank_);
    y = diagonal() * x;
    expand(mapped_, 1, y);
}

void LowRankSystem::computeGram(const Mask& free, const Vector* extra, const Interrupt& interrupt) {
    auto gram = gram_.topLeftCorner(rank_, rank_);
    gram.setZero();
    // QᵀQ = I, so with equal weights the sum may run over the bound rows instead, if they are fewer.
    const bool overBound = extra == nullptr && 2 * free.count() > size();
    packed_.resize(rowsPerChunk, core_.rows());
    for (Index next = 0; next < size() && rank_ > 0;) {
        interrupt.check();
        rows_.clear();
        for (; next < size() && std::ssize(rows_) < rowsPerChunk; ++next) {
            if (free[next] != overBound) {
                rows_.push_back(next);
            }
        }
        auto chunk = packed_.topLeftCorner(std::ssize(rows_), rank_);
        gatherRows(rows_, chunk);
        if (extra != nullptr) {
            for (Index i = 0; i < chunk.rows(); ++i) {
                chunk.row(i) *= std::sqrt(weights_[rows_[i]]);
            }
        }
        multiplyMatrices(chunk, chunk, gram, Transposed::Left, 1);
    }
    if (overBound) {
        gram = Matrix::Identity(rank_, rank_) - gram;
    }
    if (extra == nullptr) {
        gram /= diagonal();
    }
}

// With D = S − σI and u = Qᵀx, the system (W⁻¹ + Q D Qᵀ) x = b becomes (I + G D) u = Qᵀ W b and x = W (b − Q D u).
// With every row free, G = I / (σ + shift), and I + G D is (S + shift·I) / (σ + shift).
bool LowRankSystem::factor(const Mask& free, const Vector* extra, const Interrupt& interrupt) {
    VILAB_ASSERT(free.size() == size());
    allFree_ = extra == nullptr && free.all();
    auto middle = factor_.prepare(rank_);
    if (allFree_) {
        middle = core();
        middle.diagonal().array() += shift();
        middle /= diagonal();
        return factor_.factorLu(interrupt);
    }
    weights_.resize(size());
    for (Index i = 0; i < size(); ++i) {
        weights_[i] = free[i] ? 1 / (base_ + diagonalTerm(i, extra)) : 0;
    }
    computeGram(free, extra, interrupt);
    const auto gram = gram_.topLeftCorner(rank_, rank_);
    middle = Matrix::Identity(rank_, rank_) - base_ * gram;
    multiplyMatrices(gram, core(), middle, Transposed::Neither, 1, interrupt);
    return factor_.factorLu(interrupt);
}

void LowRankSystem::solve(VectorOut x) {
    if (allFree_) {
        x /= diagonal();
    } else {
        x.array() *= weights_.array();
    }
    reduce(x, reduced_);
    if (allFree_) {
        // Q D u / (σ + shift) = Q (Qᵀ W b − u), which spares the product with D and its rounding.
        mapped_.head(rank_) = reduced_.head(rank_);
        factor_.solve(reduced_.head(rank_));
        mapped_.head(rank_) -= reduced_.head(rank_);
        expand(mapped_, -1, x);
        return;
    }
    factor_.solve(reduced_.head(rank_));
    mapped_.head(rank_).noalias() = core() * reduced_.head(rank_);
    mapped_.head(rank_) -= base_ * reduced_.head(rank_);
    remainder_.setZero();
    expand(mapped_, 1, remainder_);
    x -= weights_.cwiseProduct(remainder_);
}

double LowRankSystem::magnitude() const {
    if (rank_ == 0) {
        return diagonal();
    }
    // The largest entry of a positive definite matrix is on its diagonal.
    const auto s = core_.topLeftCorner(rank_, rank_);
    return diagonal() + (kind_ == Kind::Symmetric ? s.diagonal().maxCoeff() : s.cwiseAbs().maxCoeff());
}

void LowRankSystem::split(SplitMatrix& parts) {
    parts.sparse = withDiagonal(SparseMatrix(size(), size()), diagonal());
    parts.shared.reset();
    parts.right.resize(size(), rank_);
    for (Index j = 0; j < rank_; ++j) {
        parts.right.col(j) = panels_[j / panelWidth].col(j % panelWidth);
    }
    parts.left = -base_ * parts.right;
    multiplyMatrices(parts.right, core(), parts.left, Transposed::Neither, 1);
}

void LowRankSystem::copyTo(MatrixOut dense) {
    SplitMatrix parts;
    split(parts);
    dense.setZero();
    multiplyMatrices(parts.left, parts.right, dense, Transposed::Right);
    dense.diagonal().array() += diagonal();
}

}  // namespace vilab
