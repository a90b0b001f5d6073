// IRQN and INM with the paper's own step 6, x⁺ = P(x̂). Where F(x*) ≠ 0 it may stall, so convergence within a limit is
// asked of it only where F(x*) = 0.
#include <cmath>
#include <string>

#include "support/problems.h"
#include "support/suite.h"
#include "vilab/solve.h"

namespace vilab::test {

class PaperCorrectionTest : public QObject {
    Q_OBJECT

private:
    static Problem seededProblem(int round, Random& random) {
        return randomMonotoneProblem(static_cast<SetKind>(round % 4), 2 + random.below(7), random);
    }

    static Settings papersWay(const std::string& method, int maxSteps) {
        return {.method = method, .maxSteps = maxSteps, .options = {{"correction", "paper"}}};
    }

    /// f(x) = −<F, H − x> − (α/2)‖H − x‖², with H = P(x − F/α) and the default α.
    static double meritAt(const Problem& problem, const Vector& x) {
        constexpr double alpha = 0.01;
        const Vector f = valueAt(problem, x);
        const Vector d = problem.set.project(x - f / alpha) - x;
        return -f.dot(d) - alpha / 2 * d.squaredNorm();
    }

private slots:
    void aSolutionAtWhichFVanishesIsReached() {
        Random random(1);
        for (int round = 0; round < 24; ++round) {
            const Problem pressed = seededProblem(round, random);
            const Vector force = valueAt(pressed, pressed.solutions[0]);
            Problem problem = pressed;
            problem.f = makeOperator(
                problem.size(), [&](const Vector& x) { return Vector(valueAt(pressed, x) - force); },
                [&](const Vector& x) { return jacobianAt(pressed, x); });
            for (const std::string method : {"irqn", "inm"}) {
                const Result result = solve(problem, problem.starts[0], papersWay(method, 1000));
                QVERIFY2(result.converged(), (method + ": " + result.message).c_str());
                VERIFY_AT_MOST(residualAt(problem, result.x), 1.001e-6);
                VERIFY_AT_MOST((result.x - problem.solutions[0]).norm(), 1e-4);
            }
        }
    }

    // A unit step cuts the merit by γ. Any other goes to P(x̂), and ‖x⁺ − x*‖² <= ‖x − x*‖² − ‖x̂ − x‖² − ‖x⁺ − x̂‖².
    void everyStepGainsWhatTheProofOfConvergenceNeeds() {
        Random random(2);
        int unitSteps = 0;
        int projectedBack = 0;
        for (int round = 0; round < 32; ++round) {
            const Problem problem = seededProblem(round, random);
            const Vector& solution = problem.solutions[0];
            const auto steps = trace(problem, problem.starts[0], papersWay(round % 8 < 4 ? "irqn" : "inm", 40)).steps;
            for (std::size_t k = 1; k < steps.size(); ++k) {
                const Step& step = steps[k];
                const Vector& x = steps[k - 1].x;
                QVERIFY(problem.set.contains(step.x));
                if (step.record.kind == StepKind::Unit) {
                    VERIFY_AT_MOST(meritAt(problem, step.x), 0.5 * meritAt(problem, x) + 1e-10);
                    ++unitSteps;
                    continue;
                }
                VERIFY_AT_MOST((step.x - problem.set.project(step.xHat)).norm(), 1e-10);
                const double gain = (step.xHat - x).squaredNorm() + (step.x - step.xHat).squaredNorm();
                QCOMPARE_GT(gain, 0.0);
                VERIFY_AT_MOST((step.x - solution).squaredNorm(), (x - solution).squaredNorm() - gain + 1e-12);
                projectedBack += problem.set.contains(step.xHat) ? 0 : 1;
            }
        }
        QCOMPARE_GT(unitSteps, 50);
        QCOMPARE_GT(projectedBack, 100);
    }

    void convergenceIsClaimedExactlyWhenItIsReached() {
        Random random(3);
        int converged = 0;
        int unfinished = 0;
        for (int round = 0; round < 24; ++round) {
            const Problem problem = seededProblem(round, random);
            for (const std::string method : {"irqn", "inm"}) {
                const Result result = solve(problem, problem.starts[0], papersWay(method, 300));
                const double residual = residualAt(problem, result.x);
                VERIFY_AT_MOST(std::abs(result.naturalResidual - residual), 1e-10);
                QCOMPARE(result.converged(), residual < 1e-6);
                if (result.converged()) {
                    VERIFY_AT_MOST((result.x - problem.solutions[0]).norm(), 1e-4);
                    ++converged;
                } else {
                    QVERIFY2(result.status == Status::StepLimit || result.status == Status::Stalled,
                             result.message.c_str());
                    ++unfinished;
                }
            }
        }
        QCOMPARE_GT(converged, 20);
        QCOMPARE_GT(unfinished, 5);
    }
};

const bool paperCorrectionTestAdded = addSuite<PaperCorrectionTest>("paper_correction");

}  // namespace vilab::test

#include "paper_correction_test.moc"
