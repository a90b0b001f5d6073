#include "subproblem/polyhedral_solver.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/definiteness.h"
#include "subproblem/farkas.h"
#include "subproblem/lemke.h"
#include "support/invariant.h"
#include "support/tolerances.h"

namespace vilab {
namespace {

/// On a monotone problem the interior-point method mostly halves its products in each iteration.
constexpr int crawlingAfter = 8;

}  // namespace

Vector normaliseRows(Polyhedron& polyhedron) {
    Vector lengths(polyhedron.b.size());
    for (Index row = 0; row < lengths.size(); ++row) {
        const double length = polyhedron.a.row(row).norm();
        lengths[row] = length > 0 ? length : 1;
        for (SparseRows::InnerIterator entry(polyhedron.a, row); entry; ++entry) {
            entry.valueRef() /= lengths[row];
        }
        polyhedron.b[row] /= lengths[row];
    }
    return lengths;
}

bool hasMixedUnits(const SparseRows& a) {
    constexpr double leastShare = 1e-4;
    for (Index row = 0; row < a.rows(); ++row) {
        double largest = 0;
        double smallest = infinity;
        for (SparseRows::InnerIterator entry(a, row); entry; ++entry) {
            largest = std::max(largest, std::abs(entry.value()));
            smallest = entry.value() != 0 ? std::min(smallest, std::abs(entry.value())) : smallest;
        }
        // Less than rounding is what has become of a zero, such as the cosine of a right angle.
        if (smallest < leastShare * largest && smallest > roundingNoise * largest) {
            return true;
        }
    }
    return false;
}

PolyhedralSolver::PolyhedralSolver(const Polyhedron& polyhedron, const Interrupt& interrupt)
    : polyhedron_(polyhedron),
      interrupt_(interrupt),
      hasMixedUnits_(hasMixedUnits(polyhedron.a)),
      form_(polyhedron),
      pivoting_(form_.size()),
      sides_(form_.size()),
      u_(form_.size()),
      guessW_(form_.size()) {
    if (WorkingSet::suits(polyhedron)) {
        manyRows_.emplace(polyhedron, interrupt);
    }
}

// The bounds that one projection step from the nearest point of the box would touch.
void PolyhedralSolver::guessActiveSet(const BoxVi& vi) {
    u_ = vi.lower.cwiseMax(vi.upper.cwiseMin(0));
    guessW_ = vi.q;
    if (!u_.isZero(0)) {
        vi.k.multiply(u_, guessW_);
        guessW_ += vi.q;
    }
    for (Index i = 0; i < u_.size(); ++i) {
        const double target = u_[i] - guessW_[i];
        if (target < vi.lower[i] || vi.lower[i] == vi.upper[i]) {
            sides_[i] = Side::Lower;
        } else {
            sides_[i] = target > vi.upper[i] ? Side::Upper : Side::Free;
        }
    }
}

void PolyhedralSolver::guessActiveSet(Random& random) {
    // The share is itself drawn, since even odds would hardly ever leave very few or very many unknowns free.
    constexpr double leastFreeShare = 0.1;
    constexpr double mostFreeShare = 0.9;
    const double freeShare = random.uniform(leastFreeShare, mostFreeShare);
    for (Index i = 0; i < u_.size(); ++i) {
        const bool hasLower = std::isfinite(form_.lower()[i]);
        const bool hasUpper = std::isfinite(form_.upper()[i]);
        const Side bound = hasLower && (!hasUpper || random.below(2) == 0) ? Side::Lower : Side::Upper;
        sides_[i] = (hasLower || hasUpper) && random.uniform(0, 1) > freeShare ? bound : Side::Free;
    }
    warm_ = true;
}

bool PolyhedralSolver::isLarge() const {
    return u_.size() > lemkeSizeLimit;
}

bool PolyhedralSolver::solve(LinearSystem& m, const Vector& x, const Vector& q, Vector& d) {
    if (manyRows_ && (isLarge() || provesDefinite(m, interrupt_)) && manyRows_->solve(m, x, q, d)) {
        manyRows_->writeMultipliers(u_.tail(polyhedron_.b.size()));
        warm_ = false;
        return true;
    }
    form_.setDeltaDropped(false);  // in case the last solve was interrupted
    const BoxVi vi = form_.at(m, x, q);
    if (!std::isfinite(vi.q.sum())) {
        return false;
    }
    if (!warm_) {
        guessActiveSet(vi);
    }
    const bool wasWarm = std::exchange(warm_, false);  // in case the solve is interrupted
    if (isLarge()) {
        warm_ = solveLarge(m, vi, wasWarm);
    } else {
        warm_ = pivoting_.solve(vi, sides_, u_, interrupt_) || solveByFallback(vi) ||
                (!hasFailed_ && provesDefinite(m, interrupt_) && solveFromAfar(vi));
        hasFailed_ = hasFailed_ || !warm_;
    }
    if (hasMixedUnits_ && u_.size() <= preciseLemkeSizeLimit && !(warm_ && holdsTermByTerm(vi, x))) {
        warm_ = solvePrecisely(vi, x) || warm_;
    }
    if (warm_) {
        u_ = u_.cwiseMax(vi.lower).cwiseMin(vi.upper);
        d = u_.head(x.size());
    }
    return warm_;
}

// Where rows depend on each other, their multipliers are not unique, and most choices have a wrong sign somewhere. So
// pivoting seeks them near those of the last solution.
bool PolyhedralSolver::solveLarge(LinearSystem& m, const BoxVi& vi, bool warm) {
    Vector near = Vector::Zero(u_.size());
    if (warm) {
        near.tail(polyhedron_.b.size()) = multipliers();
    }
    // Of several solutions, the paper's methods are to get the one that patient pivoting finds.
    std::optional<bool> definite;
    const auto isDefinite = [&] {
        if (!definite) {
            definite = provesDefinite(m, interrupt_);
        }
        return *definite;
    };
    if (pivoting_.solve(vi, sides_, u_, interrupt_, {&near, [&] { return pivotsOnly_ || isDefinite(); }})) {
        return true;
    }
    if (pivotsOnly_) {
        return false;
    }
    if (!isDefinite()) {
        return solveFromInside(vi, {});
    }
    return (!startsFar_ && solveFromInside(vi, {.patience = crawlingAfter})) || solveFromAfar(vi);
}

bool PolyhedralSolver::solveFromInside(const BoxVi& vi, const Approach& approach) {
    Vector point(u_.size());
    fallbackIterations_ += approachFromInside(vi, sides_, point, interrupt_, approach);
    // A point that is this far from a solution tells nothing of the active set.
    constexpr double roughError = 1e-6;
    const bool mayHaveGivenUp = approach.patience < mostInteriorIterations;
    if (mayHaveGivenUp && !solvesBoxVi(vi, point, roughError)) {
        return false;
    }
    const auto isAccurate = [&] { return solvesBoxVi(vi, point, acceptedBoxViError); };
    if (pivoting_.solve(vi, sides_, u_, interrupt_, {&point, isAccurate})) {
        return true;
    }
    u_ = point;
    return isAccurate();
}

// Rows that nearly depend on each other need multipliers far larger than the force that they balance.
bool PolyhedralSolver::solveFromAfar(const BoxVi& vi) {
    constexpr Approach fromAfar{.reach = 1e7, .patience = crawlingAfter};
    startsFar_ = solveFromInside(vi, fromAfar) && holdsWithoutLeniency(vi, u_);
    if (!startsFar_ && polyhedron_.b.size() > 0) {
        form_.setDeltaDropped(true);
        startsFar_ = solveFromInside(vi, fromAfar) && holdsWithoutLeniency(vi, u_);
        form_.setDeltaDropped(false);
    }
    return startsFar_;
}

Vector PolyhedralSolver::termSizes(const BoxVi& vi, const Vector& x) const {
    const Index n = x.size();
    const SparseRows sizes = polyhedron_.a.cwiseAbs();
    Vector step = u_;
    step.tail(sizes.rows()).setZero();
    Vector terms(u_.size());
    vi.k.multiply(step, terms);
    terms.head(n) = terms.head(n).cwiseAbs() + vi.q.head(n).cwiseAbs() + sizes.transpose() * multipliers().cwiseAbs();
    terms.tail(sizes.rows()) = polyhedron_.b.cwiseAbs() + sizes * (x.cwiseAbs() + u_.head(n).cwiseAbs());
    return terms;
}

bool PolyhedralSolver::holdsTermByTerm(const BoxVi& vi, const Vector& x) const {
    const Vector u = u_.cwiseMax(vi.lower).cwiseMin(vi.upper);
    Vector w(u.size());
    vi.k.multiply(u, w);
    w += vi.q;
    const Vector allowed = acceptedBoxViError * termSizes(vi, x);
    return ((w.array() <= allowed.array() || u.array() == vi.lower.array()) &&
            (w.array() >= -allowed.array() || u.array() == vi.upper.array()))
        .all();
}

// Where more rows meet in a point than there are variables, rounding may have left them no point in common. So the rows
// are loosened by the rounding in their terms, at x and at any rough answer, and then by more. Else rows that depend on
// each other but for rounding would, in more digits, cut each other.
bool PolyhedralSolver::solvePrecisely(const BoxVi& vi, const Vector& x) {
    const Index rows = polyhedron_.b.size();
    const SparseRows sizes = polyhedron_.a.cwiseAbs();
    Vector terms = polyhedron_.b.cwiseAbs() + sizes * x.cwiseAbs();
    if (warm_) {
        terms += sizes * u_.head(x.size()).cwiseAbs();
    }
    Vector slack = Vector::Zero(u_.size());
    for (const double share : {roundingNoise, 1e3 * roundingNoise}) {
        slack.tail(rows) = share * terms;
        const LemkeResult result = solveByPreciseLemke(vi, slack, interrupt_);
        fallbackIterations_ += result.pivots;
        if (result.end == LemkeResult::End::Solution) {
            u_ = result.u;
            sides_ = result.sides;
            return true;
        }
    }
    return false;
}

bool PolyhedralSolver::polish(const BoxVi& vi, const Vector& point) {
    if (pivoting_.solve(vi, sides_, u_, interrupt_)) {
        return true;
    }
    u_ = point;
    return solvesBoxVi(vi, u_, acceptedBoxViError);
}

bool PolyhedralSolver::solveByFallback(const BoxVi& vi) {
    const auto byLemke = [&] {
        if (u_.size() > lemkeSizeLimit) {
            return false;
        }
        const LemkeResult result = solveByLemke(vi, interrupt_);
        fallbackIterations_ += result.pivots;
        if (result.end != LemkeResult::End::Solution) {
            return false;
        }
        VILAB_ASSERT(result.sides.size() == sides_.size());
        sides_ = result.sides;
        return polish(vi, result.u);
    };
    const auto fromInside = [&] {
        Vector point(u_.size());
        fallbackIterations_ += approachFromInside(vi, sides_, point, interrupt_);
        return polish(vi, point);
    };
    // Lemke's pivots grow in number with the size, and the interior-point method's factorisations hardly do.
    constexpr Index lemkeIsQuickerUpTo = 100;
    if (u_.size() <= lemkeIsQuickerUpTo) {
        return byLemke() || fromInside();
    }
    return fromInside() || byLemke();
}

// Projecting 0 on an empty polyhedron sends Lemke's method along a ray, on which only the multipliers grow.
std::optional<Vector> PolyhedralSolver::proveEmpty() {
    if (polyhedron_.b.size() == 0 || u_.size() > lemkeSizeLimit) {
        return std::nullopt;
    }
    const Vector origin = Vector::Zero(polyhedron_.lower.size());
    IdentitySystem identity(origin.size());
    const LemkeResult result = solveByLemke(form_.at(identity, origin, origin), interrupt_);
    if (result.end != LemkeResult::End::Ray) {
        return std::nullopt;
    }
    return certifyEmpty(polyhedron_, result.u.tail(polyhedron_.b.size()), interrupt_);
}

}  // namespace vilab
