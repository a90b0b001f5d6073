#pragma once

#include <memory>

#include "io/text_table.h"
#include "methods/entry.h"
#include "problem/problem_source.h"
#include "study/outcome.h"
#include "study/parallel.h"
#include "study/result_choice.h"
#include "support/shared.h"

namespace vilab {

struct SweepAxis {
    /// A parameter of the problem or a numeric option of the method.
    std::string name;
    bool ofProblem = false;
    double from = 0;
    double to = 1;
    Index count = 2;
    bool logarithmic = false;
    /// Whether its values are rounded, as those of an option or a parameter that counts.
    bool whole = false;
    /// Whether its values lose their last digits, so that one that becomes an option reads 0.85 and not 0.8499….
    bool tidy = false;

    [[nodiscard]] double value(Index position) const;
    /// Before rounding, and also between and beyond the positions, where the edges of a heat map's cells lie.
    [[nodiscard]] double coordinate(double position) const;
    /// The position whose cell holds this coordinate, if any does.
    [[nodiscard]] std::optional<Index> positionAt(double coordinate) const;
};

/// NAME=FROM,TO,COUNT[,log]. A name that the problem has means its parameter; "option.NAME" means the method's.
SweepAxis parseSweepAxis(std::string_view text, const ProblemInfo& info);

/// The ticked entries, less their own values of the options that are swept. Those that differed in nothing else become
/// one.
std::vector<Solver> solversForSweep(std::vector<MethodEntry> entries, Settings shared, Settings usual,
                                    const std::vector<SweepAxis>& axes);

/// What is kept of a run beside its outcome, where runs do not all have one start.
struct SweptRun {
    /// Empty if the starts are too long to keep.
    SharedVector start{};
    /// Why its solution may be no equilibrium. Mostly empty.
    std::string caution{};
    /// Why its problem could not be built. Its outcome then says that there is no solution.
    std::shared_ptr<const InputError> refusal{};
};

/// The runs as one or two parameters vary. They all have one start, unless the sweep follows results: then each run
/// along the first axis starts from the last solution.
struct Sweep {
    std::vector<SweepAxis> axes;
    std::vector<Solver> methods;
    /// For each method, with the first axis varying fastest.
    std::vector<std::vector<Outcome>> outcomes{};
    /// The names that are asked for, as chooseResults reads them.
    std::vector<std::string> results{};
    /// What they stand for, and for each method a row for each point. A run that has not solved its problem has NaN.
    std::vector<ChosenResult> columns{};
    std::vector<Matrix> values{};
    /// Like the outcomes. Empty unless it follows results, or varies a parameter of a model.
    std::vector<std::vector<SweptRun>> runs{};

    [[nodiscard]] bool followsResults() const { return !results.empty(); }
    /// The position of `point` on an axis.
    [[nodiscard]] Index position(Index point, std::size_t axis) const {
        return axis == 0 ? point % axes[0].count : point / axes[0].count;
    }
    [[nodiscard]] double value(Index point, std::size_t axis) const { return axes[axis].value(position(point, axis)); }
    /// What is solved at a point, and by what.
    [[nodiscard]] Instance instanceAt(Index point, Instance instance) const;
    [[nodiscard]] Solver solverAt(Index point, std::size_t method) const;
};

/// Fills in the outcomes. The paper's residual depends on α, so a sweep over α stops on the natural one.
/// While the runs go on, `finishedPart` gets the sweep with the points that every method has finished; the others count
/// as cancelled. Where a model has another size than `start`, its own first start serves. Throws InputError for a bad
/// axis or an unknown result.
Sweep computeSweep(const ProblemSource& source, const Instance& instance, const Vector& start, Sweep sweep,
                   const StudyControl& control, const std::function<void(Sweep)>& finishedPart = {});

/// The results are its last columns.
TextTable sweepTable(const Sweep& sweep);

}  // namespace vilab
