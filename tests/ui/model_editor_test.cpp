// Writing a model in the editor: the first problem of the manual, completion, errors and their offers.
#include <QApplication>
#include <QFile>
#include <QMenu>
#include <QTextBlock>
#include <QTextBrowser>

#include "model/model_diagnosis.h"
#include "plots/theme.h"
#include "support/driver.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/words.h"

namespace vilab::test {

class ModelEditorTest : public QObject {
    Q_OBJECT

private:
    static ModelEditor& editor(Driver& user) { return user.find<ModelEditor>(); }
    static QString error(Driver& user) { return user.find<QLabel>("Editor error").text(); }
    static QString state(Driver& user) { return user.find<QLabel>("Editor state").text(); }

    /// Key by key, at the cursor.
    static void type(Driver& user, const QString& text) {
        for (const QChar letter : text) {
            letter == '\n' ? QTest::keyClick(&editor(user), Qt::Key_Return)
                           : QTest::keyClick(&editor(user), letter.toLatin1());
        }
    }

    static Vector answer(Driver& user) {
        user.finish();
        return user.runs.runner().runs().back().result.value_or(Result()).x;
    }

    /// The model, with « and » around what is underlined.
    static QString underlined(Driver& user) {
        QString text = editor(user).toPlainText();
        for (const QTextEdit::ExtraSelection& mark : editor(user).extraSelections()) {
            text.insert(mark.cursor.selectionEnd(), "»").insert(mark.cursor.selectionStart(), "«");
        }
        return text;
    }

    static QString offers(Driver& user) {
        return QString(user.find<QToolButton>("Add a slider").isVisible() ? "slider" : "") +
               (user.find<QToolButton>("Make it a variable").isVisible() ? " variable" : "");
    }

    /// Those of docs/first-problem.md, in their order.
    static QStringList modelsOfFirstProblem() {
        QFile page(VILAB_SOURCE_DIR "/docs/first-problem.md");
        QStringList blocks;
        const QStringList parts = page.open(QIODevice::ReadOnly) ? QString(page.readAll()).split("```") : QStringList();
        for (qsizetype i = 1; i < parts.size(); i += 2) {
            if (parts[i].startsWith('\n')) {
                blocks << parts[i].trimmed().replace("\n   ", "\n");
            }
        }
        return blocks;
    }

private slots:
    void theStepsOfTheFirstProblemDoWhatTheManualSays() {
        const QStringList typed = modelsOfFirstProblem();
        QCOMPARE(typed.size(), 6);
        Driver user;
        user.trigger("new");
        user.settle();
        QVERIFY(user.window.focusWidget() == &editor(user) && user.find<QLabel>("What to type").isVisible());
        type(user, typed[0] + "\n");
        user.settle();
        QVERIFY2(error(user).isEmpty() && state(user).contains("a has no condition"), qPrintable(state(user)));
        type(user, typed[1] + "\n");
        user.settle();
        QVERIFY(underlined(user).contains("«demand»"));
        user.click("Add a slider");
        user.writeModel(editor(user).toPlainText().replace("param demand = 1 in [-10, 10]", typed[2]));
        type(user, typed[3] + "\n");
        VERIFY_AT_MOST((answer(user) - Vector{{3, 3}}).norm(), 1e-6);
        QVERIFY2(state(user).endsWith("converges to a = 3, b = 3."), qPrintable(state(user)));
        QVERIFY(user.find<MathView>("Derived F").text().startsWith("F[a] = "));
        QCOMPARE(valueAt(*user.document.problem(), Vector{{1, 0}}), (Vector{{-7, -8}}));
        type(user, typed[4]);
        VERIFY_AT_MOST((answer(user) - Vector{{2, 2}}).norm(), 1e-6);
        VERIFY_AT_MOST(std::abs(user.runs.runner().runs().back().active.at(0).multiplier - 3), 1e-5);

        const SourcePointer source = user.document.scene().source;
        user.find<QSlider>("Slider demand").setValue(60);
        VERIFY_AT_MOST((answer(user) - Vector{{1, 1}}).norm(), 1e-6);
        QCOMPARE(user.document.scene().source, source);
        VERIFY_CONTAINS(editor(user).text(), "param demand = 4 in [0, 20]");

        user.writeModel(typed[5]);
        VERIFY_AT_MOST((answer(user) - Vector{{3, 2, 1}}).norm(), 1e-6);
    }

    void everyTemplateIsSolvedWithoutAWarning() {
        Driver user;
        int count = 0;
        for (QAction* action : user.find<QToolButton>("New from template").menu()->actions()) {
            if (action->isSeparator()) {
                break;
            }
            action->trigger();
            user.finish();
            QVERIFY2(user.document.problem(), qPrintable(error(user)));
            const Problem& problem = *user.document.problem();
            const Result result = user.document.scene().tickedSolvers().back().solve(problem, problem.starts.front());
            VERIFY_AT_MOST(residualAt(problem, result.x), 1e-5);
            QVERIFY2(state(user).startsWith("✓ No errors"), qPrintable(action->text() + state(user)));
            QCOMPARE(user.window.files().title(), action->text());
            ++count;
        }
        QCOMPARE(count, 8);
    }

