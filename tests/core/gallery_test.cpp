#include "examples/catalogue.h"
#include "linalg/lapack.h"
#include "problem/model_parts.h"
#include "study/problem_check.h"
#include "study/solution_report.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/text.h"

namespace vilab::test {

class GalleryTest : public QObject {
    Q_OBJECT

private:
    static Result answer(const std::string& id, const std::string& parameter, double value) {
        const Problem problem = findExample(id)->build({.parameters = {{parameter, value}}});
        return solve(problem, problem.starts[0], {.method = "hybrid", .tolerance = 1e-11});
    }

    using Named = std::function<double(const std::string& name)>;

    static Named answerByName(const std::string& id, const std::string& parameter, double value) {
        const auto parts = findExample(id)->build({.parameters = {{parameter, value}}}).model;
        return [parts, values = parts->values(answer(id, parameter, value).x)](const std::string& name) {
            return values[parts->findElement(name).value()];
        };
    }

private slots:
    void hybridSolvesEachFromItsFirstStart() {
        int count = 0;
        for (const SourcePointer& source : catalogue()) {
            if (const std::string& id = source->info().id; source->info().group == "gallery") {
                const Result result = traceExample(id, "hybrid").result;
                QVERIFY(!id.starts_with("ex") || !isAllDigits(id.substr(2)));
                QCOMPARE(result.status, id == "no-solution" ? Status::NoSolution : Status::Converged);
                QVERIFY(!result.converged() || residualAt(source->build(), result.x) < 1e-6);
                ++count;
            }
        }
        QCOMPARE_GE(count, 10);
    }

    void aPrizeForRockMakesPaperThePlay() {
        // Each move must lose 0 on average: paper = prize · scissors, and rock = scissors.
        const Result result = answer("rock-paper-scissors", "prize", 3);
        VERIFY_AT_MOST((result.x - Vector{{0.2, 0.6, 0.2, 0.2, 0.6, 0.2}}).norm(), 1e-9);
    }

    void theContactSlidesSticksAndLiftsOff() {
        const auto slip = [](const Result& result) { return Vector(result.f.head(2)); };
        for (const double friction : {0.1, 0.5, 0.84}) {
            const Result slides = answer("friction", "mu", friction);
            QVERIFY(slides.solved() && slip(slides).norm() > 1e-3);
            // The floor takes up the whole fall, and Coulomb's law gives the rest.
            VERIFY_AT_MOST(std::abs(slides.x[2] - 1), 1e-9);
            VERIFY_AT_MOST((slides.x.head(2) + friction * slip(slides).normalized()).norm(), 1e-8);
        }
        for (const double friction : {0.86, 1.5}) {
            const Result sticks = answer("friction", "mu", friction);
            VERIFY_AT_MOST((sticks.x - Vector{{-0.75, -0.4, 1}}).norm(), 1e-9);
            QVERIFY(sticks.solved() && sticks.x.head(2).norm() < friction * sticks.x[2]);
        }
        for (const double fall : {-0.01, -1.0}) {
            const Result liftsOff = answer("friction", "fall", fall);
            QVERIFY(liftsOff.solved() && liftsOff.x.norm() < 1e-10);
        }
    }

    void theSolutionSinksIntoTheBall() {
        VERIFY_AT_MOST((answer("ball", "lift", 1.5).x - Vector{{0, 0, 1}}).norm(), 1e-9);
        VERIFY_AT_MOST((answer("ball", "lift", 0.7).x - Vector{{0, 0, 0.7}}).norm(), 1e-9);
    }

    void cardsAreRightAboutMonotonicity() {
        for (const char* id : {"swirl", "rotation", "no-solution", "ex6"}) {
            QVERIFY2(!checkProblem(loadProblem(id)).monotonicity.violation, id);
        }
        for (const char* id : {"three-roots", "kojima-shindo", "ex7", "ex8", "ex9"}) {
            QVERIFY2(checkProblem(loadProblem(id)).monotonicity.violation, id);
        }
    }

