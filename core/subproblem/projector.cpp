#include "subproblem/projector.h"

#include <algorithm>

#include "support/invariant.h"

namespace vilab {

Projector::Projector(const FeasibleSet& set, const Interrupt& interrupt) : set_(set), interrupt_(interrupt) {
    if (set.isBox()) {
        return;
    }
    if (set.curved().empty()) {
        polyhedral_.emplace(set, interrupt);
    } else {
        try {
            curved_.emplace(set, interrupt);
        } catch (const Interrupted&) {
            curved_.reset();  // the first projection tries again, where its caller is ready for an interruption
        }
    }
    force_.resize(set.size());
    origin_.setZero(set.size());
}

void Projector::displacement(const Vector& x, const Vector& g, double scale, Vector& d) {
    VILAB_ASSERT(x.size() == set_.size() && g.size() == set_.size());
    if (!set_.isBox()) {
        // d minimises ½‖d‖² + <scale·g, d> over x + d in C, which is the subproblem for M = I.
        force_ = scale * g;
        if (!polyhedral_ && !curved_) {
            curved_.emplace(set_, interrupt_);
        }
        const bool found =
            curved_ ? curved_->displacement(x, force_, d) : polyhedral_ && polyhedral_->displacement(x, force_, d);
        if (!found) {
            d.setConstant(x.size(), notANumber);
        }
    } else if (set_.isWhole()) {
        d = -scale * g;
    } else {
        // 0·g is NaN where g is not finite, so that a bound cannot hide it.
        const Polyhedron& box = set_.polyhedron();
        d = (-scale * g).cwiseMax(box.lower - x).cwiseMin(box.upper - x) + 0 * g;
    }
}

void Projector::project(const Vector& x, Vector& projected) {
    if (!set_.isBox()) {
        // P(x) = P(0 + x) − 0
        displacement(origin_, x, -1, projected);
    } else if (set_.isWhole()) {
        projected = x;
    } else {
        projected = x.cwiseMax(set_.polyhedron().lower).cwiseMin(set_.polyhedron().upper);
    }
}

Vector projectOn(const FeasibleSet& set, const Vector& x, const Interrupt& interrupt) {
    Vector projected(set.size());
    Projector(set, interrupt).project(x, projected);
    return projected;
}

void addStep(const FeasibleSet& set, const Vector& x, const Vector& d, Vector& z) {
    VILAB_ASSERT(d.size() == x.size() && z.size() == x.size());
    if (set.isWhole()) {
        z = x + d;
        return;
    }
    const Vector& lower = set.polyhedron().lower;
    const Vector& upper = set.polyhedron().upper;
    for (Index i = 0; i < x.size(); ++i) {
        if (d[i] <= lower[i] - x[i]) {
            z[i] = lower[i];
        } else if (d[i] >= upper[i] - x[i]) {
            z[i] = upper[i];
        } else {
            z[i] = std::clamp(x[i] + d[i], lower[i], upper[i]);
        }
    }
}

}  // namespace vilab
