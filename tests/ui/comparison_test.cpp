// Whether the Run view can be read at a glance, and whether what it says is true.
#include <QApplication>
#include <QWheelEvent>

#include "examples/catalogue.h"
#include "plots/strokes.h"
#include "run/reached_solutions.h"
#include "support/driver.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class ComparisonTest : public QObject {
    Q_OBJECT

private:
    static void compare(Driver& user, const std::string& entries) {
        user.document.edit({"Compare"}, [&](Scene& scene) { scene.methods = parseEntries(entries); });
        user.finish();
    }

    static QString headline(Driver& user) { return user.find<QLabel>("Run headline").text(); }

    static QMap<QString, Series> runsIn(Driver& user, const QString& plot) {
        QMap<QString, Series> runs;
        for (const Series& series : user.figure(plot).series) {
            if (series.role == Role::Run) {
                runs[series.name] = series;
            }
        }
        return runs;
    }

    static QStringList widest(Driver& user, const QString& plot) {
        const QMap<QString, Series> runs = runsIn(user, plot);
        const double most = std::ranges::max(runs, {}, &Series::width).width;
        QStringList names;
        for (const Series& run : runs) {
            if (run.width == most) {
                names << run.name;
            }
        }
        return names;
    }

    static void turnWheel(PlotWidget& plot, QPointF where, int notches) {
        for (int i = 0; i < std::abs(notches); ++i) {
            QWheelEvent wheel(where, {}, {}, {0, notches > 0 ? 120 : -120}, {}, {}, Qt::NoScrollPhase, false);
            QApplication::sendEvent(&plot, &wheel);
        }
    }

    static bool showsPartOfARun(PlotWidget& plot) {
        const Canvas& canvas = plot.canvas();
        for (const Series& series : canvas.figure().series) {
            for (int i = 1; series.role == Role::Run && i < series.points.size(); ++i) {
                if (clipped({canvas.toPixel(series.points[i - 1]), canvas.toPixel(series.points[i])}, canvas.area())) {
                    return true;
                }
            }
        }
        return false;
    }

    static double shareOfWindow(Driver& user, const QString& namePart) {
        double area = 0;
        for (const PlotWidget* plot : user.window.currentView().board().shownPlots()) {
            area += plot->objectName().contains(namePart) ? plot->width() * plot->height() : 0;
        }
        return area / (user.window.width() * user.window.height());
    }

