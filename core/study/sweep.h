#pragma once

#include "io/text_table.h"
#include "methods/entry.h"
#include "problem/problem_source.h"
#include "study/outcome.h"
#include "study/parallel.h"

namespace vilab {

struct SweepAxis {
    /// A parameter of the problem or a numeric option of the method.
    std::string name;
    bool ofProblem = false;
    double from = 0;
    double to = 1;
    Index count = 2;
    bool logarithmic = false;
    /// Whether its values are rounded, as those of an option that counts.
    bool whole = false;

    [[nodiscard]] double value(Index position) const;
};

/// NAME=FROM,TO,COUNT[,log]. A name that the problem has means its parameter; "option.NAME" means the method's.
SweepAxis parseSweepAxis(std::string_view text, const ProblemInfo& info);

/// The ticked entries, less their own values of the options that are swept. Those that differed in nothing else become
/// one.
std::vector<Solver> solversForSweep(std::vector<MethodEntry> entries, Settings shared, Settings usual,
                                    const std::vector<SweepAxis>& axes);

/// The runs from one start as one or two parameters vary.
struct Sweep {
    std::vector<SweepAxis> axes;
    std::vector<Solver> methods;
    /// For each method, with the first axis varying fastest.
    std::vector<std::vector<Outcome>> outcomes{};

    /// The position of `point` on an axis.
    [[nodiscard]] Index position(Index point, std::size_t axis) const {
        return axis == 0 ? point % axes[0].count : point / axes[0].count;
    }
};

/// Fills in the outcomes. The paper's residual depends on α, so a sweep over α stops on the natural one.
/// Throws InputError for a bad axis.
Sweep computeSweep(const ProblemSource& source, const Instance& instance, const Vector& start, Sweep sweep,
                   const StudyControl& control);

TextTable sweepTable(const Sweep& sweep);

}  // namespace vilab