    void completionTakesTabAndLeavesEnterAlone() {
        Driver user;
        user.trigger("new");
        user.settle();
        const CompletionList& list = user.find<CompletionList>();
        type(user, "set Towns = {north, nowhere}\nvar price[Towns], pr");
        QVERIFY(!list.isVisible());
        type(user, "ofit\npr");
        QVERIFY(list.isVisible() && list.current().word == "price" && list.current().meaning == "variable [Towns]");
        user.settle();
        QVERIFY(error(user).isEmpty() && editor(user).extraSelections().isEmpty());
        type(user, "\n");
        user.settle();
        QVERIFY(error(user).startsWith("Line 3, column 1: "));
        type(user, "pr");
        QTest::keyClick(&editor(user), Qt::Key_Tab);
        type(user, "[no");
        for (const Qt::Key key : {Qt::Key_Down, Qt::Key_Down, Qt::Key_Return}) {
            QTest::keyClick(&editor(user), key);
        }
        type(user, "] ma");
        QTest::keyClick(&editor(user), Qt::Key_Tab);
        type(user, " 2sq");
        QTest::keyClick(&editor(user), Qt::Key_Escape);
        QVERIFY(!list.isVisible());
        QTest::keyClick(&editor(user), Qt::Key_Space, Qt::ControlModifier);
        QTest::mouseClick(&user.find<CompletionList>(), Qt::LeftButton, {}, {5, 5});
        type(user, " # pr");
        QVERIFY(!list.isVisible());
        QCOMPARE(editor(user).text(),
                 "set Towns = {north, nowhere}\nvar price[Towns], profit\npr\nprice[nowhere] maximizes 2sqrt # pr");
        QVERIFY(completionsAt("x perp exp", 10, {}, false).choices.empty());
    }

    void namesHaveTheColoursOfTheirKindsInBothThemes() {
        Driver user;
        user.trigger("new");
        user.writeModel("param start = 1\nvar x\nx perp start # x");
        for (const bool dark : {true, false}) {
            user.window.setDark(dark);
            user.settle();
            const Theme theme{dark};
            QList<QColor> colours;
            for (const auto& range : editor(user).document()->lastBlock().layout()->formats()) {
                colours << range.format.foreground().color();
            }
            QCOMPARE(colours, (QList<QColor>{theme.category(0), theme.accent(), theme.good(), theme.muted()}));
        }
    }

    void anErrorIsUnderlinedAtItsTokenWithTheOffersThatWouldMendIt() {
        Driver user;
        user.trigger("new");
        struct Case {
            QString marked;
            QString message;
            QString offered;
        };
        for (const auto& [marked, message, offered] :
             std::vector<Case>{{"var π1\nπ1 perp 2·π1 − «k»", "Line 2, column 16: unknown name 'k'", "slider variable"},
                               {"var x >= «low»", "Line 1, column 10: unknown name 'low'", "slider"},
                               {"var x[«S»]", "Line 1, column 7: unknown name 'S'", ""},
                               {"var x[1..2]\nx[«i»] perp 1", "Line 2, column 3: unknown name 'i'", ""},
                               {"var x\nx perp sin«(»x\nx <= 1", "Line 2, column 11: this bracket is never closed", ""},
                               {"var x\nx perp x «%» 2", "Line 2, column 10: the character", ""},
                               {"var x\nx perp x «+» # to come", "Line 2, column 11: the formula ends too soon", ""}}) {
            user.writeModel(QString(marked).remove("«").remove("»"));
            QVERIFY2(error(user).startsWith(message), qPrintable(error(user)));
            QCOMPARE(underlined(user), marked);
            QCOMPARE(offers(user), offered);
        }
        QCOMPARE(user.find<MathView>("Typeset problem").text(), "x ∈ ℝ\nx ⟂ x + □");
        user.writeModel("# Nothing yet");
        QVERIFY(error(user).isEmpty() && state(user).contains("no variables") && underlined(user) == "# Nothing yet");
        QVERIFY(user.document.whyNoProblem().contains("not finished"));
        user.writeModel("F = ['x1 - 1']");
        QVERIFY(error(user).contains("New problem file"));
    }

