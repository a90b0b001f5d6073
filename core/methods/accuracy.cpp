#include "methods/accuracy.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "linalg/sparse_system.h"
#include "methods/false_zeros.h"
#include "methods/linearisation.h"
#include "problem/differences.h"
#include "subproblem/projector.h"
#include "support/tolerances.h"

namespace vilab {
namespace {

using Verdict = Accuracy::Verdict;

/// Enough to factor a singular Jacobian, and too little to shorten a step along any direction that F can tell.
constexpr double leastDamping = 1e-10;
/// Enough to keep a step from running along a line of solutions.
constexpr double strongDamping = 1e-5;
/// Only quadratic convergence cuts the residual by this much. Down a tail or a multiple root it is 1/4 or more.
constexpr double quadraticFall = 0.02;
/// At a root of multiplicity m each correction is 1 − 1/m of the last. Beyond m = 12 that cannot be told from a tail.
constexpr double slowestContraction = 0.92;
/// A correction of this share of x is rounding, magnified by the problem's condition.
constexpr double negligibleCorrection = 1e-11;

/// The error, as a share of x, that a residual of `tolerance` suggests at a root of multiplicity m.
double expectedError(double tolerance, double multiplicity) {
    constexpr double usualCondition = 10;
    return std::max(usualCondition * tolerance, std::pow(tolerance, 1 / multiplicity));
}

/// The error from which on a point is doubted: it has lost half of those digits.
double doubtedError(double tolerance, double multiplicity) {
    constexpr double neverAccepted = 0.3;
    // Below this, an error is of no consequence, and an estimate of it is mostly rounding.
    constexpr double alwaysAccepted = 1e-5;
    return std::clamp(std::pow(tolerance, 1 / (2 * multiplicity)), alwaysAccepted, neverAccepted);
}

/// Where a sequence of corrections leads.
struct Destination {
    Verdict failure = Verdict::Unknown;
    bool settled = false;
    Vector point{};
    double multiplicity = 1;
    /// Whether F was undefined on the way, so that x = 0 cannot be taken for a solution.
    bool nearSingularity = false;
    /// The multiplicity that a simple root seemed to have from x.
    double looksMultiple = 1;
    /// Whether the balanced units are unfit to judge it, as beside a line of singular solutions.
    bool inOwnUnits = false;
};

class Assessment {
public:
    Assessment(const Candidate& candidate, const Interrupt& interrupt)
        : at_(candidate), problem_(candidate.problem), interrupt_(interrupt) {}

    Accuracy run() {
        Jacobian jacobian;
        if (!isAffordable(jacobian)) {
            return bySecant();
        }
        if (hasCollapsed(at_, jacobian, doubtedError(at_.tolerance, 1), interrupt_)) {
            return {Verdict::Undefined};
        }
        const Flatness flatness = flatnessAt(at_, jacobian, interrupt_);
        if (flatness == Flatness::OutOfDigits) {
            return {Verdict::OutOfDigits};
        }
        Accuracy accuracy = byCorrections(std::move(jacobian));
        accuracy.flat = flatness == Flatness::Flat;
        return accuracy;
    }

private:
    Accuracy byCorrections(Jacobian jacobian) {
        Linearisation model(problem_.set, at_.x, at_.f, std::move(jacobian), interrupt_);
        units_ = model.units();
        if (model.isExact()) {
            return judge({.settled = true, .point = at_.x});
        }
        Accuracy accuracy = judge(followNewton(model));
        if (accuracy.verdict > Verdict::Accurate) {
            Destination near = searchNearby(true);
            if (!near.settled && units_.size() > 0 && accuracy.isDoubted()) {
                near = searchNearby(false);
            }
            if (near.settled) {
                const Accuracy second = judge(near);
                accuracy =
                    second.verdict < accuracy.verdict || accuracy.verdict == Verdict::Unknown ? second : accuracy;
            }
        }
        if (accuracy.verdict == Verdict::Unknown && problem_.set.curved().empty()) {
            // The model has no solution. The step that F asks for is then all there is to go by.
            const Accuracy guess = judge({.settled = true, .point = at_.x + inOwnUnits(model.residual())});
            return guess.isDoubted() ? Accuracy{Verdict::Unsettled, guess.distance} : accuracy;
        }
        return accuracy;
    }

