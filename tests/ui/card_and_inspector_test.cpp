#include <QAbstractScrollArea>
#include <QApplication>
#include <QClipboard>

#include "examples/catalogue.h"
#include "panels/inspector.h"
#include "panels/problem_card.h"
#include "run/step_story.h"
#include "support/driver.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/words.h"

namespace vilab::test {

class CardAndInspectorTest : public QObject {
    Q_OBJECT

private:
    /// Returns the card's quiet line, once the worker has finished it.
    static QString summaryOf(ProblemCard& card, const SourcePointer& source) {
        card.showProblem(source, std::make_shared<const Problem>(source->build()), "");
        Driver::await([&] { return !card.findChild<QLabel*>("Findings")->text().isEmpty(); });
        return card.findChild<QLabel*>("Summary")->text();
    }

    static const Step& firstOfKind(const Run& run, StepKind kind) {
        const auto& steps = run.history.steps();
        return steps.at(std::ranges::find(steps, kind, [](const Step& step) { return step.record.kind; }) -
                        steps.begin());
    }

private slots:
    void theCardClaimsNoMoreOfMonotonicityThanIsKnown() {
        ProblemCard card;
        QCOMPARE(summaryOf(card, findExample("bowl")), "2 variables · monotone ·");
        QCOMPARE(summaryOf(card, findExample("ex11")), "5 variables · seems monotone ·");
        QCOMPARE(summaryOf(card, sourceFrom("F = ['-x1']")), "1 variable · not monotone ·");
    }

    void theCardUnfoldsAndAsksForTheHeightOfItsWidth() {
        ProblemCard card;
        summaryOf(card, findExample("ex12"));
        card.show();
        QVERIFY(card.findChildren<QAbstractScrollArea*>().isEmpty() && card.hasHeightForWidth());
        const int folded = card.heightForWidth(250);
        QCOMPARE_LT(card.heightForWidth(900), card.heightForWidth(100));
        const auto* matrices = card.findChild<MathView*>("Matrices");
        QVERIFY(!matrices->isVisible() && !card.findChild<QLabel*>("Card")->isVisible());
        card.findChild<QToolButton*>("details")->click();
        QVERIFY(matrices->isVisible() && matrices->text().startsWith("M = [3, −4, −16, −15, −4; 4, 1,"));
        QCOMPARE_GT(card.heightForWidth(250), folded + matrices->heightForWidth(250));
    }

    void inTheWindowTheCardHasAllTheHeightThatItNeeds() {
        for (const char* example : {"ex9", "ex10", "obstacle"}) {
            Driver user(example);
            const auto& statement = user.find<MathView>("F and C");
            QCOMPARE(statement.height(), statement.heightForWidth(statement.width()));
        }
    }

    void theCardOfAHugeProblemIsSmall() {
        std::string formulas;
        for (int i = 1; i <= 3000; ++i) {
            formulas += "'x" + std::to_string(i) + " + 1/(2 + x1^2) + x2 + x3 + x4 + x5 + x6 + x7 + x8 + x9',";
        }
        ProblemCard card;
        QCOMPARE(summaryOf(card, sourceFrom("F = [" + formulas + "]")), "3000 variables ·");
        VERIFY_AT_MOST(card.heightForWidth(250), 500);
    }

    void theCardSaysWhyThereIsNoProblemWithoutUnfolding() {
        ProblemCard card;
        card.show();
        card.showProblem(nullptr, nullptr, "No <F> yet.");
        const auto* notice = card.findChild<QLabel*>("Notice");
        QVERIFY(notice->isVisible() && notice->text().contains("No &lt;F&gt; yet."));
        summaryOf(card, findExample("bowl"));
        QVERIFY(!notice->isVisible());
    }

    void theInspectorWorksOnlyWhileShownAndHasEachTestWithItsValues() {
        Driver user;
        user.finish();
        const Run& run = *user.runs.selectedRun();
        const StepRecord& record = firstOfKind(run, StepKind::LineSearch).record;
        user.runs.playback().seek(record.k, Stage::Next);
        int asked = 0;
        Inspector inspector([&] {
            ++asked;
            return user.runs.onShow();
        });
        inspector.refresh();
        QCOMPARE(asked, 0);
        inspector.resize(320, 700);
        inspector.show();
        auto& page = *inspector.findChild<StoryPage*>("Step");
        const std::string text = page.text().simplified().toStdString();
        const auto [left, right] = std::pair(number(record.unitTest.left), number(record.unitTest.right));
        // Powers of ten are typed with ^ where a formula is written out.
        VERIFY_CONTAINS(text, "✗ Merit f(z) ≤ γf(x) " + left.section("×", 0, 0).toStdString());
        VERIFY_CONTAINS(text, " > " + right.section("×", 0, 0).toStdString());
        VERIFY_CONTAINS(text, "paper's residual " + number(record.residual).toStdString() + " natural residual " +
                                  number(record.naturalResidual).toStdString());
        VERIFY_AT_MOST(page.document()->size().width(), page.viewport()->width());
        page.selectAll();
        page.copy();
        QCOMPARE(QApplication::clipboard()->text().simplified().toStdString(), text);
    }

    void aCaptionExplainsTheStepTheStageOrTheEnd() {
        Driver user;
        user.finish();
        const Run& run = *user.runs.selectedRun();
        const int k = firstOfKind(run, StepKind::Unit).record.k;
        const QString step = run.label() + ", step " + QString::number(k);
        QCOMPARE(stepCaption(run, k, std::nullopt),
                 step + ": unit step. z improves on what came before by enough, so it is taken whole.");
        QCOMPARE(stepCaption(run, k, Stage::UnitTest), step + ". z is good enough to be taken whole.");
        const QString end = stepCaption(run, 1000, Stage::UnitTest);
        QVERIFY2(end.startsWith(run.label() + ". Converged in") && end.endsWith("tolerance 10⁻⁵."), qPrintable(end));
    }

    void theLibrarysSentencesHaveTheWindowsPowersOfTen() {
        QCOMPARE(withPowersOfTen("μ = 7.73e−5, from 1e-05 to -2e+12; x1e3 is 0.5."),
                 "μ = 7.73×10⁻⁵, from 10⁻⁵ to -2×10¹²; x1e3 is 0.5.");
    }
};

const bool cardAndInspectorTestAdded = addSuite<CardAndInspectorTest>("card_and_inspector");

}  // namespace vilab::test

#include "card_and_inspector_test.moc"
