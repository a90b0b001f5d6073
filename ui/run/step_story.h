#pragma once

#include <QString>
#include <optional>
#include <vector>

#include "language/math_tree.h"
#include "run/run.h"

namespace vilab {

/// Rich text, in which <img src="2"> stands for formulas[2].
struct Story {
    QString html;
    std::vector<Math> formulas{};

    bool operator==(const Story&) const = default;
};

/// One step: its tests with their numbers, why it went as it did, and the algorithm with the current line
/// marked. With a stage, only what has happened up to it.
Story stepStory(const Run& run, const Step& step, std::optional<Stage> stage, bool dark);

/// Step `k`, or that stage of it, in a sentence or two of plain text, for a caption. Past the run's last step it says
/// how the run ended. It is empty while the run has no step.
QString stepCaption(const Run& run, int k, std::optional<Stage> stage);

/// How a run ended, as rich text: x, F(x), the active constraints, the distance to a solution and the observed order.
QString resultStory(const Run& run);

}  // namespace vilab
