#include "document/scene_files.h"
#include "linalg/lapack.h"
#include "study/solution_report.h"
#include "study/start_comparison.h"
#include "study/start_map.h"
#include "study/start_samples.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class LessonsTest : public QObject {
    Q_OBJECT

private:
    /// Lessons and pages count from 1.
    static Scene scene(int lesson, int page) { return builtInLessons().at(lesson - 1).pages.at(page - 1).scene; }

    static Trace run(int lesson, int page, const std::string& method) {
        Scene shown = scene(lesson, page);
        const Problem problem = shown.source->build(shown.instance);
        shown.settings.method = std::ranges::count(shown.methods, method, &MethodEntry::spelling) > 0
                                    ? method
                                    : "a method that the page does not show";
        return trace(problem, shown.starts ? *shown.starts->front().x : problem.starts[0], shown.settings);
    }

private slots:
    void whatIsAVariationalInequality() {
        const Trace simplest = run(1, 2, "projection");
        QVERIFY(simplest.result.converged() && simplest.result.steps > 100);
        VERIFY_AT_MOST((simplest.result.x - Vector{{2, 1}}).norm(), 1e-5);
        const Result inside = run(1, 3, "hybrid").result;
        VERIFY_AT_MOST((inside.x - Vector{{2, 0}}).norm() + inside.f.norm(), 1e-6);
        QCOMPARE(run(1, 4, "projection").result.status, Status::Diverged);
        QVERIFY(run(1, 4, "extragradient").result.converged());
    }

    void theMeritFunction() {
        const Step usual = run(2, 2, "irqn").steps[1];
        const Step strict = run(2, 3, "irqn").steps[1];
        QVERIFY(usual.record.unitTest.passed && !strict.record.unitTest.passed && usual.z == strict.z);
        QCOMPARE(usual.record.unitTest.right, 25 * strict.record.unitTest.right);
        const std::vector<Step> steps = run(2, 4, "irqn").steps;
        QVERIFY(steps[0].record.merit < 0 && steps[0].x[1] < 0);
        const Problem problem = scene(2, 4).source->build();
        QVERIFY(std::all_of(steps.begin() + 1, steps.end(),
                            [&](const Step& step) { return problem.set.contains(step.x) && step.record.merit > 0; }));
        for (const Vector& x : sampleInside(problem.set, regionOfInterest(problem), 100, 1)) {
            QCOMPARE_GT(solve(problem, x, {.maxSteps = 0}).merit, 0.0);
        }
    }

    void unitStepOrHyperplane() {
        const std::vector<Step> steps = run(3, 2, "irqn").steps;
        const Step& first = steps[1];
        QVERIFY(first.b.isIdentity() && !first.record.unitTest.passed && !first.record.hyperplaneTest.passed);
        QCOMPARE(first.record.backtracks, 1);
        QVERIFY(first.v.dot(-first.y) < 0 && first.v.dot(steps[0].x - first.y) > 0 &&
                first.distance < steps[0].distance);

        const std::vector<Step> usual = run(3, 4, "irqn").steps;
        QString kinds;
        std::size_t steepest = 1;
        const auto fall = [&](std::size_t k) { return usual[k - 1].record.residual / usual[k].record.residual; };
        for (std::size_t k = 1; k < usual.size(); ++k) {
            kinds += idOf(usual[k].record.kind)[0];
            steepest = fall(k) > fall(steepest) ? k : steepest;
        }
        QVERIFY2(kinds.startsWith("uuu") && kinds.contains('l') && kinds.endsWith("uuuu"), qPrintable(kinds));
        QCOMPARE_GT(static_cast<qsizetype>(steepest), kinds.lastIndexOf('l') + 1);
    }

    void whyInmStalls() {
        QCOMPARE(run(4, 1, "irqn").result.steps, 6);
        const auto [result, steps] = run(4, 1, "inm");
        QVERIFY(result.steps == 100 && result.naturalResidual > 0.5);
        const Step& third = steps[3];
        QVERIFY(steps[2].x[1] < 1e-12 && third.z[1] == 0 && std::abs(third.y[0] - 1) < std::abs(steps[2].x[0] - 1));
        QVERIFY(third.v.normalized()[1] > 0.99 && third.xHat[1] < 0 && third.record.stepLength < 0.01);
        QCOMPARE_LT(third.record.stepLength, 0.2 * (third.xHat - steps[2].x).norm());
        const Result cured = run(4, 4, "inm").result;
        QVERIFY(cured.converged() && cured.steps < 10);
    }

    void newtonOrQuasiNewton() {
        const Vector axes = symmetricEigen(run(5, 1, "irqn").steps[3].b).values;
        QCOMPARE_GT(axes[1], 1.5 * axes[0]);
        const Result irqn = run(5, 2, "irqn").result;
        const Result inm = run(5, 2, "inm").result;
        QVERIFY(irqn.steps == 49 && inm.steps == 39 && irqn.jacobianEvaluations == 0 && inm.jacobianEvaluations == 39);
        const auto [game, steps] = run(5, 3, "irqn");
        QVERIFY(game.converged() && game.steps > 30 && game.count(StepKind::Unit) == 0 && steps.back().b.isIdentity());
        QCOMPARE(run(5, 3, "inm").result.steps, 3);
    }

    void doesTheStartMatter() {
        const Problem swirl = scene(6, 1).source->build();
        for (const Vector& start : sampleRegion(cube(2, -3, 3), 100, 1)) {
            QCOMPARE_GE(symmetricEigen(jacobianAt(swirl, start)).values[0], 1.0);
            VERIFY_AT_MOST(distanceToSolution(swirl, solve(swirl, start).x), 1e-5);
        }
        const Scene roots = scene(6, 3);
        const StartGrid grid{{Vector::Zero(2), {0, 1}, roots.source->info().range.value_or(PlaneRange())}, 48};
        const StartMaps maps = computeStartMaps(roots.source->build(), grid, roots.tickedSolvers(), {});
        QCOMPARE(maps.solutions.size(), 3U);
        QVERIFY(std::ranges::all_of(maps.solutions, [](const ReachedSolution& reached) {
            return std::abs(reached.shares[0] - 1.0 / 3) < 0.04;
        }));

        // Just below the negative x1 axis lies the border of the first two basins.
        const auto border = maps.cells[0].begin() + 23 * grid.side;
        QVERIFY(std::any_of(border, border + 20, [](const MapCell& cell) { return cell.solution == 2; }));

        const Scene table = scene(6, 4);
        const Problem ex11 = table.source->build();
        const auto starts =
            sampleInside(ex11.set, regionOfInterest(ex11), table.view.sampleCount, table.view.sampleSeed);
        const StartComparison comparison = compareStarts(ex11, starts, table.tickedSolvers(), false, {});
        QVERIFY(starts.size() == 500 && comparison.successRate(0) == 1 && comparison.successRate(1) == 0);
    }

    void moreThanTwoVariables() {
        const auto start = [](int page, int row) {
            return *scene(7, page).starts.value_or(std::vector<Start>()).at(row).x;
        };
        const FeasibleSet ball = scene(7, 1).source->build().set;
        QVERIFY(!ball.contains(start(2, 1)) && start(2, 1).head(2).norm() < 1);
        QCOMPARE(std::sqrt(1 - std::pow(start(3, 0)[2], 2)), 0.6);
        QVERIFY(ball.contains(start(3, 1)) && start(3, 1).head(2).norm() > 0.6);

        const Step apart = run(7, 6, "irqn").steps.at(scene(7, 6).view.step.value_or(0));
        QVERIFY(apart.xHat.size() == 100 && apart.xHat.minCoeff() < 0);

        const std::vector<Step> steps = run(7, 7, "irqn").steps;
        const Vector lower = scene(7, 7).source->build().set.polyhedron().lower;
        for (std::size_t k = steps.size() - 20; k < steps.size(); ++k) {
            QVERIFY(((steps[k].x.array() == lower.array()) == (steps.back().x.array() == lower.array())).all());
        }
    }

    void whyDescentAscentSpirals() {
        const std::vector<Step> spiral = run(9, 1, "projection").steps;
        QCOMPARE(spiral.at(20).x.squaredNorm() / spiral.at(19).x.squaredNorm(), 1 + 0.3 * 0.3);
        QVERIFY(run(9, 2, "optimistic").result.solved());

        const auto averageIsOff = [](const char* tau, int steps) {
            const Scene shown = scene(9, 3);
            const Problem problem = shown.source->build();
            Settings settings = shown.tickedSolvers().at(0).settings;
            settings.options["tau"] = tau;
            settings.maxSteps = steps;
            const Trace circling = trace(problem, problem.starts[0], settings);
            Vector sum = Vector::Zero(2);
            for (const Step& step : circling.steps) {
                sum += step.x;
            }
            return circling.steps.back().distance > 0.3 ? (sum / (steps + 1) - problem.solutions[0]).norm() : infinity;
        };
        VERIFY_AT_MOST(averageIsOff("0.05", 1000), 0.02);
        QCOMPARE_LT(averageIsOff("0.05", 5000), averageIsOff("0.2", 5000));

        const std::vector<Step> gan = run(9, 4, "projection").steps;
        QVERIFY(std::ranges::is_sorted(gan, {}, &Step::distance) && run(9, 4, "optimistic").result.solved());
        const Trace cured = run(9, 5, "projection");
        QVERIFY(cured.result.solved() && cured.steps.back().distance < 1e-5);

        const Problem game = scene(9, 6).source->build();
        for (const Vector& start : game.starts) {
            // A run that stays near is not said to diverge.
            const Trace ring = trace(game, start, {.method = "optimistic"});
            QVERIFY(ring.result.status == Status::StepLimit || ring.result.status == Status::Stalled);
            QVERIFY(ring.steps.back().distance > 0.8 && ring.steps.back().distance < 1.3);
            QCOMPARE(solve(game, start, {.method = "hybrid"}).steps, 1);
        }
    }
};

const bool lessonsTestAdded = addSuite<LessonsTest>("lessons");

}  // namespace vilab::test

#include "lessons_test.moc"
