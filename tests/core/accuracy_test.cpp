// What is said of a point whose residual has passed, by the methods that only report.
#include <algorithm>
#include <cmath>

#include "examples/catalogue.h"
#include "methods/registry.h"
#include "study/start_comparison.h"
#include "study/start_map.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class AccuracyTest : public QObject {
    Q_OBJECT

private:
    /// The verdict on the start itself, which must pass.
    static Result judged(const std::string& text) {
        const Problem problem = problemFrom(text);
        return solve(problem, problem.starts[0], {.maxSteps = 0});
    }

private slots:
    void theEstimateIsTheDistanceToAPlantedSolution() {
        Random random(1);
        int compared = 0;
        for (int round = 0; round < 80; ++round) {
            const Problem problem = randomMonotoneProblem(static_cast<SetKind>(round % 4), 2 + random.below(6), random);
            const Result result = solve(problem, problem.starts[0], {.method = "extragradient", .maxSteps = 5000});
            QVERIFY2(result.solved(), result.message.c_str());
            const double distance = (result.x - problem.solutions[0]).norm();
            VERIFY_AT_MOST(std::abs(result.errorEstimate - distance), 0.02 * distance + 1e-10);
            compared += distance > 1e-8 ? 1 : 0;
        }
        QCOMPARE_GT(compared, 40);
    }

    void aSmallResidualFarFromASolutionIsDoubted() {
        const std::vector<std::pair<std::string, std::string>> cases{
            {"F = ['1e-8*(x1 - 5)']", "5 away"},
            {"F = ['x1 - 1', '1e-9*(x2 - 5)']\nstarts = [[1, 0]]", "5 away"},
            {"F = ['x1 - 5e-8']", "5e-08 away"},
            {"F = ['1e-8*(x1 - 5)^3']\nstarts = 2", "3 away"},
            {"F = ['1e-8*(x1 - 5)', '1e-8*x2']\nset.constraints = ['x1 + x2 <= 1']", "3.61 away"},
            {"F = ['1e-8*(x1 - 5)', '1e-8*x2']\nset.constraints = ['x1^2 + x2^2 <= 4']", "2 away"},
            {"F = ['-1e-8']\nset.lower = 0", "fading"},
            {"F = ['exp(-x1)']\nstarts = 20", "fading"},
            {"F = ['exp(10000 - x1)']\nstarts = 10020", "fading"},
            {"F = ['x1*exp(-x1^2)']\nstarts = 5", "fading"},
            {"F = ['1/x1']\nstarts = 1e7", "fading"},
            {"F = ['x1 - 1', 'exp(-x2)']\nstarts = [[1, 60]]", "fading"},
            {"F = ['exp(-x1)']\nstarts = 900", "beyond the range"},
            {"F = ['1 - 1/(1 + exp(-x1))']\nstarts = 45", "the digits"},
            {"F = ['(x1^2 + 1e-8)*(x1 - 5)']\nstarts = -3e-4", "miss zero"},
            {"F = ['1 - 0.3*x3/x1', '2 - 0.7*x3/x2', 'x3 - x1 - 2*x2']\nset.lower = 0\nstarts = [[3e-7, 3e-7, 4e-7]]",
             "away"},
            {"F = ['1 + x1*log(x1)']\nset.lower = 0\nstarts = 1e-7", "undefined"}};
        for (const auto& [text, words] : cases) {
            const Result result = judged(text);
            QVERIFY2(result.converged() && !result.solved(), text.c_str());
            VERIFY_CONTAINS(result.doubt, words);
            VERIFY_CONTAINS(result.message, result.doubt);
            VERIFY_CONTAINS(result.message, "hybrid");
        }
    }

    void singularSolutionsAndLinesOfThemAreNotDoubted() {
        const std::vector<std::pair<std::string, double>> cases{
            {"F = ['(x1 - 1)^2']\nstarts = 1.0009", 9e-4},
            {"F = ['x1^3']\nstarts = 0.009", 0.009},
            {"F = ['(x1 - 2)^5', 'x2 - 1']\nstarts = [[2.06, 1.0000005]]", 0.06},
            {"F = ['x1 + x2 - 1', 'x1 + x2 - 1']\nstarts = [[3, -1.9999999]]", 1e-7},
            {"F = ['x1 - x2', 'x1 - x2']\nstarts = [[3, 3.0000001]]", 1e-7},
            {"F = ['x1*(x1^2 + x2^2 - 1)', 'x2*(x1^2 + x2^2 - 1)']\nstarts = [[0.6, 0.8000001]]", 1e-7},
            {"F = ['1', '1']\nset.constraints = ['x1 + x2 >= 1']\nstarts = [[0.3, 0.7000001]]", 1e-7},
            {"F = ['1 - 0.3*x3/x1', '2 - 0.7*x3/x2', 'x3 - x1 - 2*x2']\nset.lower = 0\nstarts = [[6, 7, 20.0000001]]",
             4e-7},
            {"F = ['(x1 - 1)/abs(x1 - 1)^0.55']\nstarts = 1.00000000000001", 1e-12},
            {"F = ['x1 - 1', 'log(x2) + 20']\nset.lower = 0\nstarts = [[1, 1e-7]]", 1e-7},
            {"F = ['x1*x2^2', 'x2*x1^2']\nstarts = [[1e-9, 2]]", 1e-9},
            {"F = ['x1^2 - 2*x1 + 1']\nstarts = 1.0007", 7e-4},
            {"F = ['x1 - sin(x1)']\nstarts = 0.015", 0.015},
            {"F = ['1 - 0.3*x3/x1', '2 - 0.7*x3/x2', 'x3 - x1 - 2*x2']\nset.constraints = ['x1 = 6e-5']\nstarts = "
             "[[6e-5, 7e-5, 20e-5]]",
             1e-15},
            {"F = ['max(x1 - 5, 0)']\nstarts = 3", 0},
            {"F = ['x1']\nstarts = 1e-7", 1e-7}};
        for (const auto& [text, distance] : cases) {
            const Result result = judged(text);
            QVERIFY2(result.solved(), (text + ": " + result.message).c_str());
            QVERIFY2(result.errorEstimate <= 2 * distance, text.c_str());
            QVERIFY2(distance < 1e-10 || result.errorEstimate >= distance / 3, text.c_str());
        }
    }

    void noExampleIsDoubted() {
        int solved = 0;
        for (const SourcePointer& source : catalogue()) {
            if (source->info().n > 100) {
                continue;
            }
            const Problem problem = source->build();
            for (const MethodPointer& method : registeredMethods()) {
                const Result result = solve(problem, problem.starts.back(), *method, source->info().solver);
                QVERIFY2(result.doubt.empty(), (source->info().id + " " + method->id).c_str());
                solved += result.solved() ? 1 : 0;
            }
        }
        QCOMPARE_GT(solved, 60);
    }

    void theCheckIsInNoCountAndAFailureHasNoEstimate() {
        const Problem problem = loadProblem("ex7");
        const auto [result, steps] = trace(problem, problem.starts[0], {});
        QVERIFY(result.solved() && result.errorEstimate > 0);
        QCOMPARE(result.fEvaluations, steps.back().record.fEvaluations);
        QCOMPARE(result.jacobianEvaluations, 0);
        const Result failed = solve(problem, problem.starts[0], {.maxSteps = 1});
        QVERIFY(!failed.converged() && std::isnan(failed.errorEstimate) && failed.doubt.empty());
    }

    void withoutAnAffordableJacobianASecantServes() {
        const Index n = 2000;
        const auto f = [](const Vector& x) { return Vector(1e-10 * (x.array() - 5)); };
        const Result result = solve({makeOperator(n, f), FeasibleSet::whole(n)}, Vector::Ones(n));
        QVERIFY(result.converged() && !result.solved());
        VERIFY_AT_MOST(std::abs(result.errorEstimate / (4 * std::sqrt(n)) - 1), 1e-6);
    }

    // F fades beyond x₁ = 4 or so, and has a triple root in x₂.
    void studiesJudgeAsSingleRunsDoWithAnyThreads() {
        const Problem problem = problemFrom("F = ['x1*exp(-x1^2)', '(x2 - 1)^3']");
        const std::vector<Solver> methods = solversOf(parseEntries("inm,hybrid"), {});
        Random random(1);
        std::vector<Vector> starts(60);
        std::ranges::generate(starts, [&] { return random.vector(2, -6, 6); });
        for (const int threads : {1, 3}) {
            const StartComparison comparison = compareStarts(problem, starts, methods, false, {.threads = threads});
            for (std::size_t method = 0; method < methods.size(); ++method) {
                for (std::size_t start = 0; start < starts.size(); ++start) {
                    const Result alone = methods[method].solve(problem, starts[start]);
                    QCOMPARE(comparison.outcomes[method][start].steps, alone.steps);
                    QCOMPARE(comparison.outcomes[method][start].solved(), alone.solved());
                    QCOMPARE(alone.solved(), alone.converged() && std::abs(alone.x[0]) < 0.1);
                }
            }
            QVERIFY(comparison.successRate(0) < 0.8 && comparison.successRate(1) == 1);
            QCOMPARE_GT(standingsOf(outcomeGrid(comparison.outcomes), Measure::Steps).doubted, 10);
            QCOMPARE(comparisonTable(comparison, problem).header.back(), "doubted");
        }
    }
};

const bool accuracyTestAdded = addSuite<AccuracyTest>("accuracy");

}  // namespace vilab::test

#include "accuracy_test.moc"
