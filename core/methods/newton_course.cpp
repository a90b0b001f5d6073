#include <algorithm>
#include <array>
#include <cmath>

#include "methods/courses.h"
#include "methods/regularized_newton.h"
#include "problem/units.h"
#include "support/invariant.h"
#include "support/random.h"

namespace vilab {
namespace {

/// Newton's step first; the safeguarded step when that does not pay; and a restart when F has proved not to be
/// monotone and nothing pays.
///
/// The guarantee for monotone F stands. A unit step cuts the best residual by √γ; damped and descent steps are rationed
/// until the residual has fallen by a tenth; restarts are finitely many. So either the best residual tends to zero, or
/// from some step on the run is Solodov and Svaiter's.
class NewtonCourse final : public RegularizedNewton {
public:
    explicit NewtonCourse(RunState& run)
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
        if (takesOwnSteps(run.options) && tryNewton(run)) {
            return std::nullopt;
        }
        std::optional<Ending> ending = safeguardedStep();
        if (ending && restart(run)) {
            return std::nullopt;
        }
        return ending;
    }

    /// Seeded points of C at growing distances. F is often undefined just on the boundary, as log x is.
    bool findFiniteStart(RunState& run) override {
        // The radius grows from about 1% of the size of x to 70 times that size, so near points are tried first.
        constexpr int attempts = 40;
        constexpr double growth = 1.25;
        // Unequal weights, since with equal ones the two offsets would cancel.
        constexpr double heavy = 0.9;
        constexpr double light = 0.1;
        const Vector given = run.current.x;
        Random random(1);
        for (int attempt = 0; attempt < attempts; ++attempt) {
            const double radius = (1 + given.lpNorm<Eigen::Infinity>()) * std::pow(growth, attempt - attempts / 2);
            // Every other offset is positive throughout: a random one would hardly ever be, and an orthant needs that.
            const Vector offset = attempt % 2 == 0 ? random.vector(given.size(), radius / 2, radius)
                                                   : random.vector(given.size(), -radius, radius);
            const Vector ahead = projectOn(run.problem.set, given + offset, run.interrupt);
            const Vector behind = projectOn(run.problem.set, given - offset, run.interrupt);
            // A weighted mean is in C, and leaves every face that either of the two leaves.
            run.current.x = attempt % 4 < 2 ? heavy * ahead + light * behind : light * ahead + heavy * behind;
            if (run.evaluate(run.current)) {
                return true;
            }
        }
        run.current.x = given;
        return run.evaluate(run.current);
    }

    bool changeCourse() override {
        wantsRestart_ = restarts_ < mostRestarts;
        return wantsRestart_;
    }

private:
    // The guarantee needs only that progressFactor is below 1 and that the counts are finite. Their values trade
    // steps wasted on a hopeless course against leaving one that was about to pay.
    /// Progress is a fall of the residual to this share of what it was at the last progress.
    static constexpr double progressFactor = 0.9;
    /// Steps without progress after which a run on an F that is not monotone restarts.
    static constexpr int patience = 10;
    static constexpr int mostRestarts = 40;
    /// Damped and descent steps use it up, one each, and progress refills it.
    static constexpr int fullRation = 256;
    /// Whole steps that pay are the usual way down a steep F. Of shortened ones, a ration allows only eight.
    static constexpr int costOfShortenedStep = fullRation / 8;
    /// The most steps that go by without a try of Newton's. A try costs a subproblem; a wait delays the quick finish.
    static constexpr int longestWait = 4;

    /// Steps 4 and 5 both give <F(y), x − y> > 0. If F is the gradient of a convex function, y is therefore the lower
    /// point, and mostly a far better one than the projection on a hyperplane.
    bool descendsToTrial(RunState& run) override {
        const bool descends = takesOwnSteps(run.options) && run.options.rho == 0 && ration_ > 0 && !run.violation &&
                              hasSymmetricJacobian();
        if (descends) {
            --ration_;
        }
        return descends;
    }

    /// By uᵀJ v = vᵀJ u for an irregular u, and v = u², which serves any structure.
    bool hasSymmetricJacobian() {
        // Far above the rounding in the two products, and far below an asymmetry that would matter to a step.
        constexpr double symmetryTolerance = 1e-12;
        const double size = 2 * system().magnitude() * static_cast<double>(probe_.size());
        for (Index i = 0; i < probe_.size(); ++i) {
            probe_[i] = std::sin(static_cast<double>(i + 1) * static_cast<double>(i + 1));
        }
        system().multiply(probe_, displacement_);
        const double forward = displacement_.dot(probe_.cwiseAbs2());
        otherProbe_ = probe_.cwiseAbs2();
        system().multiply(otherProbe_, displacement_);
        return std::abs(forward - displacement_.dot(probe_)) <= symmetryTolerance * size;
    }

