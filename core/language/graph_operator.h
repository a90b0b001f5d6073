#pragma once

#include "language/expression.h"
#include "vilab/problem.h"

namespace vilab {

/// F(x) from one formula for each component, whose only leaves that depend on x are Variables. The Jacobian is exact.
/// A part that many components share becomes a column of Jacobian::shared, unless the Jacobian is small or dense
/// anyway. Throws InputError if the Jacobian would be too large.
std::shared_ptr<const Operator> makeGraphOperator(Expressions& graph, const std::vector<NodeId>& components);

}  // namespace vilab
