#include "subproblem/conic_path.h"

#include <algorithm>
#include <cmath>

#include "support/tolerances.h"

// In the Jordan algebra of a cone, a ∘ b = (<a, b>, a₀b₁ + b₀a₁), the unit is e = (1, 0), and det a = a₀² − ‖a₁‖².
// A half-line is a cone without the second part.

namespace vilab {
namespace {

double tailLength(const Vector& v, Index first, Index size) {
    return v.segment(first + 1, size - 1).norm();
}

double tailProduct(const Vector& a, const Vector& b, Index first, Index size) {
    return a.segment(first + 1, size - 1).dot(b.segment(first + 1, size - 1));
}

double coneDeterminant(const Vector& v, Index first, Index size) {
    const double length = tailLength(v, first, size);
    return (v[first] - length) * (v[first] + length);
}

/// The first α > 0 at which det(v + α step) = c + 2bα + aα² is 0, for v inside the cone.
double wayToEdge(const Vector& v, const Vector& step, Index first, Index size) {
    const double a = coneDeterminant(step, first, size);
    const double b = v[first] * step[first] - tailProduct(v, step, first, size);
    const double c = coneDeterminant(v, first, size);
    const double divisor = std::sqrt(std::max(0.0, b * b - a * c)) - b;
    return divisor > 0 ? c / divisor : infinity;
}

}  // namespace

ConicPath::ConicPath(ConicProblem& problem)
    : problem_(problem),
      point_(problem.zeroPoint()),
      step_(point_),
      weights_(problem.zeroWeights()),
      roots_(weights_),
      force_(problem.size()) {
    s_ = stepOfS_ = lambda_ = target_ = scaledS_ = scaledY_ = drift_ = point_.y;
}

template <typename Visit>
void ConicPath::forEachCone(const Visit& visit) const {
    for (Index row = problem_.equalities(); row < problem_.linearRows(); ++row) {
        visit(row, 1);
    }
    for (const ConicProblem::Block& block : problem_.cones()) {
        visit(block.first, block.size);
    }
}

// The equalities add nothing, since their s is 0.
double ConicPath::meanGap(const Vector& s, const Vector& y) const {
    return s.dot(y) / static_cast<double>(problem_.linearRows() - problem_.equalities() + std::ssize(problem_.cones()));
}

// Each s is s₀, moved along e until it is `reach` inside, and y = reach²·s⁻¹ puts the pair on the central path.
void ConicPath::restart() {
    // Too near a start costs many short steps, and too far a start one step for each two orders of magnitude.
    constexpr double margin = 10;
    const double reach = margin * std::max({problem_.q().lpNorm<Eigen::Infinity>(), problem_.violation(),
                                            roundingNoise * problem_.sizeOfX(), std::sqrt(tinyScale)});
    point_.d.setZero();
    point_.y.setZero();
    s_ = problem_.slackAtZero();
    s_.head(problem_.equalities()).setZero();
    forEachCone([&](Index first, Index size) {
        s_[first] = std::max(s_[first], 2 * tailLength(s_, first, size) + reach);
        point_.y.segment(first, size) = -reach * reach / coneDeterminant(s_, first, size) * s_.segment(first, size);
        point_.y[first] = -point_.y[first];
    });
    firstGap_ = meanGap(s_, point_.y);
    infeasibility_ = 1;
    iterations_ = 0;
}

// With s and y scaled to det 1, w = (y₀ + s₀, y₁ − s₁)/√(2 + 2<s, y>) has det 1, and W = η(2 w wᵀ − diag(1, −I)) for
// η = √(det y/det s). Its eigenvalues are η(w₀ ± ‖w₁‖)² and η.
void ConicPath::scale() {
    // An equality is held by a spring, which must be far stiffer than M, and than the force over the step so far.
    constexpr double spring = 1e8;
    constexpr double mostStiffening = 1e6;
    const Vector& y = point_.y;
    const double length = problem_.sizeOfX() + point_.d.lpNorm<Eigen::Infinity>() + problem_.violation() + tinyScale;
    const double stiffening = std::clamp(problem_.q().lpNorm<Eigen::Infinity>() / length, 1.0, mostStiffening);
    weights_.entries.head(problem_.equalities()).setConstant(spring * stiffening);
    for (Index row = problem_.equalities(); row < problem_.linearRows(); ++row) {
        weights_.entries[row] = y[row] / s_[row];
        roots_.entries[row] = std::sqrt(weights_.entries[row]);
    }
    for (std::size_t k = 0; k < problem_.cones().size(); ++k) {
        const Index first = problem_.cones()[k].first;
        const Index size = problem_.cones()[k].size;
        const double sizeOfS = std::sqrt(coneDeterminant(s_, first, size));
        const double sizeOfY = std::sqrt(coneDeterminant(y, first, size));
        const double product = (s_[first] * y[first] + tailProduct(s_, y, first, size)) / (sizeOfS * sizeOfY);
        auto u = weights_.entries.segment(first + 1, size - 1);
        u = y.segment(first + 1, size - 1) / sizeOfY - s_.segment(first + 1, size - 1) / sizeOfS;
        const double tail = u.norm();
        u /= tail > 0 ? tail : 1;
        roots_.entries.segment(first + 1, size - 1) = u;
        const double stretch = (y[first] / sizeOfY + s_[first] / sizeOfS + tail) / std::sqrt(2 + 2 * product);
        const double eta = sizeOfY / sizeOfS;
        weights_.cones[k] = {eta * stretch * stretch, eta / (stretch * stretch), eta};
        roots_.cones[k] = {std::sqrt(eta) * stretch, std::sqrt(eta) / stretch, std::sqrt(eta)};
    }
    lambda_ = s_;
    problem_.weigh(roots_, lambda_);
}

// Δs = G Δd + drift and Δy = V·target − W Δs turn M Δd − GᵀΔy = −force into a system for Δd alone.
double ConicPath::findStep() {
    scaledY_ = target_;
    problem_.weigh(roots_, scaledY_);
    step_.y = drift_;
    problem_.weigh(weights_, step_.y);
    step_.y = scaledY_ - step_.y;
    step_.d = -force_;
    problem_.addForceOf(step_.y, 1, step_.d);
    problem_.solve(step_.d);
    problem_.multiplyRows(step_.d, stepOfS_);
    stepOfS_ += drift_;
    step_.y = stepOfS_;
    problem_.weigh(weights_, step_.y);
    step_.y = scaledY_ - step_.y;
    stepOfS_.head(problem_.equalities()).setZero();
    scaledS_ = stepOfS_;
    problem_.weigh(roots_, scaledS_);
    scaledY_ = target_ - scaledS_;
    double way = infinity;
    forEachCone([&](Index first, Index size) {
        way = std::min({way, wayToEdge(lambda_, scaledS_, first, size), wayToEdge(lambda_, scaledY_, first, size)});
    });
    return way;
}

// λ ∘ a = r has a₀ = (λ₀r₀ − <λ₁, r₁>)/det λ and a₁ = (r₁ − a₀λ₁)/λ₀.
void ConicPath::aimAt(double gap) {
    forEachCone([&](Index first, Index size) {
        const double head = gap - scaledS_[first] * scaledY_[first] - tailProduct(scaledS_, scaledY_, first, size);
        for (Index i = first + 1; i < first + size; ++i) {
            target_[i] = -scaledS_[first] * scaledY_[i] - scaledY_[first] * scaledS_[i];
        }
        target_[first] = (lambda_[first] * head - tailProduct(lambda_, target_, first, size)) /
                         coneDeterminant(lambda_, first, size);
        for (Index i = first + 1; i < first + size; ++i) {
            target_[i] = (target_[i] - target_[first] * lambda_[i]) / lambda_[first];
        }
    });
    target_ -= lambda_;
}

bool ConicPath::advanceTo(double share) {
    // Ten to twenty are the rule.
    constexpr int mostIterations = 80;
    constexpr double shareOfWay = 0.98;
    // A step that the cones cut to less than this is stuck, as where the set is empty or M is far from monotone.
    constexpr double shortestStep = 1e-6;
    // The corrector is an estimate for a whole step. After a shorter prediction than this, it misleads.
    constexpr double trustedPrediction = 0.1;
    for (; iterations_ < mostIterations; ++iterations_) {
        const double gap = meanGap(s_, point_.y);
        // The gap is a product of two lengths.
        if (gap <= share * firstGap_ && infeasibility_ * infeasibility_ <= share) {
            return true;
        }
        problem_.forceLeft(point_, force_);
        problem_.multiplyRows(point_.d, drift_);
        drift_ += problem_.slackAtZero() - s_;
        scale();
        if (!lambda_.allFinite() || !problem_.factor(weights_)) {
            return false;
        }
        target_ = -lambda_;
        const double predicted = std::min(1.0, findStep());
        if (predicted < trustedPrediction) {
            scaledS_.setZero();
        }
        aimAt(std::pow(1 - predicted, 3) * gap);
        const double length = std::min(1.0, shareOfWay * findStep());
        if (!(length >= shortestStep) || !std::isfinite(step_.d.sum() + step_.y.sum())) {
            return false;
        }
        point_.d += length * step_.d;
        point_.y += length * step_.y;
        s_ += length * stepOfS_;
        infeasibility_ *= 1 - length;
    }
    return false;
}

}  // namespace vilab
