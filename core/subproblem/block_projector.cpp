#include "subproblem/block_projector.h"

#include <algorithm>

#include "subproblem/exact_solver.h"
#include "subproblem/polyhedral_projector.h"

namespace vilab {

class BlockProjector::PartSolver {
public:
    PartSolver(const FeasibleSet& set, const Interrupt& interrupt) : identity_(set.size()) {
        if (set.curved().empty()) {
            polyhedral_ = std::make_unique<PolyhedralProjector>(set, interrupt);
        } else {
            curved_.emplace(set, interrupt);
        }
    }

    bool displacement(const Vector& x, const Vector& force, Vector& d) {
        return curved_ ? curved_->solve(identity_, x, force, d) : polyhedral_->displacement(x, force, d);
    }

    /// The same on some components of the vectors.
    bool displacement(const std::vector<Index>& variables, const Vector& x, const Vector& force, Vector& d) {
        const Index n = std::ssize(variables);
        x_.resize(n);
        force_.resize(n);
        d_.resize(n);
        for (Index i = 0; i < n; ++i) {
            x_[i] = x[variables[i]];
            force_[i] = force[variables[i]];
        }
        const bool found = displacement(x_, force_, d_);
        for (Index i = 0; i < n; ++i) {
            d[variables[i]] = d_[i];
        }
        return found;
    }

private:
    std::unique_ptr<PolyhedralProjector> polyhedral_;
    std::optional<ExactSolver> curved_;
    IdentitySystem identity_;
    Vector x_;
    Vector force_;
    Vector d_;
};

BlockProjector::BlockProjector(const FeasibleSet& set, const Interrupt& interrupt) : set_(set), interrupt_(interrupt) {
    const SetBlocks& blocks = SetBlocks::of(set);
    if (blocks.isOnePart) {
        solvers_.push_back(std::make_unique<PartSolver>(set, interrupt));
    }
    solvers_.resize(std::max(solvers_.size(), blocks.parts.size()));
}

BlockProjector::~BlockProjector() = default;

bool BlockProjector::displacement(const Vector& x, const Vector& force, Vector& d) {
    const SetBlocks& blocks = SetBlocks::of(set_);
    if (blocks.isOnePart) {
        return solvers_.front()->displacement(x, force, d);
    }
    if (!force.allFinite()) {
        return false;
    }
    const Polyhedron& box = set_.polyhedron();
    d.resize(x.size());
    for (const Index i : blocks.boxed) {
        d[i] = std::clamp(-force[i], box.lower[i] - x[i], box.upper[i] - x[i]);
    }
    for (const UprightCone& cone : blocks.upright) {
        cone.displacement(x, force, d);
    }
    for (std::size_t i = 0; i < solvers_.size(); ++i) {
        interrupt_.check();
        if (!solvers_[i]) {
            solvers_[i] = std::make_unique<PartSolver>(blocks.parts[i].set, interrupt_);
        }
        if (!solvers_[i]->displacement(blocks.parts[i].variables, x, force, d)) {
            return false;
        }
    }
    return d.allFinite();
}

}  // namespace vilab
