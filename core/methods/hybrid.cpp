#include <algorithm>
#include <cmath>

#include "methods/regularized_newton.h"
#include "support/random.h"

namespace vilab {
namespace {

/// Newton's step first; the safeguarded step when that does not pay; and a restart when F has proved not to be
/// monotone and nothing pays.
///
/// The guarantee for monotone F stands. A unit step cuts the best residual by √γ; damped and descent steps are rationed
/// until the residual has fallen by a tenth; restarts are finitely many. So either the best residual tends to zero, or
/// from some step on the run is Solodov and Svaiter's.
class Hybrid final : public RegularizedNewton {
public:
    explicit Hybrid(RunState& run)
        : RegularizedNewton(run, Model::Jacobian),
          displacement_(run.problem.size()),
          probe_(run.problem.size()),
          otherProbe_(run.problem.size()) {}

    std::optional<Ending> step(RunState& run) override {
        noteProgress(run);
        const bool lost = wantsRestart_ || (run.violation && withoutProgress_ >= patience);
        prepareModel();
        if (lost && (tryOtherActiveSets(run) || restart(run))) {
            return std::nullopt;
        }
        if (takesOwnSteps(run) && tryNewton(run)) {
            return std::nullopt;
        }
        std::optional<Ending> ending = safeguardedStep();
        return ending && restart(run) ? std::nullopt : ending;
    }

    /// Seeded points of C at growing distances. F is often undefined just on the boundary, as log x is.
    bool findFiniteStart(RunState& run) override {
        const Vector given = run.current.x;
        Random random(1);
        for (int attempt = 0; attempt < 40; ++attempt) {
            const double radius = (1 + given.lpNorm<Eigen::Infinity>()) * std::pow(1.25, attempt - 20);
            const Vector offset = attempt % 2 == 0 ? random.vector(given.size(), radius / 2, radius)
                                                   : random.vector(given.size(), -radius, radius);
            const Vector ahead = run.problem.set.project(given + offset);
            const Vector behind = run.problem.set.project(given - offset);
            // A weighted mean is in C, and leaves every face that either of the two leaves.
            run.current.x = attempt % 4 < 2 ? 0.9 * ahead + 0.1 * behind : 0.1 * ahead + 0.9 * behind;
            if (run.evaluate(run.current)) {
                return true;
            }
        }
        run.current.x = given;
        return run.evaluate(run.current);
    }

    bool changeCourse() override { return wantsRestart_ = restarts_ < mostRestarts; }

private:
    static constexpr int patience = 10;
    static constexpr int mostRestarts = 40;
    /// Damped and descent steps use it up, and progress refills it.
    static constexpr int fullRation = 256;

    /// With either switch set to the paper's way, only INM's steps are taken.
    static bool takesOwnSteps(const RunState& run) {
        return run.options.adaptiveRegularization && run.options.acceptBestResidual;
    }

    /// Steps 4 and 5 both give <F(y), x − y> > 0. If F is the gradient of a convex function, y is therefore the lower
    /// point, and mostly a far better one than the projection on a hyperplane.
    bool descendsToTrial(RunState& run) override {
        const bool descends =
            takesOwnSteps(run) && run.options.rho == 0 && ration_ > 0 && !run.violation && hasSymmetricJacobian();
        ration_ -= descends ? 1 : 0;
        return descends;
    }

    /// By uᵀJ v = vᵀJ u for an irregular u, and v = u², which serves any structure.
    bool hasSymmetricJacobian() {
        const double size = 2 * system().magnitude() * static_cast<double>(probe_.size());
        for (Index i = 0; i < probe_.size(); ++i) {
            probe_[i] = std::sin(static_cast<double>(i + 1) * static_cast<double>(i + 1));
        }
        system().multiply(probe_, displacement_);
        const double forward = displacement_.dot(probe_.cwiseAbs2());
        otherProbe_ = probe_.cwiseAbs2();
        system().multiply(otherProbe_, displacement_);
        return std::abs(forward - displacement_.dot(probe_)) <= 1e-12 * size;
    }

    void noteProgress(RunState& run) {
        const double residual = run.naturalResidual(run.current);
        ++withoutProgress_;
        if (residual <= 0.9 * reference_) {
            reference_ = residual;
            withoutProgress_ = 0;
            ration_ = fullRation;
            wantsRestart_ = false;
        }
        if (centre_.size() == 0 || (run.violation && residual < centreResidual_)) {
            centreResidual_ = residual;
            centre_ = run.current.x;
        }
        if (run.record.k == 1) {
            radius_ = 1 + run.current.x.lpNorm<Eigen::Infinity>();
        }
    }

    enum class Attempt { Unsolved, Rejected, Accepted };

