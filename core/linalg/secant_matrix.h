#pragma once

#include <optional>

#include "linalg/dense_system.h"
#include "linalg/low_rank_system.h"

namespace vilab {

/// A monotone, bounded, non-symmetric B that meets the secant equations B s = t of its latest pairs. It begins as I.
///
/// B = σI + Q (S − σI) Qᵀ. The columns of Q are kept in order of age: the first i of them span the latest i steps. So
/// the secant equations fix the first columns of S, and the rest of S is free to keep B monotone.
class SecantMatrix {
public:
    /// What system() gives: B written out, or in its low-rank form.
    enum class Storage { Automatic, Dense, LowRank };

    /// Q has at most 3·memory + 2 columns, and no more than fit in `budget` bytes. A memory of 0 sets no limit.
    SecantMatrix(Index n, Index memory, double budget, Storage storage = Storage::Automatic);
    SecantMatrix(const SecantMatrix&) = delete;
    SecantMatrix& operator=(const SecantMatrix&) = delete;

    /// Makes B s = t. A t with tᵀs < 0, which no monotone B can meet, is first mirrored in the plane normal to s.
    /// False, with B untouched, if ‖t‖/‖s‖ is no usable number. After an interruption B is of no more use.
    bool update(const Vector& s, const Vector& t, const Interrupt& interrupt = Interrupt::never());
    /// B = σI.
    void forget();

    LinearSystem& system();
    /// B + safeShift()·I is monotone, rounding and all. It is tiny beside the slopes that B has seen.
    [[nodiscard]] double safeShift() const;
    /// The number of latest pairs whose secant equations hold.
    [[nodiscard]] Index pairCount() const { return pairCount_; }
    [[nodiscard]] Index rank() const { return lowRank_.rank(); }
    /// The memory that the budget has forced on B, if it has.
    [[nodiscard]] std::optional<Index> imposedMemory() const;

private:
    /// The updates keep B + slack·I monotone. A skew B is at the very edge of that, so B itself would not do.
    [[nodiscard]] double slack() const;
    void adaptScale(double slope, double curvature);
    void makeRoom(const Interrupt& interrupt);
    void cutBack(const Interrupt& interrupt);
    /// Fits B to step_ and image_. False, with B spoilt, if rounding has cost B its monotonicity or its bound.
    bool fit(double slope, const Interrupt& interrupt);
    /// Sets weights_, and returns the number of old pairs that the update leaves alone.
    Index chooseWeights(double slope);
    void bringStepToFront(const Interrupt& interrupt);
    void measureSymmetry(Index pairs, double slope);
    void completeMonotonically(const Interrupt& interrupt);
    void becomeDense();
    void writeOut();

    LowRankSystem lowRank_;
    Index memory_;
    bool limitedByBudget_;
    bool mayBecomeDense_;
    bool wasCutBack_ = false;
    Index pairCount_ = 0;
    /// The largest ‖t‖/‖s‖ since B was σI, and how many pairs in a row have been far below it.
    double steepest_ = 0;
    int flatPairs_ = 0;
    /// The share of the Jacobian that is symmetric, from 0 to 1, as a mean over pairs whose weights add up as given.
    double symmetry_ = 0;
    double weightOfSymmetry_ = 0;
    /// s and t, divided by ‖s‖.
    Vector step_;
    Vector image_;
    /// In the coordinates of Q: s; r = t − B s; and the w of the update B + r wᵀ.
    Vector direction_;
    Vector error_;
    Vector weights_;
    /// The first columns of the Cholesky factors of the shifted symmetric part of S, before and after an update.
    Matrix oldFactor_;
    Matrix newFactor_;
    Matrix dense_;
    std::optional<DenseSystem> denseSystem_;
};

}  // namespace vilab