    void theWhirlpoolTurnsAboutASolutionOnItsSlantedEdge() {
        const Problem problem = openingExample()->build();
        QVERIFY(problem.size() == 2 && problem.starts.size() == 3 && firstExample()->info().id == "ex11");
        QCOMPARE(valueAt(problem, problem.solutions[0]), (Vector{{-1, -1}}));
        QCOMPARE(problem.solutions[0].sum(), 8.0);
        const ProblemCheck check = checkProblem(problem);
        QVERIFY(!check.monotonicity.violation && check.asymmetry > 0.5);
        for (std::size_t start = 0; start < problem.starts.size(); ++start) {
            const Result irqn = traceExample("whirlpool", "irqn", start).result;
            QVERIFY(irqn.converged() && irqn.count(StepKind::Unit) > 0);
            const Result inm = solve(problem, problem.starts[start], {.method = "inm"});
            QVERIFY(inm.status == Status::Stalled && inm.jacobianEvaluations > 0);
            VERIFY_AT_MOST(std::abs(inm.x.sum() - 8), 1e-6);
            // So the message at the problem's own limit must not promise more.
            VERIFY_CONTAINS(traceExample("whirlpool", "inm", start).result.message, "Try the hybrid method");
        }
    }

    void inTheWhirlpoolIrqnEndsOnUnitStepsWhereverAStartIsDragged() {
        const ProblemInfo& info = openingExample()->info();
        const Problem problem = openingExample()->build();
        const auto [left, right, bottom, top] = info.range.value_or(PlaneRange());
        Settings ofInm = info.solver;
        ofInm.method = "inm";
        Random random(1);
        constexpr int count = 1000;
        int solvedByInm = 0;
        for (int i = 0; i < count; ++i) {
            const Vector start{{random.uniform(left, right), random.uniform(bottom, top)}};
            const auto [irqn, steps] = trace(problem, start, info.solver);
            QVERIFY(irqn.converged() && residualAt(problem, irqn.x) < 1e-6 && irqn.jacobianEvaluations == 0);
            QVERIFY(irqn.steps <= 12 && steps.back().record.kind == StepKind::Unit);
            const Result inm = solve(problem, start, ofInm);
            const int projections = inm.count(StepKind::Hyperplane) + inm.count(StepKind::LineSearch);
            QVERIFY(inm.count(StepKind::Unit) == 0 && (inm.converged() || projections >= inm.steps - 1));
            // It gets there at once, or not at all.
            QVERIFY(inm.converged() ? inm.steps <= 5 : inm.status == Status::StepLimit);
            solvedByInm += inm.converged() ? 1 : 0;
        }
        QVERIFY(solvedByInm > 0 && solvedByInm < count / 50);
    }

    void bowlIsAGradientThatPointsStraightOutOfTheSlantedEdge() {
        const Problem problem = loadProblem("bowl");
        const Matrix jacobian = jacobianAt(problem, Vector::Zero(2));
        QVERIFY(jacobian == jacobian.transpose() && symmetricEigen(jacobian).values[0] > 0);
        QCOMPARE(valueAt(problem, problem.solutions[0]), (Vector{{-1, -1}}));
        QCOMPARE(problem.solutions[0].sum(), 3.0);
    }

    void swirlMixesKindsAndEndsOnUnitSteps() {
        for (std::size_t start = 0; start < 2; ++start) {
            const auto [result, steps] = traceExample("swirl", "irqn", start);
            QVERIFY(result.converged() && result.count(StepKind::LineSearch) > 0);
            QVERIFY(std::all_of(steps.end() - 3, steps.end(),
                                [](const Step& step) { return step.record.kind == StepKind::Unit; }));
        }
    }

