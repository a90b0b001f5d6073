// A run's recipe put into words.
#pragma once

#include "document/scene.h"

namespace vilab {

/// The vilab-cli line that repeats a run of the problem that the command line knows as `problem`. A user's
/// typed method is named by `methodFile`.
std::string commandLineFor(const RunRecipe& recipe, const std::string& problem, const std::string& methodFile = "");

/// "IRQN pin 2: cost = 4, γ = 0.1": what the pin at `position` has that differs from the live runs of its
/// method. `starts` are the scene's.
std::string pinLabel(const Scene& scene, const std::vector<Start>& starts, std::size_t position);

}  // namespace vilab
