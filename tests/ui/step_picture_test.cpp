#include "examples/catalogue.h"
#include "panels/inspector.h"
#include "support/pictures.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class StepPictureTest : public QObject {
    Q_OBJECT

private:
    /// Opens the first step of INM with a hyperplane, and returns that and the one before with all their vectors.
    static std::array<Step, 2> openFirstHyperplane(Driver& user, const std::string& id, std::optional<Index> n) {
        Scene scene = sceneFor(findExample(id));
        scene.instance.n = n;
        scene.methods = parseEntries("inm");
        scene.settings.maxSteps = 2;
        scene.view = {.step = 1, .stage = Stage::Next};
        user.open(scene);
        user.settle();
        const Problem& problem = *user.document.problem();
        std::array<Step, 2> steps;
        solve(problem, problem.starts[0], {.method = "inm", .maxSteps = 1}, {[&](const StepView& view) {
                  steps.at(view.record.k) = keepStep(view, problem, allComponents(problem.size()), true);
              }});
        return steps;
    }

private slots:
    void theHyperplaneAndTheProjectionOnItAreExactAtAnySize() {
        Driver user;
        for (const auto& [id, n] :
             {std::pair<const char*, Index>{"ex11", 5}, {"ex4", 100}, {"ex4", 150}, {"ex5", 2000}}) {
            const auto [before, step] = openFirstHyperplane(user, id, n);
            Driver::await([&] { return user.figure("Iterates").note == "the plane through x, y and v"; });
            const Figure figure = wholeFigure(user, "Iterates");
            const PlanePoint x = pointsOf(figure, "x").at(0);
            const PlanePoint y = pointsOf(figure, "y").at(0);
            const PlanePoint xHat = pointsOf(figure, "x̂").at(0);
            const double size = (step.y - before.x).norm();
            VERIFY_AT_MOST(std::abs((y - x).norm() - size), 1e-10 * size);
            VERIFY_AT_MOST(std::abs((xHat - x).norm() - (step.xHat - before.x).norm()), 1e-10 * size);
            VERIFY_AT_MOST(std::abs((x - xHat).dot(y - xHat)), 1e-10 * size * size);
            const Polygon side = pointsOf(figure, "half-space");
            VERIFY_AT_MOST(std::abs(distanceOutside(side, x) - (xHat - x).norm()), 1e-7 * size);
            VERIFY_AT_MOST(distanceOutside(side, xHat) + distanceOutside(side, y), 1e-7 * size);
            VERIFY_AT_MOST(distanceOutside(pointsOf(figure, "C in the plane"), y), 1e-7 * size);
            const PlanePoint next = pointsOf(figure, "x⁺").at(0);
            VERIFY_AT_MOST(distanceOutside(pointsOf(figure, "C"), next), 1e-6 * size);
            const double off = std::sqrt(std::abs((step.x - before.x).squaredNorm() - (next - x).squaredNorm()));
            QVERIFY(off < 0.01 * size || labelsOf(figure).contains("x⁺ (off the plane)"));
        }
    }

    void inSpaceTheNextIterateIsTrueToo() {
        Driver user;
        const auto [before, step] = openFirstHyperplane(user, "ex4", 100);
        user.choose("How the iterates are shown", "principal space");
        // Seen from three perpendicular sides, the squares of a length add up to twice its own.
        double squares = 0;
        for (const std::array<double, 2> turn : {std::array{0.0, 0.0}, {90, 0}, {0, 90}}) {
            user.document.changeView([&](ViewSettings& view) { view.turn = turn; });
            const Figure figure = wholeFigure(user, "Iterates");
            squares += (pointsOf(figure, "x⁺").at(0) - pointsOf(figure, "x").at(0)).squaredNorm();
            VERIFY_AT_MOST(distanceOutside(pointsOf(figure, "hyperplane"), pointsOf(figure, "x̂").at(0)), 1e-9);
        }
        QCOMPARE(squares / 2, (step.x - before.x).squaredNorm());
    }

    void aSliceThatMissesXShadesNoSide() {
        Driver user;
        openFirstHyperplane(user, "ex11", 5);
        user.choose("How the iterates are shown", "slice");
        const Figure missing = wholeFigure(user, "Iterates");
        QVERIFY(pointsOf(missing, "half-space").empty() && labelsOf(missing).contains("x (off the plane)"));
        user.choose("The point that the slice passes through", "at start");
        const Figure through = wholeFigure(user, "Iterates");
        QVERIFY(!pointsOf(through, "half-space").empty());
        QCOMPARE_GT(distanceOutside(pointsOf(through, "half-space"), pointsOf(through, "x").at(0)), 0);
    }

    void theStepsPlaneComesWithTheStagesAndKeepsItsZoomToItself() {
        Driver user;
        user.finish();
        const QPointF second = user.points("Iterates", "IRQN 1")[1];
        QTest::mouseClick(&user.find<PlotWidget>("Iterates"), Qt::LeftButton, {}, user.pixel("Iterates", second));
        QCOMPARE(user.runs.playback().cursor(), 1);
        QCOMPARE(iteratesPanels(user).size(), 2);
        user.trigger("Stage back");
        user.settle();
        QCOMPARE(iteratesPanels(user).size(), 1);
        QCOMPARE(user.figure("Iterates").title, "IRQN 1, step 1");
        dragBy(user, "Iterates", {200, 60}, {30, 0});
        QVERIFY(user.find<PlotWidget>("Iterates").isZoomed() && !user.document.view().range);
        user.trigger("Step forward");
        QCOMPARE(user.figure("Iterates").title, "IRQN 1, step 2");
        QVERIFY(!user.find<PlotWidget>("Iterates").isZoomed());
        user.click("Back to the paths");
        QCOMPARE(iteratesPanels(user).size(), 2);
        user.trigger("Step forward");
        user.settle();
        QCOMPARE(user.runs.playback().cursor(), 3);
        QCOMPARE(iteratesPanels(user).size(), 2);
        QVERIFY(user.find<Inspector>().isVisible());
    }
};

const bool stepPictureTestAdded = addSuite<StepPictureTest>("step_picture");

}  // namespace vilab::test

#include "step_picture_test.moc"