    /// Writes the Jacobian at x, unless it would cost far more than a run that does without.
    bool isAffordable(Jacobian& jacobian) const {
        // Each of these sizes takes some hundredths of a second.
        constexpr Index largestByDifferences = 300;
        constexpr Index largestDense = 1200;
        constexpr Index mostRows = 500;
        constexpr Index largestAnalysed = 50'000;
        constexpr double mostOperations = 3e8;
        const Index n = problem_.size();
        if (at_.usedJacobians || n <= largestByDifferences) {
            jacobian = jacobianAt(at_.x, at_.f);
            return true;
        }
        try {
            if (problem_.set.polyhedron().b.size() > mostRows || !problem_.f->differentiate(at_.x, jacobian)) {
                return false;
            }
        } catch (const InputError&) {
            return false;  // it does not fit in memory
        }
        dropNonFinite(jacobian);
        // The shared quantities may all be joined to each other, in one dense block.
        if (jacobian.shared && std::pow(jacobian.shared->left.cols(), 3) / 3 > mostOperations) {
            return false;
        }
        const auto* sparse = std::get_if<SparseMatrix>(&jacobian.matrix);
        return n <= largestDense || std::holds_alternative<BandMatrix>(jacobian.matrix) ||
               (sparse != nullptr && n <= largestAnalysed && factorsWithin(*sparse, mostOperations, interrupt_));
    }

    [[nodiscard]] Jacobian jacobianAt(const Vector& x, const Vector& f) const {
        Jacobian jacobian;
        if (!problem_.f->differentiate(x, jacobian)) {
            differenceJacobian(problem_, x, f, jacobian.makeDense(x.size()), interrupt_);
        }
        dropNonFinite(jacobian);
        return jacobian;
    }

    [[nodiscard]] Vector inOwnUnits(const Vector& step) const {
        return units_.size() > 0 ? step.cwiseProduct(units_) : step;
    }

    /// The largest component in balanced units.
    [[nodiscard]] double length(const Vector& vector) const {
        return units_.size() > 0 ? vector.cwiseQuotient(units_).lpNorm<Eigen::Infinity>()
                                 : vector.lpNorm<Eigen::Infinity>();
    }

    /// The larger of two shares: of 1 + |xᵢ| in the problem's own units, and of `size` in balanced ones.
    [[nodiscard]] double share(const Vector& error, const Vector& x, double size) const {
        const double own = (error.array().abs() / (1 + x.array().abs())).maxCoeff();
        return size > 0 ? std::max(own, length(error) / size) : own;
    }

    [[nodiscard]] double share(const Vector& error, const Vector& x) const {
        return share(error, x, std::max({length(x), length(at_.x), length(at_.start)}));
    }

    /// Moves x by as much of d as leaves F finite, and says whether that was all of it.
    bool advance(Vector& x, Vector& f, const Vector& d) const {
        // Close to the edge of F's domain, since a solution may lie many orders of magnitude nearer to it than x.
        constexpr double nearlyAll = 0.999;
        constexpr int mostHalvings = 20;
        Vector next(x.size());
        addStep(problem_.set, x, d, next);
        problem_.f->evaluate(next, f);
        const bool whole = f.allFinite();
        for (int halving = 0; halving < mostHalvings && !f.allFinite(); ++halving) {
            next = x + std::ldexp(nearlyAll, -halving) * d;
            problem_.f->evaluate(next, f);
        }
        x = next;
        return whole;
    }

