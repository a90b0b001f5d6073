// Finds the balls and second-order cones among typed constraints.
#pragma once

#include <optional>

#include "language/formula_operator.h"

namespace vilab {

/// ‖parts‖ <= bound
struct NormBound {
    enum class Written {
        AsNorm,
        /// As Σ parts² <= r², for a number r.
        AsSquaredBall,
        /// As Σ parts² <= bound². That is this cone only where bound >= 0, and the opposite one where bound <= 0.
        AsSquaredCone
    };

    std::vector<LinearForm> parts;
    LinearForm bound;
    Written written;
};

/// The constraint g <= 0 in that form, if identities that hold for every x turn g into ‖parts‖ − bound, or into
/// ‖parts‖² − bound². Each form lists its variables once, in ascending order.
std::optional<NormBound> readNormBound(const Expressions& expressions, NodeId g, Index n);

/// 1 if the form is nowhere negative within the bounds, −1 if it is nowhere positive, and otherwise 0.
int signWithin(const LinearForm& form, const Vector& lower, const Vector& upper);

std::shared_ptr<const ConvexConstraint> makeNormConstraint(std::string name, const NormBound& norm);

}  // namespace vilab
