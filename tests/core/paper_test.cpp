#include <QStringList>
#include <cmath>
#include <string>
#include <vector>

#include "examples/catalogue.h"
#include "study/paper_tables.h"
#include "support/limits.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class PaperTest : public QObject {
    Q_OBJECT

private:
    struct Expected {
        const char* example;
        int n;
        int start;
        const char* method;
        int steps;
        double residual;
    };

    /// What a dense NumPy implementation of docs/method.md gets, on the runs whose figures rounding does not move.
    static const std::vector<Expected>& expected() {
        static const std::vector<Expected> rows{
            {"ex1", 100, 0, "inm", 16, 1.778e-06},  {"ex1", 100, 0, "irqn", 16, 1.791e-06},
            {"ex1", 1000, 0, "inm", 39, 1.222e-07}, {"ex1", 1000, 0, "irqn", 39, 1.235e-07},
            {"ex1", 5000, 0, "inm", 79, 3.145e-08}, {"ex1", 5000, 0, "irqn", 79, 3.166e-08},
            {"ex2", 100, 0, "inm", 17, 1.235e-06},  {"ex2", 100, 0, "irqn", 26, 2.669e-06},
            {"ex2", 1000, 0, "inm", 39, 6.349e-06}, {"ex2", 1000, 0, "irqn", 49, 8.065e-06},
            {"ex2", 5000, 0, "inm", 79, 2.088e-06}, {"ex2", 5000, 0, "irqn", 85, 8.849e-06},
            {"ex3", 100, 0, "inm", 1, 1.899e-15},   {"ex3", 100, 0, "irqn", 1, 0},
            {"ex3", 1000, 0, "inm", 1, 6.962e-17},  {"ex3", 1000, 0, "irqn", 1, 0},
            {"ex3", 5000, 0, "inm", 1, 3.426e-13},  {"ex3", 5000, 0, "irqn", 1, 0},
            {"ex5", 100, 0, "inm", 4, 2.118e-06},   {"ex5", 100, 0, "irqn", 20, 5.094e-06},
            {"ex5", 1000, 0, "inm", 6, 7.857e-09},  {"ex5", 1000, 0, "irqn", 19, 8.673e-06},
            {"ex5", 5000, 0, "inm", 7, 4.616e-06},  {"ex5", 5000, 0, "irqn", 19, 2.388e-06},
            {"ex7", 4, 0, "irqn", 6, 1.217e-07},    {"ex7", 4, 1, "irqn", 5, 3.370e-09},
            {"ex7", 4, 2, "irqn", 8, 1.197e-07},    {"ex7", 4, 3, "irqn", 4, 9.176e-07},
            {"ex7", 4, 4, "irqn", 6, 2.545e-08},    {"ex7", 4, 5, "irqn", 6, 5.439e-10},
            {"ex8", 4, 0, "irqn", 10, 4.070e-07},   {"ex8", 4, 1, "irqn", 11, 1.959e-07},
            {"ex8", 4, 2, "irqn", 15, 1.219e-06},   {"ex9", 4, 0, "irqn", 30, 7.044e-06},
            {"ex9", 4, 1, "irqn", 100, 1.681e-01},  {"ex9", 4, 2, "irqn", 30, 3.825e-07},
            {"ex10", 5, 0, "inm", 4, 3.722e-10},    {"ex10", 5, 0, "irqn", 4, 1.023e-08},
            {"ex10", 5, 1, "inm", 4, 4.841e-08},    {"ex10", 5, 1, "irqn", 10, 1.434e-06},
            {"ex10", 5, 2, "inm", 4, 1.731e-06},    {"ex10", 5, 2, "irqn", 6, 9.918e-07},
            {"ex11", 5, 0, "inm", 100, 4.839e-01},  {"ex11", 5, 0, "irqn", 19, 4.846e-06},
            {"ex11", 5, 1, "inm", 100, 9.025e-02},  {"ex11", 5, 1, "irqn", 22, 5.176e-06},
            {"ex11", 5, 2, "inm", 100, 9.061e-02},  {"ex11", 5, 2, "irqn", 14, 7.968e-06},
            {"ex11", 5, 3, "inm", 100, 9.106e-02},  {"ex11", 5, 3, "irqn", 18, 1.922e-06},
            {"ex12", 5, 0, "inm", 100, 1.106e-01},  {"ex12", 5, 0, "irqn", 26, 7.218e-07},
            {"ex12", 5, 1, "inm", 100, 1.106e-01},  {"ex12", 5, 1, "irqn", 29, 3.191e-07},
            {"ex12", 5, 2, "inm", 100, 7.428e-02},  {"ex12", 5, 2, "irqn", 35, 1.201e-07}};
        return rows;
    }

    /// What the table says of a run, in one word.
    static QString verdictOn(const PaperRun& run) {
        const std::string difference = run.difference();
        if (difference.empty()) {
            return "agrees";
        }
        if (difference.starts_with("We converge and the paper does not")) {
            return "only-ours-converges";
        }
        return difference.ends_with("cause unknown.") ? "unknown" : "explained";
    }

