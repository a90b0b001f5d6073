// From an expression graph back to text, so that people can read a derivative that they did not write.
#pragma once

#include <functional>
#include <string>

#include "language/expression.h"

namespace vilab {

/// The name of a node, or nothing if it is to be written out. Every Variable must have one.
using NodeNames = std::function<std::string(NodeId)>;

/// In the language of models, with like terms gathered and numbers to six digits. A long formula has … in it.
std::string writeFormula(const Expressions& graph, NodeId root, const NodeNames& nameOf);

}  // namespace vilab
