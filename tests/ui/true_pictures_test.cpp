#include <QtMath>

#include "examples/catalogue.h"
#include "support/pictures.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class TruePicturesTest : public QObject {
    Q_OBJECT

private:
    /// What is wrong with a panel: an iterate that is off the screen, or feasible and outside the outline.
    static QString faultIn(Driver& user, const QString& panel, int& checked) {
        const Figure figure = wholeFigure(user, panel);
        const auto [x0, x1, y0, y1] = user.find<PlotWidget>(panel).shownRange();
        const Polygon outline = pointsOf(figure, "C");
        for (const Run& run : user.runs.runner().runs()) {
            const Polygon path = pointsOf(figure, run.label());
            for (std::size_t k = 0; k < path.size(); ++k, ++checked) {
                if (path[k].x() < x0 || path[k].x() > x1 || path[k].y() < y0 || path[k].y() > y1) {
                    return QString("%1 is off the screen at step %2").arg(run.label()).arg(k);
                }
                if (run.problem->set.contains(run.history.steps()[k].x) &&
                    distanceOutside(outline, path[k]) > 1e-6 * (x1 - x0)) {
                    return QString("%1 is outside at step %2").arg(run.label()).arg(k);
                }
            }
        }
        return "";
    }

    static QPoint badge(Driver& user, const QString& panel, int start) {
        return user.pixel(panel, user.points(panel, "starts")[start]);
    }

