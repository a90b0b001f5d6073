#pragma once

#include "subproblem/upright_cone.h"
#include "support/interrupt.h"

namespace vilab {

/// A set with curved constraints, as a product of sets in separate variables. The copies of a FeasibleSet
/// share it.
class SetBlocks {
public:
    /// A factor that needs a solver. Its set is in its own variables, which are those of the whole in this order.
    struct Part {
        std::vector<Index> variables;
        FeasibleSet set;
    };

    /// Those of the set, which must have a curved constraint.
    static const SetBlocks& of(const FeasibleSet& set) { return *set.blocks_; }
    /// FeasibleSet::curved(), each with its variables.
    static const LocalConstraints& constraintsOf(const FeasibleSet& set);

    /// Gives a set its blocks. `constraints` are its curved ones. The parts take their anchors from the set's.
    static void divide(FeasibleSet& set, LocalConstraints constraints, const Interrupt& interrupt);
    /// Of the set and its parts, before the set is first copied.
    static void setAnchor(FeasibleSet& set, Vector anchor);

    LocalConstraints constraints;
    /// Whether all variables hang together. There are then no factors below.
    bool isOnePart = true;
    std::vector<UprightCone> upright;
    /// One for each group of constraints that share variables, and one for all groups without a curved constraint.
    std::vector<Part> parts;
    /// The variables that have no constraint but their bounds.
    std::vector<Index> boxed;

private:
    struct Members;

    [[nodiscard]] FeasibleSet restricted(const FeasibleSet& set, const Members& members) const;
};

}  // namespace vilab
