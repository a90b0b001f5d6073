#include <algorithm>
#include <cmath>

#include "study/sweep.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/text.h"

namespace vilab::test {

class ResultSweepTest : public QObject {
    Q_OBJECT

private:
    static constexpr const char* braess =
        "param delay = 10 in [0, 30]\nset R = {north, shortcut, south}\nvar flow[R] >= 0\n"
        "let first = 10(flow[north] + flow[shortcut])\nlet last = 10(flow[south] + flow[shortcut])\n"
        "let trip = first + flow[north] + 50\nflow[north] perp trip\nflow[south] perp last + flow[south] + 50\n"
        "flow[shortcut] perp first + flow[shortcut] + delay + last\nsum(flow) = 6";
    static constexpr const char* growing = "param n = 3\nparam a = 1\nvar u[1..n]\nu[i] perp u[i] - a*i for i in 1..n";

    static Sweep sweepOf(const SourcePointer& source, const std::vector<std::string>& axes, const std::string& results,
                         int threads = 1) {
        Sweep request{.methods = {solverOf({.method = "hybrid", .tolerance = 1e-10, .maxSteps = 100})},
                      .results = splitResultNames(results)};
        for (const std::string& axis : axes) {
            request.axes.push_back(parseSweepAxis(axis, source->info()));
        }
        return computeSweep(*source, {}, source->build().starts[0], request, {.threads = threads});
    }

    static std::string columnsOf(const Sweep& sweep) {
        std::vector<std::string> names;
        std::ranges::transform(sweep.columns, std::back_inserter(names), &ChosenResult::name);
        return join(names, " ");
    }

private slots:
    void theTripTakesLongerAsBraessRoadImproves() {
        const Sweep sweep =
            sweepOf(modelSource(braess), {"delay=0,30,31"}, "trip, flow[ shortcut ], flow, sum(flow), max(flow)");
        QCOMPARE(columnsOf(sweep), "trip flow[shortcut] flow[north] flow[south] sum(flow) max(flow)");
        for (Index delay = 0; delay <= 30; ++delay) {
            const double shortcut = std::max(0.0, 2 * (23 - static_cast<double>(delay)) / 13);
            const double side = 3 - shortcut / 2;
            const Vector expected{{83 + 4.5 * shortcut, shortcut, side, side, 6, std::max(side, shortcut)}};
            VERIFY_AT_MOST((sweep.values[0].row(delay).transpose() - expected).norm(), 1e-8);
        }
        // Beyond 23 the last solution is the next one.
        QCOMPARE(sweep.outcomes[0][28].steps, 0);
        QVERIFY(sweepTable(sweep).csv().find(",doubted,trip,flow[shortcut],") != std::string::npos);
    }

    void eachSolveStartsFromTheLastOnlyIfResultsAreAskedFor() {
        // The solutions are a + kπ. From 0, a solve finds one that is near 0.
        const SourcePointer source =
            sourceFrom("variables = [\"angle\"]\nF = [\"sin(angle - a)\"]\nstarts = [[0]]\n[parameters]\na = 0\n");
        const Sweep followed = sweepOf(source, {"a=0,10,21"}, "angle");
        VERIFY_AT_MOST((followed.values[0].col(0) - Vector::LinSpaced(21, 0, 10)).norm(), 1e-8);
        const Sweep cold = sweepOf(source, {"a=0,10,21"}, "");
        QCOMPARE(sweepTable(cold).header.back(), "doubted");
        const Result alone = cold.solverAt(20, 0).solve(source->build({.parameters = {{"a", 10}}}), Vector::Zero(1));
        QCOMPARE(cold.outcomes[0][20].fEvaluations, alone.fEvaluations);
        QCOMPARE(cold.outcomes[0][20].naturalResidual, alone.naturalResidual);
    }

