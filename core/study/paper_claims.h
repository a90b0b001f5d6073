// What the paper claims of IRQN, and whether runs bear it out. One rule judges our runs and the published ones.
#pragma once

#include <array>
#include <vector>

#include "study/paper_tables.h"

namespace vilab {

/// A line of the paper's tables: both methods on one problem from one start.
struct PaperInstance {
    PaperRun irqn;
    PaperRun inm;
};

/// `runs` are as paperRuns lists them.
std::vector<PaperInstance> paperInstances(const std::vector<PaperRun>& runs);

enum class Claim {
    /// Theorem 5: IRQN converges from any start if F is monotone.
    Converges,
    /// Theorem 8: near a solution it takes unit steps. Judged by the last step of those runs.
    EndsOnUnitSteps,
    /// Section 6.3: it solves Ex 8, 11 and 12, and INM does not.
    SolvesWhereInmFails,
    /// Section 6.2: it takes fewer steps than INM on Ex 3 to 6. A failure loses, however early it comes.
    FewerSteps,
    /// Sections 6.1 to 6.3: it takes less time, except on Ex 1 and 2 at n = 100. Judged where both converge.
    LessTime,
};

inline constexpr std::array allClaims{Claim::Converges, Claim::EndsOnUnitSteps, Claim::SolvesWhereInmFails,
                                      Claim::FewerSteps, Claim::LessTime};

/// Times within this factor of each other are a tie.
inline constexpr double sameTimeFactor = 1.1;

/// What one instance says of a claim.
enum class Evidence { Irrelevant, Awaited, For, Tie, Against };

Evidence evidenceOf(Claim claim, const PaperInstance& instance, Whose whose);

enum class Verdict { Open, Holds, HoldsInPart, Fails };

struct Tally {
    int inFavour = 0;
    int ties = 0;
    int against = 0;
    int awaited = 0;

    [[nodiscard]] int judged() const { return inFavour + ties + against; }
    /// A claim holds if every judged instance is for it, and in part if at least half are.
    [[nodiscard]] Verdict verdict() const;
};

Tally tallyOf(Claim claim, const std::vector<PaperInstance>& instances, Whose whose);

/// Counts over the instances of which both of our runs have ended.
struct PaperScore {
    int instances = 0;
    int solvedByIrqn = 0;
    int solvedByInm = 0;
    /// Of those that both solve.
    int fewerStepsByIrqn = 0;
    int fewerStepsByInm = 0;
    /// Runs that converge if the published ones do, and fail if they fail.
    int runsEndingAsPublished = 0;
    /// The most steps between a converged run and its published one, where no obstacle is known.
    int widestUnexplainedGap = 0;
};

PaperScore scoreOf(const std::vector<PaperInstance>& instances);

}  // namespace vilab
