#pragma once

#include <vector>

#include "vilab/solve.h"

namespace vilab {

/// The parts in which a step is shown, in their order.
enum class Stage { Point, Subproblem, UnitTest, HyperplaneTest, LineSearch, Hyperplane, Next };

/// Those that this step went through.
inline std::vector<Stage> stagesOf(const StepRecord& record) {
    std::vector<Stage> stages{Stage::Point};
    const auto addIf = [&](bool happened, Stage stage) {
        if (happened) {
            stages.push_back(stage);
        }
    };
    addIf(record.mu >= 0, Stage::Subproblem);
    addIf(record.unitTest.made, Stage::UnitTest);
    addIf(record.hyperplaneTest.made, Stage::HyperplaneTest);
    addIf(record.lineSearchTest.made, Stage::LineSearch);
    addIf(record.kind == StepKind::Hyperplane || record.kind == StepKind::LineSearch, Stage::Hyperplane);
    stages.push_back(Stage::Next);
    return stages;
}

}  // namespace vilab
