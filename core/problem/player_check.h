// A solution makes each player's objective stationary. Only for a convex one does that make it the player's best.
#pragma once

#include <string>
#include <vector>

#include "support/interrupt.h"
#include "vilab/problem.h"

namespace vilab {

/// A sentence for each of the first few players of a model whose objective is not convex (or concave, if it is
/// maximised) in the player's own variables at x, or is flat there and improves nearby.
/// `error` is about how far x is from the solution, and `tolerance` the residual that counts as none.
std::vector<std::string> checkPlayers(const Problem& problem, const Vector& x, double error, double tolerance,
                                      const Interrupt& interrupt);

/// Whether a run's warning is one of those sentences.
bool questionsEquilibrium(const std::string& warning);

}  // namespace vilab
