#pragma once

#include "modelling/expansion.h"
#include "problem/model_parts.h"

namespace vilab {

/// What tables and pictures need of a model whose symbols are all declared. `components` are those of F, of which the
/// model gave the ones that are `isGiven`. There is an objective for each player. Throws FormulaError or Interrupted.
std::shared_ptr<const ModelParts> buildParts(Expansion& expansion, const std::vector<NodeId>& components,
                                             const std::vector<bool>& isGiven, std::vector<Player> players,
                                             const std::vector<NodeId>& objectives);

}  // namespace vilab
