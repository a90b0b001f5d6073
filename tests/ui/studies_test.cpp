#include <QAbstractItemModelTester>
#include <set>

#include "examples/catalogue.h"
#include "plots/figure_export.h"
#include "plots/outcome_colours.h"
#include "support/driver.h"
#include "support/limits.h"
#include "support/problems.h"
#include "support/suite.h"
#include "views/map_page.h"
#include "views/sets_page.h"
#include "views/sweep_page.h"

namespace vilab::test {

class StudiesTest : public QObject {
    Q_OBJECT

    static QString headline(Driver& user, const QString& page) {
        return user.find<Headline>(page + " headline").text();
    }

    static QStringList shownPlots(Driver& user) {
        QStringList names;
        for (const PlotWidget* plot : user.window.currentView().board().findChildren<PlotWidget*>()) {
            if (plot->isVisible()) {
                names << plot->objectName();
            }
        }
        return names;
    }

    static void openSweep(Driver& user, const std::vector<std::string>& axes) {
        user.document.changeView(
            [&](ViewSettings& view) { view = {.tab = Tab::Starts, .startsPage = StartsPage::Sweep, .sweep = axes}; });
        user.settle();
    }

    /// Clicks in a plot of the sweep, checks that the run of `method` at `point` opens, and undoes that.
    static void openAndUndo(Driver& user, const QString& plot, QPointF place, std::size_t method, Index point) {
        const Outcome swept = user.find<SweepPage>().sweep()->outcomes[method][point];
        const SceneSetup before = user.document.scene().setup();
        const int steps = user.document.workspaceSteps().index();
        QTest::mouseClick(&user.find<PlotWidget>(plot), Qt::LeftButton, {}, user.pixel(plot, place));
        user.settle();
        QCOMPARE(user.document.view().tab, Tab::Run);
        const Outcome opened = outcomeOf(user.runs.selectedRun()->result.value());
        QVERIFY(opened.steps == swept.steps && opened.status == swept.status &&
                opened.naturalResidual == swept.naturalResidual);
        QCOMPARE(user.document.workspaceSteps().index(), steps + 1);
        user.document.undo();
        user.settle();
        QVERIFY(user.document.scene().setup() == before);
    }

private slots:
    void onEx11TheMapsFillTheRoomAndTheWinnerIsASentence() {
        Driver user;
        user.document.changeView([](ViewSettings& view) { view = {.tab = Tab::Starts, .grid = 8}; });
        user.settle();
        const auto steps = [](const MapCell& cell) { return cell.outcome.steps; };
        const auto [least, most] = std::ranges::minmax(user.find<MapPage>().maps()->cells[0], {}, steps);
        QCOMPARE(headline(user, "Map"),
                 QString("IRQN converges from all 64 starts, in %1 to %2 steps. INM never does (step limit).")
                     .arg(steps(least))
                     .arg(steps(most)));
        QCOMPARE(shownPlots(user), (QStringList{"Map 1", "Map 2"}));
        const QSizeF map = user.find<PlotWidget>("Map 1").canvas().area().size();
        const QSizeF page = user.find<MapPage>().size();
        QCOMPARE_GT(2 * map.width() * map.height(), 0.6 * page.width() * page.height());
        const QImage failures = user.figure("Map 2").picture;
        std::set<int> greys;
        for (int cell = 0; cell < 64; ++cell) {
            greys.insert(qGray(failures.pixel(cell % 8, cell / 8)));
        }
        QCOMPARE_GT(*greys.rbegin() - *greys.begin(), 40);
        const QSize figure = usualFigureSize(user.window.currentView().board(), nullptr);
        QVERIFY(figure.width() > 1.7 * figure.height() && figure.width() < 2 * figure.height());

        user.choose("Colour scales of the maps", 1);
        QVERIFY(user.document.view().scales == ColourScales::Separate);
        QVERIFY(user.figure("Map 2").legend.front().text.startsWith("INM, failed: final natural residual"));
    }

    void aSetFillsInAndStopKeepsTheStartsThatAllHaveFinished() {
        Driver user;
        user.runs.setSolvesOnEdit(false);
        Scene scene = sceneFor(sourceFrom("F = ['x1']\nstarts = [[0], [1e-9], [5]]"));
        // From the last start, the projection method would need days.
        scene.methods = parseEntries("irqn,projection:tau=1e-9");
        scene.settings = {.stop = StopRule::Paper, .maxSteps = limits::steps};
        scene.view = {.tab = Tab::Starts, .startsPage = StartsPage::Sets, .sampling = Sampling::Listed};
        user.open(scene);
        Driver::await([&] { return headline(user, "Sets").startsWith("So far 2 of 3 starts"); });
        QVERIFY(user.window.isBusy());
        user.window.currentView().stop();
        user.settle();
        QCOMPARE(headline(user, "Sets"),
                 "Stopped after 2 of 3 starts: There is a tie for the fewest steps from both starts. Both converge "
                 "from all.");
        QCOMPARE(user.window.currentView().data().rows.size(), 4U);
        user.trigger("view 1");
        user.trigger("view 2");
        QVERIFY(!user.window.isBusy() && user.find<QTableView>("Runs of the set").model()->rowCount() == 4);

        // A stop before the first result leaves none of those from before.
        setStarts(user.document, std::vector<Start>{{Vector{{5.0}}}}, {"Keep one start"});
        user.window.currentView().stop();
        user.settle();
        QVERIFY(user.find<SetsPage>().comparison() == nullptr && headline(user, "Sets").isEmpty());
    }

