// What can be said of several methods that ran from the same starts, or at the same values of a parameter.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "study/outcome.h"

namespace vilab {

/// The outcome of each method in each case. It refers to a study's results, and must not outlive them.
struct OutcomeGrid {
    static constexpr int nobody = -1;
    static constexpr int tie = -2;

    std::size_t methods;
    Index cases;
    std::function<const Outcome&(std::size_t method, Index which)> at;

    /// Whether every method has run to its end in this case. Only such cases compare them fairly.
    [[nodiscard]] bool isFinished(Index which) const;
    /// The method that converges at least cost, or `nobody`, or `tie`.
    [[nodiscard]] int winner(Index which, Measure cost) const;
};

/// Of a list for each method.
OutcomeGrid outcomeGrid(const std::vector<std::vector<Outcome>>& outcomes);

/// One method's record.
struct MethodTally {
    Index converged = 0;
    /// The cases in which it costs less than every other method that converges.
    Index wins = 0;
    /// Of the measure, over the runs that converged.
    double least = notANumber;
    double median = notANumber;
    double most = notANumber;
};

/// Only finished cases count, and a run that ends in doubt does not count as converged.
struct Standings {
    Measure what = Measure::Steps;
    /// What decides a win: evaluations if those are measured, and otherwise steps.
    Measure cost = Measure::Steps;
    Index cases = 0;
    Index ties = 0;
    /// The cases in which no method converges.
    Index unsolved = 0;
    std::vector<MethodTally> tallies{};
    /// How all the failures end, if they end alike.
    std::optional<Status> onlyFailure{};
    /// The least natural residual at which a failure ends.
    double nearestFailure = notANumber;
    /// The runs that end in doubt, which are not among those failures.
    Index doubted = 0;

    /// Whether one verdict, a method's win or a tie, holds in 99% of the cases that any method solves.
    [[nodiscard]] bool isOneSided() const;
    /// The methods, those with the most of `count` first.
    [[nodiscard]] std::vector<std::size_t> ranking(Index MethodTally::*count) const;
};

Standings standingsOf(const OutcomeGrid& grid, Measure what);

struct RunInGrid {
    std::size_t method;
    Index which;

    bool operator==(const RunInGrid&) const = default;
};

/// The converged runs of finished cases that share the best measure: the largest share of unit steps, or else the
/// least value.
std::vector<RunInGrid> bestRuns(const OutcomeGrid& grid, Measure what);

}  // namespace vilab