    void failuresAndProblemsThatCannotBeBuiltAreGaps() {
        // No solution for |a| < 1, and crossed bounds for a > 3.
        const SourcePointer source =
            modelSource("param a = 2\nvar x\nvar y >= a, <= 3\nx perp x^2 + 1 - a^2\ny perp y\nstart x = 1");
        const Sweep sweep = sweepOf(source, {"a=-2,4,4"}, "x");
        QVERIFY(!sweep.outcomes[0][1].solved() && std::isnan(sweep.values[0](1, 0)));
        VERIFY_AT_MOST(std::abs(sweep.values[0](2, 0) - std::sqrt(3)), 1e-8);
        QVERIFY(sweep.runs[0][3].refusal && std::isnan(sweep.values[0](3, 0)));
        VERIFY_CONTAINS(sweepTable(sweep).csv(), "hybrid,4,not_built,");
        VERIFY_CONTAINS(errorOf([&] { sweepOf(source, {"a=4,5,2"}, "x"); }), "with a = 4, ");
        VERIFY_CONTAINS(errorOf([&] { sweepOf(source, {"a=2,4,2"}, ""); }), "with a = 4, ");
    }

    void aPointThatMayBeNoEquilibriumIsMarked() {
        const Sweep sweep = sweepOf(modelSource("param a = 1\nvar x\nx minimizes a*x^2 + x^4"), {"a=-1,1,2"}, "x");
        VERIFY_CONTAINS(sweep.runs[0][0].caution, "not convex");
        QVERIFY(sweep.runs[0][1].caution.empty());
    }

    void aCountTakesWholeValuesAndChangesTheSize() {
        const Sweep sweep = sweepOf(modelSource(growing), {"n=1.5,4,41"}, "u[4], u, mean(u)");
        QCOMPARE(sweep.axes[0].count, 3);
        QCOMPARE(columnsOf(sweep), "u[4] u[1] u[2] u[3] mean(u)");
        QVERIFY(std::isnan(sweep.values[0](1, 0)));
        VERIFY_AT_MOST(std::abs(sweep.values[0](2, 0) - 4), 1e-8);
        VERIFY_AT_MOST((sweep.values[0].col(4) - Vector{{1.5, 2, 2.5}}).norm(), 1e-8);
        QVERIFY(std::ranges::all_of(sweepOf(modelSource(growing), {"n=1,5,5"}, "").outcomes[0], &Outcome::solved));
    }

    void twoParametersGiveTheSameOnAnyNumberOfThreads() {
        const Sweep one = sweepOf(modelSource(growing), {"a=1,2,3", "n=2,5,4"}, "sum(u)", 1);
        QCOMPARE(one.values[0], sweepOf(modelSource(growing), {"a=1,2,3", "n=2,5,4"}, "sum(u)", 3).values[0]);
        VERIFY_AT_MOST(std::abs(one.values[0](10, 0) - 1.5 * 15), 1e-8);
    }

    void aBadNameIsRefusedWithWhatThereIs() {
        const auto error = [](const char* model, const std::string& axis, const std::string& results) {
            return errorOf([&] { sweepOf(modelSource(model), {axis}, results); });
        };
        VERIFY_CONTAINS(error(braess, "delay=0,1,2", "trap"), "did you mean 'trip'");
        VERIFY_CONTAINS(error(braess, "delay=0,1,2", "flow[east]"), "flow runs from flow[north] to flow[south]");
        VERIFY_CONTAINS(error(growing, "n=1000,1001,2", "u"), "u has 1001 elements");
        VERIFY_CONTAINS(error(growing, "n=1.2,2.5,9", "u"), "takes whole values");
    }

    void aResultNeverTakesTheNameOfAnotherColumn() {
        const Sweep sweep = sweepOf(modelSource("param a = 1\nvar steps\nsteps perp steps - a"), {"a=1,2,2"}, "steps");
        QCOMPARE(sweepTable(sweep).header.back(), "result_steps");
    }

    void allThatIsOfferedCanBeChosen() {
        QCOMPARE(join(usualResults(modelSource(braess)->build()), " "), "trip flow");
        const Problem large = modelSource(growing)->build({.n = 2000});
        QCOMPARE(join(usualResults(large), " "), "max(u) mean(u) min(u)");
        for (const Problem& problem : {large, modelSource(braess)->build(), loadProblem("ex1"), loadProblem("ex11")}) {
            for (const std::string& list : offeredResults(problem)) {
                QVERIFY(!chooseResults(problem, splitResultNames(list)).empty());
            }
        }
    }
};

const bool resultSweepTestAdded = addSuite<ResultSweepTest>("result_sweep");

}  // namespace vilab::test

#include "result_sweep_test.moc"
