#pragma once

#include <functional>
#include <optional>

#include "support/interrupt.h"
#include "vilab/problem.h"

namespace vilab {

/// Looks for a v of length 1 with vᵀJ v < −margin, by some hundreds of products with J at most. Finding none is no
/// proof: a negative eigenvalue that is tiny beside the others can be missed. `confine` may project a vector, in place
/// and orthogonally, on a subspace in which v must lie.
std::optional<Vector> findNegativeCurvature(const Jacobian& jacobian, Index n, double margin,
                                            const Interrupt& interrupt,
                                            const std::function<void(Vector&)>& confine = {});

}  // namespace vilab
