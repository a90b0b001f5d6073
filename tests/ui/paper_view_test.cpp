#include <QLabel>
#include <QScrollBar>
#include <QTableView>
#include <algorithm>
#include <cmath>

#include "examples/catalogue.h"
#include "plots/paper_figures.h"
#include "support/driver.h"
#include "support/suite.h"

namespace vilab::test {

class PaperViewTest : public QObject {
    Q_OBJECT

private:
    static constexpr const char* instanceTable = "The paper's tables";
    static constexpr const char* claimTable = "The paper's claims";
    static constexpr int rowOfLargeEx4 = 10;
    /// INM stalls there after two steps, and IRQN reaches the limit.
    static constexpr int rowOfStall = 26;
    static constexpr int lastRow = 37;

    /// Solves the small instances, which come first, and stops before Ex 4 at n = 1000 can end.
    static void solveTheSmallOnes(Driver& user) {
        user.trigger("view 3");
        Driver::await([&] {
            constexpr int firstSmallRow = 14;
            for (int row = firstSmallRow; row <= lastRow; ++row) {
                if (user.cell(instanceTable, row, 1) == "solving…" || user.cell(instanceTable, row, 3) == "solving…") {
                    return false;
                }
            }
            return true;
        });
        user.click("Stop button");
        user.settle();
    }

    static QStringList rowOf(Driver& user, const QString& table, int row) {
        QStringList cells;
        for (int column = 0; column < user.find<QTableView>(table).model()->columnCount(); ++column) {
            cells << user.cell(table, row, column);
        }
        return cells;
    }

    static int shownRows(const QTableView& table) {
        int shown = 0;
        for (int row = 0; row < table.model()->rowCount(); ++row) {
            shown += table.isRowHidden(row) ? 0 : 1;
        }
        return shown;
    }

private slots:
    void theViewFillsInCanBeStoppedAndOpensAnInstance() {
        Driver user("ex11", {1280, 700});
        solveTheSmallOnes(user);
        VERIFY_CONTAINS(user.find<QLabel>("Paper headline").text().toStdString(),
                        "of the paper's 5 claims hold so far");
        QCOMPARE(rowOf(user, claimTable, 2).mid(0, 4),
                 QStringList({"✓ Holds", "It solves Ex 8, 11 and 12, where INM fails", "10 of 10", "10 of 10"}));
        QCOMPARE(user.cell(claimTable, 0, 0), "✓ Holds so far");
        QCOMPARE(user.cell(claimTable, 3, 0), "✗ Not so far");
        QCOMPARE(rowOf(user, instanceTable, lastRow).join('|'),
                 "Ex 12 · (0, 2.5, 2.5, 2.5, 2.5)|35|55|✗ fails|✗ fails||");
        QCOMPARE(user.cell(instanceTable, rowOfLargeEx4, 1), "not run");
        QCOMPARE(user.find<QLabel>("Agreement with the paper").text().count("unexplained"), 1);
        auto& table = user.find<QTableView>(instanceTable);
        QCOMPARE(table.horizontalScrollBar()->maximum(), 0);
        QCOMPARE(user.find<QTableView>(claimTable).verticalScrollBar()->maximum(), 0);

        emit table.activated(table.model()->index(lastRow, 0));
        user.finish();
        QVERIFY(user.document.view().tab == Tab::Run && user.document.scene().source == findExample("ex12"));
        const QLabel& notice = user.find<QLabel>("Set-up notice");
        QVERIFY(notice.isVisible() && notice.text().contains("last until you leave"));
        const std::vector<Run>& runs = user.runs.onShow().runs;
        QCOMPARE(runs.size(), 2U);
        QCOMPARE(runs[0].result.value_or(Result()).steps, 35);
        QCOMPARE(runs[1].result.value_or(Result()).status, Status::StepLimit);
        user.pick("ex8");
        QVERIFY(!notice.isVisible());
    }

    void anEarlyStallIsAFailureInTheTableAndInThePlot() {
        Driver user;
        solveTheSmallOnes(user);
        QCOMPARE(rowOf(user, instanceTable, rowOfStall).join('|'),
                 "Ex 9 · (1, 1, 1, 1)|✗ fails|✗ fails|✗ fails|✗ fails||INM stalls at step 2");
        for (const int measure : {0, 1, 2}) {
            user.choose("Figure of each run", measure);
            user.settle();
            QVERIFY(user.cell(instanceTable, rowOfStall, 3).startsWith("✗"));
            QVERIFY(std::isnan(user.points("Our runs", "INM")[rowOfStall].y()));
            const double lane = user.points("Our runs", "INM fails")[rowOfStall].y();
            QCOMPARE(user.figure("Our runs").y.ticks.value(lane), "INM fails");
            for (const QPointF& point : user.points("Our runs", "IRQN") + user.points("Published runs", "INM")) {
                QVERIFY(std::isnan(point.y()) || point.y() < lane);
            }
            QVERIFY(user.figure("Our runs").y.range == user.figure("Published runs").y.range);
        }
    }

    void aClaimShowsTheInstancesBehindIt() {
        Driver user;
        solveTheSmallOnes(user);
        const auto& table = user.find<QTableView>(instanceTable);
        user.find<QTableView>(claimTable).selectRow(2);
        user.settle();
        QCOMPARE(shownRows(table), 10);
        QCOMPARE(user.cell(instanceTable, lastRow, 5), "✓ for");
        QCOMPARE(user.points("Our runs", "IRQN")[lastRow].y(), 35);
        QVERIFY(!std::isnan(user.points("Our runs", "INM fails, muted")[rowOfStall].y()));
        user.find<QTableView>(claimTable).selectRow(4);
        QVERIFY(user.cell(instanceTable, lastRow, 1).endsWith('s') && table.isRowHidden(lastRow));
        user.click("Show all instances");
        QCOMPARE(shownRows(table), 38);
    }

    void theHeadlineFollowsTheRuns() {
        std::vector<PaperRun> runs = paperRuns(100);
        QVERIFY(paperHeadline(paperInstances(runs)).contains("None of its 29 instances"));
        for (PaperRun& run : runs) {
            const bool isIrqn = run.method == "irqn";
            run.ours = Outcome{.status = Status::Converged, .steps = isIrqn ? 1 : 2, .seconds = isIrqn ? 1.0 : 2.0};
        }
        QCOMPARE(
            paperHeadline(paperInstances(runs)),
            "3 of the paper's 5 claims hold. IRQN solves 29 of 29 instances, INM 29. Where both succeed, INM takes "
            "fewer steps on 0, IRQN on 29.");
        runs.back().ours = Outcome{.status = Status::Stalled};
        QVERIFY(paperHeadline(paperInstances(runs))
                    .startsWith("2 of the paper's 5 claims hold, and 1 in part. IRQN solves 28 of 29"));
    }

    void anExportedFigureShowsNoChoice() {
        const auto instances = paperInstances(paperRuns(100));
        const PaperChoice choice{.claim = Claim::FewerSteps, .instance = 3};
        const auto marksChoice = [&](const Theme& theme) {
            return std::ranges::count_if(paperFigure(instances, Whose::Published, choice, theme).series,
                                         [](const Series& series) {
                                             return series.name == "chosen" ||
                                                    (series.name == "IRQN, muted" && !std::isnan(series.points[0].y()));
                                         });
        };
        QCOMPARE(marksChoice({}), 2);
        QCOMPARE(marksChoice({.forExport = true}), 0);
    }
};

const bool paperViewTestAdded = addSuite<PaperViewTest>("paper_view");

}  // namespace vilab::test

#include "paper_view_test.moc"
