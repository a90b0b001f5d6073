#include "methods/false_zeros.h"

#include <algorithm>
#include <cfenv>
#include <cmath>

#include "linalg/jacobian_system.h"
#include "linalg/shared_terms.h"
#include "subproblem/projector.h"

namespace vilab {

bool hasCollapsed(const Candidate& at, const Jacobian& jacobian, double tiny, const Interrupt& interrupt) {
    constexpr double homogeneousWithin = 1e-6;
    const Polyhedron& box = at.problem.set.polyhedron();
    const Mask small =
        at.x.array() != 0 && at.x.array().abs() <= tiny * std::min(1.0, at.start.lpNorm<Eigen::Infinity>());
    // One that rests on a bound sets the level of all.
    if (at.problem.f->isAffine() || !small.any() ||
        (small && (at.x.array() == box.lower.array() || at.x.array() == box.upper.array())).any()) {
        return false;
    }
    const Vector vanished = small.select(at.x, 0);
    Vector f(at.x.size());
    at.problem.f->evaluate(projectOn(at.problem.set, at.x - vanished, interrupt), f);
    if (f.allFinite()) {
        return false;
    }
    // By Euler's theorem, J v is 0 for the degree 0 and F for the degree 1.
    Vector change = Vector::Zero(f.size());
    forEachEntry(jacobian, [&](Index i, Index j, double entry) { change[i] += entry * vanished[j]; });
    addProduct(allSharedTerms(jacobian, f.size()), vanished, change);
    const Eigen::ArrayXd slack = homogeneousWithin * absoluteProduct(jacobian, vanished);
    return (change.array().abs() <= slack || (change - at.f).array().abs() <= slack).all();
}

Flatness flatnessAt(const Candidate& at, const Jacobian& jacobian, const Interrupt& interrupt) {
    constexpr double probeShare = 1e-3;
    // Below this, F and its slope are losing their digits.
    constexpr double nearUnderflow = 1e-280;
    const Polyhedron& box = at.problem.set.polyhedron();
    const Index n = at.x.size();
    const Mask free =
        at.x.array() > box.lower.array() && at.x.array() < box.upper.array() && at.f.array().abs() < at.tolerance;
    if (at.problem.f->isAffine() || !free.any()) {
        return Flatness::None;
    }
    // Unequal shares, since F may well be level along x itself.
    const Vector probe = probeShare * Eigen::ArrayXd::LinSpaced(n, 1, 2).sqrt() * (1 + at.x.array().abs());
    Vector f(n);
    const auto keepsValueAt = [&](const Vector& point) -> Mask {
        at.problem.f->evaluate(point, f);
        return free && (f - at.f).array().abs() < nearUnderflow;
    };
    // F is asked only inside C, and a component counts only if C lets it move.
    constexpr double leastMove = 0.1;
    const Vector front = projectOn(at.problem.set, at.x + probe, interrupt);
    const Vector back = projectOn(at.problem.set, at.x - probe, interrupt);
    const auto moves = [&](const Vector& to) -> Mask { return (to - at.x).array().abs() > leastMove * probe.array(); };
    std::feclearexcept(FE_UNDERFLOW | FE_OVERFLOW);
    const Mask ahead = keepsValueAt(front) && moves(front);
    const Mask behind = keepsValueAt(back) && moves(back);
    const bool outOfRange = std::fetestexcept(FE_UNDERFLOW | FE_OVERFLOW) != 0;
    if (!(ahead || behind).any()) {
        return Flatness::None;
    }
    const Mask sloped = absoluteProduct(jacobian, probe).array() > 0;
    if ((ahead && behind && at.x.array().abs() > 1 && (outOfRange ? free : sloped)).any()) {
        return Flatness::OutOfDigits;
    }
    return ((ahead || behind) && !keepsValueAt(at.start)).any() ? Flatness::Flat : Flatness::None;
}

}  // namespace vilab
