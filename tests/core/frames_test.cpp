#include "examples/catalogue.h"
#include "geometry/principal_axes.h"
#include "methods/registry.h"
#include "study/start_map.h"
#include "study/whole_step.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class FramesTest : public QObject {
    Q_OBJECT

private:
    static Flat flatFrom(Index n, const std::string& set) {
        return Flat(problemFrom("n = " + std::to_string(n) + "\nF = 'x[i]'\n[set]\n" + set).set);
    }

    static Path pathThrough(const std::vector<Vector>& points) {
        Path path;
        for (const Vector& x : points) {
            path.push_back(&x);
        }
        return path;
    }

private slots:
    void coordinateAxesAreExact() {
        const Vector base{{0.1, 1e9, -0.7, 1.0 / 3}};
        QCOMPARE(Frame(3, 1).drop(base), PlanePoint(1.0 / 3, 1e9));
        QCOMPARE(Frame(3, 1).lift(PlanePoint(0.3, 1e-9), base), (Vector{{0.1, 1e-9, -0.7, 0.3}}));
        QCOMPARE(Frame(1, 0).drop(Vector{{1, 2}}), PlanePoint(2, 1));
    }

    void plantedDirectionsAreFoundWithTheirShare() {
        // The largest has more components than points, and the one before it so many points that they are grouped.
        for (const auto& [n, rounds] : {std::pair<Index, int>{3, 1}, {40, 30}, {400, 500}, {400, 2}}) {
            Random random(n);
            Orthonormaliser planted(n, 3);
            while (!planted.isFull()) {
                planted.offer(random.vector(n, -1, 1));
            }
            const Vector centre = random.vector(n, -100, 100);
            const std::array lengths{5.0, 2.0, 1.0};
            std::vector<std::vector<Vector>> points;
            for (Index j = 0; j < 3; ++j) {
                for (const double side : {-1.0, 1.0}) {
                    points.emplace_back(rounds, centre + side * lengths.at(j) * planted.columns().col(j));
                }
            }
            std::vector<Path> paths;
            std::ranges::transform(points, std::back_inserter(paths), pathThrough);
            const Matrix axes = principalAxes(paths, n, Flat(FeasibleSet::whole(n)));
            QVERIFY((axes.transpose() * planted.columns()).cwiseAbs().isIdentity(1e-9));
            QCOMPARE(shareOfSpread(paths, axes.leftCols(2)), 29.0 / 30);
            QCOMPARE_LT(axes.col(0).dot(points[0][0] - centre), 0);
        }
    }

    void pathsWithoutSpreadStillGetAFrame() {
        const std::vector<Vector> line{Vector::Zero(4), Vector::Ones(4), Vector::Constant(4, 3)};
        for (const Path& path : {Path(), Path{line.data()}, pathThrough(line)}) {
            const Matrix axes = principalAxes({path}, 4, Flat(FeasibleSet::whole(4)));
            QVERIFY((axes.transpose() * axes).isIdentity(1e-12));
            QCOMPARE(shareOfSpread({path}, axes.leftCols(2)), 1.0);
        }
    }

    void aStartOffTheEqualitiesDoesNotTiltThePlane() {
        const std::vector<Vector> points{Vector::Constant(5, 40), Vector::Unit(5, 0), Vector::Unit(5, 3)};
        const Matrix axes = principalAxes({pathThrough(points)}, 5, flatFrom(5, "constraints = ['sum(x) = 1']"));
        VERIFY_AT_MOST(axes.colwise().sum().norm(), 1e-12);
    }

    void aSimplexOfThreeIsAnEquilateralTriangle() {
        const Flat flat(loadProblem("braess").set);
        QCOMPARE(flat.ownPlanes().size(), 1U);
        const Frame frame = flat.ownPlanes().front();
        const double side = 6 * std::sqrt(2.0);
        VERIFY_AT_MOST(frame.drop(Vector{{6, 0, 0}}).norm(), 1e-12);
        VERIFY_AT_MOST((frame.drop(Vector{{0, 6, 0}}) - PlanePoint(side, 0)).norm(), 1e-12);
        VERIFY_AT_MOST((frame.drop(Vector{{0, 0, 6}}) - side * PlanePoint(0.5, std::sqrt(0.75))).norm(), 1e-12);
    }

    void productsOfSimplicesAreRecognised() {
        const std::string two = "constraints = ['x2 + x4 + x6 = 1', 'x1 + 2x3 + x5 = 2']";
        const Flat game = flatFrom(6, "lower = 0\nupper = 2\n" + two);
        QCOMPARE(game.ownPlanes().size(), 2U);
        QCOMPARE(game.simplices()[0].components, (std::vector<Index>{0, 2, 4}));
        VERIFY_AT_MOST((game.simplices()[0].corners.diagonal() - Vector{{2, 1, 2}}).norm(), 1e-12);
        // A corner that is cut off, a missing bound, and a variable that belongs to neither.
        QVERIFY(flatFrom(6, "lower = 0\nupper = 1\n" + two).ownPlanes().empty());
        QVERIFY(flatFrom(6, two).ownPlanes().empty());
        QVERIFY(flatFrom(7, "lower = 0\n" + two).ownPlanes().empty());
        // Two segments make a square, and a repeated equality counts once.
        QCOMPARE(flatFrom(4, "lower = 0\nconstraints = ['x1 + x2 = 1', 'x3 + x4 = 1']").ownPlanes().size(), 1U);
        QCOMPARE(flatFrom(3, "constraints = ['sum(x) = 1', '2sum(x) = 2']").ownPlanes().size(), 1U);
        QCOMPARE(flatFrom(3, "lower = [0, 1, 0]\nupper = 1").ownPlanes().front().axis(1), 2);
    }

    void aMoveKeepsTheEqualities() {
        const Flat flat = flatFrom(4, "constraints = ['sum(x) = 1']");
        const Vector moved = flat.moved(Vector{{1, 0, 0, 0}}, {0, 1}, {0.2, 0.4});
        VERIFY_AT_MOST((moved - Vector{{0.2, 0.4, 0.2, 0.2}}).norm(), 1e-12);
    }

    void aMapCoversAnyPlane() {
        for (const Index n : {3, 30}) {
            const Problem problem = problemFrom("n = " + std::to_string(n) + "\nF = 'x[i] - i'");
            Random random(2);
            const Vector origin = random.vector(n, -1, 1);
            Orthonormaliser sides(n, 2);
            sides.offer(random.vector(n, -1, 1));
            sides.offer(random.vector(n, -1, 1));
            const StartGrid grid{{origin, {allComponents(n), sides.columns(), origin}, {0, 4, 0, 8}}, 2};
            VERIFY_AT_MOST((grid.start(1) - origin - sides.columns() * PlanePoint(3, 2)).norm(), 1e-12);
            const StartMaps maps = computeStartMaps(problem, grid, solversOf(parseEntries("hybrid"), {}), {});
            const Vector solution = Vector::LinSpaced(n, 1, static_cast<double>(n));
            QCOMPARE(maps.solutions.size(), 1U);
            VERIFY_AT_MOST((PlanePoint(maps.solutions[0].position.data()) - grid.slice.frame.drop(solution)).norm(),
                           1e-6);
        }
    }

    void solvingAgainGivesTheSameStepInFull() {
        const Problem problem = findExample("ex5")->build({.n = 500});
        const Settings settings{.method = "inm"};
        const Trace run = trace(problem, problem.starts[0], settings);
        const WholeStep whole =
            solveAgainUpTo(2, problem, problem.starts[0], *findMethod("inm"), settings, {}).value_or(WholeStep());
        QVERIFY(run.steps[2].y.size() == 0 && whole.step.y.size() == 500);
        QCOMPARE(Vector(whole.from(keptComponents(500))), run.steps[1].x);
        QCOMPARE(Vector(whole.step.x(keptComponents(500))), run.steps[2].x);
        QVERIFY(!solveAgainUpTo(run.result.steps + 1, problem, problem.starts[0], *findMethod("inm"), settings, {}));
    }

    void onlyARealViolationIsOutside() {
        const FeasibleSet simplex = loadProblem("braess").set;
        QVERIFY(!isOutside(simplex, Vector{{-1e-15, 3, 3}}) && !isOutside(simplex, Vector{{2, 2, 2.00000001}}));
        QVERIFY(isOutside(simplex, Vector{{-1e-4, 3, 3.0001}}) && isOutside(simplex, Vector{{2, 2, 1.999}}));
        const FeasibleSet ball = loadProblem("ball").set;
        QVERIFY(!isOutside(ball, Vector{{0.6, 0, 0.80000001}}) && isOutside(ball, Vector{{0.6, 0, 0.801}}));
    }
};

const bool framesTestAdded = addSuite<FramesTest>("frames");

}  // namespace vilab::test

#include "frames_test.moc"
