#include <algorithm>

#include "panels/headline.h"
#include "plots/map_figures.h"
#include "plots/outcome_colours.h"
#include "run/study_words.h"
#include "run/verdict.h"
#include "support/driver.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

/// A small residual far from a solution is no success anywhere in the window.
class DoubtTest : public QObject {
    Q_OBJECT

    static QStringList legendOf(const std::vector<LegendEntry>& legend) {
        QStringList texts;
        std::ranges::transform(legend, std::back_inserter(texts), &LegendEntry::text);
        return texts;
    }

private slots:
    void aDoubtedRunIsMarkedAndOneClickFindsTheAnswer() {
        Driver user;
        Scene scene = sceneFor(sourceFrom("F = ['1e-8*(x1 - 5)', '1e-8*(x2 - 1)']"));
        scene.methods = parseEntries("irqn,inm");
        user.open(scene);
        user.finish();
        QCOMPARE(user.find<Headline>("Run headline").text(),
                 "Every run ends in doubt: the residual is small, but no solution seems near.");
        QCOMPARE(outcomeWords(user.runs.onShow().runs.front()), "? in doubt at 0");
        const QStringList legend = legendOf(user.figure("Iterates").legend);
        QVERIFY(legend.contains("in doubt") && !legend.contains("solution"));

        const std::size_t entries = user.document.scene().methods.size();
        QVERIFY(user.find<QToolButton>("Remedy").isVisible());
        user.click("Remedy");
        user.finish();
        const Run& added = user.runs.onShow().runs.back();
        QVERIFY(added.method().id == "hybrid" && added.solved());
        VERIFY_AT_MOST((added.history.steps().back().x - Vector{{5, 1}}).norm(), 1e-5);
        QVERIFY(!user.find<QToolButton>("Remedy").isVisible());
        QVERIFY(user.find<Headline>("Run headline").text().contains("IRQN ends in doubt."));
        user.click("Undo");
        user.finish();
        QCOMPARE(user.document.scene().methods.size(), entries);
    }

    void nothingIsOfferedWhereSomeMethodSolvesEveryStart() {
        Driver user("ex11");
        user.finish();
        QVERIFY(!user.runs.onShow().runs.back().converged());
        QVERIFY(!user.find<QToolButton>("Remedy").isVisible());
    }

    void aMapShowsDoubtedCellsApartAndCountsThemAsNoSuccess() {
        const Problem problem = problemFrom("F = ['x1*exp(-x1^2)', 'x2']");
        const StartGrid grid{{Vector::Zero(2), {0, 1}, {-1, 15, -1, 1}}, 8};
        const StartMaps maps = computeStartMaps(problem, grid, solversOf(parseEntries("irqn"), {}), {});
        QCOMPARE(maps.solutions.size(), 1U);
        const CellPicture picture = colourMaps(maps, Colouring::Steps, ColourScales::Shared, {}).front();
        QCOMPARE(picture.image.pixel(7, 0), doubtColour({}).rgb());
        QVERIFY(picture.image.pixel(0, 0) != doubtColour({}).rgb());
        QVERIFY(legendOf(picture.legend).contains("in doubt") && !picture.hatching.isEmpty());
        const QString sentence = startsSentence(standingsOf(maps.outcomes(), Measure::Steps), maps.methods);
        QVERIFY2(sentence.contains("of 64 starts") && sentence.contains("of the runs end in doubt"),
                 qPrintable(sentence));
    }
};

const bool doubtTestAdded = addSuite<DoubtTest>("doubt");

}  // namespace vilab::test

#include "doubt_test.moc"