    void noteProgress(RunState& run) {
        const double residual = run.naturalResidual(run.current);
        ++withoutProgress_;
        if (residual <= progressFactor * reference_) {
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
        const double mu = leastTheta * std::min(run.naturalResidual(run.current), 1.0);
        if (canFollowPath(run)) {
            polyhedralSolver()->setPivotsOnly(true);
            const bool solved = solveSubproblem(mu);
            polyhedralSolver()->setPivotsOnly(false);
            if (solved) {
                return judgeNewtonStep(run);
            }
            if (tryCentralPath()) {
                return Attempt::Accepted;
            }
        }
        return solveSubproblem(mu) ? judgeNewtonStep(run) : Attempt::Unsolved;
    }

    /// Where pivoting stalls, each linear model would take a path of its own. That of an affine F is the same one.
    bool canFollowPath(const RunState& run) {
        return !triedPath_ && !run.problem.f->isAffine() && polyhedralSolver() != nullptr &&
               polyhedralSolver()->isLarge();
    }

    bool tryCentralPath() {
        triedPath_ = true;
        if (takeTrialFromCentralPath() && passesUnitTest()) {
            acceptTrial(StepKind::Unit);
            return true;
        }
        prepareModel();
        return false;
    }

    Attempt judgeNewtonStep(RunState& run) {
        if (!evaluateTrial(1) || !passesUnitTest()) {
            return Attempt::Rejected;
        }
        acceptTrial(StepKind::Unit);
        failures_ = 0;
        // Below this size a correction of its own costs little, and says more.
        constexpr Index spareCorrectionFrom = 300;
        const double reached = run.naturalResidual(run.next);
        if (run.problem.size() >= spareCorrectionFrom && reached < run.settings.tolerance &&
            isBalanced(jacobian(), run.problem.set) && !run.record.rescaled) {
            run.next.accuracy =
                accuracyAfterNewton(run.candidate(run.next), trialStep(), reached / run.naturalResidual(run.current),
                                    run.record.mu / system().magnitude());
        }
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
        waiting_ = std::min(failures_, longestWait);
        ++failures_;
        return false;
    }

    /// Armijo's rule on ‖P(x − F/L) − x‖, with L the size of the Jacobian. The natural residual would not do: where F
    /// is steep it is just the distance to the far side of C, whatever the step achieves.
    bool tryDamped(RunState& run) {
        VILAB_ASSERT(ration_ > 0);
        // A fraction t of Newton's step would cut an affine residual by the share t. A tenth of that is asked for.
        constexpr double armijoShare = 0.1;
        // Where 1/128 of Newton's step does not pay, its direction is poor, and the safeguarded step is the better use.
        constexpr int mostHalvings = 7;
        // As in Wolfe's strong condition: <F(y), z − x> may turn positive, but only to this share of |<F(x), z − x>|.
        constexpr double mostRebound = 0.5;

        const double scale = 1 / std::max(1.0, system().magnitude());
        const auto distance = [&](const Point& point) {
            run.projector.displacement(point.x, point.f, scale, displacement_);
            return displacement_.norm();
        };
        const double before = distance(run.current);
        const double slope = run.current.f.dot(trialStep());
        double fraction = 1;
        for (int backtracks = 0; backtracks <= mostHalvings; ++backtracks, fraction /= 2) {
            const bool finite = backtracks == 0 ? trial().f.allFinite() : evaluateTrial(fraction);
            const double reached = finite ? distance(trial()) : notANumber;
            const double demanded = (1 - armijoShare * fraction) * before;
            // Where F levels off, the residual cannot tell a step that goes far past the solution from a good one.
            const bool overshoots = !run.violation && slope < 0 && trial().f.dot(trialStep()) > -mostRebound * slope;
            if (reached <= demanded && reached < before && !overshoots) {
                run.record.lineSearchTest = {reached, demanded, true, true};
                run.record.backtracks = backtracks;
                run.record.stepSize = fraction;
                acceptTrial(StepKind::Damped);
                const bool whole = backtracks == 0;
                ration_ -= whole ? 1 : costOfShortenedStep;
                if (whole && ration_ > 0) {
                    --withoutProgress_;  // such a step does not count towards a restart
                }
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
        // A guess is a whole solve, and less likely to hit as the size grows. So there are fewer, and none past 200.
        constexpr Index mostGuesses = 200;
        constexpr Index largestSize = 200;
        const Index guesses = std::min(mostGuesses, largestSize * largestSize / (size * size));
        Random random(run.record.k);
        for (Index guess = 0; guess < guesses; ++guess) {
            guessActiveSet(random);
            if (takeNewtonStep(run) == Attempt::Accepted) {
                return true;
            }
        }
        return false;
    }

    /// A seeded point of C around the best one so far, at a distance that varies from restart to restart.
    bool restart(RunState& run) {
        VILAB_ASSERT(restarts_ <= mostRestarts && centre_.size() == run.problem.size());
        wantsRestart_ = false;
        // Within some 500 ε of a solution a stall comes from rounding, which no other start would mend.
        constexpr double roundingLevel = 1e-13;
        const double scale = 1 + run.current.x.lpNorm<Eigen::Infinity>() + run.current.f.lpNorm<Eigen::Infinity>();
        if (run.naturalResidual(run.current) < roundingLevel * scale && !run.violation) {
            restarts_ = mostRestarts;
        }
        while (restarts_ < mostRestarts) {
            run.projector.project(pointAround(centre_, radius_, ++restarts_), run.next.x);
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

    bool triedPath_ = false;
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

Vector pointAround(const Vector& centre, double size, int attempt) {
    // How far off a better region lies is not known, so the distances go round.
    constexpr std::array<double, 6> distances{1, 5, 0.2, 1, 50, 0.02};
    const double radius = size * distances.at((attempt - 1) % distances.size());
    return centre + Random(attempt).vector(centre.size(), -radius, radius);
}

std::unique_ptr<Method> makeNewtonCourse(RunState& run) {
    return std::make_unique<NewtonCourse>(run);
}

}  // namespace vilab
