#include "linalg/bfgs_matrix.h"

#include <Eigen/QR>
#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/lapack.h"
#include "support/abandon.h"
#include "support/invariant.h"

namespace vilab {
namespace {

/// Up to this order a dense B is cheaper from the first step.
constexpr Index smallOrder = 32;
/// Near rank n/4 the work on the small matrix reaches that of a dense Cholesky factorisation.
constexpr Index orderPerRankWhenDense = 4;
/// m pairs span 2m directions; a third m leaves room to grow between two compressions.
constexpr Index directionsPerPair = 3;
/// Room for one pair and for the two directions of the next, however small the budget.
constexpr Index leastAffordableRank = directionsPerPair + 2;
/// Rows and columns that the table of pairs gains beyond doubling, so that a short run allocates it once.
constexpr Index sparePairRoom = 32;

/// B ← B + t tᵀ / (tᵀs) − (B s)(B s)ᵀ / (sᵀB s), or false with B untouched. `bs` is room for B s.
/// Both terms are formed as products of one vector with itself, which keeps B symmetric to the last bit.
bool applyBfgs(MatrixOut b, const VectorIn& s, const VectorIn& t, VectorOut bs) {
    bs.noalias() = b * s;
    const double removed = 1 / s.dot(bs);
    const double added = 1 / t.dot(s);
    if (!(removed > 0 && added > 0 && std::isfinite(removed * bs.squaredNorm() + added * t.squaredNorm()))) {
        return false;
    }
    for (Index j = 0; j < b.cols(); ++j) {
        const double tj = t[j];
        const double bsj = bs[j];
        for (Index i = 0; i < b.rows(); ++i) {
            b(i, j) += added * (t[i] * tj) - removed * (bs[i] * bsj);
        }
    }
    return true;
}

}  // namespace

BfgsMatrix::BfgsMatrix(Index n, Index memory, double budget, Storage storage)
    : n_(n),
      memory_(memory),
      affordableRank_(std::max(leastAffordableRank, static_cast<Index>(budget / sizeof(double)) / n)),
      storage_(storage) {
    VILAB_ASSERT(memory >= 0);
    if (storage == Storage::Dense || (storage == Storage::Automatic && memory == 0 && n <= smallOrder)) {
        becomeDense(Interrupt::never());
    } else {
        lowRank_.emplace(n);
    }
}

LinearSystem& BfgsMatrix::system() {
    if (denseSystem_) {
        return *denseSystem_;
    }
    return *lowRank_;
}

std::optional<Index> BfgsMatrix::imposedMemory() const {
    return imposed_ ? std::optional(memory_) : std::nullopt;
}

void BfgsMatrix::becomeDense(const Interrupt& interrupt) {
    if (lowRank_) {
        lowRank_->setShift(0);
        SplitMatrix parts;
        lowRank_->split(parts);
        dense_.resize(n_, n_);
        multiplyMatrices(parts.left, parts.right, dense_, Transposed::Right, 0, interrupt);
        dense_.diagonal().array() += 1;
        for (Index j = 0; j < n_; ++j) {
            interrupt.check();
            for (Index i = j + 1; i < n_; ++i) {
                dense_(i, j) = dense_(j, i) = (dense_(i, j) + dense_(j, i)) / 2;
            }
        }
        lowRank_.reset();
    } else {
        dense_.setIdentity(n_, n_);
    }
    product_.resize(n_);
    denseSystem_.emplace(dense_, DenseSystem::Kind::PositiveDefinite);
}

bool BfgsMatrix::update(const Vector& s, const Vector& t, const Interrupt& interrupt) {
    VILAB_ASSERT(lowRank_.has_value() != denseSystem_.has_value());
    // A dense B and its factors take the room of 2n columns.
    const bool mayBecomeDense = storage_ == Storage::Automatic && memory_ == 0 && 2 * n_ <= affordableRank_;
    if (lowRank_ && mayBecomeDense && orderPerRankWhenDense * lowRank_->rank() > n_) {
        becomeDense(interrupt);
    }
    if (lowRank_) {
        return updateLowRank(s, t, interrupt);
    }
    const bool updated = applyBfgs(dense_, s, t, product_);
    denseSystem_->refresh();
    return updated;
}

// Once Q spans s and t, the update of B = I + Q (S − I) Qᵀ is the same update of S, with Qᵀs and Qᵀt.
bool BfgsMatrix::updateLowRank(const Vector& s, const Vector& t, const Interrupt& interrupt) {
    const Index affordablePairs = (affordableRank_ - 2) / directionsPerPair;
    const Index kept = memory_ == 0 ? affordablePairs : std::min(memory_, affordablePairs);
    if (memory_ != kept && lowRank_->rank() + 2 > affordableRank_) {
        memory_ = kept;
        imposed_ = true;
    }
    VILAB_ASSERT(kept >= 1 && pairCount_ <= kept);
    if (pairCount_ == kept) {
        // The oldest pair goes, and the others move two columns to the left.
        std::copy(pairs_.data() + 2 * pairs_.rows(), pairs_.data() + 2 * kept * pairs_.rows(), pairs_.data());
        --pairCount_;
        forgotten_ = true;
    }
    const bool limited = memory_ == kept && forgotten_;
    if (limited && lowRank_->rank() > directionsPerPair * kept) {
        dropUnusedDirections(interrupt);
    }
    if (const Index rows = lowRank_->rank() + 2; rows > pairs_.rows() || 2 * pairCount_ == pairs_.cols()) {
        pairs_.conservativeResizeLike(
            Matrix::Zero(std::max(pairs_.rows(), 2 * rows + sparePairRoom), 4 * pairCount_ + sparePairRoom));
        product_.resize(pairs_.rows());
    }
    auto sReduced = pairs_.col(2 * pairCount_);
    auto tReduced = pairs_.col(2 * pairCount_ + 1);
    lowRank_->include(s, sReduced);
    lowRank_->include(t, tReduced);
    ++pairCount_;
    VILAB_ASSERT(lowRank_->rank() <= affordableRank_);
    if (limited) {
        rebuildFromPairs(interrupt);
        return true;
    }
    const Index rank = lowRank_->rank();
    return applyBfgs(lowRank_->core(), sReduced.head(rank), tReduced.head(rank), product_.head(rank));
}

void BfgsMatrix::rebuildFromPairs(const Interrupt& interrupt) {
    const Index rank = lowRank_->rank();
    lowRank_->core().setIdentity();
    for (Index pair = 0; pair < pairCount_; ++pair) {
        interrupt.check();
        applyBfgs(lowRank_->core(), pairs_.col(2 * pair).head(rank), pairs_.col(2 * pair + 1).head(rank),
                  product_.head(rank));
    }
}

// With the pairs' coordinates factored as U R, the columns of Q U span the pairs, whose new coordinates are R.
void BfgsMatrix::dropUnusedDirections(const Interrupt& interrupt) {
    const Index rank = lowRank_->rank();
    const Index used = 2 * pairCount_;
    VILAB_ASSERT(used < rank);
    const auto factor = [coordinates = Matrix(pairs_.topLeftCorner(rank, used)), rank, used] {
        Matrix u = coordinates.householderQr().householderQ() * Matrix::Identity(rank, used);
        Matrix r = u.transpose() * coordinates;
        return std::pair(std::move(u), std::move(r));
    };
    // Up to this rank it takes some hundredths of a second.
    constexpr Index largestAwaited = 400;
    const auto [rotation, reduced] = rank <= largestAwaited ? factor() : runAbandonable(factor, interrupt);
    lowRank_->rotate(rotation);
    pairs_.setZero();
    pairs_.topLeftCorner(used, used) = reduced;
}

}  // namespace vilab
