#include <QAbstractItemModelTester>

#include "examples/catalogue.h"
#include "support/driver.h"
#include "support/problems.h"
#include "support/suite.h"
#include "views/map_page.h"
#include "views/sets_page.h"

namespace vilab::test {

class StudiesTest : public QObject {
    Q_OBJECT

private slots:
    void aMapCellShowsItsPathAndOpensItsRun() {
        Driver user("three-roots");
        user.document.changeView([](ViewSettings& view) { view.grid = 32; });
        user.trigger("view 2");
        user.settle();
        const StartMaps maps = *user.find<MapPage>().maps();
        QVERIFY(maps.stride == 1 && maps.cells.size() == 2);
        QCOMPARE(user.find<QTableView>("Solutions reached").model()->rowCount(), 3);
        QCOMPARE(user.figure("Map 3").title, "Fewest steps");
        const Index cell = 100;
        const QPointF start(maps.grid.coordinate(cell, 0), maps.grid.coordinate(cell, 1));
        QTest::mouseMove(&user.find<PlotWidget>("Map 2"), user.pixel("Map 2", start));
        Driver::await([&] { return std::ranges::count(user.figure("Map 2").series, "path", &Series::name) > 0; });
        QCOMPARE(user.points("Map 2", "path").first(), start);
        QCOMPARE(user.points("Map 2", "path").size(), maps.cells[1][cell].outcome.steps + 1);
        QTest::mouseClick(&user.find<PlotWidget>("Map 2"), Qt::LeftButton, {}, user.pixel("Map 2", start));
        user.settle();
        QCOMPARE(user.document.view().tab, Tab::Run);
        QCOMPARE(user.runs.selectedRun()->label(), "Hybrid 4");
        QCOMPARE(user.runs.selectedRun()->history.lastK(), maps.cells[1][cell].outcome.steps);
    }

    void theSwatchesOfTheSolutionsFollowTheTheme() {
        Driver user("three-roots");
        user.document.changeView([](ViewSettings& view) { view = {.tab = Tab::Starts, .grid = 8}; });
        user.settle();
        const QModelIndex first = user.find<QTableView>("Solutions reached").model()->index(0, 0);
        for (const bool dark : {false, true, false}) {
            user.window.setDark(dark);
            user.settle();
            const QImage swatch = first.data(Qt::DecorationRole).value<QPixmap>().toImage();
            QCOMPARE(swatch.pixelColor(swatch.rect().center()), Theme{dark}.category(0));
        }
    }

    void mapsSetsAndSweepsTakeEntries() {
        Driver user;
        Scene scene = sceneFor(findExample("ex11"));
        scene.methods = parseEntries("irqn:gamma=0.1,inm,irqn:gamma=0.9,hybrid,projection,extragradient,irqn:eta=0.6");
        scene.methods[1].ticked = false;
        scene.methods[6].name = "<b>Loose";
        scene.view = {.tab = Tab::Starts, .grid = 4, .sampleCount = 3};
        user.open(scene);
        user.settle();
        const StartMaps maps = *user.find<MapPage>().maps();
        QCOMPARE(user.figure("Map 2").title + "|" + user.figure("Map 6").title, "IRQN γ = 0.9, η = 0.3|<b>Loose");
        QCOMPARE(user.figure("Map 7").title, "Fewest steps");
        Settings settings = scene.settings;
        settings.options = {{"gamma", "0.9"}};
        const Result single = solve(*user.document.problem(), maps.grid.start(5), settings);
        QCOMPARE(maps.cells[1][5].outcome.residual, single.residual);
        emit user.find<PlotWidget>("Map 2").clicked({maps.grid.coordinate(5, 0), maps.grid.coordinate(5, 1)});
        user.settle();
        QCOMPARE(user.runs.selectedRun()->label(), "IRQN γ = 0.9, η = 0.3, start 5");

        user.document.changeView(
            [](ViewSettings& view) { view = {.tab = Tab::Starts, .startsPage = StartsPage::Sets, .sampleCount = 3}; });
        user.settle();
        QCOMPARE(user.cell("Runs of the set", 0, 0), "IRQN γ = 0.1, η = 0.3");
        // A sweep over γ leaves nothing of the difference between the first two.
        user.document.changeView([](ViewSettings& view) { view.startsPage = StartsPage::Sweep; });
        user.settle();
        QCOMPARE(user.points("Sweep 1", "IRQN η = 0.3")[18], QPointF(0.5, 19));
        QCOMPARE(user.window.currentView().data().rows.size(), 5U * 37);
    }

    void aMapFollowsZoomAndSettingsAndCanBeStopped() {
        Driver user("swirl");
        user.document.changeView([](ViewSettings& view) { view.grid = 16; });
        user.trigger("view 2");
        user.settle();
        QTest::keyClick(&user.find<PlotWidget>("Map 1"), Qt::Key_Plus);
        user.type("max_steps", "2");
        user.settle();
        const StartMaps* maps = user.find<MapPage>().maps();
        QCOMPARE(maps->grid.range[1] - maps->grid.range[0], 0.8 * 5.2);
        QCOMPARE(user.find<PlotWidget>("Map 2").canvas().range(), maps->grid.range);
        QCOMPARE(user.figure("Map 1").picture.pixelColor(0, 0), Theme::failure(Status::StepLimit));
        user.choose("Cells a side", 4);
        user.click("Stop button");
        QVERIFY(!user.window.isBusy());
    }

    void aSetOfStartsSortsAndOpensARun() {
        const Folder folder;
        Driver user;
        user.document.changeView(
            [](ViewSettings& view) { view = {.tab = Tab::Starts, .startsPage = StartsPage::Sets, .sampleCount = 20}; });
        auto& table = user.find<QTableView>("Runs of the set");
        const QAbstractItemModelTester tester(table.model());
        user.settle();
        QCOMPARE(table.model()->rowCount(), 40);
        user.find<SetsPage>().loadStarts(
            QString::fromStdString(folder.write("s.csv", "a;b;c;d;e\n25;0;0;0;0\n2,5;2;2;2;2\n")));
        Driver::await([&] { return table.model()->rowCount() == 4; });
        table.sortByColumn(2, Qt::AscendingOrder);
        QCOMPARE(user.cell("Runs of the set", 1, 2) + " " + user.cell("Runs of the set", 3, 2), "19 100");
        QCOMPARE(user.points("Performance profile", "INM").last().y(), 0.0);
        emit table.activated(table.model()->index(0, 0));
        user.settle();
        QCOMPARE(*user.runs.selectedRun()->recipe.start, (Vector{{2.5, 2, 2, 2, 2}}));
    }

    void aSweepIsACurveOrAHeatMap() {
        Driver user;
        user.document.changeView(
            [](ViewSettings& view) { view = {.tab = Tab::Starts, .startsPage = StartsPage::Sweep}; });
        user.settle();
        QCOMPARE(user.points("Sweep 1", "IRQN")[18], QPointF(0.5, 19));
        user.choose("Swept parameter 2", 1);
        user.settle();
        QCOMPARE(user.figure("Sweep 2").picture.size(), QSize(37, 41));
        user.document.changeView([](ViewSettings& view) { view.sweep = {"gamma=0,1,5"}; });
        user.settle();
        QVERIFY(user.figure("Sweep 1").message.contains("gamma must lie in"));
    }
};

const bool studiesTestAdded = addSuite<StudiesTest>("studies");

}  // namespace vilab::test

#include "studies_test.moc"