    /// The subproblem with next to no regularisation, and the test for a unit step.
    Attempt takeNewtonStep(RunState& run) {
        if (!solveSubproblem(leastTheta * std::min(run.naturalResidual(run.current), 1.0))) {
            return Attempt::Unsolved;
        }
        if (!evaluateTrial(1) || !passesUnitTest()) {
            return Attempt::Rejected;
        }
        acceptTrial(StepKind::Unit);
        failures_ = 0;
        return Attempt::Accepted;
    }

    /// After each failure in a row it waits longer to try again.
    bool tryNewton(RunState& run) {
        if (waiting_ > 0) {
            --waiting_;
            return false;
        }
        const Attempt attempt = takeNewtonStep(run);
        if (attempt == Attempt::Accepted || (attempt == Attempt::Rejected && ration_ > 0 && tryDamped(run))) {
            return true;
        }
        waiting_ = std::min(failures_++, 4);
        return false;
    }

    /// Armijo's rule on ‖P(x − F/L) − x‖, with L the size of the Jacobian. The natural residual would not do: where F
    /// is steep it is just the distance to the far side of C, whatever the step achieves.
    bool tryDamped(RunState& run) {
        const double scale = 1 / std::max(1.0, system().magnitude());
        const auto distance = [&](const Point& point) {
            run.projector.displacement(point.x, point.f, scale, displacement_);
            return displacement_.norm();
        };
        const double before = distance(run.current);
        const double slope = run.current.f.dot(trialStep());
        double fraction = 1;
        for (int backtracks = 0; backtracks < 8; ++backtracks, fraction /= 2) {
            const bool finite = backtracks == 0 ? trial().f.allFinite() : evaluateTrial(fraction);
            const double reached = finite ? distance(trial()) : notANumber;
            const double demanded = (1 - 0.1 * fraction) * before;
            // Where F levels off, the residual cannot tell a step that goes far past the solution from a good one.
            const bool overshoots = !run.violation && slope < 0 && trial().f.dot(trialStep()) > -0.5 * slope;
            if (reached <= demanded && reached < before && !overshoots) {
                run.record.lineSearchTest = {reached, demanded, true, true};
                run.record.backtracks = backtracks;
                run.record.stepSize = fraction;
                acceptTrial(StepKind::Damped);
                // Whole steps that pay are the usual way down a steep F, and get a far larger ration.
                ration_ -= backtracks == 0 ? 1 : fullRation / 8;
                withoutProgress_ -= backtracks == 0 && ration_ > 0 ? 1 : 0;
                return true;
            }
        }
        return false;
    }

    /// An indefinite subproblem may have several solutions, of which pivoting finds the one that its guess leads to.
    bool tryOtherActiveSets(RunState& run) {
        const Index size = run.problem.size() + run.problem.set.polyhedron().b.size();
        if (!run.problem.f->isAffine() || run.problem.set.isWhole() || !run.problem.set.curved().empty()) {
            return false;
        }
        Random random(run.record.k);
        for (Index guess = 0; guess < std::min<Index>(200, 40000 / (size * size)); ++guess) {
            guessActiveSet(random);
            if (takeNewtonStep(run) == Attempt::Accepted) {
                return true;
            }
        }
        return false;
    }

    /// A seeded point of C around the best one so far, at a distance that varies from restart to restart.
    bool restart(RunState& run) {
        wantsRestart_ = false;
        // Close to a solution a stall comes from rounding, which no other start would mend.
        const double scale = 1 + run.current.x.lpNorm<Eigen::Infinity>() + run.current.f.lpNorm<Eigen::Infinity>();
        if (run.naturalResidual(run.current) < 1e-13 * scale && !run.violation) {
            restarts_ = mostRestarts;
        }
        while (restarts_ < mostRestarts) {
            constexpr std::array<double, 6> distances{1, 5, 0.2, 1, 50, 0.02};
            const double radius = radius_ * distances.at(restarts_ % distances.size());
            Random random(++restarts_);
            run.projector.project(centre_ + random.vector(centre_.size(), -radius, radius), run.next.x);
            if (run.evaluate(run.next)) {
                run.record = {.k = run.record.k, .kind = StepKind::Restart};
                run.geometry = {};
                forgetHistory();
                reference_ = infinity;
                waiting_ = failures_ = 0;
                return true;
            }
        }
        return false;
    }

    int waiting_ = 0;
    int failures_ = 0;
    int ration_ = fullRation;
    Vector displacement_;
    Vector probe_;
    Vector otherProbe_;
    /// The residual that the next progress is measured against.
    double reference_ = infinity;
    int withoutProgress_ = 0;
    bool wantsRestart_ = false;
    int restarts_ = 0;
    Vector centre_;
    double centreResidual_ = infinity;
    double radius_ = 1;
};

}  // namespace

std::unique_ptr<Method> makeHybrid(RunState& run) {
    return std::make_unique<Hybrid>(run);
}

}  // namespace vilab
