#pragma once

#include <optional>

#include "linalg/dense_system.h"
#include "linalg/low_rank_system.h"

namespace vilab {

/// The BFGS matrix from B₀ = I. It is kept as identity plus low rank until a dense matrix becomes cheaper.
class BfgsMatrix {
public:
    enum class Storage { Automatic, Dense, LowRank };

    /// `memory` is the number of pairs kept, or 0 for all. Past `budget` bytes, a memory is imposed.
    BfgsMatrix(Index n, Index memory, double budget, Storage storage = Storage::Automatic);

    /// B ← B − B s sᵀB / (sᵀB s) + t tᵀ / (tᵀs), for tᵀs > 0. False if rounding has made sᵀB s non-positive.
    /// After an interruption B is of no more use.
    bool update(const Vector& s, const Vector& t, const Interrupt& interrupt = Interrupt::never());

    LinearSystem& system();
    /// The number of pairs that the budget has forced B down to, if it has.
    [[nodiscard]] std::optional<Index> imposedMemory() const;

private:
    void becomeDense(const Interrupt& interrupt);
    bool updateLowRank(const Vector& s, const Vector& t, const Interrupt& interrupt);
    void rebuildFromPairs(const Interrupt& interrupt);
    void dropUnusedDirections(const Interrupt& interrupt);

    Index n_;
    Index memory_;
    /// The most columns of Q that the budget allows.
    Index affordableRank_;
    Storage storage_;
    bool imposed_ = false;
    Matrix dense_;
    std::optional<DenseSystem> denseSystem_;
    std::optional<LowRankSystem> lowRank_;
    /// The latest pairs in the coordinates of Q, oldest first: s in the even columns, t in the odd ones.
    Matrix pairs_;
    Index pairCount_ = 0;
    bool forgotten_ = false;
    Vector product_;
};

}  // namespace vilab
