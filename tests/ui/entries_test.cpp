#include <set>

#include "examples/catalogue.h"
#include "support/driver.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class EntriesTest : public QObject {
    Q_OBJECT

private:
    static QStringList names(const std::vector<Solver>& solvers) {
        QStringList all;
        for (const Solver& solver : solvers) {
            all << QString::fromStdString(solver.name);
        }
        return all;
    }

private slots:
    void namesSayHowEntriesDiffer() {
        const auto named = [](const char* list, const Settings& shared = {}, const Settings& usual = {}) {
            return names(solversOf(parseEntries(list), shared, usual)).join("|");
        };
        QCOMPARE(named("irqn,inm:eta=0.30"), "IRQN|INM");
        QCOMPARE(named("irqn:gamma=0.1,irqn,inm"), "IRQN γ = 0.1|IRQN γ = 0.5|INM");
        QCOMPARE(named("inm,inm,hybrid:start=keep"), "INM|INM (2)|Hybrid start = keep");
        const Settings strict{.options = {{"gamma", "0.2"}}};
        QCOMPARE(named("irqn,projection", strict), "IRQN γ = 0.2|Projection");
        QCOMPARE(named("irqn", strict, strict), "IRQN");
    }

    void irqnWithThreeValuesOfGamma() {
        Driver user;
        user.click("Duplicate");
        user.type("gamma", "0.1");
        user.click("Duplicate");
        user.type("gamma", "0.9");
        user.tick(3);
        user.finish();
        QCOMPARE(names(user.document.scene().tickedSolvers()),
                 (QStringList{"IRQN γ = 0.5", "IRQN γ = 0.1", "IRQN γ = 0.9"}));
        std::set<QRgb> colours;
        for (const char* gamma : {"0.1", "0.5", "0.9"}) {
            const QString label = QString("IRQN γ = %1, start 2").arg(gamma);
            const Result expected = traceExample("ex11", "irqn", 1, {}, {{"gamma", gamma}}).result;
            QCOMPARE(user.points("Residual", label).last(), QPointF(expected.steps, expected.residual));
            colours.insert(std::ranges::find(user.figure("Residual").series, label, &Series::name)->colour.rgb());
        }
        QCOMPARE(colours.size(), 3U);
        QCOMPARE(user.figure("Step kinds").lanes.at(1).label, "IRQN γ = 0.5, start 2");
    }

    void theUsersNameIsKeptAndStaysText() {
        Driver user;
        user.click("More options");
        user.type("Name of the entry", "<i>Mine</i> %1");
        user.type("gamma", "0.2");
        user.finish();
        QCOMPARE(user.cell("Runs", 0, 0), "<i>Mine</i> %1, start 1");
        user.click("Explain this step");
        QVERIFY(user.find<QTextBrowser>("Step").toPlainText().startsWith("<i>Mine</i> %1, start 1, step"));
        user.type("Name of the entry", "INM");
        QCOMPARE(user.card(0).header().name() + "|" + user.card(1).header().name(), "INM (2)|INM");
        user.type("Name of the entry", " ");
        QCOMPARE(user.card(0).header().name(), "IRQN γ = 0.2");
    }

    void aPinsLabelSaysWhatDiffersFromTheLiveRun() {
        Driver user(marketFile);
        user.click("Edit");
        user.finish();
        user.trigger("pin");
        const auto label = [&] {
            user.finish();
            return user.runs.runner().runs().back().label();
        };
        QCOMPARE(label(), "IRQN pin 1");
        user.fill("name", "Another name");
        QCOMPARE(label(), "IRQN pin 1");
        user.type("gamma", "0.9");
        user.type("tol", "1e-9");
        moveStart(user.document, 0, Vector{{2, 2}});
        QCOMPARE(label(), "IRQN pin 1: γ = 0.5, tolerance 1e−6, from (1, 5)");
        for (int step = 0; step < 4; ++step) {
            user.trigger("undo");
        }
        user.fill("set.upper", "3");
        QCOMPARE(label(), "IRQN pin 1: before the edit");
        user.document.edit({"List it twice"},
                           [](Scene& scene) { scene.methods = parseEntries("irqn:eta=0.2,irqn:gamma=0.9"); });
        QCOMPARE(label(), "IRQN pin 1: before the edit, γ = 0.5, η = 0.3");
    }
};

const bool entriesTestAdded = addSuite<EntriesTest>("entries");

}  // namespace vilab::test

#include "entries_test.moc"