    /// Whether the corrections shrink by one factor, in every component that still counts.
    [[nodiscard]] bool isSteady(const Vector& d, const Vector& last, double ratio, double lastRatio) const {
        constexpr double steadyWithin = 0.02;
        return std::abs(ratio - lastRatio) < steadyWithin * ratio * (1 - ratio) &&
               share(d - ratio * last, at_.x) < steadyWithin * share(d, at_.x);
    }

    [[nodiscard]] Vector naturalResidual(const Vector& x, const Vector& f) const {
        Vector d(x.size());
        if (!projector_) {
            projector_.emplace(problem_.set, interrupt_);
        }
        projector_->displacement(x, f, 1, d);
        return d;
    }

    /// The limit of corrections that shrink steadily, and how far the residual has fallen since x. They are followed
    /// on, since two near roots, or a near miss, look like a double root from afar.
    struct Series {
        std::optional<Destination> limit;
        double fall = 1;
    };

    Destination followNewton(Linearisation& first) const {
        constexpr int mostCorrections = 60;
        constexpr int mostWithoutContraction = 5;
        constexpr int mostUndefined = 12;
        // What is left of the way is then known to this share of it.
        constexpr double shareOfTheWay = 1e-3;
        // The falls of the residual that confirm a multiple root at once, and after which rounding may end the series.
        constexpr double confirmingFall = 1e-10;
        constexpr double fallToRounding = 1e-6;
        Destination to{.point = at_.x};
        Vector f = at_.f;
        std::optional<Linearisation> later;
        Series series;
        Vector last;
        double lastRatio = infinity;
        int withoutContraction = 0;
        int undefined = 0;
        bool turned = false;
        double farthest = 0;
        for (int k = 0; k < mostCorrections && withoutContraction < mostWithoutContraction; ++k) {
            interrupt_.check();
            Linearisation& model =
                k == 0 ? first : later.emplace(problem_.set, to.point, f, jacobianAt(to.point, f), interrupt_);
            // Corrections that do not shrink, and never cross a root, end only where F has run out of digits.
            to.settled = model.isExact() && (turned || withoutContraction < 2);
            const std::optional<Vector> d = model.isExact() ? std::nullopt : model.newtonStep(leastDamping);
            if (!d) {
                to.failure = k == 0 ? Verdict::Unknown : Verdict::Unsettled;
                return series.limit.value_or(to);
            }
            if (!advance(to.point, f, *d)) {
                to.nearSingularity = true;
                if (++undefined == mostUndefined || !f.allFinite()) {
                    to.failure = Verdict::Undefined;
                    return to;
                }
                continue;
            }
            const Vector residual = model.residualAt(to.point, f);
            turned = turned || residual.dot(model.residual()) < 0;
            const double step = share(*d, to.point);
            const double way = share(to.point - at_.x, to.point);
            farthest = std::max(farthest, way);
            if (series.limit) {
                series.fall = std::min(series.fall, naturalResidual(to.point, f).stableNorm() /
                                                        naturalResidual(at_.x, at_.f).stableNorm());
                const bool keepsPace = std::round(share(last, at_.x) / (share(last, at_.x) - share(*d, at_.x))) ==
                                       series.limit->multiplicity;
                if (keepsPace && (series.fall <= confirmingFall || step <= negligibleCorrection)) {
                    return *series.limit;
                }
            }
            const bool decides =
                std::max(way, step) <= doubtedError(at_.tolerance, 1) || step <= shareOfTheWay * std::min(way, 1.0);
            if (step <= negligibleCorrection ||
                (decides && residual.stableNorm() <= quadraticFall * model.residual().stableNorm())) {
                to.settled = true;
                to.looksMultiple = series.limit ? series.limit->multiplicity : 1;
                return to;
            }
            const double ratio = last.size() > 0 ? share(*d, at_.x) / share(last, at_.x) : infinity;
            if (ratio < slowestContraction && isSteady(*d, last, ratio, lastRatio)) {
                series.limit = {.settled = true,
                                .point = to.point + ratio / (1 - ratio) * *d,
                                .multiplicity = std::round(1 / (1 - ratio))};
            }
            withoutContraction += ratio < slowestContraction ? 0 : 1;
            last = *d;
            lastRatio = ratio;
        }
        if (series.limit && (turned || series.fall <= fallToRounding)) {
            return *series.limit;
        }
        // Where F has a kink or an infinite slope, the corrections circle a solution without nearing it.
        to.settled = turned && farthest <= doubtedError(at_.tolerance, 1);
        to.failure = to.nearSingularity ? Verdict::Undefined : Verdict::Unsettled;
        return to;
    }

