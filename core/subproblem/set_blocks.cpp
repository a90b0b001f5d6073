#include "subproblem/set_blocks.h"

#include <algorithm>
#include <numeric>

namespace vilab {

/// Of one part, each in ascending order.
struct SetBlocks::Members {
    std::vector<Index> variables;
    std::vector<Index> rows;
    std::vector<Index> curved;
};

namespace {

/// The groups of variables that constraints link, by union and find.
class LinkedVariables {
public:
    explicit LinkedVariables(Index n) : parent_(n), constraints_(n) { std::iota(parent_.begin(), parent_.end(), 0); }

    /// The variable that stands for the group.
    Index group(Index variable) {
        while (parent_[variable] != variable) {
            variable = parent_[variable] = parent_[parent_[variable]];
        }
        return variable;
    }

    template <typename Iterator>
    void addConstraint(Iterator first, Iterator last) {
        const Index joint = group(*first);
        ++constraints_[joint];
        for (; first != last; ++first) {
            if (const Index other = group(*first); other != joint) {
                parent_[other] = joint;
                constraints_[joint] += constraints_[other];
            }
        }
    }

    Index constraintsOn(Index variable) { return constraints_[group(variable)]; }

private:
    std::vector<Index> parent_;
    std::vector<Index> constraints_;
};

}  // namespace

const LocalConstraints& SetBlocks::constraintsOf(const FeasibleSet& set) {
    static const LocalConstraints none;
    return set.blocks_ ? set.blocks_->constraints : none;
}

void SetBlocks::setAnchor(FeasibleSet& set, Vector anchor) {
    set.anchor_ = std::move(anchor);
    for (auto& [variables, part] : set.blocks_->parts) {
        for (Index i = 0; i < part.size(); ++i) {
            part.anchor_[i] = set.anchor_[variables[i]];
        }
    }
}

FeasibleSet SetBlocks::restricted(const FeasibleSet& set, const Members& members) const {
    const Polyhedron& whole = set.polyhedron();
    const Index n = std::ssize(members.variables);
    const Index rows = std::ssize(members.rows);
    FeasibleSet part;
    Polyhedron& own = part.polyhedron_;
    own.lower.resize(n);
    own.upper.resize(n);
    part.anchor_.resize(n);
    for (Index i = 0; i < n; ++i) {
        own.lower[i] = whole.lower[members.variables[i]];
        own.upper[i] = whole.upper[members.variables[i]];
        part.anchor_[i] = set.anchor_[members.variables[i]];
    }
    part.hasBounds_ = own.lower.maxCoeff() > -infinity || own.upper.minCoeff() < infinity;
    part.rowLengths_.setOnes(rows);
    own.equalities = positionIn(members.rows, whole.equalities);
    own.a.resize(rows, n);
    own.b.resize(rows);
    for (Index row = 0; row < rows; ++row) {
        own.a.startVec(row);
        for (SparseRows::InnerIterator entry(whole.a, members.rows[row]); entry; ++entry) {
            own.a.insertBack(row, positionIn(members.variables, entry.col())) = entry.value();
        }
        own.b[row] = whole.b[members.rows[row]];
        own.rowNames.push_back(whole.rowNames[members.rows[row]]);
    }
    own.a.finalize();
    auto blocks = std::make_shared<SetBlocks>();
    for (const Index i : members.curved) {
        std::vector<Index> variables = constraints[i]->variables();
        for (Index& variable : variables) {
            variable = positionIn(members.variables, variable);
        }
        blocks->constraints.push_back(std::make_shared<LocalConstraint>(constraints[i]->inner(), std::move(variables)));
        part.curved_.push_back(blocks->constraints.back());
    }
    part.blocks_ = std::move(blocks);
    return part;
}

void SetBlocks::divide(FeasibleSet& set, LocalConstraints constraints, const Interrupt& interrupt) {
    const Polyhedron& polyhedron = set.polyhedron();
    const int* columns = polyhedron.a.innerIndexPtr();
    const int* starts = polyhedron.a.outerIndexPtr();
    auto blocks = std::make_shared<SetBlocks>();
    LinkedVariables linked(set.size());
    blocks->constraints = std::move(constraints);
    for (const auto& constraint : blocks->constraints) {
        linked.addConstraint(constraint->variables().begin(), constraint->variables().end());
    }
    // A row without entries holds everywhere, since the set is not empty.
    for (Index row = 0; row < polyhedron.b.size(); ++row) {
        if (starts[row] < starts[row + 1]) {
            linked.addConstraint(columns + starts[row], columns + starts[row + 1]);
        }
    }
    // Groups are in the polyhedral part, which is the first, unless a curved constraint claims them.
    constexpr Index inClosedForm = -1;
    std::vector<Members> parts(1);
    std::vector<Index> partOfGroup(set.size());
    for (Index i = 0; i < std::ssize(blocks->constraints); ++i) {
        interrupt.check();
        const LocalConstraint& constraint = *blocks->constraints[i];
        const Index group = linked.group(constraint.variables().front());
        if (auto upright = linked.constraintsOn(group) == 1 ? UprightCone::of(constraint, polyhedron) : std::nullopt) {
            blocks->upright.push_back(*std::move(upright));
            partOfGroup[group] = inClosedForm;
            continue;
        }
        if (partOfGroup[group] == 0) {
            partOfGroup[group] = std::ssize(parts);
            parts.emplace_back();
        }
        parts[partOfGroup[group]].curved.push_back(i);
    }
    for (Index row = 0; row < polyhedron.b.size(); ++row) {
        if (starts[row] < starts[row + 1]) {
            parts[partOfGroup[linked.group(columns[starts[row]])]].rows.push_back(row);
        }
    }
    for (Index i = 0; i < set.size(); ++i) {
        if (linked.constraintsOn(i) == 0) {
            blocks->boxed.push_back(i);
        } else if (const Index part = partOfGroup[linked.group(i)]; part != inClosedForm) {
            parts[part].variables.push_back(i);
        }
    }
    blocks->isOnePart = std::ssize(parts.back().variables) == set.size();
    blocks->parts.reserve(blocks->isOnePart ? 0 : parts.size());
    for (const Members& members : parts) {
        interrupt.check();
        if (!blocks->isOnePart && !members.variables.empty()) {
            blocks->parts.push_back({members.variables, blocks->restricted(set, members)});
        }
    }
    set.blocks_ = std::move(blocks);
}

}  // namespace vilab
