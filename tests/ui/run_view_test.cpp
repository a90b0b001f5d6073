#include <QAbstractItemModelTester>
#include <QApplication>
#include <QClipboard>
#include <QToolTip>
#include <QWheelEvent>

#include "panels/field.h"
#include "panels/story_page.h"
#include "support/driver.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class RunViewTest : public QObject {
    Q_OBJECT

private:
    /// Projection on x − sin x never gets to this tolerance in a test's lifetime.
    static void beginEndlessRun(Driver& user) {
        user.document.edit({"Begin"}, [](Scene& scene) {
            scene.methods = parseEntries("projection");
            scene.settings = {.stop = StopRule::Paper, .tolerance = 1e-300, .maxSteps = 1'000'000'000};
        });
        user.click("Run button");
        Driver::await([&] { return user.runs.runner().lastK() > 1000; });
    }

private slots:
    void thePlottedDataAreTheSolversRecords() {
        Driver user;
        QVERIFY(user.runs.playback().isPlaying());
        QCOMPARE_LT(user.points("Residual", "INM 1").size(), 101);
        user.choose("How the iterates are shown", "two coordinates");
        user.finish();
        for (const auto& [method, label] : {std::pair("irqn", "IRQN 3"), std::pair("inm", "INM 3")}) {
            QPolygonF residuals;
            QPolygonF merits;
            QPolygonF path;
            QPolygonF searches;
            for (const Step& step : traceExample("ex11", method, 2).steps) {
                residuals << QPointF(step.record.k, step.record.residual);
                merits << QPointF(step.record.k, step.record.merit);
                path << QPointF(step.x[0], step.x[1]);
                if (step.record.kind == StepKind::LineSearch) {
                    searches << path.last();
                }
            }
            QCOMPARE(user.find<PlotWidget>("Residual").canvas().plottedCurve(label), residuals);
            QCOMPARE(user.find<PlotWidget>("Merit").canvas().plottedCurve(label), merits);
            const char* panel = method == std::string("irqn") ? "Iterates" : "Iterates 2";
            QCOMPARE(user.find<PlotWidget>(panel).canvas().plottedCurve(label), path);
            QCOMPARE(user.points(panel, QString(label) + " linesearch"), searches);
        }
        QCOMPARE(user.cell("Runs", 0, 1) + user.cell("Runs", 0, 2), "Converged19");
        QCOMPARE(user.cell("Runs", 4, 1), "Step limit");
    }

    void pickEditAndRun() {
        Driver user;
        const QAbstractItemModelTester runs(user.find<QTableView>("Runs").model());
        const QAbstractItemModelTester starts(user.find<QTableView>("Starts").model());
        user.pick("ex4");
        user.settle();
        user.choose("How the iterates are shown", "profile");
        user.type("Size n", "20");
        user.type("Seed", "7");
        user.type("Parameter rho", "2.5");
        user.type("gamma", "0.9");
        user.tick(1);
        user.settle();
        user.click("Run button");
        user.finish();
        QCOMPARE(user.runs.runner().runs().size(), 1U);
        const Result expected = traceExample("ex4", "irqn", 0, {20, 7, {{"rho", 2.5}}}, {{"gamma", "0.9"}}).result;
        QCOMPARE(user.runs.selectedRun()->result.value_or(Result()).x, expected.x);
        QCOMPARE(user.points("Iterates", "IRQN γ = 0.9")[19], QPointF(20, expected.x[19]));
        user.click("Reset gamma");
        QVERIFY(user.document.scene().methods[0].options.empty());
    }

    void aBadValueIsFlaggedAtItsFieldAndTheLastGoodOneStays() {
        Driver user("ex4");
        user.type("gamma", "1.5");
        user.type("tol", "1,5e-8");
        QVERIFY(user.document.scene().settings.tolerance == 1e-5 && user.document.undoName().isEmpty());
        user.type("Size n", "200000");
        user.settle();
        QCOMPARE(user.find<Field>("gamma").text(), "1.5");
        QCOMPARE(user.find<Field>("gamma").errorLabel()->text(), "gamma must lie in (0, 1), but is 1.5");
        QVERIFY(user.find<Field>("Size n").errorLabel()->text().contains("1.28 TB"));
        QVERIFY(user.document.scene().methods[0].options.empty() && user.document.problem()->size() == 100);
        QAbstractItemModel& starts = *user.find<QTableView>("Starts").model();
        starts.setData(starts.index(0, 0), "1, 2");
        QCOMPARE(user.cell("Starts", 0, 0), "1, 2");
        QVERIFY(starts.index(0, 0).data(Qt::ToolTipRole).toString().contains("2 components, but n is 100"));
        QVERIFY(user.document.starts()[0].x->isOnes());
    }

    void startsAreAddedPastedAndRemovedAndSurviveAVisitElsewhere() {
        Driver user("swirl");
        QApplication::clipboard()->setText("x1\tx2\r\n0,5\t1\r\n2\t3\r\n");
        user.click("Paste");
        user.click("Random");
        user.find<QTableView>("Starts").selectRow(0);
        user.click("Remove starts");
        user.pick("disc");
        user.settle();
        user.pick("swirl");
        user.finish();
        QCOMPARE(user.document.starts().size(), 4U);
        QCOMPARE(*user.document.starts()[1].x, (Vector{{0.5, 1}}));
        QCOMPARE(user.runs.runner().runs().size(), 8U);
    }

    void pauseHoldsTheSolverAndStopEndsIt() {
        Driver user("ex1-printed");
        beginEndlessRun(user);
        user.click("Pause button");
        QTest::qWait(200);
        const int held = user.runs.runner().lastK();
        QTest::qWait(200);
        QCOMPARE(user.runs.runner().lastK(), held);
        user.click("Pause button");
        Driver::await([&] { return user.runs.runner().lastK() > held; });
        user.click("Stop button");
        user.settle();
        QCOMPARE(user.cell("Runs", 0, 1), "Stopped");
    }

    void changingTheExampleOrClosingInMidRunIsSafe() {
        Driver user("ex1-printed");
        beginEndlessRun(user);
        user.pick("ex7");
        user.finish();
        QCOMPARE(user.runs.runner().runs().size(), 12U);
        user.pick("ex1-printed");
        Driver::await([&] { return user.runs.runner().lastK() > 1000; });
        user.click("Pause button");
        user.answerNext(QMessageBox::Discard);
        QVERIFY(user.window.close() && user.runs.runner().isBusy());
    }

    void aClickAddsAStartAndDraggingMovesItsPath() {
        Driver user("swirl");
        user.finish();
        auto& plot = user.find<PlotWidget>("Iterates");
        QTest::mouseClick(&plot, Qt::LeftButton, {}, user.pixel("Iterates", {-2, -2}));
        user.settle();
        const QPoint from = user.pixel("Iterates", {-2, -2});
        const QPoint to = user.pixel("Iterates", {1, -1.5});
        QCOMPARE(user.document.starts().size(), 3U);
        QTest::mousePress(&plot, Qt::LeftButton, {}, from);
        QTest::mouseMove(&plot, (from + to) / 2);
        QTest::mouseMove(&plot, to);
        QTest::mouseRelease(&plot, Qt::LeftButton, {}, to);
        user.settle();
        const Vector start = user.document.starts().at(2).x;
        VERIFY_AT_MOST((start - Vector{{1, -1.5}}).norm(), 0.03);
        QCOMPARE(user.points("Iterates 2", "INM 3").first(), QPointF(start[0], start[1]));
        const auto [x0, x1, y0, y1] = plot.canvas().range();
        QCOMPARE((x1 - x0) / plot.canvas().area().width(), (y1 - y0) / plot.canvas().area().height());
    }

    void aStartThatPeepsOutBehindAnotherIsDraggedByItsBadge() {
        Driver user("ex11");
        user.choose("How the iterates are shown", "two coordinates");
        user.finish();
        const QPolygonF before = user.points("Iterates", "starts");
        QCOMPARE(before[1], before[3]);
        auto& plot = user.find<PlotWidget>("Iterates");
        const QPoint grip = user.pixel("Iterates", before[1]) - QPoint(0, 17);
        QTest::mousePress(&plot, Qt::LeftButton, {}, grip);
        QTest::mouseMove(&plot, grip - QPoint(40, 40));
        QTest::mouseRelease(&plot, Qt::LeftButton, {}, grip - QPoint(40, 40));
        user.settle();
        const QPolygonF after = user.points("Iterates", "starts");
        QCOMPARE_LT(after[1].x(), before[1].x());
        QCOMPARE(after[3], before[3]);
    }

    void aClickOnAPointSelectsItsRunAndStepEverywhere() {
        Driver user;
        user.finish();
        const QPoint point = user.pixel("Residual", user.points("Residual", "IRQN 2")[21]);
        QTest::mouseMove(&user.find<PlotWidget>("Residual"), point);
        QVERIFY(QToolTip::text().contains("IRQN 2, step 21"));
        QTest::mouseClick(&user.find<PlotWidget>("Residual"), Qt::LeftButton, {}, point);
        QCOMPARE(user.find<QTableView>("Runs").currentIndex().row(), 1);
        QCOMPARE(user.figure("Merit").rules.front().position, 21.0);
        QCOMPARE(user.points("Iterates", "IRQN 2").size(), 22);
        user.click("Explain this step");
        QVERIFY(user.find<QTextBrowser>("Step").toPlainText().startsWith("IRQN 2, step 21"));
    }

    void zoomIsSharedByThePlotsOverKAndCanBeReset() {
        Driver user;
        user.finish();
        const PlaneRange whole = user.find<PlotWidget>("Merit").canvas().range();
        QWheelEvent wheel({150, 50}, {}, {}, {0, 240}, {}, {}, Qt::NoScrollPhase, false);
        QApplication::sendEvent(&user.find<PlotWidget>("Residual"), &wheel);
        const PlaneRange zoomed = user.find<PlotWidget>("Merit").canvas().range();
        QCOMPARE(zoomed[1] - zoomed[0], 0.64 * (whole[1] - whole[0]));
        user.click("Reset zoom");
        QCOMPARE(user.find<PlotWidget>("Merit").canvas().range(), whole);
    }

    void theDrawnGeometryIsTheRecords() {
        Driver user("wall");
        user.document.changeView([](ViewSettings& view) { view.arrangement = Arrangement::Together; });
        user.finish();
        user.runs.select(1);
        user.click("First step");
        user.click("Step forward");
        user.click("Step forward");
        for (int stage = 0; stage < 5; ++stage) {
            user.click("Stage forward");
        }
        QVERIFY(user.runs.playback().cursor() == 3 && user.runs.playback().stage() == Stage::Hyperplane);
        const std::vector<Step> steps = traceExample("wall", "inm").steps;
        const auto drawn = [&](const QString& name) { return user.points("Iterates", name).first(); };
        const auto same = [](QPointF point, const Vector& x) { return point == QPointF(x[0], x[1]); };
        QVERIFY(same(drawn("x"), steps[2].x) && same(drawn("z"), steps[3].z) && same(drawn("y"), steps[3].y) &&
                same(drawn("x̂"), steps[3].xHat));
        QCOMPARE(user.points("Iterates", "rejected"), QPolygonF{drawn("z")});
        const QPolygonF side = user.points("Iterates", "half-space");
        const QPointF across = 1e-4 * (drawn("x") - drawn("x̂"));
        for (const char* onHyperplane : {"y", "x̂"}) {
            QVERIFY(side.containsPoint(drawn(onHyperplane) - across, Qt::OddEvenFill) &&
                    !side.containsPoint(drawn(onHyperplane) + across, Qt::OddEvenFill));
        }
        VERIFY_AT_MOST(std::abs(QPointF::dotProduct(drawn("x") - drawn("x̂"), drawn("y") - drawn("x̂"))), 1e-14);
        QVERIFY(side.containsPoint(drawn("solutions"), Qt::OddEvenFill) &&
                !side.containsPoint(drawn("x"), Qt::OddEvenFill));
        QVERIFY(user.find<StoryPage>("Step").text().contains("0.308 > 0.145"));
    }

    void aPinnedRunStaysWhileParametersChange() {
        Driver user("cournot");
        user.finish();
        const QPolygonF before = user.points("Residual", "IRQN 1");
        user.click("Pin");
        user.find<QSlider>("Slider cost").setValue(240);
        user.finish();
        QCOMPARE(user.document.scene().instance.parameters.at("cost"), 8.0);
        QCOMPARE(user.points("Residual", "IRQN pin 1: cost = 4"), before);
        QVERIFY(user.points("Residual", "IRQN 1") != before);
    }

    void aPinDoesNotHideThatALargeProblemWaitsForRun() {
        Driver user("ex2");
        user.finish();
        user.click("Pin");
        user.type("Size n", "20000");
        user.settle();
        QVERIFY(user.figure("Iterates").message.contains("Press Run"));
        QVERIFY(user.cell("Runs", 0, 0).endsWith("pin 1: n = 100"));
    }

    void theWheelScrollsPastAChoiceWithoutChangingIt() {
        Driver user;
        QWheelEvent wheel({5, 5}, {}, {}, {0, -120}, {}, {}, Qt::NoScrollPhase, false);
        QApplication::sendEvent(&user.find<QComboBox>("stop"), &wheel);
        QCOMPARE(user.document.scene().settings.stop, StopRule::Paper);
    }

    void zeroAndNegativeValuesAreMarkedOnLogarithmicAxes() {
        Driver user("ex3");
        user.finish();
        QCOMPARE(user.figure("Residual").rules.back().text, "zero");
        QCOMPARE(user.points("Residual", "IRQN 1").last().y(), user.figure("Residual").rules.back().position);
        user.pick("ex7");
        user.finish();
        QVERIFY(user.figure("Merit").title.contains("negative"));
    }
};

const bool runViewTestAdded = addSuite<RunViewTest>("run_view");

}  // namespace vilab::test

#include "run_view_test.moc"
