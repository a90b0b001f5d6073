#pragma once

#include <optional>

#include "io/text_table.h"
#include "study/outcome.h"
#include "study/parallel.h"

namespace vilab {

struct Published {
    /// The paper counts the start too, so this is steps + 1.
    int iter;
    double seconds;
    double residual;
};

/// Whose run of an instance is meant.
enum class Whose { Ours, Published };

/// What our runs and the paper's tables both tell.
struct RunFigures {
    /// Of a published run: whether it ended before the limit.
    bool converged;
    int steps;
    double seconds;
    /// The paper's residual.
    double residual;
};

/// A known reason why an example cannot give the published figures.
enum class Obstacle { None, OtherRandomData, NotReproducible, IncompletelyPrinted };

/// One of the 76 runs of the paper's tables.
struct PaperRun {
    std::string example;
    Index n;
    /// Among the example's starts, from 0.
    std::size_t start;
    std::string method;
    Published published;
    std::optional<Outcome> ours{};
    /// Of our run.
    StepKind lastStep = StepKind::Start;

    /// 11 for "ex11".
    [[nodiscard]] int exampleNumber() const;
    [[nodiscard]] int table() const;
    /// "5 -1 1 1"; empty for the examples that have one start.
    [[nodiscard]] std::string startText() const;
    /// Nothing if ours has not been run.
    [[nodiscard]] std::optional<RunFigures> figures(Whose whose) const;
    [[nodiscard]] Obstacle obstacle() const;
    /// Why our figures differ from the published ones, or that the cause is unknown. Empty if they agree.
    [[nodiscard]] std::string difference() const;
};

std::vector<PaperRun> paperRuns(Index largestSize);

/// Fills in `ours` where it is missing. `finished` is called from the worker threads with the position of each run that
/// ends.
void solvePaperRuns(std::vector<PaperRun>& runs, const StudyControl& control,
                    const std::function<void(Index)>& finished = {});

TextTable paperTable(const std::vector<PaperRun>& runs);

}  // namespace vilab
