#include "examples/catalogue.h"
#include "examples/large_operators.h"
#include "methods/registry.h"
#include "problem/solvability.h"
#include "study/solution_report.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class EndingsTest : public QObject {
    Q_OBJECT

private slots:
    void hybridSolvesHardCasesAndNoMethodClaimsFalsely_data() {
        QTest::addColumn<QString>("text");
        const auto add = [](const char* name, const char* top, const char* set) {
            QTest::newRow(name) << QString("%1\n[set]\n%2").arg(top, set);
        };
        add("badly scaled", R"x(F = ["1e6*(x1 - 1)", "1e-6*(x2 - 3000)"])x", "lower = 0");
        add("constant row", "F = ['x1 + 2', '2']\nstarts = 3", "lower = 0");
        add("fixed variable", "F = ['x1 + x2', 'x2 - x1']", "lower = [5, -inf]\nupper = [5, inf]");
        add("infinite slope", "F = ['sqrt(x1) - 2']", "lower = 0");
        add("redundant constraints", "F = ['x1 - 3', 'x2 - 3']",
            "constraints = ['x1 + x2 <= 2', '2x1 + 2x2 <= 4', 'x1 <= 1', 'x2 <= 1', 'x1 = x2']");
        add("singular start and root", "F = ['(x1 - 1)^2', 'x1 + x2']\nstarts = 1", "");
        add("start outside the domain", "F = ['log(x1) - 1', 'sqrt(x2) - 2']\nstarts = [-3, -1]", "lower = 0.5");
        add("undefined on the boundary", "F = ['1 - 10x2/(x1 + x2)^2', '2 - 10x1/(x1 + x2)^2']", "lower = 0");
        add("tiny box", "F = ['x1 - 1']", "lower = 0\nupper = 1e-4");
        add("Newton lands where F is undefined", "F = ['(x1 - 0.15)^0.2 - 0.4']\nstarts = 0.4", "");
        add("Newton diverges", "F = ['atan(x1)']\nstarts = 100", "");
        add("Newton cycles", "F = ['x1^3 - 2x1 + 2']", "");
        add("overflow at a trial point", "F = ['exp(x1) - 1']\nstarts = -800", "");
        add("Billups", "F = ['(x1 - 1)^2 - 1.01']", "lower = 0");
        add("singular LCP", "M = [[1, -1], [-1, 1]]\nq = [1, -1]", "lower = 0");
        add("bimatrix game",
            "M = [[0, 0, 0, 3, 9], [0, 0, 0, 8, 2], [0, 0, 0, 6, 7], [9, 2, 4, 0, 0], [1, 7, 3, 0, 0]]\nq = -1",
            "lower = 0");
        add("two discs", "F = ['x1 - x2 - 5', 'x1 + x2 - 9']",
            "constraints = ['x1^2 + x2^2 <= 4', '(x1 - 3)^2 + x2^2 <= 4']");
        add("exponential constraint", "F = ['x1 - 900', 'x2']", "constraints = ['exp(x1) <= x2 + 3']");
        add("logarithmic constraint", "F = ['x1 + 1', 'x2 + 2']",
            "lower = 0\nconstraints = ['log(x1) + log(x2) >= 1']");
        add("Cobb-Douglas", "F = ['x1', 'x2 + 1']", "lower = 0\nconstraints = ['sqrt(x1*x2) >= 1']");
        add("no Hessian on the bounds", "F = ['x1 - 3', 'x2']", "lower = 0\nconstraints = ['x1^1.5 + x2^1.5 <= 1']");
        add("defined far from 0 only", "F = ['x1', 'x2']", "constraints = ['log(x1 - 100) + log(x2 - 100) >= 0']");
        add("F levels off", "n = 40\nF = 'atan(x[i] - 3i)'", "");
        add("F levels off and turns", "n = 40\nF = 'tanh(x[i] - i) + 0.01(x[i-1] - x[i+1])'", "");
        add("Jacobian zero at the start", "n = 200\nF = '(x[i] - x[i-1])^3 - (x[i+1] - x[i])^3 - 1/n'", "lower = 0");
        add("Cournot through sum(x)", "n = 20000\nF = 'x[i] + sum(x)/n - 3 + 4i/n'", "lower = 0");
    }

    void hybridSolvesHardCasesAndNoMethodClaimsFalsely() {
        QFETCH(const QString, text);
        const Problem problem = problemFrom(text.toStdString());
        for (const MethodPointer& method : registeredMethods()) {
            const Result result =
                solve(problem, problem.starts[0],
                      {.method = method->id, .tolerance = 1e-8, .maxSteps = method->id == "hybrid" ? 1000 : 150});
            QVERIFY2(result.converged() || method->id != "hybrid", result.message.c_str());
            QVERIFY(!result.converged() || residualAt(problem, result.x) < 1.01e-8);
            QVERIFY(result.status != Status::NoSolution);
        }
    }

    void hybridSolvesKojimaShindoFromSeededStarts() {
        const Problem problem = loadProblem("kojima-shindo");
        Random random(1);
        for (int i = 0; i < 100; ++i) {
            const Result result =
                solve(problem, random.vector(4, 0, std::pow(10.0, i % 3)), {.method = "hybrid", .tolerance = 1e-10});
            VERIFY_AT_MOST(distanceToSolution(problem, result.x), 1e-4);
        }
    }

    // F is the gradient of Σ √(1 + (xᵢ − cᵢ)²).
    void aDescentStepGoesDownhill() {
        const Problem problem = problemFrom("n = 30\nF = '(x[i] - 9i*sin(i))/sqrt(1 + (x[i] - 9i*sin(i))^2)'");
        const Eigen::ArrayXd i = Eigen::ArrayXd::LinSpaced(30, 1, 30);
        const auto height = [&](const Vector& x) { return (1 + (x.array() - 9 * i * i.sin()).square()).sqrt().sum(); };
        const auto [result, steps] = trace(problem, problem.starts[0], {.method = "hybrid"});
        QVERIFY(result.converged() && result.count(StepKind::Descent) > 0);
        for (std::size_t k = 1; k < steps.size(); ++k) {
            QVERIFY(steps[k].record.kind != StepKind::Descent || height(steps[k].x) < height(steps[k - 1].x));
        }
    }

    void aKinkInAConstraintIsNamedAsACause() {
        const Problem problem =
            problemFrom("F = ['x1', 'x2 - 1', 'x3 + 5']\nset.constraints = 'norm(x1, x2) + norm(x1, 2x2) <= x3'");
        const Result result = solve(problem, problem.starts[0], {.method = "hybrid"});
        QCOMPARE(result.status, Status::Stalled);
        VERIFY_CONTAINS(result.message, "may not be smooth");
    }

    void aStartThatIsTheSolutionTakesNoStep() {
        for (const MethodPointer& method : registeredMethods()) {
            const Result result =
                solve(problemFrom("F = ['x1']"), Vector::Zero(1), {.method = method->id, .maxSteps = 0});
            QVERIFY(result.converged() && result.steps == 0 && result.fEvaluations == 1);
        }
    }

    // At x = 1e20, x − F(x) rounds to x.
    void aHugePointIsNotTakenForASolution() {
        for (const char* set : {"", "lower = 0", "constraints = ['x1 - x2 <= 1']"}) {
            const Problem problem = problemFrom(std::string("F = ['-1', '-1']\n[set]\n") + set);
            for (const MethodPointer& method : registeredMethods()) {
                const Result result = solve(problem, Vector::Constant(2, 1e20), {.method = method->id});
                QCOMPARE(result.status, Status::NoSolution);
                QCOMPARE_GT(result.naturalResidual, 1.0);
            }
        }
    }

    void aFlatteringPaperResidualIsWarnedOf() {
        const Result result = solve(problemFrom("F = ['x1 - 1']\n[set]\nlower = 0\nupper = 1e-4"), Vector::Zero(1),
                                    {.stop = StopRule::Paper, .tolerance = 1e-5});
        QVERIFY(result.converged());
        VERIFY_CONTAINS(result.warnings.at(0), "natural residual is 0.0001");
    }

    void noSolutionIsSaidOnlyWithAProof() {
        const Result proved =
            solve(problemFrom("F = ['x2 - 0.5', '-x1 - 0.5']\n[set]\nlower = 1"), Vector::Constant(2, 2));
        QCOMPARE(proved.status, Status::NoSolution);
        VERIFY_CONTAINS(proved.message, "u = (0, 1)");
        // These have none either, but are not affine; and the last has one, very far away.
        for (const char* text :
             {"F = ['x1^2 + 1']", "F = ['atan(x1) + 2']", "M = [[1, -1], [-1, 1.0000000000001]]\nq = -1"}) {
            const Problem problem = problemFrom(text);
            const Result result = solve(problem, problem.starts[0], {.maxSteps = 60});
            QVERIFY(!result.converged() && result.status != Status::NoSolution);
        }
    }

    // With no positive entry in the first row of M, and q₁ < 0, F₁ is negative on the whole orthant.
    void seededProblemsWithNoSolutionGetTheirProof() {
        Random random(7);
        for (int round = 0; round < 120; ++round) {
            const Index n = 2 + random.below(60);
            Matrix m = random.skew(n, 1);
            m.col(0) = m.col(0).cwiseAbs();
            m.row(0) = -m.col(0).transpose();
            Vector q = random.vector(n, -1, 1);
            q[0] = -1;
            const Problem problem{makeDenseOperator(m, q, Vector::Zero(n)),
                                  FeasibleSet::box(Vector::Zero(n), Vector::Constant(n, infinity))};
            const Vector u = findEscapeDirection(problem).value_or(Vector::Zero(n));
            QVERIFY2(u.minCoeff() >= 0 && q.dot(u) < 0, std::to_string(round).c_str());
            VERIFY_AT_MOST((m.transpose() * u).maxCoeff(), 1e-10);
        }
    }

    void failuresNameTheirCause() {
        const Result undefined = solve(problemFrom("F = ['x1', 'log(x2)']"), Vector::Constant(2, -1));
        QCOMPARE(undefined.status, Status::NotFinite);
        VERIFY_CONTAINS(undefined.message, "component 2 of F is undefined at the start");

        const Result diverged = traceExample("rotation", "projection").result;
        QCOMPARE(diverged.status, Status::Diverged);
        VERIFY_AT_MOST(diverged.steps, 200);

        const Result notMonotone = traceExample("ex9", "irqn", 1).result;
        VERIFY_CONTAINS(notMonotone.message, "F is not monotone along this run");
        QVERIFY(traceExample("ex11", "inm").result.message.find("not monotone") == std::string::npos);

        const Problem ex12 = loadProblem("ex12");
        const Result stalled = solve(ex12, ex12.starts[1], {.method = "inm", .maxSteps = 1'000'000});
        QCOMPARE(stalled.status, Status::Stalled);
        VERIFY_AT_MOST(stalled.steps, 20'000);
        VERIFY_CONTAINS(stalled.message, "Try the hybrid method");
    }

    void cancellingAndTheTimeLimitGiveTheResultSoFar() {
        const Problem problem = loadProblem("ex11");
        std::stop_source stop;
        const auto stopAtThree = [&](const StepView& view) { std::ignore = view.record.k == 3 && stop.request_stop(); };
        const Result cancelled = solve(problem, problem.starts[0], {}, {stopAtThree, stop.get_token()});
        QCOMPARE(cancelled.status, Status::Cancelled);
        QCOMPARE(cancelled.x, solve(problem, problem.starts[0], {.maxSteps = 3}).x);
        QCOMPARE(solve(problem, problem.starts[0], {.timeLimit = 1e-12}).status, Status::TimeLimit);
    }

    // F(x) + Σ multiplier·∇g = 0, with each constraint as it was written.
    void activeConstraintsCarryTheirMultipliers() {
        const Problem problem = problemFrom(
            "F = ['-8', '-6', '5', '-3']\n[set]\nlower = 0\nconstraints = ['x1^2 + x2^2 <= 25', '2x4 + 2x3 <= 2']");
        const Vector x{{4, 3, 0, 1}};
        const auto active = activeConstraints(problem, x, valueAt(problem, x), 10);
        QCOMPARE(active.size(), 3U);
        const std::vector<ActiveConstraint> expected{{"2x4 + 2x3 <= 2", 1.5}, {"x1^2 + x2^2 <= 25", 1}, {"x3 >= 0", 8}};
        for (std::size_t i = 0; i < 3; ++i) {
            QCOMPARE(active[i].name, expected[i].name);
            VERIFY_AT_MOST(std::abs(active[i].multiplier - expected[i].multiplier), 1e-9);
        }
    }

    void theObservedOrderTellsLinearFromQuadratic() {
        QCOMPARE(observedOrder({1, 1e-1, 1e-2, 1e-4, 1e-8, 1e-16}).value_or(0), 2.0);
        QCOMPARE(observedOrder({8, 4, 2, 1, 0.5}).value_or(0), 1.0);
        QVERIFY(!observedOrder({1, 2, 1, 2}));
    }
};

const bool endingsTestAdded = addSuite<EndingsTest>("endings");

}  // namespace vilab::test

#include "endings_test.moc"