    void onTheRotationProjectionSpiralsOutWhateverItsStep() {
        for (const char* tau : {"0.001", "0.3", "5"}) {
            const std::vector<Step> steps = traceExample("rotation", "projection", 0, {}, {{"tau", tau}}).steps;
            QVERIFY(std::ranges::is_sorted(steps, {}, &Step::distance) &&
                    steps.back().distance > steps.front().distance);
        }
        const auto [result, steps] = traceExample("rotation", "extragradient");
        QVERIFY(result.converged() && std::ranges::is_sorted(steps, std::greater(), &Step::distance));
    }

    void inTheZeroSumGameIrqnNeedsManyTimesTheSteps() {
        QCOMPARE(checkProblem(loadProblem("zero-sum")).asymmetry, 1.0);
        QCOMPARE_GT(traceExample("zero-sum", "irqn").result.steps, 10 * traceExample("zero-sum", "inm").result.steps);
    }

    void atTheWallInmStallsAndIrqnTakesUnitSteps() {
        const Result irqn = traceExample("wall", "irqn").result;
        QVERIFY(irqn.converged() && irqn.count(StepKind::Unit) >= irqn.steps - 1 && irqn.x[1] == 0 && irqn.f[1] > 4);
        VERIFY_CONTAINS(traceExample("wall", "inm").result.message, "stalled");
    }

    void theDiscHoldsTheSolutionUpToARadiusOf2() {
        for (const double radius : {1.0, 1.95}) {
            const Result held = answer("disc", "radius", radius);
            VERIFY_AT_MOST((held.x / radius + held.f.normalized()).norm(), 1e-7);
        }
        VERIFY_AT_MOST(answer("disc", "radius", 2.05).f.norm(), 1e-9);
    }

    void theSecondFirmLeavesAtACostOf7() {
        QCOMPARE_GT(answer("cournot", "cost", 6.9).x[1], 0.01);
        VERIFY_AT_MOST(answer("cournot", "cost", 7).x[1] + answer("cournot", "cost", 10).x[1], 1e-9);
    }

    void aBetterRoadMakesTheTripLonger() {
        for (const double delay : {23, 30}) {
            const Result unused = answer("braess", "delay", delay);
            VERIFY_AT_MOST(unused.x[1] + std::abs(unused.f[0] - 83), 1e-8);
        }
        QCOMPARE_GT(answer("braess", "delay", 22.5).x[1], 0.01);
        VERIFY_AT_MOST((answer("braess", "delay", 10).f.array() - 92).abs().maxCoeff(), 1e-8);
    }

    void allRoutesInUseTakeTheSameTime() {
        const Named light = answerByName("roads", "trips", 2);
        VERIFY_AT_MOST(std::abs(light("flow[quay,dock]") - 2), 1e-8);
        const Named heavy = answerByName("roads", "trips", 16);
        QVERIFY(heavy("flow[hill,castle]") > 4 && heavy("flow[mill,farm]") > 4);
        const double overHill = heavy("time[home,hill]") + heavy("time[hill,castle]") + heavy("time[castle,work]");
        const double byFerry = heavy("time[home,quay]") + heavy("time[quay,dock]") + heavy("time[dock,work]");
        VERIFY_AT_MOST(std::abs(overHill - heavy("trip")) + std::abs(byFerry - heavy("trip")), 1e-7);
    }

    void loadWidensTheContactOfTheMembrane() {
        const Vector ground = loadProblem("membrane").set.polyhedron().lower;
        const Result light = answer("membrane", "load", 0);
        const Result heavy = answer("membrane", "load", 12);
        const auto touches = [&](const Result& result) { return (result.x.array() == ground.array()).eval(); };
        QVERIFY(touches(light).any() && touches(heavy).count() > 2 * touches(light).count());
        QVERIFY((touches(heavy) && ground.array() < -0.099).any() && !(touches(light) && ground.array() < 0).any());
        QVERIFY(touches(heavy).select(heavy.f.array() > 0, heavy.f.array().abs() < 1e-9).all());
    }

