#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "linalg/long_sum.h"
#include "problem/set_checks.h"
#include "subproblem/box_vi.h"
#include "subproblem/projector.h"
#include "subproblem/set_blocks.h"
#include "vilab/problem.h"

namespace vilab {

FeasibleSet::FeasibleSet(Polyhedron polyhedron, ConvexConstraints curved)
    : FeasibleSet(std::move(polyhedron), std::move(curved), Interrupt::never()) {}

FeasibleSet::FeasibleSet(Polyhedron polyhedron, ConvexConstraints curved, const Interrupt& interrupt)
    : polyhedron_(std::move(polyhedron)), curved_(std::move(curved)) {
    if (polyhedron_.b.size() == 0 && polyhedron_.a.rows() == 0) {
        polyhedron_.a.resize(0, size());
    }
    polyhedron_.a.makeCompressed();
    for (Index row = std::ssize(polyhedron_.rowNames); row < polyhedron_.b.size(); ++row) {
        polyhedron_.rowNames.push_back(fmt::format("row {}", row + 1));
    }
    requireWellFormed(polyhedron_, curved_);
    hasBounds_ = polyhedron_.lower.maxCoeff() > -infinity || polyhedron_.upper.minCoeff() < infinity;
    rowLengths_ = normaliseRows(polyhedron_);
    if (isBox()) {
        return;
    }
    LocalConstraints local;
    for (const auto& constraint : curved_) {
        local.push_back(asLocal(constraint, size()));
    }
    anchor_ = findDefinedPoint(polyhedron_, local, interrupt);
    if (!curved_.empty()) {
        SetBlocks::divide(*this, std::move(local), interrupt);
        SetBlocks::setAnchor(*this, findFeasiblePoint(*this, interrupt));
    }
}

FeasibleSet FeasibleSet::whole(Index n) {
    return box(Vector::Constant(n, -infinity), Vector::Constant(n, infinity));
}

FeasibleSet FeasibleSet::box(Vector lower, Vector upper) {
    return FeasibleSet(Polyhedron{std::move(lower), std::move(upper)});
}

Vector FeasibleSet::project(const Vector& x) const {
    if (x.size() != size()) {
        throw InputError(fmt::format("the point has {} components, but n is {}", x.size(), size()));
    }
    return projectOn(*this, x, Interrupt::never());
}

bool FeasibleSet::contains(const Vector& x) const {
    // Every projection must pass, so rows get the error that its solver may leave. Bounds it meets exactly.
    const double slack = acceptedBoxViError * (1 + x.lpNorm<Eigen::Infinity>());
    if (!(x.array() >= polyhedron_.lower.array() && x.array() <= polyhedron_.upper.array()).all()) {
        return false;
    }
    for (Index row = 0; row < polyhedron_.b.size(); ++row) {
        const double excess = rowProduct(polyhedron_.a, row, x) - polyhedron_.b[row];
        if ((row < polyhedron_.equalities ? std::abs(excess) : excess) > slack) {
            return false;
        }
    }
    return std::ranges::all_of(SetBlocks::constraintsOf(*this), [&](const auto& constraint) {
        if (constraint->cone() == nullptr) {
            return constraint->value(x) <= slack;
        }
        ScratchVector own(constraint->size());
        constraint->gather(x, *own);
        return constraint->cone()->excess(*own) <= slack;
    });
}

}  // namespace vilab
