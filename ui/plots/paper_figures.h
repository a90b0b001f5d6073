#pragma once

#include <optional>

#include "model/paper_words.h"
#include "plots/theme.h"

namespace vilab {

/// What the user has chosen in the Paper view.
struct PaperChoice {
    PaperMeasure measure = PaperMeasure::Steps;
    /// The instances that do not bear on it are muted.
    std::optional<Claim> claim{};
    std::optional<int> instance{};
};

/// IRQN beside INM for each instance. A run that fails is a cross in a lane above the scale, and has no place on it.
/// Our figure and the published one have the same axes. A click on a point picks its instance.
Figure paperFigure(const std::vector<PaperInstance>& instances, Whose whose, const PaperChoice& choice,
                   const Theme& theme);

}  // namespace vilab
