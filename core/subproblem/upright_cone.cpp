#include "subproblem/upright_cone.h"

#include <algorithm>
#include <cmath>

#include "linalg/long_sum.h"
#include "support/tolerances.h"

namespace vilab {

std::optional<UprightCone> UprightCone::of(const LocalConstraint& constraint, const Polyhedron& bounds) {
    const Cone* cone = constraint.cone();
    if (cone == nullptr || cone->rows().nonZeros() != constraint.size()) {
        return std::nullopt;
    }
    UprightCone upright;
    upright.offset_ = cone->offsets()[0];
    std::vector<bool> used(constraint.size());
    for (Index row = cone->hasConstantRadius() ? 1 : 0; row < cone->rows().rows(); ++row) {
        const SparseRows::InnerIterator entry(cone->rows(), row);
        if (cone->rows().row(row).nonZeros() != 1 || used[entry.col()]) {
            return std::nullopt;
        }
        used[entry.col()] = true;
        const Index variable = constraint.variables()[entry.col()];
        if (row == 0) {
            upright.axis_ = variable;
            upright.slope_ = entry.value();
            upright.lowerOfAxis_ = bounds.lower[variable];
            upright.upperOfAxis_ = bounds.upper[variable];
        } else {
            upright.terms_.push_back({variable, std::abs(entry.value()), -cone->offsets()[row] / entry.value()});
        }
    }
    return upright.isWithin(bounds) ? std::optional(std::move(upright)) : std::nullopt;
}

bool UprightCone::isWithin(const Polyhedron& bounds) const {
    const double widest = axis_ < 0 ? offset_ : offset_ + std::max(slope_ * lowerOfAxis_, slope_ * upperOfAxis_);
    return widest >= 0 && std::ranges::all_of(terms_, [&](const Term& term) {
               return bounds.lower[term.variable] <= term.centre - widest / term.weight &&
                      bounds.upper[term.variable] >= term.centre + widest / term.weight;
           });
}

// For the point p, taken from the centre, the boundary is reached where s(μ) = ‖(wᵢpᵢ/(t + μ wᵢ²))ᵢ‖ is 1, with
// t = radius + growth·μ. As in a trust-region step, 1/s is concave, so Newton's method rises to the root. With equal
// weights the first guess is the root itself. The unknown is counted from where t = 0, to keep the digits of a small t.
UprightCone::Shrinkage UprightCone::shrinkage(const Vector& x, const Vector& force, double radius,
                                              double growth) const {
    // Weights that differ by twenty orders take some thirty iterations.
    constexpr int mostIterations = 100;
    const auto place = [&](const Term& term) { return x[term.variable] - term.centre - force[term.variable]; };
    LongSum squares = 0;
    LongSum polarSquares = 0;
    double heaviest = 0;
    double lightest = infinity;
    for (const Term& term : terms_) {
        const double p = place(term);
        squares += (term.weight * p) * (term.weight * p);
        polarSquares += (p / term.weight) * (p / term.weight);
        heaviest = std::max(heaviest, term.weight * term.weight);
        lightest = std::min(lightest, term.weight * term.weight);
    }
    const double length = std::sqrt(static_cast<double>(squares));
    if (length <= radius) {
        return {radius, 0};
    }
    if (growth == 0 && radius <= 0) {
        return {0, 1};
    }
    const Shrinkage from = radius >= 0 ? Shrinkage{radius, 0} : Shrinkage{0, -radius / growth};
    if (std::sqrt(static_cast<double>(polarSquares)) <= from.mu) {
        return from;
    }
    double more = std::max(0.0, (length - from.t - from.mu * heaviest) / (growth + heaviest));
    const auto reached = [&] { return Shrinkage{from.t + growth * more, from.mu + more}; };
    for (int iteration = 0; iteration < mostIterations && lightest < heaviest; ++iteration) {
        const auto [t, mu] = reached();
        LongSum sum = 0;
        double fall = 0;
        for (const Term& term : terms_) {
            const double divisor = t + mu * term.weight * term.weight;
            const double share = term.weight * place(term) / divisor;
            sum += share * share;
            fall += share * share * (growth + term.weight * term.weight) / divisor;
        }
        const auto squaredS = static_cast<double>(sum);
        const double step = (std::sqrt(squaredS) - 1) * squaredS / fall;
        if (!(step > roundingNoise * more)) {
            break;
        }
        more += step;
    }
    return reached();
}

void UprightCone::displacement(const Vector& x, const Vector& force, Vector& d) const {
    const double radiusAtX = axis_ < 0 ? offset_ : slope_ * x[axis_] + offset_;
    const double radius = axis_ < 0 ? radiusAtX : radiusAtX - slope_ * force[axis_];
    Shrinkage found = shrinkage(x, force, radius, slope_ * slope_);
    if (axis_ >= 0) {
        const double wanted = found.mu == 0 ? -force[axis_] : (found.t - radiusAtX) / slope_;
        d[axis_] = std::clamp(wanted, lowerOfAxis_ - x[axis_], upperOfAxis_ - x[axis_]);
        // The distance to a cross-section is convex along the axis, so the best one within the bounds is at a bound.
        if (d[axis_] != wanted) {
            const double bound = d[axis_] > wanted ? lowerOfAxis_ : upperOfAxis_;
            found = shrinkage(x, force, slope_ * bound + offset_, 0);
        }
    }
    for (const Term& term : terms_) {
        const Index i = term.variable;
        const double pull = found.mu * term.weight * term.weight;
        // A mean of the free step and the step to the centre, in which neither swallows the other.
        d[i] = pull == 0 ? -force[i]
                         : -force[i] * (found.t / (found.t + pull)) + (term.centre - x[i]) * (pull / (found.t + pull));
    }
}

}  // namespace vilab
