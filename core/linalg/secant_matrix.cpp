#include "linalg/secant_matrix.h"

#include <algorithm>
#include <cmath>

#include "support/invariant.h"
#include "support/tolerances.h"

namespace vilab {
namespace {

/// Up to this order a subproblem is quicker with B written out, and all room is taken at the start.
constexpr Index writtenOutUpTo = 64;
/// Up to this order B is written out, in milliseconds, once its rank is so high that the low-rank form is the slower.
constexpr Index writtenOutAtHighRankUpTo = 400;
constexpr Index orderPerHighRank = 3;
/// m steps and their images span 2m directions; a third m leaves room to grow between two cuts.
constexpr Index columnsPerStep = 3;
/// The slack, as a share of the steepest slope. Less would let the rounding that an update magnifies pass for a
/// contradiction between pairs; more would slow the steps on an ill-conditioned F.
constexpr double slackShare = 1e-8;
/// A pair whose slope is below this share of the steepest is near enough to the slack to be blurred by it. One such
/// step may only have found a direction in which F is constant. Two in a row show that F has changed its scale.
constexpr double flatShare = 1e-6;
constexpr int mostFlatPairs = 1;
/// No entry of S may pass this multiple of the steepest slope. That bounds B, as the guarantee needs.
constexpr double mostMagnification = 1e4;

/// The number of steps that `budget` bytes can hold, at least one.
Index affordableMemory(Index n, double budget) {
    return std::max<Index>(1, (static_cast<Index>(budget / sizeof(double)) / n - 2) / columnsPerStep);
}

/// Turns the first columns of a symmetric H into those of the Cholesky factor of H + slack·I, in place. Returns how
/// many it could, which is the order of the largest leading block that is definite.
Index factorLeadingColumns(MatrixOut h, double slack, const Interrupt& interrupt) {
    // A pivot that has lost nearly all of the slack is too small to divide by.
    constexpr double leastShareOfSlack = 0.01;
    for (Index j = 0; j < h.cols(); ++j) {
        interrupt.checkInRound(j, columnsBetweenChecks);
        const Index below = h.rows() - j;
        h(j, j) += slack;
        h.col(j).tail(below).noalias() -= h.bottomLeftCorner(below, j) * h.row(j).head(j).transpose();
        if (!(h(j, j) > leastShareOfSlack * slack)) {
            return j;
        }
        h.col(j).tail(below) /= std::sqrt(h(j, j));
    }
    return h.cols();
}

}  // namespace

SecantMatrix::SecantMatrix(Index n, Index memory, double budget, Storage storage)
    : lowRank_(n, LowRankSystem::Kind::General),
      memory_(affordableMemory(n, budget)),
      limitedByBudget_(memory == 0 || memory > memory_),
      mayBecomeDense_(storage == Storage::Automatic && n <= writtenOutAtHighRankUpTo),
      step_(n),
      image_(n) {
    VILAB_ASSERT(memory >= 0);
    if (!limitedByBudget_) {
        memory_ = memory;
    }
    if (n <= writtenOutUpTo) {
        lowRank_.reserve(n);
    }
    if (storage == Storage::Dense || (storage == Storage::Automatic && n <= writtenOutUpTo)) {
        becomeDense();
    }
    makeRoom(Interrupt::never());
}

LinearSystem& SecantMatrix::system() {
    if (denseSystem_) {
        return *denseSystem_;
    }
    return lowRank_;
}

double SecantMatrix::slack() const {
    return slackShare * std::max(steepest_, lowRank_.base());
}

// Many updates can bring S + slack·I to the edge of being definite, and rounding then takes it over.
double SecantMatrix::safeShift() const {
    return 2 * slack();
}

std::optional<Index> SecantMatrix::imposedMemory() const {
    return limitedByBudget_ && wasCutBack_ ? std::optional(memory_) : std::nullopt;
}

void SecantMatrix::forget() {
    lowRank_.truncate(0);
    pairCount_ = 0;
    steepest_ = 0;
    flatPairs_ = 0;
    writeOut();
}

bool SecantMatrix::update(const Vector& s, const Vector& t, const Interrupt& interrupt) {
    const double length = s.stableNorm();
    const double slope = t.stableNorm() / length;
    if (!(slope < 1 / tinyScale && length < infinity)) {
        return false;
    }
    const auto fitPair = [&] {
        adaptScale(slope, std::abs((t / length).dot(s / length)));
        // Only now, since forgetting uses step_ to write B out.
        step_ = s / length;
        image_ = t / length;
        image_ -= 2 * std::min(0.0, image_.dot(step_)) * step_;
        makeRoom(interrupt);
        return fit(slope, interrupt);
    };
    if (!fitPair()) {
        forget();
        if (!fitPair()) {
            forget();
            return false;
        }
    }
    if (!denseSystem_ && mayBecomeDense_ && orderPerHighRank * rank() > lowRank_.size()) {
        becomeDense();
    }
    writeOut();
    return true;
}

// σ stands for F in the directions that no step has tried. The first slope sets it. Later ones do if t points along s,
// since only then does F look like a multiple of I.
void SecantMatrix::adaptScale(double slope, double curvature) {
    constexpr double leastCosine = 0.5;
    flatPairs_ = slope < flatShare * steepest_ ? flatPairs_ + 1 : 0;
    if (slope < tinyScale && flatPairs_ <= mostFlatPairs) {
        return;
    }
    // The slack must not shrink under an old B, whose rounding it covers.
    if (flatPairs_ > mostFlatPairs || steepest_ == 0) {
        forget();
    }
    if (slope >= tinyScale) {
        if (steepest_ == 0 || curvature > leastCosine * slope) {
            lowRank_.setBase(slope);
        }
        steepest_ = std::max(steepest_, slope);
    }
}

void SecantMatrix::makeRoom(const Interrupt& interrupt) {
    const Index n = lowRank_.size();
    const Index mostColumns = columnsPerStep * memory_ + 2;
    if (n > mostColumns && rank() + 2 > mostColumns) {
        cutBack(interrupt);
    }
    if (const Index needed = std::min(n, rank() + 2) + 1; needed > direction_.size()) {
        const Index room = std::min({std::max(2 * needed, writtenOutUpTo), n, mostColumns}) + 1;
        for (Vector* vector : {&direction_, &error_, &weights_}) {
            vector->resize(room);
        }
        oldFactor_.resize(room, room);
        newFactor_.resize(room, room);
    }
}

// Turns the images of the first m columns of Q into the next m, and drops the rest. What is left of S is a corner of
// it, and so still monotone.
void SecantMatrix::cutBack(const Interrupt& interrupt) {
    const auto s = lowRank_.core();
    for (Index j = 0; j < memory_; ++j) {
        for (Index i = rank() - 2; i >= memory_ + j; --i) {
            interrupt.check();
            if (const double length = std::hypot(s(i, j), s(i + 1, j)); length > 0) {
                lowRank_.turn(i, s(i, j) / length, s(i + 1, j) / length);
            }
        }
    }
    lowRank_.truncate(2 * memory_);
    pairCount_ = std::min(pairCount_, memory_);
    wasCutBack_ = true;
}

bool SecantMatrix::fit(double slope, const Interrupt& interrupt) {
    lowRank_.include(step_, direction_);
    lowRank_.include(image_, error_);
    const Index k = rank();
    auto s = lowRank_.core();
    error_.head(k).noalias() -= s * direction_.head(k);
    const Index offered = chooseWeights(slope) + 1;
    bringStepToFront(interrupt);

    // The pairs alone fix the leading block of S + r wᵀ. Where its symmetric part stops being definite, the older pairs
    // contradict the newer ones, as they can when F is not affine, and are given up.
    auto block = newFactor_.topLeftCorner(offered, offered);
    block = s.topLeftCorner(offered, offered);
    block.noalias() += error_.head(offered) * weights_.head(offered).transpose();
    measureSymmetry(offered, slope);
    for (Index j = 0; j < offered; ++j) {
        block.col(j).tail(offered - j) =
            (block.col(j).tail(offered - j) + block.row(j).tail(offered - j).transpose()) / 2;
    }
    pairCount_ = factorLeadingColumns(block, slack(), interrupt);

    // The larger shift keeps the pivots clear of rounding. It takes less out of the rest of S, which is safe.
    auto old = oldFactor_.topLeftCorner(k, pairCount_);
    old = (s.leftCols(pairCount_) + s.topRows(pairCount_).transpose()) / 2;
    if (pairCount_ == 0 || factorLeadingColumns(old, safeShift(), interrupt) < pairCount_) {
        return false;
    }
    completeMonotonically(interrupt);
    return s.allFinite() && s.cwiseAbs().maxCoeff() <= mostMagnification * std::max(steepest_, lowRank_.base());
}

// Broyden's update is B + r sᵀ. Gay and Schnabel put w = u / ‖u‖² for s, where u is the part of s that is normal to the
// earlier steps, so that their equations still hold. B then changes by ‖r‖/‖u‖. For an affine F that is of the size of
// the Jacobian however short u is. If it is much more, F has bent, and the oldest pairs go until u is long enough.
Index SecantMatrix::chooseWeights(double slope) {
    // The change of B that is believed, as a multiple of the slope.
    constexpr double mostChange = 10;
    // A shorter u would magnify the rounding in r to the size of B, and a longer one magnifies little.
    constexpr double shortestPart = 1e-7;
    constexpr double safePart = 0.3;
    const Index k = rank();
    const double believable = error_.head(k).norm() / (mostChange * std::max(slope, lowRank_.base()));
    const double needed = std::clamp(believable, shortestPart, safePart);
    Index kept = std::min(pairCount_, k - 1);
    while (kept > 0 && direction_.segment(kept, k - kept).norm() < needed) {
        --kept;
    }
    const auto part = direction_.segment(kept, k - kept);
    weights_.head(kept).setZero();
    weights_.segment(kept, k - kept) = part / part.squaredNorm();
    return kept;
}

// Givens rotations from the back make s the first column of Q, and the first i + 1 columns span s and the old first i.
void SecantMatrix::bringStepToFront(const Interrupt& interrupt) {
    for (Index i = rank() - 2; i >= 0; --i) {
        if (direction_[i + 1] == 0) {
            continue;
        }
        interrupt.check();
        const double length = std::hypot(direction_[i], direction_[i + 1]);
        const double cosine = direction_[i] / length;
        const double sine = direction_[i + 1] / length;
        lowRank_.turn(i, cosine, sine);
        for (Vector* vector : {&direction_, &error_, &weights_}) {
            auto pair = vector->segment<2>(i);
            pair = Eigen::Vector2d(cosine * pair[0] + sine * pair[1], cosine * pair[1] - sine * pair[0]);
        }
    }
}

// Off the diagonal of the block N that the pairs fix, the share is ‖(N + Nᵀ)/2‖² / ‖N‖².
void SecantMatrix::measureSymmetry(Index pairs, double slope) {
    // The mean looks back over about three pairs.
    constexpr double fading = 0.7;
    // Entries below this share of the slope may be rounding that the update has magnified.
    constexpr double leastShare = 1e-6;
    double symmetric = 0;
    double whole = 0;
    for (Index j = 0; j < pairs; ++j) {
        const auto column = newFactor_.col(j).head(j);
        const auto row = newFactor_.row(j).head(j).transpose();
        symmetric += (column + row).squaredNorm() / 2;
        whole += column.squaredNorm() + row.squaredNorm();
    }
    if (std::sqrt(whole) > leastShare * slope) {
        weightOfSymmetry_ = fading * weightOfSymmetry_ + 1;
        symmetry_ += (symmetric / whole - symmetry_) / weightOfSymmetry_;
    }
}

// In blocks, with the p steps first, the symmetric part of S + slack·I is [L; Z] [L; Z]ᵀ + diag(0, R), and is definite
// because R is. The secant equations fix the new L. Any new Z with the old R keeps it definite, and the first p rows of
// S are free to give it that Z. Z takes up the share symmetry_ of the change in the columns: for a symmetric F the rows
// then mirror the columns, as in BFGS, and for a skew F they mirror them with the other sign.
void SecantMatrix::completeMonotonically(const Interrupt& interrupt) {
    const Index p = pairCount_;
    const Index q = rank() - p;
    auto s = lowRank_.core();
    const auto l = newFactor_.topLeftCorner(p, p);
    auto z = newFactor_.block(p, 0, q, p);
    const auto oldZ = oldFactor_.block(p, 0, q, p);
    for (Index j = 0; j < p; ++j) {
        interrupt.checkInRound(j, columnsBetweenChecks);
        auto column = s.col(j).tail(q);
        auto row = s.row(j).tail(q).transpose();
        // Z Lᵀ is the block below the diagonal, and is solved for Z a column at a time.
        z.col(j) = (column + row) / 2 + (symmetry_ * weights_[j]) * error_.segment(p, q);
        z.col(j).noalias() -= z.leftCols(j) * l.row(j).head(j).transpose();
        z.col(j) /= l(j, j);
        // Where L is nearly singular, Z Zᵀ would dwarf every slope that F has shown.
        if (const double size = z.col(j).squaredNorm(); size > steepest_) {
            z.col(j) *= std::sqrt(steepest_ / size);
        }
        s.col(j) += weights_[j] * error_.head(p + q);
        // The step is no longer needed, so its room holds the column of Z Lᵀ.
        direction_.head(q).noalias() = z.leftCols(j + 1) * l.row(j).head(j + 1).transpose();
        row = 2 * direction_.head(q) - column;
    }
    for (Index j = 0; j < q; ++j) {
        interrupt.checkInRound(j, columnsBetweenChecks);
        s.col(p + j).tail(q).noalias() += z * z.row(j).transpose();
        s.col(p + j).tail(q).noalias() -= oldZ * oldZ.row(j).transpose();
    }
}

void SecantMatrix::becomeDense() {
    lowRank_.setShift(0);
    dense_.setIdentity(lowRank_.size(), lowRank_.size());
    denseSystem_.emplace(dense_);
}

void SecantMatrix::writeOut() {
    if (!denseSystem_) {
        return;
    }
    if (dense_.cols() > writtenOutUpTo) {
        lowRank_.copyTo(dense_);
    } else {
        // A column at a time, which allocates nothing.
        step_.setZero();
        for (Index j = 0; j < dense_.cols(); ++j) {
            step_[j] = 1;
            lowRank_.multiply(step_, dense_.col(j));
            step_[j] = 0;
        }
    }
    denseSystem_->refresh();
}

}  // namespace vilab