    /// Where solutions are not isolated, Newton's correction may pass near ones for a far one. Short steps do not.
    /// Which steps are short depends on the units.
    [[nodiscard]] Destination searchNearby(bool balances) const {
        constexpr int mostSteps = 8;
        constexpr Index largestForLeastSquares = 300;
        // A component that tends to 0 along with its terms never looks like rounding beside them.
        constexpr double vanishingFall = 1e-10;
        const bool leastSquares = problem_.set.isBox() && problem_.size() <= largestForLeastSquares;
        const Eigen::ArrayXd vanished = vanishingFall * naturalResidual(at_.x, at_.f).array().abs();
        Destination to{.point = at_.x};
        Vector f = at_.f;
        for (int k = 0; k < mostSteps && !to.settled; ++k) {
            Linearisation model(problem_.set, to.point, f, jacobianAt(to.point, f), interrupt_, balances);
            to.settled =
                k > 0 &&
                (model.isExact() ||
                 (model.residual().array() == 0 || naturalResidual(to.point, f).array().abs() <= vanished).all());
            if (!to.settled) {
                const auto d = leastSquares ? model.leastSquaresStep() : model.newtonStep(strongDamping);
                if (!d || !advance(to.point, f, *d) ||
                    share(to.point - at_.x, to.point, 0) > doubtedError(at_.tolerance, 1)) {
                    break;
                }
            }
        }
        to.inOwnUnits = !balances;
        return to;
    }

    /// R(x) = P(x − F/L) − x along itself, as if it were linear there. At the end of a slow run R is mostly the slowest
    /// mode, which is the one that matters.
    Accuracy bySecant() const {
        // Far above the rounding in R, and short enough for F to be linear.
        constexpr double probeShare = 1e-6;
        Projector projector(problem_.set, interrupt_);
        const Index n = problem_.size();
        const double h = probeShare * (at_.x.norm() > 0 ? at_.x.norm() : 1);
        Vector here(n);
        Vector there(n);
        Vector f(n);
        Vector probe;
        double slope = 1;
        // The first pass finds L.
        for (int pass = 0; pass < 2; ++pass) {
            projector.displacement(at_.x, at_.f, 1 / slope, here);
            if (here.isZero(0)) {
                return judge({.settled = true, .point = at_.x});
            }
            probe = at_.x + h * here.stableNormalized();
            problem_.f->evaluate(probe, f);
            if (const double seen = (f - at_.f).stableNorm() / h; pass == 0 && seen > 0) {
                slope = seen;
            }
        }
        projector.displacement(probe, f, 1 / slope, there);
        const Vector estimate = at_.x + h / (there - here).stableNorm() * here;
        Accuracy accuracy = judge({.settled = estimate.allFinite(), .point = estimate});
        accuracy.accurateWithin = accuracy.trustedWithin = 0;
        return accuracy;
    }