private slots:
    void agreesWithAnIndependentDenseImplementation_data() {
        QTest::addColumn<int>("index");
        for (int i = 0; i < std::ssize(expected()); ++i) {
            const Expected& row = expected()[i];
            QTest::addRow("%s n=%d start %d %s", row.example, row.n, row.start + 1, row.method) << i;
        }
    }

    void agreesWithAnIndependentDenseImplementation() {
        QFETCH(const int, index);
        const auto& [example, n, start, method, steps, residual] = expected()[index];
        const Result result = traceExample(example, method, start, {.n = n}).result;
        const double recomputed = residualAt(findExample(example)->build({.n = n}), result.x, 0.01);
        QCOMPARE(result.steps, steps);
        VERIFY_AT_MOST(std::abs(recomputed - residual), std::max(0.02 * residual, 1e-11));
        VERIFY_AT_MOST(std::abs(recomputed - result.residual), 1e-11 + 1e-9 * recomputed);
        QCOMPARE(result.converged(), recomputed < 1e-5);
    }

    void irqnSolvesTheRandomExamples() {
        for (const auto& [id, n] :
             {std::pair("ex4", 100), std::pair("ex6", 5), std::pair("ex6", 10), std::pair("ex6", 80)}) {
            for (std::uint64_t seed = 1; seed <= 3; ++seed) {
                const Result result = traceExample(id, "irqn", 0, {n, seed}).result;
                QVERIFY2(result.converged(), result.message.c_str());
                VERIFY_AT_MOST(residualAt(findExample(id)->build({n, seed}), result.x, 0.01), 1e-5);
            }
        }
    }

    void inmStallsOnMostSeedsOfEx4() {
        int stalled = 0;
        for (std::uint64_t seed = 1; seed <= 7; ++seed) {
            stalled += traceExample("ex4", "inm", 0, {.seed = seed}).result.converged() ? 0 : 1;
        }
        QCOMPARE_GE(stalled, 4);
    }

    void thePrintedSecantPairSolvesNoStartOfEx11() {
        for (std::size_t start = 0; start < 4; ++start) {
            const Result result = traceExample("ex11", "irqn", start, {}, {{"secant", "iterate"}}).result;
            QCOMPARE(result.status, Status::StepLimit);
        }
    }

    void hybridSolvesEveryInstanceOfTheTables() {
        for (const PaperRun& run : paperRuns(limits::size)) {
            if (run.method == "irqn") {
                const Problem problem = findExample(run.example)->build({.n = run.n});
                const Settings settings{
                    .method = "hybrid", .tolerance = 1e-8, .maxSteps = run.example == "ex9" ? 60 : 20};
                const Result result = solve(problem, problem.starts[run.start], settings);
                QVERIFY2(result.converged(), (run.example + ": " + result.message).c_str());
                VERIFY_AT_MOST(residualAt(problem, result.x), 1e-8);
            }
        }
    }

    void jacobiansAgreeWithDifferencesAndListedSolutionsSolve() {
        Random random(1);
        for (const SourcePointer& source : catalogue()) {
            const Problem problem = source->build();
            const Vector x = random.vector(problem.size(), -1, 1);
            const Matrix jacobian = jacobianAt(problem, x);
            VERIFY_AT_MOST((jacobian - centralDifferences(problem, x)).norm(), 1e-7 * jacobian.norm());
            for (const Vector& solution : problem.solutions) {
                VERIFY_AT_MOST(residualAt(problem, solution), 1e-12);
            }
        }
    }

    void aCopyOfAnExampleIsTheSameProblem() {
        Random random(2);
        for (const SourcePointer& source : catalogue()) {
            const Problem original = source->build();
            const SourcePointer copy = sourceFrom(source->text({}).content);
            const Problem copied = copy->build();
            const Vector x = random.vector(original.size(), -2, 2);
            VERIFY_AT_MOST((valueAt(original, x) - valueAt(copied, x)).norm(), 1e-14 * valueAt(original, x).norm());
            QCOMPARE(copied.set.project(x), original.set.project(x));
            QVERIFY(copied.starts == original.starts && copy->info().solver == source->info().solver);
        }
    }

    void everyRowOfTheTablesAgreesOrSaysWhyNot_data() {
        QTest::addColumn<QString>("example");
        QTest::addColumn<QString>("method");
        // One for each size up to 100 or each start.
        QTest::addColumn<QString>("verdicts");
        // How far the counts of the unexplained rows may lie from the published ones.
        QTest::addColumn<int>("stepsApart");
        const auto add = [](const char* example, const char* method, const char* verdicts, int stepsApart = 0) {
            QTest::addRow("%s %s", example, method) << example << method << verdicts << stepsApart;
        };
        add("ex1", "inm", "agrees");
        add("ex1", "irqn", "unknown", 15);
        add("ex2", "inm", "agrees");
        add("ex2", "irqn", "unknown", 2);
        for (const char* method : {"inm", "irqn"}) {
            add("ex3", method, "agrees");
            add("ex4", method, "explained");
            add("ex5", method, "explained");
            add("ex6", method, "explained explained");
            add("ex10", method, "explained explained explained");
        }
        add("ex7", "inm", "unknown unknown only-ours-converges agrees agrees unknown", 18);
        add("ex7", "irqn", "unknown unknown unknown agrees unknown unknown", 5);
        add("ex8", "inm", "unknown agrees unknown");
        add("ex8", "irqn", "unknown unknown unknown", 2);
        add("ex9", "inm", "unknown explained unknown");
        add("ex9", "irqn", "unknown agrees only-ours-converges", 12);
        add("ex11", "inm", "agrees unknown unknown unknown");
        add("ex11", "irqn", "unknown unknown unknown unknown", 3);
        add("ex12", "inm", "agrees agrees agrees");
        add("ex12", "irqn", "unknown unknown unknown", 20);
    }

    void everyRowOfTheTablesAgreesOrSaysWhyNot() {
        QFETCH(const QString, example);
        QFETCH(const QString, method);
        QFETCH(const QString, verdicts);
        QFETCH(const int, stepsApart);
        std::vector<PaperRun> runs = paperRuns(100);
        std::erase_if(runs, [&](const PaperRun& run) {
            return run.example != example.toStdString() || run.method != method.toStdString();
        });
        solvePaperRuns(runs, {});
        QStringList found;
        for (const PaperRun& run : runs) {
            QVERIFY(run.ours);
            const Outcome ours = run.ours.value_or(Outcome());
            const QString verdict = verdictOn(run);
            found << verdict;
            if (verdict == "agrees") {
                QCOMPARE(ours.steps + 1, run.published.iter);
                VERIFY_AT_MOST(std::abs(ours.residual - run.published.residual), 0.2 * run.published.residual + 1e-11);
            } else if (verdict == "unknown") {
                VERIFY_AT_MOST(std::abs(ours.steps + 1 - run.published.iter), stepsApart);
                QCOMPARE(ours.converged(), run.published.residual < 1e-5);
                // Two stalls are at residuals of one order of magnitude.
                QVERIFY(ours.converged() || std::abs(std::log10(ours.residual / run.published.residual)) < 1);
            }
        }
        QCOMPARE(found.join(' '), verdicts);
    }

    void theTablesHaveAllRunsAndPutADifferenceIntoWords() {
        std::vector<PaperRun> runs = paperRuns(limits::size);
        QCOMPARE(runs.size(), 76U);
        runs.resize(2);
        solvePaperRuns(runs, {});
        QCOMPARE(runs[0].difference(), "");
        QCOMPARE(runs[1].difference(), "15 steps fewer than published; cause unknown.");
    }

    void aSizeThatCannotFitIsRefusedWithItsMemory() {
        VERIFY_CONTAINS(errorOf([] { std::ignore = findExample("ex4")->build({.n = 200'000}); }), "1.28 TB");
        VERIFY_CONTAINS(errorOf([] { traceExample("ex3", "inm", 0, {.n = 200'000}); }), "640 GB");
    }
};

const bool paperTestAdded = addSuite<PaperTest>("paper");

}  // namespace vilab::test

#include "paper_test.moc"
