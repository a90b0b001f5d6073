#include "examples/catalogue.h"
#include "support/pictures.h"
#include "support/problems.h"
#include "support/suite.h"
#include "views/map_page.h"

namespace vilab::test {

class MapPlaneTest : public QObject {
    Q_OBJECT

private:
    static void openMap(Driver& user, const std::string& id, const StartList& starts = {}) {
        Scene scene = sceneFor(findExample(id));
        scene.methods = parseEntries("hybrid");
        scene.starts = starts;
        scene.view = {.tab = Tab::Starts, .grid = 8};
        user.open(scene);
        user.settle();
    }

    /// The numbers of the points that a series has.
    static std::vector<int> drawnIn(const Figure& figure, const QString& name) {
        const Polygon points = pointsOf(figure, name);
        std::vector<int> numbers;
        for (int i = 0; i < std::ssize(points); ++i) {
            if (points[i].allFinite()) {
                numbers.push_back(i + 1);
            }
        }
        return numbers;
    }

private slots:
    void whatIsOffThePlaneIsHollowAndWithinTheShadow() {
        Driver user;
        openMap(user, "ex11");
        const Figure& figure = user.figure("Map 1");
        QCOMPARE(drawnIn(figure, "starts"), (std::vector{1, 4}));
        QCOMPARE(drawnIn(figure, "starts off the plane"), (std::vector{2, 3}));
        QVERIFY(drawnIn(figure, "solutions").empty());
        const PlanePoint solution = pointsOf(figure, "solutions off the plane").at(0);
        QCOMPARE_GT(distanceOutside(pointsOf(figure, "C in the plane"), solution), 4);
        QCOMPARE(distanceOutside(pointsOf(figure, "C"), solution), 0.0);
        QCOMPARE_GT(user.find<MapPage>().maps()->grid.slice.range[1], 25);
    }

    void theRangeHoldsStartsThatAreNotTheProblems() {
        Driver user;
        openMap(user, "ex11", {{{Vector{{25, 0, 0, 0, 0}}}, {Vector{{0, 20, 0, 0, 0}}}}});
        QVERIFY(user.find<MapPage>().maps()->grid.cellAt(0, 20));
    }

    void aMapGoesThroughAnyThreeStarts() {
        Driver user;
        openMap(user, "ex11");
        user.choose("The plane of the map", "three starts");
        user.choose("First start of the plane", "4");
        user.settle();
        QCOMPARE(user.figure("Map 1").note, "through starts 4, 2 and 3");
        QCOMPARE(drawnIn(user.figure("Map 1"), "starts"), (std::vector{2, 3, 4}));
        const StartGrid& grid = user.find<MapPage>().maps()->grid;
        for (const int row : {1, 2, 3}) {
            const PlanePoint at = pointsOf(user.figure("Map 1"), "starts")[row];
            QVERIFY(grid.cellAt(at.x(), at.y()));
            VERIFY_AT_MOST((grid.slice.lift(at) - *user.document.starts()[row].x).norm(), 1e-12);
        }
    }

    void startsThatSpanNoPlaneAreExplainedUntilTheyDo() {
        Driver user;
        openMap(user, "ball", {{{Vector{{0, 0, 0}}}, {Vector{{0.1, 0.1, 0.1}}}}});
        user.choose("The plane of the map", "three starts");
        user.settle();
        VERIFY_CONTAINS(user.figure("Map 1").message.toStdString(), "there are only 2");
        addStarts(user.document, {Vector{{0.3, 0.3, 0.3}}});
        user.settle();
        VERIFY_CONTAINS(user.figure("Map 1").message.toStdString(), "lie on one line");
        moveStart(user.document, 2, Vector{{0.3, 0, 0}});
        user.settle();
        QCOMPARE(drawnIn(user.figure("Map 1"), "starts"), (std::vector{1, 2, 3}));
    }

    void aMapCoversASimplexInItsOwnPlane() {
        Driver user;
        openMap(user, "braess");
        const StartGrid grid = user.find<MapPage>().maps()->grid;
        for (Index cell = 0; cell < 64; ++cell) {
            VERIFY_AT_MOST(std::abs(grid.start(cell).sum() - 6), 1e-12);
        }
        for (Index corner = 0; corner < 3; ++corner) {
            const PlanePoint at = grid.slice.frame.drop(6 * Vector::Unit(3, corner));
            QVERIFY(grid.cellAt(at.x(), at.y()));
        }
        QVERIFY(labelsOf(user.figure("Map 1")).contains("shortcut"));

        openMap(user, "rock-paper-scissors");
        user.choose("The plane of the map", "simplex of q[rock], q[paper], q[scissors]");
        user.settle();
        const Vector start = user.find<MapPage>().maps()->grid.start(27);
        VERIFY_AT_MOST((start.head(3) - Vector{{0.7, 0.2, 0.1}}).norm() + std::abs(start.tail(3).sum() - 1), 1e-12);
    }
};

const bool mapPlaneTestAdded = addSuite<MapPlaneTest>("map_plane");

}  // namespace vilab::test

#include "map_plane_test.moc"
