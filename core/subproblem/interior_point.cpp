#include "subproblem/interior_point.h"

#include <algorithm>
#include <cmath>

#include "support/invariant.h"
#include "support/tolerances.h"

namespace vilab {

// From λ Δg + g Δλ = τ − g λ.
void InteriorPoint::Barrier::follow(const Vector& step) {
    gapStep = sign * step.array();
    multiplierStep = (target - multiplier * gapStep) / gap - multiplier;
}

double InteriorPoint::Barrier::longestStep() const {
    return std::min((gapStep < 0).select(-gap / gapStep, infinity).minCoeff(),
                    (multiplierStep < 0).select(-multiplier / multiplierStep, infinity).minCoeff());
}

double InteriorPoint::Barrier::productAfter(double length) const {
    return ((gap + length * gapStep) * (multiplier + length * multiplierStep)).sum();
}

// Tapia's indicator: at an active bound the gap shrinks faster than the multiplier, whatever their units.
bool InteriorPoint::Barrier::looksActive(Index i) const {
    return sign[i] != 0 && gapStep[i] / gap[i] < multiplierStep[i] / multiplier[i];
}

// The point nearest 0 that keeps from each bound the length ‖q‖ / ‖K‖ that is to be expected of the solution, but at
// least 1, and at most half the box.
Vector InteriorPoint::startFor(const BoxVi& vi, double reach) {
    const double force = std::max(vi.q.lpNorm<Eigen::Infinity>(), tinyScale);
    const Array margin = ((vi.upper - vi.lower).array() / 2).min(reach * std::max(1.0, force / vi.k.magnitude()));
    return (vi.lower.array() + margin).max((vi.upper.array() - margin).min(0));
}

InteriorPoint::InteriorPoint(const BoxVi& vi, Vector& u)
    : vi_(vi), u_(u), free_(vi.lower.array() < vi.upper.array()), w_(u.size()) {
    updateW();
    below_ = barrier(vi.lower, 1);
    above_ = barrier(vi.upper, -1);
    boundCount_ = std::max(1.0, below_.sign.sum() - above_.sign.sum());
}

InteriorPoint::Barrier InteriorPoint::barrier(const Vector& bound, double sign) const {
    const Mask present = free_ && bound.array().isFinite();
    const Array ones = present.cast<double>();
    return {sign * ones, present.select(sign * (u_ - bound).array(), 1),
            ones * std::max(w_.lpNorm<Eigen::Infinity>(), tinyScale)};
}

void InteriorPoint::updateW() {
    vi_.k.multiply(u_, w_);
    w_ += vi_.q;
}

double InteriorPoint::meanProduct() const {
    return ((below_.gap * below_.multiplier).sum() + (above_.gap * above_.multiplier).sum()) / boundCount_;
}

bool InteriorPoint::hasArrived(const RoundingScales& scales) const {
    // (1e-12)²: where a gap and its multiplier both vanish, each is only the square root of their product.
    constexpr double finalProduct = 1e-24;
    return meanProduct() <= finalProduct * scales.length * scales.force;
}

double InteriorPoint::imbalance() const {
    return free_.select(w_.array() - below_.multiplier + above_.multiplier, 0).head(vi_.stepSize).abs().maxCoeff();
}

// Newton's step: (K + diag(λ/g + λ'/g')) Δu = τ/g − τ'/g' − w.
double InteriorPoint::stepToTargets() {
    // The next iteration mends what is left.
    constexpr double fall = 1e-8;
    step_ = free_.select(
        below_.sign * below_.target / below_.gap + above_.sign * above_.target / above_.gap - w_.array(), 0);
    vi_.k.solveRoughly(step_, fall);
    below_.follow(step_);
    above_.follow(step_);
    return std::min(below_.longestStep(), above_.longestStep());
}

double InteriorPoint::findStep(const Interrupt& interrupt) {
    // The range of σ. Its floor keeps the point off the bounds, and its ceiling asks every step for some progress.
    constexpr double leastCentring = 1e-4;
    constexpr double mostCentring = 0.9;
    // The share of the way to the nearest bound that is taken, so that gaps and multipliers stay positive.
    constexpr double shareToBoundary = 0.99;
    // A shorter step means that the method has jammed, as it may where K is not monotone.
    constexpr double shortestLength = 1e-10;

    const Vector diagonal = below_.multiplier / below_.gap + above_.multiplier / above_.gap;
    if (!vi_.k.factor(free_, &diagonal, interrupt)) {
        return 0;
    }
    // The predictor aims at τ = 0, to see how far the mean product m of gaps and multipliers could fall.
    below_.target = above_.target = Array::Zero(u_.size());
    const double predicted = std::min(1.0, stepToTargets());
    const double reached = (below_.productAfter(predicted) + above_.productAfter(predicted)) / boundCount_;
    // The corrector aims at σ m, with Mehrotra's σ = (reached / m)³, less the term Δg Δλ that Newton's step omits.
    const double centring = std::clamp(std::pow(reached / meanProduct(), 3), leastCentring, mostCentring);
    const double centre = meanProduct() * centring;
    for (Barrier* side : {&below_, &above_}) {
        side->target = side->sign.abs() * centre - predicted * side->gapStep * side->multiplierStep;
    }
    const double bolderShare = bold_ ? 1 - std::max(leastCentring, reached / meanProduct()) : 0;
    const double length = std::min(1.0, std::max(shareToBoundary, bolderShare) * stepToTargets());
    return length > shortestLength && step_.allFinite() ? length : 0;
}

Side InteriorPoint::likelySide(Index i) const {
    if (!free_[i]) {
        return Side::Lower;
    }
    const bool atLower = below_.looksActive(i);
    const bool atUpper = above_.looksActive(i);
    if (atLower && atUpper) {
        return w_[i] < 0 ? Side::Upper : Side::Lower;
    }
    if (atLower) {
        return Side::Lower;
    }
    return atUpper ? Side::Upper : Side::Free;
}

void InteriorPoint::move(double length, Sides& sides) {
    for (Index i = 0; i < u_.size(); ++i) {
        sides[i] = likelySide(i);
    }
    u_ += length * step_;
    for (Barrier* side : {&below_, &above_}) {
        side->gap += length * side->gapStep;
        side->multiplier += length * side->multiplierStep;
    }
    updateW();
}

int approachFromInside(const BoxVi& vi, Sides& sides, Vector& u, const Interrupt& interrupt, const Approach& approach) {
    VILAB_ASSERT(vi.hasSize(std::ssize(sides)));
    u = InteriorPoint::startFor(vi, approach.reach);
    InteriorPoint method(vi, u);
    int iterations = 0;
    int lastHalved = 0;
    double reference = method.meanProduct();
    while (iterations < std::min(mostInteriorIterations, lastHalved + approach.patience)) {
        const double length = method.findStep(interrupt);
        if (length == 0) {
            break;
        }
        method.move(length, sides);
        ++iterations;
        if (2 * method.meanProduct() <= reference) {
            reference = method.meanProduct();
            lastHalved = iterations;
        }
        interrupt.check();
        if (method.hasArrived(roundingScales(vi, u, vi.k.magnitude()))) {
            break;
        }
    }
    return iterations;
}

}  // namespace vilab