    void dearerFreightDrivesThePricesApart() {
        const auto gap = [](double freight) {
            const Named at = answerByName("spatial-market", "freight", freight);
            return at("price[east]") - at("price[west]");
        };
        QVERIFY(gap(0.1) < gap(1) && gap(1) < gap(3));
        QCOMPARE_GT((answer("spatial-market", "freight", 1).x.array() == 0).count(), 6);
    }

    void everyMarketClearsAndAHarvestHardlyPays() {
        VERIFY_AT_MOST(answer("exchange", "harvest", 6).f.norm(), 1e-9);
        const auto farmersShare = [](double harvest) {
            const Named at = answerByName("exchange", "harvest", harvest);
            return at("wealth[farmer]") / (at("wealth[farmer]") + at("wealth[weaver]") + at("wealth[smith]"));
        };
        QVERIFY(farmersShare(6) < farmersShare(18) && farmersShare(18) < 1.1 * farmersShare(6));
    }

    void theStartDecidesAmongTheThreeRoots() {
        const Problem problem = loadProblem("three-roots");
        for (std::size_t start = 0; start < 3; ++start) {
            VERIFY_AT_MOST((traceExample("three-roots", "hybrid", start).result.x - problem.solutions[start]).norm(),
                           1e-6);
        }
    }

    void atTheDegenerateSolutionNewtonOnlyHalves() {
        const auto [result, steps] = traceExample("degenerate", "hybrid");
        for (std::size_t k = 1; k < steps.size(); ++k) {
            VERIFY_AT_MOST(std::abs(steps[k].x[1] / steps[k - 1].x[1] - 0.5), 1e-6);
        }
        QVERIFY(result.naturalResidual < 1e-6 && steps.back().distance > 1e-4);
    }

    void withoutASolutionTheRunsDriftAndEndInAProof() {
        for (const char* method : {"irqn", "inm"}) {
            const Result result = traceExample("no-solution", method).result;
            QVERIFY(result.status == Status::NoSolution && result.x.norm() > 5 && result.f[1] < 0);
        }
    }

    void theSecondSolutionOfKojimaShindoIsDegenerate() {
        const Problem problem = loadProblem("kojima-shindo");
        VERIFY_AT_MOST(problem.solutions.at(1)[2] + std::abs(valueAt(problem, problem.solutions[1])[2]), 1e-14);
    }

    void theStringFeelsAForceOnlyWhereItTouches() {
        const Result result = answer("obstacle", "weight", 6);
        const Eigen::ArrayXd gap = result.x - loadProblem("obstacle").set.polyhedron().lower;
        QVERIFY((gap == 0).any() && (gap > 0).any());
        QVERIFY((gap == 0).select(result.f.array() > 0, result.f.array().abs() < 1e-9).all());
    }

    void onTheLineTheSolutionStaysAtTheUpperEnd() {
        QCOMPARE(answer("line", "level", std::atan(2.0) + 0.01).x[0], 2.0);
        VERIFY_AT_MOST(std::abs(answer("line", "level", 0.5).x[0] - std::tan(0.5)), 1e-9);
    }

    void cardsOfThePapersExamplesSayHowTheirRunsEnd() {
        for (const std::string id : {"ex7", "ex8", "ex11", "ex12"}) {
            for (std::size_t start = 0; start < loadProblem(id).starts.size(); ++start) {
                const auto [result, steps] = traceExample(id, "irqn", start);
                QVERIFY(result.converged() && steps.back().record.kind == StepKind::Unit);
                QCOMPARE(traceExample(id, "inm", start).result.converged(), id == "ex7");
            }
        }
        const Matrix m = jacobianAt(loadProblem("ex12"), Vector::Zero(5));
        QCOMPARE_GT((m - m.transpose()).norm(), 5 * (m + m.transpose()).norm());
    }
};

const bool galleryTestAdded = addSuite<GalleryTest>("gallery");

}  // namespace vilab::test

#include "gallery_test.moc"
