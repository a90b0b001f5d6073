#include "geometry/shadow.h"

#include <fmt/format.h>

#include <numbers>

#include "geometry/point_behind.h"
#include "geometry/slice.h"
#include "subproblem/dual_projector.h"
#include "subproblem/projector.h"
#include "support/polygons.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class ShadowTest : public QObject {
    Q_OBJECT

private:
    static Frame randomFrame(Index n, Index dimension, Random& random) {
        Orthonormaliser columns(n, dimension);
        while (!columns.isFull()) {
            columns.offer(random.vector(n, -1, 1));
        }
        return {allComponents(n), columns.columns()};
    }

    static FeasibleSet setFrom(Index n, const std::string& set) {
        return problemFrom("n = " + std::to_string(n) + "\nF = 'x[i]'\n[set]\n" + set).set;
    }

    static Polygon shadowIn(const FeasibleSet& set, const Frame& frame, double half, double reach = 1) {
        const auto shadow =
            shadowOfSet(set, frame, Eigen::AlignedBox2d(PlanePoint(-half, -half), PlanePoint(half, half)),
                        {Vector::Zero(set.size()), reach});
        return shadow.tight ? shadow.shape : Polygon();
    }

    static Body bodyIn(const FeasibleSet& set, const Frame& frame, double half) {
        const auto shadow =
            shadowOfSet(set, frame, Eigen::AlignedBox3d(SpacePoint::Constant(-half), SpacePoint::Constant(half)),
                        {Vector::Zero(set.size()), 1});
        return shadow.tight ? shadow.shape : Body();
    }

    /// From a point of the picture to the shadow of some point of C: an upper bound on its distance from the true
    /// shadow. Projected gradient steps with Nesterov's momentum find that point, which no code of the shadows does.
    static double gapToSet(const FeasibleSet& set, const Frame& frame, const Vector& point, double enough) {
        Projector projector(set, Interrupt::never());
        Vector x = Vector::Zero(set.size());
        Vector ahead = x;
        double gap = infinity;
        for (int k = 0; k < 20'000 && gap > enough; ++k) {
            const Vector before = x;
            projector.project(frame.lift(point, ahead), x);
            ahead = x + k / (k + 3.0) * (x - before);
            gap = std::min(gap, (frame.coordinates(x) - point).norm());
        }
        return gap;
    }

    static double areaOfFace(const Face& face) {
        double sum = 0;
        for (std::size_t i = 2; i < face.corners.size(); ++i) {
            sum += (face.corners[i - 1] - face.corners[0]).cross(face.corners[i] - face.corners[0]).norm() / 2;
        }
        return sum;
    }

    static double volume(const Body& body) {
        double sum = 0;
        for (const Face& face : body) {
            sum += areaOfFace(face) * face.normal.dot(face.corners[0]) / 3;
        }
        return sum;
    }