    [[nodiscard]] Accuracy judge(Destination to) const {
        const Vector error = to.point - at_.x;
        if (!to.settled) {
            return {to.failure, to.failure == Verdict::Unknown ? notANumber : error.stableNorm()};
        }
        // A solution at 0 has no size to measure an error by. Extrapolation finds it less sharply than Newton does.
        const double blur = to.multiplicity > 1 ? 0.1 : 1e-3;
        // Nor has one that is 0 but for the rounding of a projection.
        const bool isNoise = !problem_.set.isBox() && at_.x.norm() + to.point.norm() <= roundingNoise * at_.f.norm();
        const bool isOrigin =
            isNoise || to.inOwnUnits || (!to.nearSingularity && length(to.point) <= blur * length(error));
        const double size = isOrigin ? 0 : length(to.point);
        const double sizeOfRun = isOrigin || to.nearSingularity ? size : std::max(size, length(at_.start));
        const double expected = expectedError(at_.tolerance, to.multiplicity);
        const double doubted =
            std::max(expected, doubtedError(at_.tolerance, std::max(to.multiplicity, to.looksMultiple)));
        Accuracy accuracy{Verdict::Accurate, error.stableNorm()};
        // An error as small as the tolerance promises is doubted only if it leaves x without a single right digit.
        constexpr double firstDigit = 0.1;
        const bool asPromised = share(error, to.point, 0) <= expected;
        // However large the start was, an error beyond the size of a solution that is clearly not 0 is too much.
        const bool exceedsSolution = to.multiplicity == 1 && size < length(error) && size > firstDigit * length(error);
        if (exceedsSolution ||
            share(error, to.point, sizeOfRun) > (asPromised ? std::max(doubted, firstDigit) : doubted)) {
            accuracy.verdict = to.nearSingularity ? Verdict::Undefined : Verdict::Far;
        } else if (share(error, to.point,
                         isOrigin && !isNoise && !to.inOwnUnits && to.multiplicity == 1 ? length(at_.start) : size) >
                   expected) {
            accuracy.verdict = Verdict::Rough;
        }
        if (!to.nearSingularity && !accuracy.isDoubted()) {
            // The least unit bounds every component's share.
            const double least = size > 0 ? std::min(1.0, size * (units_.size() > 0 ? units_.minCoeff() : 1)) : 1;
            accuracy.accurateWithin = expected * least;
            accuracy.trustedWithin = doubted * least;
        }
        accuracy.solution = std::move(to.point);
        return accuracy;
    }

    const Candidate& at_;
    const Problem& problem_;
    const Interrupt& interrupt_;
    /// Those that are balanced at x; empty for the problem's own.
    Vector units_;
    /// Kept for its warm start.
    mutable std::optional<Projector> projector_;
};

}  // namespace

std::string Accuracy::doubt() const {
    switch (verdict) {
        case Verdict::Far:
            return fmt::format(
                "The residual is small, but the solution seems to be {:.3g} away: F changes little over that distance, "
                "or x is itself tiny, as happens in ill-suited units.",
                distance);
        case Verdict::Unsettled:
            return fmt::format(
                "The residual is small, but Newton's corrections lead {:.3g} away from x and find no solution: F may "
                "only be fading here, or just miss zero.",
                distance);
        case Verdict::Undefined:
            return "The residual is small only because x is next to a point at which F is undefined, as when all "
                   "prices fall to 0. Fix one of them, or bound x away from that point.";
        case Verdict::OutOfDigits:
            return "F is flat here only because its terms are beyond the range or the digits of the computer's "
                   "numbers: x may be far from any solution.";
        default: return "";
    }
}

std::optional<Accuracy> accuracyAfterNewton(const Candidate& candidate, const Vector& step, double fall,
                                            double damping) {
    const double size = std::max(candidate.x.lpNorm<Eigen::Infinity>(), candidate.start.lpNorm<Eigen::Infinity>());
    const double share = step.lpNorm<Eigen::Infinity>() / std::min(1.0, size);
    if (damping <= leastDamping && fall <= quadraticFall && share <= doubtedError(candidate.tolerance, 1) &&
        fall * share <= expectedError(candidate.tolerance, 1)) {
        return Accuracy{Verdict::Accurate, fall * step.norm()};
    }
    return std::nullopt;
}

Accuracy assessAccuracy(const Candidate& candidate, const Interrupt& interrupt) {
    return Assessment(candidate, interrupt).run();
}

}  // namespace vilab
