#include <QTableView>
#include <algorithm>
#include <cmath>

#include "run/result_trend.h"
#include "support/driver.h"
#include "support/problems.h"
#include "support/suite.h"
#include "views/sweep_page.h"

namespace vilab::test {

class ResultPageTest : public QObject {
    Q_OBJECT

    static void openSweepOf(Driver& user, const std::string& model, const std::vector<std::string>& axes = {},
                            const std::vector<std::string>& results = {}) {
        Scene scene = sceneFor(modelSource(model));
        scene.view = {.tab = Tab::Starts, .startsPage = StartsPage::Sweep, .sweep = axes, .sweepResults = results};
        user.open(scene);
        user.settle();
    }

    static QString headline(Driver& user) { return user.find<Headline>("Sweep headline").text(); }

    static void typeResults(Driver& user, const QString& list) {
        QLineEdit* edit = user.find<QComboBox>("Results of the sweep").lineEdit();
        edit->selectAll();
        QTest::keyClicks(edit, list);
        QTest::keyClick(edit, Qt::Key_Return);
        user.settle();
    }

    static constexpr const char* market =
        "param demand = 10 in [0, 20]\nset Firms = 1..2\nvar q[Firms] >= 0\nlet price = demand - sum(q)\n"
        "q[i] maximizes (price - 5) * q[i] for i in Firms";

private slots:
    void aModelsResultsAreShownWithNoTyping() {
        Driver user;
        openSweepOf(user, market);
        QCOMPARE(headline(user), "As demand goes from 0 to 20, price rises from 0 to 10.");
        VERIFY_AT_MOST(std::abs(user.points("Sweep 1", "price")[22].y() - 7), 1e-5);
        VERIFY_AT_MOST(std::abs(user.points("Sweep 2", "q[2]")[22].y() - 2), 1e-5);
        QCOMPARE(user.figure("Sweep 2").series[1].endLabel, "q[2]");
        user.click("Table of results");
        QCOMPARE(user.cell("Results at each value", 22, 1), "7");
        QCOMPARE(user.window.currentView().data().header.back(), "q[2]");

        typeResults(user, "sum(q)");
        QCOMPARE(headline(user), "As demand goes from 0 to 20, sum(q) stays at 0 up to demand = 5, then rises to 10.");
        VERIFY_CONTAINS(user.savedText(), "sweep_results = [\"sum(q)\"]");
        typeResults(user, "prize");
        QVERIFY(user.figure("Sweep 1").message.contains("did you mean 'price'"));

        user.choose("What the sweep shows", "steps");
        user.settle();
        QCOMPARE(user.figure("Sweep 1").title, "Runs that converge");
        QCOMPARE(user.figure("Sweep 1").x.label, "demand");
        QVERIFY(!user.find<QTableView>("Results at each value").isVisible());
    }

    void theVariablesOfAProblemFileCanBeFollowedToo() {
        Driver user;
        Scene scene = sceneFor(
            sourceFrom("variables = [\"y\"]\nF = [\"y + a\"]\n[parameters]\na = { value = 1, min = 1, max = 3 }"));
        scene.view = {.tab = Tab::Starts, .startsPage = StartsPage::Sweep};
        user.open(scene);
        user.settle();
        QVERIFY(!user.find<SweepPage>().sweep()->followsResults());
        user.choose("What the sweep shows", "results");
        user.settle();
        QCOMPARE(headline(user), "As a goes from 1 to 3, y falls from −1 to −3.");
    }

    void aFailureIsAGapThatTheSentenceCounts() {
        Driver user;
        openSweepOf(user, "param a = 2\nvar x\nx perp x^2 + 1 - a^2\nstart x = 1", {"a=-2,4,4"}, {"x"});
        QVERIFY(std::isnan(user.points("Sweep 1", "x")[1].y()));
        QCOMPARE(user.figure("Sweep 1").rules.size(), 1U);
        QCOMPARE(user.figure("Sweep 1").rules[0].position, 0.0);
        QVERIFY(headline(user).endsWith("No sure solution was found at 1 of 4 values."));
    }

    void aPointOpensItsRunAlsoAtAnotherSize() {
        Driver user;
        openSweepOf(user, "param n = 3\nvar u[1..n]\nu[i] perp u[i] - i for i in 1..n", {"n=2,6,5"}, {"sum(u)"});
        QTest::mouseClick(&user.find<PlotWidget>("Sweep 1"), Qt::LeftButton, {}, user.pixel("Sweep 1", {5, 15}));
        user.settle();
        QCOMPARE(user.document.view().tab, Tab::Run);
        VERIFY_AT_MOST(std::abs(user.runs.selectedRun()->result.value().x.sum() - 15), 1e-5);
    }

    void twoParametersGiveAMapOfEachResultThatVaries() {
        Driver user;
        openSweepOf(user, "param a = 1\nparam b = 1\nvar x, y, level\nlevel perp level\nx perp x - a*b\ny perp y - b",
                    {"a=1,2,3", "b=1,4,4"}, {"level", "x", "y"});
        QCOMPARE(user.figure("Sweep 2").title, "y");
        QCOMPARE(user.figure("Sweep 1").picture.size(), QSize(3, 4));
        QCOMPARE(headline(user), "x ranges from 1, at a = 1, b = 1, to 8, at a = 2, b = 4.");
    }

    void theSentenceFollowsTheCurveAndNotItsNoise() {
        const auto sentence = [](const Vector& values) {
            const Index count = values.size();
            return resultsSentence(
                       {{{.name = "a", .ofProblem = true, .from = 1, .to = static_cast<double>(count), .count = count}},
                        {solverOf({})},
                        {std::vector<Outcome>(count, {.status = Status::Converged, .naturalResidual = 1e-7})},
                        {"y"},
                        {{.name = "y"}},
                        {values},
                        {std::vector<SweptRun>(count)}})
                .section(", y ", -1);
        };
        QCOMPARE(sentence(Vector{{5, 5 + 1e-7, 5 - 1e-7}}), "stays at 5.");
        QCOMPARE(sentence(Vector{{9, 7, 5, 5 + 1e-7}}), "falls from 9 to 5 at a = 3, then stays there.");
        QCOMPARE(sentence(Vector{{1, 3, 2}}), "rises from 1 to 3 at a = 2, then falls to 2.");
        QCOMPARE(sentence(Vector{{1, 1.0001}}), "rises from 1 to 1.0001.");
        QCOMPARE(sentence(Vector{{1, notANumber, 2}}), "y ranges from 1, at a = 1, to 2, at a = 3.");
    }
};

const bool resultPageTestAdded = addSuite<ResultPageTest>("result_page");

}  // namespace vilab::test

#include "result_page_test.moc"