private slots:
    void colourGoesToWhatVariesAndEveryRunDiffersInGrey() {
        Driver user;
        for (const auto& [entries, colours, panels] :
             {std::tuple("irqn,inm", 4, 2), std::tuple("irqn", 4, 1),
              std::tuple("irqn:gamma=0.1,irqn:gamma=0.5,irqn:gamma=0.9", 3, 3)}) {
            compare(user, entries);
            QSet<QString> byColour;
            QSet<QString> inColour;
            QSet<QString> inGrey;
            for (const Series& run : runsIn(user, "Residual")) {
                byColour << run.colour.name();
                inColour << run.colour.name() + dashName(run.dash);
                inGrey << run.endLabel + dashName(run.dash);
            }
            const auto runs = std::ssize(user.runs.runner().runs());
            QVERIFY(inColour.size() == runs && inGrey.size() == runs);
            QCOMPARE(std::ssize(user.find<PlotWidget>("Residual").canvas().endLabels()), runs);
            QCOMPARE(byColour.size(), colours);
            QCOMPARE(std::ssize(user.window.currentView().board().shownPlots()), 3 + panels);
        }
        user.choose("What colour tells apart", 0);
        user.choose("Whether the methods share a plot", 1);
        const QMap<QString, Series> paths = runsIn(user, "Iterates");
        QCOMPARE(paths.size(), 12);
        QCOMPARE(paths["IRQN γ = 0.1, start 2"].colour, paths["IRQN γ = 0.9, start 2"].colour);
    }

    void aStartKeepsItsNumberAndColourWhenAnotherIsUnticked() {
        Driver user;
        user.finish();
        const QColor before = runsIn(user, "Residual")["IRQN 3"].colour;
        std::vector<Start> starts = user.document.starts();
        starts[0].ticked = false;
        setStarts(user.document, starts, {"Untick"});
        user.finish();
        const QMap<QString, Series> runs = runsIn(user, "Residual");
        QVERIFY(!runs.contains("IRQN 1") && runs["IRQN 3"].colour == before && runs["IRQN 3"].endLabel == "3");
        QVERIFY(headline(user).contains("start 3 is fastest"));
    }

    void theHeadlineSaysWhatTheRunsComeTo() {
        Driver user;
        user.finish();
        QCOMPARE(headline(user),
                 "IRQN converges from all 4 starts, in 14 to 22 steps; start 3 is fastest. INM reaches the limit of "
                 "100 steps from all 4 starts.");
        std::map<double, QString> byMean;
        for (const char* gamma : {"0.1", "0.5", "0.9"}) {
            double mean = 0;
            for (std::size_t start = 0; start < 4; ++start) {
                mean += traceExample("ex11", "irqn", start, {}, {{"gamma", gamma}}).result.steps / 4.0;
            }
            byMean[mean] = gamma;
        }
        compare(user, "irqn:gamma=0.1,irqn:gamma=0.5,irqn:gamma=0.9,inm");
        QVERIFY2(headline(user).startsWith(QString("IRQN γ = %1 takes the fewest steps: %2 on average")
                                               .arg(byMean.begin()->second)
                                               .arg(byMean.begin()->first)) &&
                     headline(user).endsWith("INM reaches the limit of 100 steps from all 4 starts."),
                 qPrintable(headline(user)));
        compare(user, "inm:eta=0.1,inm:eta=0.2");
        QCOMPARE(headline(user), "No run converges.");
    }

    void differentSolutionsAreNamedAndOneIsNeverTakenForSeveral() {
        Driver user("three-roots");
        compare(user, "hybrid");
        QVERIFY(headline(user).startsWith("The runs end at 3 different solutions."));
        QStringList letters;
        std::ranges::transform(user.figure("Iterates").labels, std::back_inserter(letters), &Label::text);
        QCOMPARE(letters, QStringList({"A", "B", "C"}));
        QVERIFY(user.figure("Step kinds").lanes.at(1).outcome.endsWith("to B"));
        user.pick("ex8");
        user.finish();
        QVERIFY2(headline(user).startsWith("The runs end at 2 different solutions, apart in x4."),
                 qPrintable(headline(user)));
        // Roots of order 3 and 5, at which points far apart pass the tolerance.
        for (const char* f : {"['x1^3', 'x2^3']", "['x1^5', 'x2^5']", "['x1 - sin(x1)', 'x2 - x1']"}) {
            Scene scene = sceneFor(sourceFrom(std::string("starts = [[1, 1], [-1, -2], [2, -1]]\nF = ") + f));
            scene.methods = parseEntries("irqn,inm,hybrid");
            scene.settings.tolerance = 1e-5;
            user.open(scene);
            user.finish();
            QCOMPARE_GT(std::ranges::count_if(user.runs.runner().runs(), &Run::converged), 2);
            QCOMPARE(ReachedSolutions(user.runs.runner().runs()).founders().size(), 1U);
        }
    }

    void theLanesShowEachStepsKindAndAClickGoesThere() {
        Driver user;
        user.finish();
        const Lane lane = user.figure("Step kinds").lanes.at(2);
        const std::vector<Step> steps = traceExample("ex11", "irqn", 2).steps;
        QCOMPARE(lane.cells.size() + 1, steps.size());
        for (std::size_t k = 1; k < steps.size(); ++k) {
            QCOMPARE(lane.cells[k - 1].shares.at(0).colour, Theme().ofKind(steps[k].record.kind));
        }
        QCOMPARE(lane.outcome + ", " + lane.detail, "✓ 14 steps, 50% unit steps · fastest");
        QCOMPARE(lane.cells.at(8).text, "9");
        QCOMPARE(user.figure("Step kinds").key.back().text, "only unit steps from step k on");
        QCOMPARE(user.figure("Step kinds").lanes.at(4).outcome, "✗ step limit at 100");
        QTest::mouseClick(&user.find<PlotWidget>("Step kinds"), Qt::LeftButton, {}, user.pixel("Step kinds", {6, -2}));
        QVERIFY(user.runs.selectedIndex() == 2 && user.runs.playback().cursor() == 6);
    }

    void aLongRunShowsTrueSharesThoughItsHistoryIsThinned() {
        Driver user;
        Scene scene = sceneFor(sourceFrom("F = ['x1 - sin(x1)', 'x2 - x1']\n[solver]\ntol = 1e-12"));
        // The more runs, the fewer steps each keeps.
        scene.starts = listedStarts(std::vector<Vector>(100, Vector::Ones(2)));
        scene.methods = parseEntries("irqn,irqn:gamma=0.4");
        user.open(scene);
        user.finish();
        const Run& run = user.runs.runner().runs().front();
        QCOMPARE_LT(std::ssize(run.history.steps()), run.history.lastK());
        const Lane lane = user.figure("Step kinds").lanes.front();
        QVERIFY(std::ranges::any_of(lane.cells, [](const Lane::Cell& cell) { return cell.shares.size() > 1; }));
        double unitSteps = 0;
        for (const Lane::Cell& cell : lane.cells) {
            for (const auto& [colour, share] : cell.shares) {
                unitSteps += colour == Theme().ofKind(StepKind::Unit) ? share * (cell.to - cell.from) : 0;
            }
        }
        QCOMPARE_GT(unitSteps, 0);
        QCOMPARE(qRound(unitSteps), run.result.value_or(Result()).count(StepKind::Unit));
    }

    void theAxisFollowsTheRunsThatEndAndSaysThatOthersGoOn() {
        Driver user;
        user.finish();
        auto& residual = user.find<PlotWidget>("Residual");
        QVERIFY(residual.canvas().range()[1] > 22 && residual.canvas().range()[1] < 35);
        QCOMPARE(user.figure("Residual").note, "INM goes on to 100 →");
        QCOMPARE(user.figure("Step kinds").lanes.at(4).restText, "+71");
        user.runs.playback().seek(80);
        QCOMPARE_GT(residual.canvas().range()[1], 80);
    }

    void zoomingAndPanningNeverLoseTheCurves() {
        Driver user("swirl");
        user.document.changeView([](ViewSettings& view) { view.arrangement = Arrangement::Together; });
        user.finish();
        Random random(5);
        for (const char* name : {"Residual", "Merit", "Iterates"}) {
            auto& plot = user.find<PlotWidget>(name);
            const auto anywhere = [&] {
                return QPointF(random.uniform(0, plot.width()), random.uniform(0, plot.height())).toPoint();
            };
            for (int trial = 0; trial < 12; ++trial) {
                turnWheel(plot, anywhere(), static_cast<int>(random.uniform(-15, 25)));
                QVERIFY2(showsPartOfARun(plot), name);
                QTest::mousePress(&plot, Qt::LeftButton, {}, {2, 2});
                QTest::mouseMove(&plot, 3 * anywhere());
                QTest::mouseRelease(&plot, Qt::LeftButton, {}, {2, 2});
                QVERIFY2(showsPartOfARun(plot), name);
            }
        }
    }

    void pointingAtARunLightsItEverywhere() {
        Driver user;
        user.finish();
        auto& lanes = user.find<PlotWidget>("Step kinds");
        QTest::mouseMove(&lanes, user.pixel("Step kinds", {3, -1}));
        for (const char* plot : {"Residual", "Merit", "Iterates"}) {
            QCOMPARE(widest(user, plot), QStringList{"IRQN 2"});
        }
        const QPolygonF curve = user.points("Residual", "IRQN 3");
        QTest::mouseMove(&user.find<PlotWidget>("Residual"),
                         (user.pixel("Residual", curve[13]) + user.pixel("Residual", curve[14])) / 2);
        QVERIFY(user.figure("Step kinds").lanes.at(2).marked && !user.figure("Step kinds").lanes.at(1).marked);
        QTest::mouseMove(&user.find<PlotWidget>("Iterates"),
                         user.pixel("Iterates", user.points("Iterates", "starts")[2]));
        QCOMPARE(widest(user, "Merit"), QStringList({"INM 3", "IRQN 3"}));
        user.click("Table");
        user.settle();
        auto& table = user.find<QTableView>("Runs");
        QTest::mouseMove(table.viewport(), table.visualRect(table.model()->index(3, 1)).center());
        QCOMPARE(widest(user, "Merit"), QStringList{"IRQN 4"});
        QEvent leave(QEvent::Leave);
        QApplication::sendEvent(table.viewport(), &leave);
        QCOMPARE(widest(user, "Merit").size(), 8);
        emit user.find<SetupColumn>().pointedAt(std::nullopt, 1);
        QCOMPARE(widest(user, "Merit"), QStringList({"INM 1", "INM 2", "INM 3", "INM 4"}));
    }

    void ofManyRunsOneIsHighlightedAndTheRestAreMuted() {
        Driver user;
        compare(user, "irqn,inm,hybrid,projection");
        user.runs.select(9);
        QCOMPARE(widest(user, "Residual"), QStringList{"Hybrid 2"});
        QCOMPARE(user.find<PlotWidget>("Residual").canvas().endLabels().size(), 1U);
    }

    void thePlotsGetTheRoomAndTheInspectorComesOnDemand() {
        Driver user("ex11", {1366, 768});
        user.finish();
        QCOMPARE_GE(shareOfWindow(user, ""), 0.6);
        const auto& inspector = user.find<Inspector>();
        QVERIFY(!inspector.isVisible() && !user.find<QTableView>("Runs").isVisible());
        user.click("Step back");
        QVERIFY(inspector.isVisible());
        user.click("Last step");
        QVERIFY(!inspector.isVisible());
        user.click("Step back");
        user.click("Explain this step");
        user.click("Step back");
        QVERIFY(!inspector.isVisible());
    }

    void aPresentationGivesTheIteratesMostOfTheScreenAndACaption() {
        Driver user("wall");
        user.finish();
        user.trigger("presentation");
        user.window.showNormal();
        user.window.resize(1366, 768);
        user.runs.playback().seek(2, Stage::UnitTest);
        user.settle();
        const double share = shareOfWindow(user, "Iterates");
        const QString caption = user.find<QLabel>("Caption").isVisible() ? user.find<QLabel>("Caption").text() : "";
        user.trigger("presentation");
        QCOMPARE_GT(share, 0.5);
        QVERIFY2(caption.startsWith("IRQN 1, step 2"), qPrintable(caption));
    }

    void theLegendNamesTheArrowsAndTheContoursAndEachResidualHasOneName() {
        Driver user("swirl");
        user.finish();
        for (const char* text : {"−F", "contours of the merit"}) {
            QCOMPARE(std::ranges::count(user.figure("Iterates").legend, QString(text), &LegendEntry::text), 1);
        }
        const QAbstractItemModel& table = *user.find<QTableView>("Runs").model();
        for (const auto& [rule, column] : {std::pair(StopRule::Paper, 3), std::pair(StopRule::Natural, 4)}) {
            user.document.edit({"Stop"}, [rule = rule](Scene& scene) { scene.settings.stop = rule; });
            user.finish();
            QCOMPARE(user.figure("Residual").title, table.headerData(column, Qt::Horizontal).toString());
            QCOMPARE(number(user.points("Residual", "IRQN 1").last().y()), user.cell("Runs", 0, column));
        }
    }
};

const bool comparisonTestAdded = addSuite<ComparisonTest>("comparison");

}  // namespace vilab::test

#include "comparison_test.moc"
