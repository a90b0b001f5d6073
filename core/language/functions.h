// The functions that a formula may call, under all their spellings, and what to say of those that it may not.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "language/expression.h"

namespace vilab {

struct FormulaFunction {
    enum class Takes { One, Two, TwoOrMore, OneOrMore };

    /// Constant for one that is composed of other operations.
    Op op = Op::Constant;
    Takes takes = Takes::One;
    /// A function of one argument gets it twice.
    NodeId (*compose)(Expressions& graph, NodeId a, NodeId b) = nullptr;

    NodeId apply(Expressions& graph, NodeId a, NodeId b) const {
        return compose != nullptr ? compose(graph, a, b) : graph.apply(op, a, b);
    }
};

/// Null if there is none of that name.
const FormulaFunction* findFunction(std::string_view name);

/// All spellings, in the order of the alphabet.
std::vector<std::string_view> functionNames();

/// One of the names of the function that is this operation; empty if there is none.
std::string_view nameOfFunction(Op op);

/// Whether no variable or parameter may have the name. Those of the other functions are free, since saved files use
/// them: a declared name hides the function.
bool isReservedFunction(std::string_view name);

/// Why a call of `name`, which is no function here, cannot be computed. Only a slip of the fingers is corrected, since
/// a name that is merely similar, as sinc is to sin, is that of another function.
std::string whyNoFunction(const std::string& name);

}  // namespace vilab