private slots:
    void feasiblePointsLieInTheOutlineAndItsCornersAreReached() {
        constexpr double half = 3;
        int inView = 0;
        int cutOff = 0;
        for (std::uint64_t seed = 1; seed <= 90; ++seed) {
            Random random(seed);
            const std::array kinds{SetKind::Box, SetKind::Polyhedron, SetKind::Ellipsoids};
            const Index n = 3 + random.below(seed % 10 == 0 ? 30 : 6);
            const FeasibleSet set = randomSet(kinds.at(seed % 3), n, random);
            const Frame frame = seed % 4 == 0 ? Frame(n - 1, 0) : randomFrame(n, 2, random);
            const Polygon outline = shadowIn(set, frame, half, 150);
            QVERIFY2(!outline.empty(), std::to_string(seed).c_str());
            for (int sample = 0; sample < 100; ++sample) {
                // From afar, projections land on the edges and corners.
                const double far = sample % 2 == 0 ? 2 : 100;
                const Vector x = set.project(frame.lift(random.vector(2, -far, far), random.vector(n, -1, 1)));
                if (const PlanePoint point = frame.drop(x); point.lpNorm<Eigen::Infinity>() < half) {
                    VERIFY_AT_MOST(distanceOutside(outline, point), 1e-7);
                    ++inView;
                }
            }
            // Both shapes are convex, so the outline is tight if its corners are.
            for (std::size_t i = 0; i < outline.size(); i += 1 + outline.size() / 12) {
                VERIFY_AT_MOST(gapToSet(set, frame, outline[i], 2 * half / 2000), 2 * half / 2000);
            }
            cutOff += areaOf(outline) < 4 * half * half - 1 ? 1 : 0;
        }
        QVERIFY2(inView > 5000 && cutOff > 60, qPrintable(QString("%1, %2").arg(inView).arg(cutOff)));
    }

    void theSameHoldsInSpace() {
        constexpr double half = 3;
        for (std::uint64_t seed = 1; seed <= 24; ++seed) {
            Random random(seed);
            const std::array kinds{SetKind::Box, SetKind::Polyhedron, SetKind::Ellipsoids};
            const Index n = 3 + random.below(4);
            const FeasibleSet set = randomSet(kinds.at(seed % 3), n, random);
            const Frame frame = seed % 2 == 0 ? Frame::ofAxes({2, 0, 1}) : randomFrame(n, 3, random);
            const Body body = bodyIn(set, frame, half);
            QVERIFY2(!body.empty(), std::to_string(seed).c_str());
            for (int sample = 0; sample < 30; ++sample) {
                const SpacePoint point = frame.coordinates(set.project(random.vector(n, -4, 4)));
                double excess = 0;
                for (const Face& face : body) {
                    excess = std::max(excess, face.ofBox ? 0 : face.normal.dot(point - face.corners.front()));
                }
                VERIFY_AT_MOST(point.lpNorm<Eigen::Infinity>() < half ? excess : 0, 1e-6);
            }
            const std::vector<SpacePoint> corners = cornersOf(body);
            for (std::size_t i = 0; i < corners.size(); i += 1 + corners.size() / 12) {
                VERIFY_AT_MOST(gapToSet(set, frame, corners[i], 2 * half / 200), 2 * half / 200);
            }
        }
    }

    void aSimplexCastsATriangle() {
        const FeasibleSet simplex = setFrom(3, "lower = 0\nconstraints = ['sum(x) = 1']");
        const Polygon outline = shadowIn(simplex, {0, 1}, 2);
        QCOMPARE(outline.size(), 3U);
        for (const PlanePoint& corner : {PlanePoint(0, 0), PlanePoint(1, 0), PlanePoint(0, 1)}) {
            QVERIFY(std::ranges::any_of(outline, [&](const PlanePoint& own) { return (own - corner).norm() < 1e-7; }));
        }
        // Its slice is only a segment.
        VERIFY_AT_MOST(areaOf(sliceOfSet(simplex, {Vector::Constant(3, 1.0 / 3), {0, 1}, {-2, 2, -2, 2}})), 1e-7);
    }

    void aBallCastsADiscOfItsRadius() {
        Random random(1);
        for (const Index n : {3, 10, 60}) {
            std::string squares = "x1^2";
            for (Index i = 2; i <= n; ++i) {
                squares += fmt::format(" + x{}^2", i);
            }
            const FeasibleSet ball = setFrom(n, fmt::format("constraints = ['{} <= 1']", squares));
            const Polygon outline = shadowIn(ball, randomFrame(n, 2, random), 1.5);
            VERIFY_AT_MOST(std::abs(areaOf(outline) - std::numbers::pi), 2e-3);
            for (const PlanePoint& corner : outline) {
                QVERIFY(corner.norm() >= 1 && corner.norm() < 1.001);
            }
        }
    }

    void unboundedSetsEndOnlyAtTheWindow() {
        VERIFY_AT_MOST(std::abs(areaOf(shadowIn(setFrom(5, "lower = 0"), {3, 1}, 2)) - 4), 1e-6);
        VERIFY_AT_MOST(std::abs(areaOf(shadowIn(setFrom(3, "constraints = ['sum(x) <= -1']"), {0, 1}, 2)) - 16), 1e-6);
        // Above the parabola x3 = x1², and below 4: 32/3.
        const FeasibleSet bowl = setFrom(3, "constraints = ['x1^2 + x2^2 <= x3']");
        VERIFY_AT_MOST(std::abs(areaOf(shadowIn(bowl, {0, 2}, 4)) - 32.0 / 3), 0.02);
        // The wedge |x2| <= x1/2, whose tip is not smooth.
        const FeasibleSet cone = setFrom(3, "constraints = ['sqrt(x2^2 + x3^2) <= 0.5x1']");
        VERIFY_AT_MOST(std::abs(areaOf(shadowIn(cone, {0, 1}, 2)) - 2), 0.01);
    }

    void theUnitsDoNotMatter() {
        for (const double unit : {1e-6, 1e6}) {
            const FeasibleSet set = setFrom(4, "lower = 0\nA = [[1, 1, 1, 1]]\nb = [" + std::to_string(unit) + "]");
            const auto shadow =
                shadowOfSet(set, {0, 1}, Eigen::AlignedBox2d(PlanePoint(-unit, -unit), PlanePoint(2 * unit, 2 * unit)),
                            {Vector::Zero(4), unit});
            VERIFY_AT_MOST(std::abs(areaOf(shadow.shape) / unit / unit - 0.5), 1e-6);
        }
    }

    void bodiesHaveTheirFacesAndVolumes() {
        const Frame axes = Frame::ofAxes({0, 1, 2});
        const Body tetrahedron = bodyIn(setFrom(4, "lower = 0\nconstraints = ['sum(x) = 1']"), axes, 2);
        // The margin can leave slivers along the edges.
        QCOMPARE(std::ranges::count_if(tetrahedron, [](const Face& face) { return areaOfFace(face) > 1e-6; }), 4);
        VERIFY_AT_MOST(std::abs(volume(tetrahedron) - 1.0 / 6), 1e-6);
        const Body ball = bodyIn(setFrom(3, "constraints = ['x1^2 + x2^2 + x3^2 <= 1']"), axes, 1.1);
        VERIFY_AT_MOST(std::abs(volume(ball) / (4 * std::numbers::pi / 3) - 1.004), 0.004);
        // Within the window its base has the radius 1, and its height is 2.
        const Body cone = bodyIn(setFrom(3, "constraints = ['norm(x1, x2) <= x3/2']"), axes, 2);
        VERIFY_AT_MOST(std::abs(volume(cone) / (2 * std::numbers::pi / 3) - 1.01), 0.01);
        const Body orthant = bodyIn(setFrom(3, "lower = 0"), axes, 2);
        QCOMPARE(std::ranges::count(orthant, true, &Face::ofBox), 3);
        QCOMPARE(crossSection(orthant, SpacePoint(1, 1, 1).normalized(), std::sqrt(3.0)).size(), 6U);
    }

    void aDiscInSpaceHasARoundRim() {
        for (const char* flat : {"x3 = 0", "x1 + 2x2 + 3x3 = 0"}) {
            const FeasibleSet disc = setFrom(3, fmt::format("constraints = ['x1^2 + x2^2 + x3^2 <= 1', '{}']", flat));
            const std::vector<SpacePoint> corners = cornersOf(bodyIn(disc, Frame::ofAxes({0, 1, 2}), 1.2));
            QCOMPARE_GT(corners.size(), 30U);
            for (const SpacePoint& corner : corners) {
                VERIFY_AT_MOST(corner.norm(), 1.01);
            }
        }
    }

    void aNarrowWindowIsExactForABoxAndSaysWhenItIsNot() {
        const Eigen::AlignedBox2d window(PlanePoint(-1e4, -1e-3), PlanePoint(2e4, 2e-3));
        const std::string bounds = "lower = 0\nupper = [1e4, 1e-3, 1]";
        const auto box = shadowOfSet(setFrom(3, bounds), {0, 1}, window, {Vector::Zero(3), 1e5});
        QVERIFY(box.tight && std::abs(areaOf(box.shape) - 10) < 1e-6);
        const Frame shifted({0, 1}, Matrix::Identity(2, 2), PlanePoint(1.5e4, 0));
        VERIFY_AT_MOST(std::abs(areaOf(shadowOfSet(setFrom(3, bounds), shifted, window, {Vector::Zero(3)}).shape) - 5),
                       1e-6);
        const FeasibleSet cut = setFrom(3, bounds + "\nconstraints = ['x1 + x3 <= 1e4']");
        QVERIFY(!shadowOfSet(cut, {0, 1}, window, {Vector::Zero(3), 1e5}).tight);
    }

    void aPointOfTheShadowHasAPointOfTheSetBehindIt() {
        for (std::uint64_t seed = 1; seed <= 30; ++seed) {
            Random random(seed);
            const std::array kinds{SetKind::Box, SetKind::Polyhedron, SetKind::Ellipsoids};
            const Index n = 4 + random.below(4);
            const FeasibleSet set = randomSet(kinds.at(seed % 3), n, random);
            const Frame frame = randomFrame(n, 2, random);
            const Vector member = set.project(random.vector(n, -2, 2)) / 2;
            const Vector near = random.vector(n, -3, 3);
            const Vector found = pointBehind(set, frame, frame.drop(member), near).value_or(Vector());
            QVERIFY2(found.size() == n && set.contains(found), std::to_string(seed).c_str());
            VERIFY_AT_MOST((frame.drop(found) - frame.drop(member)).norm(), 1e-7);
            VERIFY_AT_MOST((found - near).norm(), (member - near).norm() + 1e-7);
        }
        const FeasibleSet ball = setFrom(3, "constraints = ['x1^2 + x2^2 + x3^2 <= 1']");
        QVERIFY(!pointBehind(ball, {0, 1}, {0.8, 0.8}, Vector::Zero(3)));
    }

    void aRequestToStopEndsIt() {
        const std::stop_source source;
        source.request_stop();
        const Eigen::AlignedBox2d window(PlanePoint(0, 0), PlanePoint(1, 1));
        QVERIFY_THROWS_EXCEPTION(Interrupted, shadowOfSet(setFrom(3, "constraints = ['sum(x) <= 1']"), {0, 1}, window,
                                                          {Vector::Zero(3)}, source.get_token()));
    }

    void theDualMethodProjectsAsPivotingDoes() {
        for (std::uint64_t seed = 1; seed <= 200; ++seed) {
            Random random(seed);
            const Index n = 2 + random.below(12);
            const FeasibleSet set = randomSet(SetKind::Polyhedron, n, random);
            const Vector x = random.vector(n, -2, 2);
            const Vector force = random.vector(n, -5, 5);
            Vector d(n);
            QVERIFY2(DualProjector(set).displacement(x, force, d), std::to_string(seed).c_str());
            VERIFY_AT_MOST((x + d - set.project(x - force)).norm(), 1e-9);
        }
    }

    void aPolygonWithManySidesProjectsOnItsNearestEdge() {
        constexpr Index sides = 250;
        Matrix normals(sides, 2);
        Polygon corners;
        for (Index i = 0; i < sides; ++i) {
            const double half = std::numbers::pi / sides;
            const double angle = 2 * half * static_cast<double>(i);
            normals.row(i) = PlanePoint(std::cos(angle), std::sin(angle));
            corners.emplace_back(PlanePoint(std::cos(angle + half), std::sin(angle + half)) / std::cos(half));
        }
        const FeasibleSet set(
            {Vector::Constant(2, -infinity), Vector::Constant(2, infinity), normals.sparseView(), Vector::Ones(sides)});
        Random random(1);
        for (int sample = 0; sample < 200; ++sample) {
            const Vector x = random.vector(2, -30, 30);
            const Vector nearest = set.project(x);
            QVERIFY(set.contains(nearest));
            VERIFY_AT_MOST(std::abs((nearest - x).norm() - distanceOutside(corners, x)), 1e-12);
        }
    }
};

const bool shadowTestAdded = addSuite<ShadowTest>("shadow");

}  // namespace vilab::test

#include "shadow_test.moc"
