#include <QPolygonF>
#include <latch>
#include <numbers>

#include "examples/catalogue.h"
#include "study/plane.h"
#include "study/problem_check.h"
#include "study/start_comparison.h"
#include "study/start_map.h"
#include "study/start_samples.h"
#include "study/sweep.h"
#include "support/polygons.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class StudyTest : public QObject {
    Q_OBJECT

private slots:
    void aStopReachesTheWorkInProgressOnEveryThread() {
        constexpr int threads = 3;
        std::stop_source source;
        std::latch begun(threads);
        std::latch asked(1);
        std::atomic<int> running = 0;
        std::atomic<int> stopped = 0;
        parallelFor(100, {.threads = threads, .stop = source.get_token()}, [&](Index i, const std::stop_token& stop) {
            running += stop.stop_requested() ? 0 : 1;
            begun.arrive_and_wait();
            if (i == 0) {
                source.request_stop();
                asked.count_down();
            }
            asked.wait();
            stopped += stop.stop_requested() ? 1 : 0;
        });
        QCOMPARE(running.load(), threads);
        QCOMPARE(stopped.load(), threads);
    }

    void aCellEqualsTheSingleRunWhateverTheThreads() {
        const Problem problem = loadProblem("ex11");
        const StartGrid grid{{problem.starts[1], {3, 0}, {-2, 9, 0, 20}}, 13};
        const std::vector<Solver> methods = sceneFor(findExample("ex11")).tickedSolvers();
        std::vector<Index> strides;
        const StartMaps maps = computeStartMaps(problem, grid, methods, {.threads = 1},
                                                [&](const StartMaps& pass) { strides.push_back(pass.stride); });
        QCOMPARE(strides, (std::vector<Index>{2, 1}));
        QCOMPARE(mapTable(computeStartMaps(problem, grid, methods, {.threads = 5})).csv(), mapTable(maps).csv());
        QCOMPARE(grid.start(14), (Vector{{30.0 / 13, 0, 10, -2 + 1.5 * 11 / 13, 10}}));
        for (Index cell = 0; cell < grid.side * grid.side; ++cell) {
            const Result single = solve(problem, grid.start(cell), methods[cell % 2].settings);
            QCOMPARE(maps.cells[cell % 2][cell].outcome.steps, single.steps);
            QVERIFY(maps.cells[cell % 2][cell].outcome.residual == single.residual);
            QCOMPARE(grid.cellAt(grid.coordinate(cell, 0), grid.coordinate(cell, 1)), cell);
        }
    }

    // The flow of −F leads to x1 = −1 from the left half-plane, and to x1 = 1 from the right one.
    void twoKnownBasinsGiveTheKnownPicture() {
        for (const Index n : {2, 40}) {
            const Problem problem = sourceFrom("n = 2\nF = 'x[i] + max(0, 2 - i)*(x[i]^3 - 2x[i])'")->build({.n = n});
            const StartGrid grid{{Vector::Zero(n), {0, 1}, {-1, 3, -1, 1}}, 16};
            const StartMaps maps = computeStartMaps(problem, grid, {solverOf({.method = "projection"})}, {});
            QCOMPARE(maps.solutions.size(), 2U);
            QCOMPARE(maps.solutions[0].shares[0], 0.25);
            VERIFY_AT_MOST(std::abs(maps.solutions[0].position[0] + 1), 1e-5);
            for (Index cell = 0; cell < 256; ++cell) {
                QCOMPARE(maps.cells[0][cell].solution, grid.coordinate(cell, 0) < 0 ? 0 : 1);
            }
        }
    }

    // Steps:  A: 10  20  fails  5  fails      ratios of A: 1  2  ∞  1  ∞
    //         B: 30  10  8      5  fails      ratios of B: 3  1  1  1  ∞
    void theProfileOfAWorkedCase() {
        const auto solved = [](int steps) { return Outcome{Status::Converged, steps}; };
        const Outcome failed{Status::Stalled, 1};
        const std::vector<std::vector<Outcome>> outcomes{{solved(10), solved(20), failed, solved(5), failed},
                                                         {solved(30), solved(10), solved(8), solved(5), failed}};
        const auto corners = [&](std::size_t method) {
            QPolygonF points;
            for (const auto& [ratio, share] : performanceProfile(outcomes, method, Measure::Steps)) {
                points << QPointF(ratio, share);
            }
            return points;
        };
        QCOMPARE(corners(0), (QPolygonF{{1, 0.4}, {2, 0.6}}));
        QCOMPARE(corners(1), (QPolygonF{{1, 0.6}, {3, 0.8}}));
        QCOMPARE(quartiles({1, 2, 3, 10}), (Quartiles{1.75, 2.5, 4.75}));
    }

    void theBandIsTheMedianOfTheRuns() {
        const Problem problem = loadProblem("ex12");
        const Settings settings{.maxSteps = 100};
        const StartComparison comparison = compareStarts(problem, problem.starts, {solverOf(settings)}, true, {});
        QCOMPARE(comparison.successRate(0), 1.0);
        for (const int k : {0, 7, static_cast<int>(comparison.bands[0].size()) - 1}) {
            std::vector<double> residuals;
            for (const Vector& start : problem.starts) {
                residuals.push_back(solve(problem, start, {.maxSteps = k}).naturalResidual);
            }
            std::ranges::sort(residuals);
            VERIFY_AT_MOST(std::abs(comparison.bands[0][k][1] - residuals[1]), 1e-12);
        }
    }

    void samplesAreSeededAndInsideTheSet() {
        for (const std::string id : {"ex11", "braess", "disc", "obstacle"}) {
            const Problem problem = loadProblem(id);
            const auto sample = [&](std::uint64_t seed) {
                return sampleInside(problem.set, regionOfInterest(problem), 30, seed);
            };
            QVERIFY(sample(1) == sample(1) && sample(1) != sample(2));
            QVERIFY(std::ranges::all_of(sample(1), [&](const Vector& x) { return problem.set.contains(x); }));
        }
    }

    void aSweepEqualsItsSingleRunsAndComparesAlphaByTheNaturalResidual() {
        const SourcePointer source = findExample("ex11");
        const Vector start = source->build().starts[0];
        const Sweep request{
            {parseSweepAxis("rho=5,15,3", source->info()), parseSweepAxis("alpha=0.01,1,3,log", source->info())},
            {solverOf(source->info().solver)}};
        const Sweep sweep = computeSweep(*source, {}, start, request, {});
        const Result single = solve(source->build({.parameters = {{"rho", 15}}}), start,
                                    {.tolerance = 1e-5, .maxSteps = 100, .options = {{"alpha", "0.1"}}});
        QCOMPARE(sweep.outcomes[0][5].naturalResidual, single.naturalResidual);
        QVERIFY(!parseSweepAxis("option.rho=0,0.5,3", source->info()).ofProblem);
        VERIFY_CONTAINS(errorOf([&] {
                            computeSweep(*source, {}, start, {{{"gamma", false, 0, 2, 5}}, {solverOf({})}}, {});
                        }),
                        "gamma must lie in (0, 1)");
    }

    void monotonicityIsDecidedOnTheSetOrSampled() {
        // The saddle is monotone only on sets that have no room in x2.
        const std::string saddle = "F = ['x1', '-x2']\n[set]\n";
        const std::vector<std::tuple<std::string, bool, bool>> cases{
            {"F = ['x2', '-x1']", true, true},
            {saddle + "lower = 0", true, false},
            {saddle + "lower = [0, 1]\nupper = [5, 1]", true, true},
            {saddle + "constraints = ['x1 <= 2x2', 'x1 >= 2x2']", true, true},
            {saddle + "constraints = ['2x1 = x2']", true, false},
            {"n = 2000\nF = '2x[i] - x[i-1] - x[i+1] + sum(x)'", true, true},
            {"n = 2000\nF = '1.9x[i] - x[i-1] - x[i+1]'", true, false},
            {"n = 1000\nF = 'x[i] - 1.01sum(x)/n'", true, false},
            {"M = [[-1e-4, 1e6], [-1e6, 0]]", true, false},
            {"F = ['x1^3', 'exp(x2)']", false, true},
            {"F = ['x1^2']", false, false},
            {"F = ['x1^2']\n[set]\nlower = 0", false, true}};
        for (const auto& [text, decided, monotone] : cases) {
            const Problem problem = problemFrom(text);
            const ProblemCheck check = checkProblem(problem);
            QVERIFY2(check.monotonicity.decided == decided && !check.monotonicity.violation == monotone, text.c_str());
            VERIFY_CONTAINS(check.sentences().back(), decided ? "decided" : "sampl");
            if (const auto& pair = check.monotonicity.violation) {
                QVERIFY(problem.set.contains(pair->x) && problem.set.contains(pair->y));
                QCOMPARE_LT((valueAt(problem, pair->y) - valueAt(problem, pair->x)).dot(pair->y - pair->x), 0.0);
            }
        }
        QCOMPARE(checkProblem(loadProblem("ex2")).structure, "banded");
        QCOMPARE(checkProblem(loadProblem("rotation")).asymmetry, 1.0);
    }

    void aSweepNamesTheValueAtWhichItsProblemIsRefused() {
        const SourcePointer source = sourceFrom("F = ['x1']\nparameters.p = 1\nset.constraints = 'x1^2 <= p'");
        const Sweep request{{parseSweepAxis("p=-1,1,2", source->info())}, {solverOf({})}};
        VERIFY_CONTAINS(errorOf([&] { computeSweep(*source, {}, Vector::Zero(1), request, {}); }),
                        "with p = -1, the feasible set is empty");
    }

    void aHistoryStaysBoundedAndKeepsItsEnds() {
        History history(100);
        for (int k = 0; k <= 100'001; ++k) {
            history.add({.record = {.k = k}});
        }
        QVERIFY(history.steps().size() > 50 && history.steps().size() <= 101);
        QCOMPARE(history.steps()[1].record.k, history.stride());
        QCOMPARE(history.lastK(), 100'001);
        QCOMPARE(keptComponents(1'000'000).back(), 999'999);
    }

    void slicesHaveTheAreaOfTheSet() {
        const auto area = [](const std::string& set) {
            const Polygon polygon = sliceOfSet(problemFrom("F = ['x1', 'x2', 'x3']\n[set]\n" + set).set,
                                               {Vector{{0, 0, 1}}, {0, 1}, {-3, 3, -3, 3}});
            return areaOf(polygon);
        };
        VERIFY_AT_MOST(std::abs(area("lower = 0\nupper = 3") - 9), 1e-6);
        VERIFY_AT_MOST(std::abs(area("lower = 0\nconstraints = ['sum(x) <= 3']") - 2), 1e-6);
        VERIFY_AT_MOST(std::abs(area("constraints = ['x1^2 + x2^2 + x3^2 <= 5']") - 4 * std::numbers::pi), 0.02);
        QCOMPARE(area("upper = 0.5"), 0.0);
    }

    void contoursAndEllipsesLieOnTheirLevels() {
        const Problem problem = loadProblem("rotation");
        // On all of space f = ‖F‖²/(2α), so with α = 0.5 the level 1 is the unit circle.
        const auto circle = computeBackdrop(problem, {Vector::Zero(2), {0, 1}, {-2, 2, -2, 2}}, 0.5).merit.contour(1);
        QVERIFY(circle.size() > 100);
        QVERIFY(std::ranges::all_of(circle, [](const PlanePoint& point) { return std::abs(point.norm() - 1) < 1e-3; }));
        const Eigen::Matrix2d matrix{{3, 2}, {0, 1}};
        const Polygon curve = ellipse(matrix, 4);
        QVERIFY(!curve.empty() && ellipse(-matrix, 4).empty());
        QVERIFY(
            std::ranges::all_of(curve, [&](const PlanePoint& d) { return std::abs(d.dot(matrix * d) - 4) < 1e-12; }));
    }
};

const bool studyTestAdded = addSuite<StudyTest>("study");

}  // namespace vilab::test

#include "study_test.moc"
