#pragma once

#include <optional>

#include "linalg/bfgs_matrix.h"
#include "linalg/jacobian_system.h"
#include "methods/safeguarded_method.h"
#include "subproblem/inexact_solver.h"

namespace vilab {

/// The step that IRQN and INM share, as docs/method.md numbers it. They differ in B, and in that INM has no unit step.
class RegularizedNewton : public SafeguardedMethod {
public:
    /// The last is the Jacobian with as much of I added as makes it monotone, and has no unit step. Each step then has
    /// <F(x), z − x> < 0, and the hyperplane takes back one across which F turns, however small F is beyond.
    enum class Model { Bfgs, Jacobian, MonotoneJacobian };

    RegularizedNewton(RunState& run, Model model);

    std::optional<Ending> step(RunState& run) override;

protected:
    /// The range of θ in μ = θ · natural residual. At the least the step is Newton's, but a singular B can still be
    /// factored. The most keeps a run of failures from shrinking the step, about 1/θ long, to nothing.
    static constexpr double leastTheta = 1e-8;
    static constexpr double mostTheta = 1e4;

    /// Brings B up to date for the current point.
    void prepareModel();
    /// Steps 2 to 7.
    std::optional<Ending> safeguardedStep();
    /// Step 2 for one μ: sets d_ = z − x and e.
    bool solveSubproblem(double mu);
    /// In place of step 2: sets z to the end of the central path of F, and evaluates F there. Says whether it is
    /// finite.
    bool takeTrialFromCentralPath();
    /// Step 3 on the trial point.
    bool passesUnitTest();
    /// Whether the y of step 4 or 5 is to be the next point itself, in place of step 6.
    virtual bool descendsToTrial(RunState& /*run*/) { return false; }
    /// Forgets what was learnt about the region that the run is leaving.
    void forgetHistory();

    void guessActiveSet(Random& random) { exact_.guessActiveSet(random); }
    PolyhedralSolver* polyhedralSolver() { return exact_.polyhedral(); }
    LinearSystem& system();
    const Jacobian& jacobian() { return jacobian_.jacobian(); }
    Point& trial() { return trial_; }
    /// z − x
    [[nodiscard]] const Vector& trialStep() const { return d_; }

private:
    /// Step 2, with μ raised if it must be.
    bool findTrialStep();
    /// Step 7, with s = end − x.
    void updateBfgs(const Point& end);
    void scaleTheta(double factor);

    bool keepsMonotone_;
    std::optional<BfgsMatrix> bfgs_;
    JacobianSystem jacobian_;
    bool hasJacobian_ = false;
    ExactSolver exact_;
    std::optional<InexactSolver> inexact_;
    double theta_ = 1;
    double bestResidual_ = infinity;
    Vector difference_;
};

}  // namespace vilab
