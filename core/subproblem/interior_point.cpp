#include "subproblem/interior_point.h"

#include <algorithm>
#include <cmath>

namespace vilab {
namespace {

using Array = Eigen::ArrayXd;

/// The bounds on one side. An absent bound has gap 1 and multiplier 0 throughout.
struct Barrier {
    /// +1 for lower bounds and −1 for upper ones where there is a bound, else 0: the gap's derivative.
    Array sign;
    Array gap;
    Array multiplier;
    Array gapStep{};
    Array multiplierStep{};
    /// The value that gap · multiplier is steered to.
    Array target{};

    void follow(const Vector& step) {
        gapStep = sign * step.array();
        multiplierStep = (target - multiplier * gapStep) / gap - multiplier;
    }

    [[nodiscard]] double longestStep() const {
        return std::min((gapStep < 0).select(-gap / gapStep, infinity).minCoeff(),
                        (multiplierStep < 0).select(-multiplier / multiplierStep, infinity).minCoeff());
    }

    [[nodiscard]] double productAfter(double length) const {
        return ((gap + length * gapStep) * (multiplier + length * multiplierStep)).sum();
    }

    /// Tapia's indicator: at an active bound the gap shrinks faster than the multiplier, whatever their units.
    [[nodiscard]] bool looksActive(Index i) const {
        return sign[i] != 0 && gapStep[i] / gap[i] < multiplierStep[i] / multiplier[i];
    }
};

class InteriorPoint {
public:
    InteriorPoint(const BoxVi& vi, Vector& u) : vi_(vi), u_(u), free_(vi.lower.array() < vi.upper.array()) {
        const double force = std::max(vi.q.lpNorm<Eigen::Infinity>(), 1e-100);
        const Array margin = ((vi.upper - vi.lower).array() / 2).min(std::max(1.0, force / vi.k.magnitude()));
        u_ = (vi.lower.array() + margin).max((vi.upper.array() - margin).min(0));
        w_.resize(u.size());
        updateW();
        below_ = barrier(vi.lower, 1);
        above_ = barrier(vi.upper, -1);
        boundCount_ = std::max(1.0, below_.sign.sum() - above_.sign.sum());
    }

    [[nodiscard]] double meanProduct() const {
        return ((below_.gap * below_.multiplier).sum() + (above_.gap * above_.multiplier).sum()) / boundCount_;
    }

    bool advance(Sides& sides) {
        const Vector diagonal = below_.multiplier / below_.gap + above_.multiplier / above_.gap;
        if (!vi_.k.factor(free_, &diagonal)) {
            return false;
        }
        below_.target = above_.target = Array::Zero(u_.size());
        const double predicted = std::min(1.0, findStep());
        const double reached = (below_.productAfter(predicted) + above_.productAfter(predicted)) / boundCount_;
        const double centre = meanProduct() * std::clamp(std::pow(reached / meanProduct(), 3), 1e-4, 0.9);
        for (Barrier* side : {&below_, &above_}) {
            side->target = side->sign.abs() * centre - predicted * side->gapStep * side->multiplierStep;
        }
        const double length = std::min(1.0, 0.99 * findStep());
        if (!(length > 1e-10) || !step_.allFinite()) {
            return false;
        }
        for (Index i = 0; i < u_.size(); ++i) {
            const bool atLower = !free_[i] || (below_.looksActive(i) && !(above_.looksActive(i) && w_[i] < 0));
            sides[i] = atLower ? Side::Lower : (above_.looksActive(i) ? Side::Upper : Side::Free);
        }
        u_ += length * step_;
        for (Barrier* side : {&below_, &above_}) {
            side->gap += length * side->gapStep;
            side->multiplier += length * side->multiplierStep;
        }
        updateW();
        return true;
    }

private:
    void updateW() {
        vi_.k.multiply(u_, w_);
        w_ += vi_.q;
    }

    [[nodiscard]] Barrier barrier(const Vector& bound, double sign) const {
        const Mask present = free_ && bound.array().isFinite();
        const Array ones = present.cast<double>();
        return {sign * ones, present.select(sign * (u_ - bound).array(), 1),
                ones * std::max(w_.lpNorm<Eigen::Infinity>(), 1e-100)};
    }

    /// Newton's step towards the targets. Returns how far it can go before a gap or a multiplier reaches zero.
    double findStep() {
        step_ = free_.select(
            below_.sign * below_.target / below_.gap + above_.sign * above_.target / above_.gap - w_.array(), 0);
        vi_.k.solve(step_);
        below_.follow(step_);
        above_.follow(step_);
        return std::min(below_.longestStep(), above_.longestStep());
    }

    const BoxVi& vi_;
    Vector& u_;
    Mask free_;
    Vector w_;
    Vector step_;
    Barrier below_;
    Barrier above_;
    double boundCount_ = 1;
};

}  // namespace

int approachFromInside(const BoxVi& vi, Sides& sides, Vector& u, const Interrupt& interrupt) {
    InteriorPoint method(vi, u);
    int iterations = 0;
    while (iterations < 100 && method.advance(sides)) {
        ++iterations;
        interrupt.check();
        const auto [length, force] = roundingScales(vi, u, vi.k.magnitude());
        if (method.meanProduct() <= 1e-24 * length * force) {
            break;
        }
    }
    return iterations;
}

}  // namespace vilab