    void aSetShowsThePlotsThatSayMoreThanItsSentence() {
        Driver user;
        user.document.changeView(
            [](ViewSettings& view) { view = {.tab = Tab::Starts, .startsPage = StartsPage::Sets, .sampleCount = 5}; });
        user.settle();
        QCOMPARE(shownPlots(user), (QStringList{"Distribution", "Residual bands"}));
        user.click("More plots");
        QCOMPARE(shownPlots(user).size(), 4);
        const std::vector<Series>& curves = user.figure("Distribution").series;
        QVERIFY(curves[0].dash != curves[1].dash && curves[1].endLabel == "INM");
    }

    void aPointOfASweepOpensItsRun() {
        Driver user;
        openSweep(user, {"eta=0.1,0.7,4"});
        const Sweep sweep = *user.find<SweepPage>().sweep();
        QVERIFY(sweep.outcomes[1][3].converged() && !sweep.outcomes[1][0].converged());
        openAndUndo(user, "Sweep 1", user.points("Sweep 1", "INM")[3], 1, 3);
        openSweep(user, {"eta=0.1,0.7,4"});
        openAndUndo(user, "Sweep 2", user.points("Sweep 2", "INM")[0], 1, 0);
    }

    void aCellOfASweepOpensItsRunWithItsParameterAndStoppingRule() {
        Driver user;
        openSweep(user, {"rho=5,25,3", "alpha=0.001,0.1,3,log"});
        openAndUndo(user, "Sweep 1", {26, 0.12}, 0, 8);
    }

    void aSweptRunKeepsItsStartWhereTheProblemsOwnMoves() {
        Driver user;
        user.open(sceneFor(sourceFrom("F = ['x1^3 + x1 - 500']\nparameters.p = 1\nset.constraints = 'x1 >= p'")));
        user.settle();
        openSweep(user, {"p=1,3,3", "gamma=0.25,0.75,3"});
        QTest::mouseClick(&user.find<PlotWidget>("Sweep 1"), Qt::LeftButton, {}, user.pixel("Sweep 1", {3, 0.5}));
        user.settle();
        const RunRecipe& recipe = user.runs.selectedRun()->recipe;
        QVERIFY(recipe.instance.parameters.at("p") == 3 && (*recipe.start)[0] == 1);
        // γ = 0.5 is the usual value, so the entry that was there serves.
        QCOMPARE(user.document.scene().methods.size(), 3U);
    }

    void aMapCellShowsItsPathAndOpensItsRun() {
        Driver user("three-roots");
        user.document.changeView([](ViewSettings& view) { view.grid = 32; });
        user.trigger("view 2");
        user.settle();
        const StartMaps maps = *user.find<MapPage>().maps();
        QVERIFY(maps.stride == 1 && maps.cells.size() == 2);
        QCOMPARE(user.find<QTableView>("Solutions reached").model()->rowCount(), 3);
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

    void aCloseComparisonHasAMapWhoseCellsOpenTheWinner() {
        Driver user;
        Scene scene = sceneFor(findExample("ex11"));
        scene.methods = parseEntries("irqn:gamma=0.1,irqn:gamma=0.9");
        scene.view = {.tab = Tab::Starts,
                      .colouring = Colouring::Evaluations,
                      .grid = 8,
                      .mapRange = PlaneRange{-1, 11, -1.5, 9}};
        user.open(scene);
        user.settle();
        QCOMPARE(shownPlots(user).size(), 3);
        QCOMPARE(user.figure("Map 3").title, "Fewest evaluations");
        const StartMaps maps = *user.find<MapPage>().maps();
        Index cell = 0;
        while (maps.cells[1].at(cell).outcome.fEvaluations >= maps.cells[0].at(cell).outcome.fEvaluations) {
            ++cell;
        }
        emit user.find<PlotWidget>("Map 3").clicked({maps.grid.coordinate(cell, 0), maps.grid.coordinate(cell, 1)});
        user.settle();
        QCOMPARE(user.runs.selectedRun()->identity.entry, 1);
    }

    void basinsAreNamedByTheirSolutionsCoordinatesWhereThoseAreFew() {
        Driver user;
        const auto basinNames = [&](Scene scene) {
            scene.view = {.tab = Tab::Starts, .colouring = Colouring::Solution, .grid = 16};
            user.open(scene);
            user.settle();
            std::set<QString> names;
            for (const LegendEntry& entry : user.figure("Map 1").legend) {
                if (entry.text.startsWith("to ")) {
                    names.insert(entry.text);
                }
            }
            return names;
        };
        // The cube roots of 1.
        const std::set<QString> roots{"to (1, 0)", "to (−0.5, 0.866)", "to (−0.5, −0.866)"};
        QCOMPARE(basinNames(sceneFor(findExample("three-roots"))), roots);
        const SourcePointer wide =
            sourceFrom("starts = [[2, 1, 1, 1], [-2, 1, 1, 1]]\nF = ['x1^3 - x1', 'x2', 'x3', 'x4']");
        QVERIFY(basinNames(sceneFor(wide)).contains("to solution 2"));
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
            QCOMPARE(swatch.pixelColor(swatch.rect().center()), solutionColour(0, Theme{dark}));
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
        QCOMPARE(maps.methods.size(), 6U);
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
        QCOMPARE(maps->grid.slice.range[1] - maps->grid.slice.range[0], 0.8 * 5.2);
        QCOMPARE(user.find<PlotWidget>("Map 2").canvas().range(), maps->grid.slice.range);
        QVERIFY(std::ranges::count(user.figure("Map 1").legend, "step limit", &LegendEntry::text) == 1);
        user.choose("Cells a side", 4);
        user.click("Stop button");
        user.settle();
        // The coarse picture of the new grid stays if it has come; the old one must not pass for it.
        maps = user.find<MapPage>().maps();
        QVERIFY(maps == nullptr || maps->grid.side == 512);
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
