#include "examples/catalogue.h"
#include "linalg/lapack.h"
#include "methods/registry.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class MethodsTest : public QObject {
    Q_OBJECT

private:
    static double distance(const Trace& one, const Trace& other) {
        double worst = one.steps.size() == other.steps.size() ? 0 : infinity;
        for (std::size_t k = 0; k < one.steps.size() && worst < infinity; ++k) {
            worst = std::max(worst, (one.steps[k].x - other.steps[k].x).norm());
        }
        return worst;
    }

private slots:
    void everyMethodWithAGuaranteeReachesAPlantedSolution() {
        Random random(1);
        for (int round = 0; round < 24; ++round) {
            const Problem problem = randomMonotoneProblem(static_cast<SetKind>(round % 4), 2 + random.below(7), random);
            const std::map<std::string, std::string> cured{{"correction", "intersection"}};
            for (const Settings& settings :
                 {Settings{.method = "hybrid"}, Settings{.method = "extragradient"},
                  Settings{.method = "irqn", .options = cured}, Settings{.method = "inm", .options = cured}}) {
                const Result result = solve(problem, problem.starts[0], settings);
                QVERIFY2(result.converged(), (settings.method + ": " + result.message).c_str());
                VERIFY_AT_MOST(residualAt(problem, result.x), 1.001e-6);
                VERIFY_AT_MOST((result.x - problem.solutions[0]).norm(), 1e-4);
            }
        }
    }

    // y lies on the hyperplane, x̂ is the projection of x on it, the solution is on the far side, and B is definite.
    void aHyperplaneStepNeverMovesAwayFromTheSolution() {
        Random random(2);
        int checked = 0;
        for (int round = 0; round < 48; ++round) {
            const Problem problem = randomMonotoneProblem(static_cast<SetKind>(round % 4), 2 + random.below(7), random);
            const Vector& solution = problem.solutions[0];
            const Settings settings{
                round % 8 < 4 ? "irqn" : "inm",
                StopRule::Natural,
                1e-6,
                30,
                infinity,
                {{"rho", round % 3 == 0 ? "0.5" : "0"}, {"correction", round % 5 == 0 ? "intersection" : "paper"}}};
            const std::vector<Step> steps = trace(problem, problem.starts[0], settings).steps;
            for (std::size_t k = 1; k < steps.size(); ++k) {
                const Step& step = steps[k];
                QCOMPARE_GT(symmetricEigen(step.b).values[0], 0.0);
                if (step.record.kind != StepKind::Unit) {
                    const Vector normal = step.v.normalized();
                    const Vector& x = steps[k - 1].x;
                    VERIFY_AT_MOST((step.x - solution).norm(), (x - solution).norm() + 1e-12);
                    VERIFY_AT_MOST((x - normal.dot(x - step.y) * normal - step.xHat).norm(), 1e-12);
                    VERIFY_AT_MOST(normal.dot(solution - step.y), 1e-7);
                    ++checked;
                }
            }
        }
        QCOMPARE_GT(checked, 300);
    }

    // ‖e‖ <= ρₖμ‖z − x‖ and <e, φ(z) + z − x> <= ρₖμ‖z − x‖², recomputed from x, z and B.
    void inexactStepsMeetBothConditionsAndReachTheSolution() {
        int inexact = 0;
        for (const std::string id : {"ex6", "ex7", "ex10", "ex11", "ex12"}) {
            const Problem problem = loadProblem(id);
            const auto [result, steps] = traceExample(id, "irqn", 0, {}, {{"rho", "0.5"}});
            QVERIFY2(result.converged(), result.message.c_str());
            VERIFY_AT_MOST((result.x - problem.solutions[0]).norm(), 1e-4);
            for (std::size_t k = 1; k < steps.size(); ++k) {
                const double mu = steps[k].record.mu;
                const Vector d = steps[k].z - steps[k - 1].x;
                const Vector phi = valueAt(problem, steps[k - 1].x) + steps[k].b * d + mu * d;
                const Vector e = steps[k].z - problem.set.project(steps[k].z - phi);
                const double allowed = 0.5 / (static_cast<double>(k) * std::max(1.0, mu)) * mu;
                const double rounding = 1e-13 * (1 + phi.norm());
                VERIFY_AT_MOST(e.norm(), allowed * d.norm() + rounding);
                VERIFY_AT_MOST(e.dot(phi + d), allowed * d.squaredNorm() + rounding * phi.norm());
                VERIFY_AT_MOST(std::abs(steps[k].record.errorNormTest.left - e.norm()), rounding);
                inexact += e.norm() > 1e-9 ? 1 : 0;
            }
        }
        QCOMPARE_GT(inexact, 20);
        for (const std::string id : {"ex1", "ex2", "ex3", "ex5"}) {
            QVERIFY(traceExample(id, "irqn", 0, {}, {{"rho", "0.5"}}).result.converged());
            QVERIFY(traceExample(id, "inm", 0, {}, {{"rho", "0.5"}}).result.converged());
        }
    }

    void structuredAndDenseFormsGiveTheSameIterates() {
        for (const std::string id : {"ex1", "ex2", "ex5", "obstacle"}) {
            const Problem structured = findExample(id)->build({.n = 30});
            const Problem larger = findExample(id)->build({.n = 90});
            Problem dense = larger;
            dense.f = makeOperator(
                90, [&](const Vector& x) { return valueAt(larger, x); },
                [&](const Vector& x) { return jacobianAt(larger, x); });
            const Settings inm{.method = "inm", .maxSteps = 25};
            VERIFY_AT_MOST(distance(trace(larger, larger.starts[0], inm), trace(dense, larger.starts[0], inm)), 1e-9);
            // At this size B is dense, unless a memory, here one that is never reached, keeps it in low-rank form.
            const Settings irqn{.maxSteps = 25};
            const Settings lowRank{.maxSteps = 25, .options = {{"memory", "1000"}}};
            VERIFY_AT_MOST(distance(trace(structured, structured.starts[0], irqn),
                                    trace(structured, structured.starts[0], lowRank)),
                           1e-7);
        }
    }

    void limitedMemoryConvergesAndABudgetWarns() {
        QVERIFY(traceExample("ex2", "irqn", 0, {.n = 1000}, {{"memory", "3"}}).result.converged());
        const Result result = traceExample("ex2", "irqn", 0, {.n = 1000}, {{"memory_budget", "0.1"}}).result;
        QVERIFY(result.converged());
        VERIFY_CONTAINS(result.warnings.at(0), "last 3 pairs");
    }

    void eachSwitchChangesItsPartOfTheStep() {
        const auto run = [](const std::string& name, const std::string& value) {
            return traceExample("ex11", "inm", 0, {}, {{name, value}});
        };
        QCOMPARE(run("start", "keep").result.count(StepKind::Unit), 0);
        QVERIFY(run("acceptance", "best-residual").result.count(StepKind::Unit) > 0);
        QVERIFY(run("correction", "intersection").result.converged());
        const Trace adaptive = run("regularization", "adaptive");
        QCOMPARE(adaptive.steps[1].record.mu, adaptive.steps[0].record.naturalResidual);
        QCOMPARE(traceExample("ex7", "irqn", 0, {}, {{"start", "project"}}).steps[0].x,
                 (Vector{{0.5, -0.5, 0.5, 0.5}}));
    }

    void recordsCountEveryEvaluation() {
        for (const MethodPointer& method : registeredMethods()) {
            const Problem inner = loadProblem("ex12");
            Problem counted = inner;
            std::int64_t values = 0;
            std::int64_t jacobians = 0;
            counted.f = makeOperator(
                5, [&](const Vector& x) { return ++values, valueAt(inner, x); },
                [&](const Vector& x) { return ++jacobians, jacobianAt(inner, x); });
            const auto [result, steps] = trace(counted, inner.starts[1], {.method = method->id, .maxSteps = 20});
            // The check of a converged point is no part of the method's work.
            const std::int64_t check = result.converged() ? 1 : 0;
            QVERIFY(result.fEvaluations <= values && values <= result.fEvaluations + 6 * check);
            QCOMPARE(result.jacobianEvaluations + check, jacobians);
            QCOMPARE(std::ssize(steps), result.steps + 1);
            QCOMPARE(solve(inner, inner.starts[1], {.method = method->id, .maxSteps = 20}).x, result.x);
        }
    }

    void badSettingsAreRefusedByName() {
        const Problem problem = loadProblem("ex7");
        const auto refusal = [&](const Settings& settings) {
            return errorOf([&] { solve(problem, problem.starts[0], settings); });
        };
        QCOMPARE(refusal({.options = {{"gamma", "1"}}}), "gamma must lie in (0, 1), but is 1");
        QCOMPARE(refusal({.options = {{"beta", "nan"}}}), "beta must be a number, but is 'nan'");
        VERIFY_CONTAINS(refusal({.options = {{"gama", "0.5"}}}), "did you mean 'gamma'");
        VERIFY_CONTAINS(refusal({.options = {{"start", "inside"}}}), "keep or project");
        VERIFY_CONTAINS(refusal({.method = "irq"}), "did you mean 'irqn'");
        VERIFY_CONTAINS(refusal({.tolerance = notANumber}), "tol");
        VERIFY_CONTAINS(errorOf([&] { solve(problem, Vector::Zero(3)); }), "3 components, but n is 4");
    }
};

const bool methodsTestAdded = addSuite<MethodsTest>("methods");

}  // namespace vilab::test

#include "methods_test.moc"