private slots:
    void noFeasibleIterateIsDrawnOutsideTheSetOrOffTheScreen() {
        Driver user;
        int checked = 0;
        for (const char* id :
             {"ex4", "ex5", "ex6", "ex8", "ex10", "ex11", "ex12", "braess", "ball", "rock-paper-scissors"}) {
            user.pick(id);
            user.finish();
            for (const IteratesMode mode : modesOffered(user.runs.onShow())) {
                // A slice of a large problem takes long, for its contours.
                if (!drawsPaths(mode) || (mode == IteratesMode::Plane && user.document.scene().size() > 10)) {
                    continue;
                }
                user.document.changeView([&](ViewSettings& view) { view.iterates = mode; });
                user.finish();
                for (const QString& panel : iteratesPanels(user)) {
                    const QString fault = faultIn(user, panel, checked);
                    QVERIFY2(fault.isEmpty(),
                             qPrintable(QString("%1, mode %2: %3").arg(id).arg(static_cast<int>(mode)).arg(fault)));
                }
            }
        }
        QCOMPARE_GT(checked, 10'000);
    }

    void thePrincipalPlaneIsTheDefaultAndSaysWhatItHolds() {
        Driver user;
        user.finish();
        QCOMPARE(user.figure("Iterates").note, "principal plane: 96% of the paths' spread");
        Driver::await([&] { return !pointsOf(user.figure("Iterates"), "C").empty(); });
        QVERIFY(user.figure("Iterates").segments.empty());
        showAs(user, "slice");
        const Figure slice = wholeFigure(user, "Iterates");
        QVERIFY(!slice.segments.empty());
        QCOMPARE_LT(areaOf(pointsOf(slice, "C in the plane")), areaOf(pointsOf(slice, "C")));

        Scene large = sceneFor(findExample("ex5"));
        large.instance.n = 3000;
        user.open(large);
        user.finish();
        QVERIFY(user.figure("Iterates").note.startsWith("principal plane of 400 sampled components"));
        QCOMPARE_GT(areaOf(pointsOf(wholeFigure(user, "Iterates"), "C")), 0);
    }

    void itHoldsStillDuringPlaybackAndDraggingAndIsSavedSo() {
        Driver user;
        user.finish();
        const QPolygonF starts = user.points("Iterates", "starts");
        const PlaneRange range = user.find<PlotWidget>("Iterates").canvas().range();
        for (const int k : {0, 3, 20}) {
            user.runs.playback().seek(k);
            QCOMPARE(user.points("Iterates", "starts"), starts);
            QCOMPARE(user.find<PlotWidget>("Iterates").canvas().range(), range);
        }
        const QPoint from = badge(user, "Iterates", 1);
        dragBy(user, "Iterates", from, {-90, -30});
        const QPolygonF dragged = user.points("Iterates", "starts");
        QVERIFY(dragged[0] == starts[0] && dragged[2] == starts[2]);
        VERIFY_AT_MOST((badge(user, "Iterates", 1) - from - QPoint(-90, -30)).manhattanLength(), 2);

        Driver other;
        other.open(parseWorkspace(user.savedText(), "w").scenes.at(0));
        other.finish();
        QCOMPARE(other.points("Iterates", "starts"), dragged);
        user.click("Reset zoom");
        QVERIFY(user.points("Iterates", "starts")[0] != starts[0]);
    }

    void aStartPutInsideTheShadowIsInTheSet() {
        Driver user;
        user.finish();
        const FeasibleSet& set = user.document.problem()->set;
        for (const QPointF point : {QPointF(-15, -9), QPointF(-30, -2), QPointF(-40, -12)}) {
            const QPoint pixel = user.pixel("Iterates", point);
            const bool inShadow =
                distanceOutside(pointsOf(wholeFigure(user, "Iterates"), "C"), {point.x(), point.y()}) == 0;
            const QPoint from = badge(user, "Iterates", 3);
            dragBy(user, "Iterates", from, pixel - from);
            QCOMPARE(inShadow, point.x() > -40);
            QCOMPARE(set.contains(user.document.starts()[3].x), inShadow);
            VERIFY_AT_MOST((badge(user, "Iterates", 3) - pixel).manhattanLength(), 2);
        }
    }

    void aBallFarFromTheOriginIsStillRound() {
        Driver user;
        user.open(
            sceneFor(sourceFrom("n = 3\nF = 'x[i] - 1e5 - i'\nstarts = [[100000.5, 1e5, 99999.5]]\n[set]\n"
                                "constraints = ['(x1 - 1e5)^2 + (x2 - 1e5)^2 + (x3 - 1e5)^2 <= 1']")));
        user.finish();
        Polygon outline = pointsOf(wholeFigure(user, "Iterates"), "C");
        const PlanePoint first = outline.at(0);
        std::ranges::for_each(outline, [&](PlanePoint& corner) { corner -= first; });
        VERIFY_AT_MOST(std::abs(areaOf(outline) / M_PI - 1), 0.002);
    }

    void itFollowsASliderOnlyWhenThatIsLetGo() {
        Driver user;
        user.finish();
        const QPolygonF starts = user.points("Iterates", "starts");
        auto& slider = user.find<QSlider>("Slider rho");
        slider.setSliderDown(true);
        slider.setValue(slider.maximum());
        user.finish();
        QCOMPARE(user.points("Iterates", "starts"), starts);
        slider.setSliderDown(false);
        QVERIFY(user.points("Iterates", "starts") != starts);
    }

    void aRunThatDivergesDoesNotCrushThePicture() {
        Driver user;
        Scene scene = sceneFor(sourceFrom("F = ['20x2', '-20x1', 'x3']\nstarts = [[1, 0, 1]]"));
        scene.methods = parseEntries("hybrid,projection");
        user.open(scene);
        user.finish();
        QCOMPARE_GT(user.runs.runner().runs()[1].history.steps().back().x.norm(), 1e6);
        const auto [x0, x1, y0, y1] = user.find<PlotWidget>("Iterates").canvas().range();
        VERIFY_AT_MOST(std::min(x1 - x0, y1 - y0), 12);
    }

    void aUnitBallHasRadiusOneAndAStartAboveItIsRinged() {
        Driver user;
        Scene scene = sceneFor(findExample("ball"));
        scene.starts = {{Vector{{0.7, 0, -0.7}}}, {Vector{{0.3, 0.4, 1.4}}}};
        user.open(scene);
        user.finish();
        for (const char* picture : {"space", "principal plane", "two coordinates"}) {
            showAs(user, picture);
            const Figure figure = wholeFigure(user, "Iterates");
            VERIFY_AT_MOST(std::abs(areaOf(pointsOf(figure, "C")) / M_PI - 1), 0.015);
            QCOMPARE(pointsOf(figure, "starts outside C"), Polygon{pointsOf(figure, "starts")[1]});
        }
    }

    void aSimplexIsATriangleInWhichStartsStay() {
        Driver user("braess");
        user.finish();
        const Figure figure = wholeFigure(user, "Iterates");
        // Its sides are 6√2 long.
        VERIFY_AT_MOST(std::abs(areaOf(pointsOf(figure, "C")) - 18 * std::sqrt(3.0)), 1e-5);
        for (const char* corner : {"north", "shortcut", "south"}) {
            QVERIFY(labelsOf(figure).contains(corner));
        }
        QVERIFY(!figure.segments.back().ends.isEmpty() && figure.segments.back().arrows);
        for (const char* picture : {"plane of C", "two coordinates", "principal plane"}) {
            showAs(user, picture);
            const Vector before = user.document.starts()[0].x;
            dragBy(user, "Iterates", badge(user, "Iterates", 0), {25, -12});
            const Vector after = user.document.starts()[0].x;
            QVERIFY((after - before).norm() > 0.1 && std::abs(after.sum() - 6) < 1e-12);
        }
    }

    void aGameIsTwoLinkedTriangles() {
        Driver user("rock-paper-scissors");
        user.finish();
        QCOMPARE(iteratesPanels(user).size(), 2);
        QVERIFY(labelsOf(user.figure("Iterates")).contains("p[paper]") &&
                labelsOf(user.figure("Iterates 2")).contains("q[paper]"));
        // Against 0.2, 0.2 and 0.6, the losses of rock, paper and scissors are −0.4, 0.4 and 0: −F points at rock.
        user.runs.playback().seek(0);
        const QPolygonF arrows = wholeFigure(user, "Iterates").segments.back().ends;
        QVERIFY(arrows[1].x() < arrows[0].x() && std::abs(arrows[1].y() - arrows[0].y()) < 1e-12);
        // At the equilibrium nobody wants to move.
        user.runs.playback().seekEnd();
        QVERIFY(wholeFigure(user, "Iterates").segments.back().ends.isEmpty());
        const Vector before = user.document.starts()[0].x;
        dragBy(user, "Iterates 2", badge(user, "Iterates 2", 0), {10, 20});
        const Vector after = user.document.starts()[0].x;
        QCOMPARE(Vector(after.head(3)), Vector(before.head(3)));
        QVERIFY(after[5] < before[5] && std::abs(after.tail(3).sum() - 1) < 1e-12);
    }

    void allPairsAreOfferedUpToFiveVariables() {
        Driver user;
        showAs(user, "all pairs");
        QCOMPARE(iteratesPanels(user).size(), 10);
        QCOMPARE(user.figure("Iterates 10").title, "x5 against x4");
        QCOMPARE(user.points("Iterates 10", "starts")[1], QPointF(0, 10));
        user.pick("rock-paper-scissors");
        user.finish();
        QCOMPARE(user.find<QComboBox>("How the iterates are shown").findText("all pairs"), -1);
    }

    void draggingTurnsSpaceAndMovesNoStart() {
        Driver user("ball");
        user.finish();
        const QPolygonF before = user.points("Iterates", "starts");
        dragBy(user, "Iterates", badge(user, "Iterates", 0), {100, 0});
        QTest::mouseClick(&user.find<PlotWidget>("Iterates"), Qt::LeftButton, {}, {40, 60});
        const QPolygonF after = user.points("Iterates", "starts");
        QVERIFY(!user.document.scene().starts && !user.document.view().range && after != before);
        QCOMPARE(user.document.view().turn, (std::array{-170.0, 22.0}));
        // From straight above it is the picture of x1 and x2.
        user.document.changeView([](ViewSettings& view) { view.turn = {-90, 90}; });
        VERIFY_AT_MOST((user.points("Iterates", "starts")[1] - QPointF(-0.6, -0.6)).manhattanLength(), 1e-12);
    }

    void theHeatMapMarksTheComponentsAtABound() {
        Driver user("obstacle");
        user.finish();
        QVERIFY(user.figure("Iterates").title.startsWith("Profile"));
        showAs(user, "heat map");
        const Figure& figure = user.figure("Iterates");
        const Run& run = *user.runs.selectedRun();
        QCOMPARE(figure.picture.size(), QSize(run.history.lastK() + 1, 80));
        const QColor mark = std::ranges::find(figure.legend, "at its lower bound", &LegendEntry::text)->colour;
        int touching = 0;
        for (const Step& step : run.history.steps()) {
            touching = 0;
            for (int i = 0; i < 80; ++i) {
                const bool touches = step.x[i] == run.problem->set.polyhedron().lower[i];
                QCOMPARE(figure.picture.pixelColor(step.record.k, 79 - i) == mark, touches);
                touching += touches ? 1 : 0;
            }
        }
        QVERIFY(touching > 0 && figure.note.startsWith(QString("%1 of 80 at a bound, the same since").arg(touching)));
        QTest::mouseClick(&user.find<PlotWidget>("Iterates"), Qt::LeftButton, {},
                          user.pixel("Iterates", {0, 40}) + QPoint(100, 0));
        QVERIFY(user.runs.playback().cursor() > 0 && user.runs.playback().cursor() < run.history.lastK());
    }

    void aComponentBeyondItsBoundIsNotAtIt() {
        Driver user;
        Scene scene =
            sceneFor(sourceFrom("n = 4\nF = 'x[i]'\nstarts = [[2, -1, 0.5, 0]]\n[set]\nlower = 0\nupper = 1"));
        scene.methods = parseEntries("irqn");
        scene.view = {.iterates = IteratesMode::HeatMap, .step = 0};
        user.open(scene);
        user.settle();
        const Figure& figure = user.figure("Iterates");
        QCOMPARE(figure.note, "1 of 4 at a bound at step 0");
        QVERIFY(figure.legend.back().text == "beyond a bound" &&
                figure.picture.pixelColor(0, 3) == figure.legend.back().colour);
    }
};

const bool truePicturesTestAdded = addSuite<TruePicturesTest>("true_pictures");

}  // namespace vilab::test

#include "true_pictures_test.moc"