    void eachOfferIsOneStepOfUndo() {
        Driver user;
        user.trigger("new");
        user.writeModel("# Mine\nx perp x - y - k\ny perp x + y");
        for (const char* offer : {"Make it a variable", "Make it a variable", "Add a slider"}) {
            user.click(offer);
            user.settle();
        }
        QCOMPARE(editor(user).text(), "# Mine\nparam k = 1 in [-10, 10]\nvar x, y\nx perp x - y - k\ny perp x + y");
        VERIFY_AT_MOST((answer(user) - Vector{{0.5, -0.5}}).norm(), 1e-6);
        user.press(editor(user), QKeySequence::Undo);
        QCOMPARE(underlined(user), "# Mine\nvar x, y\nx perp x - y - «k»\ny perp x + y");
        QCOMPARE(modelWithVariable("var x >= 0 # firms\nx perp y", "y", 26), "var x >= 0 # firms\nvar y\nx perp y");
        QCOMPARE(modelWithSlider("param a = 1\nvar x[1..n]", "n", 21),
                 "param a = 1\nparam n = 5 in 1..20\nvar x[1..n]");
    }

    void aModelInAProblemFileHasATabAndLinesOfItsOwn() {
        const Folder folder;
        const std::string head = "name = 'Mine' # kept\nstarts = [[4]]\nmodel = ";
        Driver user;
        user.window.files().open(
            qt(folder.write("m.toml", head + R"("var x\nx perp\tx - k")" + "\n[solver]\ntol = 1e-9\n")));
        user.settle();
        QVERIFY(editor(user).isVisible() && !user.find<ProblemForm>().isVisible());
        QCOMPARE(underlined(user), "var x\nx perp\tx - «k»");
        QCOMPARE(error(user), "Line 2, column 12: unknown name 'k'");
        auto& text = user.find<TextEditor>("Problem text");
        QCOMPARE(text.extraSelections().at(0).cursor.selectedText(), "k");
        user.click("Add a slider");
        VERIFY_AT_MOST(std::abs(answer(user)[0] - 1), 1e-8);
        QCOMPARE(text.text(), head + "'''\nparam k = 1 in [-10, 10]\nvar x\nx perp\tx - k'''\n[solver]\ntol = 1e-9\n");

        user.writeModel("var x, y, z\nx perp x - 1\ny perp y - 2\nz perp z - 3");
        user.writeText(qt(text.text()).replace("[[4]]", "[[4, 5]]"));
        user.settle();
        QVERIFY2(error(user).startsWith("Line 2 of the Text tab: "), qPrintable(error(user)));
        user.click("Remove them");
        VERIFY_AT_MOST((answer(user) - Vector{{1, 2, 3}}).norm(), 1e-8);

        user.writeText(head.c_str());
        user.settle();
        QVERIFY(editor(user).isReadOnly() && !error(user).isEmpty());
    }

    void theLeftColumnHasSlidersFieldsAndStartsByName() {
        Driver user;
        user.trigger("new");
        user.writeModel(
            "param a = 1\nparam b = 2\nparam c = 3\nparam d = 4\nparam n = 6 in [2, 9]\nvar u[1..n], v\n"
            "u[i] perp u[i] - i  for i in 1..n\nv perp v - a*b*c*d\nstart u[i] = i  for i in 1..n");
        QVERIFY(user.window.findChild<Field*>("Size n") == nullptr &&
                user.window.findChild<QSlider*>("Slider a") == nullptr);
        QCOMPARE(user.cell("Starts", 0, 0), "u from 1 to 6, v = 0");
        QVERIFY(user.find<Field>("Parameter b").isVisible() && !user.find<Field>("Parameter d").isVisible());
        user.click("More parameters");
        user.type("Parameter d", "5");
        user.find<QSlider>("Slider n").setValue(1);
        VERIFY_AT_MOST((answer(user) - Vector{{1, 2, 3, 30}}).norm(), 1e-6);
        VERIFY_CONTAINS(editor(user).text(), "param d = 5\nparam n = 3 in [2, 9]\n");
        type(user, " ");
        user.settle();
        QVERIFY(user.find<Field>("Parameter d").isVisible() && user.document.problem()->size() == 4);
        QVERIFY(user.find<MathView>("F and C").text().contains("v ⟂ v − abcd"));
    }

    void theStripDoesNotHideAFalseEquilibriumOrAFailedRun() {
        Driver user;
        user.trigger("new");
        user.writeModel("var x\nx maximizes (x - 1)^2");
        user.finish();
        QVERIFY2(state(user).startsWith("⚠") && state(user).contains("concave"), qPrintable(state(user)));
        user.writeModel("var x >= 0\nx perp -1");
        user.finish();
        QVERIFY2(state(user).contains("no run has found a solution"), qPrintable(state(user)));
    }

    void helpReachesThePageOnModels() {
        Driver user;
        user.trigger("new");
        user.settle();
        user.click("Help on models");
        QString page;
        for (const QWidget* window : QApplication::topLevelWidgets()) {
            if (window->windowTitle() == "VI Lab help") {
                page = window->findChild<QTextBrowser*>()->toPlainText();
            }
        }
        QVERIFY2(page.startsWith("Models") && page.contains("minimizes"), qPrintable(page));
    }
};

const bool modelEditorTestAdded = addSuite<ModelEditorTest>("model_editor");

}  // namespace vilab::test

#include "model_editor_test.moc"
