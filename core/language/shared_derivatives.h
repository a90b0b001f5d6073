// Derivatives of many formulas that have large parts in common, such as a market's total. A sweep from each formula
// would go through such a part every time, and so n formulas would cost n². Here each part is swept once.
#pragma once

#include <span>
#include <unordered_map>

#include "language/expression.h"

namespace vilab {

struct VariablePartial {
    int variable;
    NodeId derivative;
};

class SharedDerivatives {
public:
    /// The only leaves that depend on x must be Variables.
    SharedDerivatives(Expressions& graph, const std::vector<NodeId>& formulas);

    /// The derivative of a formula by xⱼ is own[j] + Σ through[s] · gradientOf(s)[j], over the shared parts s.
    struct Sweep {
        std::vector<VariablePartial> own;
        std::vector<Partial> through;
    };

    /// Of one of the formulas.
    Sweep sweep(NodeId formula);
    /// Of a shared part, by ascending variable. It leaves out what comes through other parts that a sweep lists.
    const std::vector<VariablePartial>& gradientOf(NodeId part) { return ofPart(part).own; }

    /// The derivatives of one of the formulas by these variables, which ascend.
    std::vector<NodeId> derivatives(NodeId formula, std::span<const Index> variables);

private:
    [[nodiscard]] Sweep sorted(const std::vector<Partial>& partials) const;
    const Sweep& ofPart(NodeId part);

    Expressions& graph_;
    std::vector<bool> isShared_;
    std::unordered_map<NodeId, Sweep> parts_;
};

}  // namespace vilab
