#pragma once

#include "io/text_table.h"
#include "methods/entry.h"
#include "study/outcome.h"
#include "study/parallel.h"
#include "support/shared.h"

namespace vilab {

/// The first quartile, the median and the third quartile.
using Quartiles = std::array<double, 3>;

/// Several methods from the same starts.
struct StartComparison {
    std::vector<SharedVector> starts;
    /// Where each stands in the whole set, and the size of that. A part of a comparison leaves starts out.
    std::vector<Index> positions;
    Index planned = 0;
    std::vector<Solver> methods;
    /// For each method, for each start.
    std::vector<std::vector<Outcome>> outcomes;
    /// The steps at which `bands` are given: all up to 100, then ever sparser.
    std::vector<int> bandSteps;
    /// For each method, the natural residual over the starts. A run that has ended stays at its last value.
    std::vector<std::vector<Quartiles>> bands;

    [[nodiscard]] double successRate(std::size_t method) const;
    /// Of the runs that converged and are not doubted, ascending.
    [[nodiscard]] std::vector<double> costs(std::size_t method, Measure cost) const;
};

/// If it is stopped, the runs that did not end count as cancelled. `finishedPart` gets the starts that every method has
/// finished, when there are more of them than before: a few times a second while the runs go on, and at the end.
StartComparison compareStarts(const Problem& problem, std::vector<Vector> starts, const std::vector<Solver>& methods,
                              bool withBands, const StudyControl& control,
                              const std::function<void(StartComparison)>& finishedPart = {});

/// By linear interpolation in ascending values; NaN if there are none.
Quartiles quartiles(const std::vector<double>& sorted);

/// A corner of a performance profile: a `share` of the starts is solved within `ratio` times the best method's cost.
struct ProfilePoint {
    double ratio;
    double share;
};

/// Dolan and Moré's profile of one method. A failure has an infinite ratio, so the curve ends at the success rate.
/// A cost of 0 counts as 1.
std::vector<ProfilePoint> performanceProfile(const std::vector<std::vector<Outcome>>& outcomes, std::size_t method,
                                             Measure cost);

/// A row for each run; the start's components follow for n up to 100.
TextTable comparisonTable(const StartComparison& comparison, const Problem& problem);
/// A row for each method.
TextTable comparisonSummary(const StartComparison& comparison);

/// The columns that every table of runs has.
std::vector<std::string> outcomeHeader();
void appendOutcome(Row& row, const Outcome& outcome);
/// The column that follows all others: 1 for a converged run that is doubted, and else 0.
inline constexpr const char* doubtColumn = "doubted";
inline Cell doubtCell(const Outcome& outcome) {
    return outcome.doubted ? 1.0 : 0.0;
}

}  // namespace vilab
