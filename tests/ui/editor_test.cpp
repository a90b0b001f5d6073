#include <QApplication>
#include <QDropEvent>
#include <QMenu>
#include <QMimeData>

#include "examples/catalogue.h"
#include "model/math_text.h"
#include "support/driver.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/words.h"
#include "views/editor_view.h"

namespace vilab::test {

class EditorTest : public QObject {
    Q_OBJECT

private:
    /// Of the last method, which for a new problem is the hybrid.
    static Vector answer(Driver& user) {
        user.finish();
        return user.runs.runner().runs().back().result.value_or(Result()).x;
    }

private slots:
    void theFormTakesAStudentFromNothingToASolvedProblem() {
        Driver user;
        user.trigger("new file");
        user.fill("variables", "a, b");
        user.fill("F", "2a + b - price\na + 2b - price");
        QVERIFY(user.find<QLabel>("Editor error").text().contains("unknown name 'price'"));
        QVERIFY(user.figure("Iterates").message.contains("has an error"));
        user.fill("parameters.", "price = 9 [0, 20]");
        user.fill("set.lower", "0");
        QCOMPARE(user.find<QLabel>("Editor error").text(), "");
        VERIFY_AT_MOST((answer(user) - Vector{{3, 3}}).norm(), 1e-6);
        user.fill("set.constraints", "a + b <= 4");
        VERIFY_AT_MOST((answer(user) - Vector{{2, 2}}).norm(), 1e-6);
        user.find<QSlider>("Slider price").setValue(45);
        VERIFY_AT_MOST((answer(user) - Vector{{1, 1}}).norm(), 1e-6);
        user.fill("M", "1\t0\n0\t1");
        VERIFY_CONTAINS(user.find<TextEditor>("Problem text").text(), "M = [\n  [1, 0],\n  [0, 1],\n]");
        user.click("Undo");
        user.settle();
        QCOMPARE(user.find<QPlainTextEdit>("Form M").toPlainText(), "");
    }

    void aNewProblemHasTheHybridMethodAndKeepsItInItsFile() {
        const Folder folder;
        Driver user;
        user.trigger("new file");
        user.fill("F", "\\frac{x_1}{2} - 1");
        VERIFY_AT_MOST(std::abs(answer(user)[0] - 2), 1e-6);
        QCOMPARE(user.document.scene().methods, parseEntries("hybrid"));
        QVERIFY(user.window.files().saveProblemAs(qt(folder.path("new.toml"))));
        QCOMPARE(folder.read("new.toml"), "F = ['\\frac{x_1}{2} - 1']\n\n[solver]\nmethod = \"hybrid\"\n");
    }

    void anErrorIsMarkedAtItsPlaceAndTheLastGoodProblemStays() {
        Driver user("disc");
        user.click("Edit");
        user.settle();
        const SourcePointer good = user.document.scene().source;
        QCOMPARE(good->info().name, "Copy of A disc");
        auto& text = user.find<TextEditor>("Problem text");
        user.writeText("# mine\nF = ['x1', 'x2 + + * 1']");
        user.settle();
        user.find<EditorView>().findChild<QTabWidget*>()->setCurrentWidget(&text);
        QVERIFY(user.find<QLabel>("Editor error").text().startsWith("Line 2, column 20: "));
        QCOMPARE(text.extraSelections().at(0).cursor.selectedText(), "*");
        QCOMPARE(user.document.scene().source, good);
        user.fill("F", "x1\nx2 + 1");
        QCOMPARE(text.text(), "# mine\nF = [\"x1\", \"x2 + 1\"]");
        VERIFY_AT_MOST((answer(user) - Vector{{0, -1}}).norm(), 1e-6);
    }

    void aFieldThatCannotBeWrittenIsAnErrorAndStopsTheSave() {
        const Folder folder;
        Driver user;
        user.window.files().open(qt(folder.write("mine.toml", "F = ['x1 - p']\n[parameters]\np = 1")));
        user.settle();
        user.fill("parameters.", "p 3");
        QVERIFY(user.find<QLabel>("Editor error").text().startsWith("Parameters: "));
        const QString path = qt(folder.path("mine.toml"));
        QVERIFY(!user.window.files().saveProblemAs(path));
        user.fill("parameters.", "p = 3");
        QVERIFY(user.find<QLabel>("Editor error").text().isEmpty() && user.window.files().saveProblemAs(path));
        QCOMPARE(valueAt(loadProblem(folder.path("mine.toml")), Vector::Zero(1))[0], -3.0);
    }

    void theFormAndASavedProblemHaveTheParametersAndStartsOnShow() {
        const Folder folder;
        Driver user(marketFile);
        user.click("Edit");
        user.settle();
        user.find<QSlider>("Slider cost").setValue(240);
        user.settle();
        addStarts(user.document, {Vector{{0.5, 2}}});
        user.settle();
        QCOMPARE(user.find<QPlainTextEdit>("Form parameters.").toPlainText(), "cost = 8 [0, 10]");
        QCOMPARE(user.find<QPlainTextEdit>("Form starts").toPlainText(), "1, 5\n6, 4\n0.5, 2");
        QVERIFY(user.window.files().saveProblemAs(qt(folder.path("market.toml"))));
        const Problem saved = loadProblem(folder.path("market.toml"));
        QVERIFY(saved.starts.size() == 3 && saved.starts[2] == (Vector{{0.5, 2}}));
        QCOMPARE(valueAt(saved, Vector::Zero(2))[1], -4.0);
        // (4, 2) solved it at a cost of 4 only.
        QVERIFY(saved.solutions.empty());

        // An edit of another field keeps both, and so does a draft with an error.
        user.fill("F", "2a + b - 10\ncost - 12 + a + 2b +");
        user.find<QSlider>("Slider cost").setValue(180);
        user.settle();
        QCOMPARE(user.find<QPlainTextEdit>("Form parameters.").toPlainText(), "cost = 6 [0, 10]");
        user.fill("F", "2a + b - 10\ncost - 12 + a + 2b");
        QCOMPARE(valueAt(*user.document.problem(), Vector::Zero(2))[1], -6.0);
        QCOMPARE(user.document.starts().size(), 3U);
        user.fill("parameters.", "cost = 1 [0, 2]");
        user.fill("starts", "3, 3");
        QCOMPARE(user.find<QLineEdit>("Parameter cost").text(), "1");
        QCOMPARE(user.document.starts(), (std::vector<Start>{{Vector{{3, 3}}}}));
    }

    void aMistakeMadeInTheFormCanStillBeMendedThereAfterAVisitElsewhere() {
        Driver user(marketFile);
        user.fill("parameters.", "cost = 12 [0, 5]");
        user.fill("M", "absent.mtx");
        user.pick("disc");
        user.settle();
        user.pick("A Cournot market");
        user.settle();
        QVERIFY(user.find<ProblemForm>().isEnabled() &&
                user.find<QPlainTextEdit>("Form M").toPlainText() == "absent.mtx");
        QCOMPARE(user.find<QPlainTextEdit>("Form parameters.").toPlainText(), "cost = 12 [0, 5]");
        user.writeText("F = [");
        user.settle();
        QVERIFY(!user.find<ProblemForm>().isEnabled() && user.find<QLabel>("Editor error").text().contains("Text tab"));
    }

    void typingInAnExampleEditsACopyOfIt() {
        Driver user("disc");
        user.fill("set.upper", "0");
        QCOMPARE(user.ownProblems(), QStringList{"Copy of A disc"});
        QCOMPARE(user.find<QPlainTextEdit>("Form name").toPlainText(), "Copy of A disc");
        VERIFY_AT_MOST((answer(user) - Vector{{0, -2.0 / 3}}).norm(), 1e-6);
        user.pick("disc");
        QVERIFY(answer(user)[0] > 0.5 && residualAt(loadProblem("disc"), answer(user)) < 1e-6);
        QCOMPARE(user.find<QPlainTextEdit>("Form set.upper").toPlainText(), "");
    }

    void everyTemplateIsSolved() {
        Driver user;
        const QMenu* files = user.find<QToolButton>("New from template").menu()->actions().last()->menu();
        const QList<QAction*> templates = files->actions().mid(1);
        QCOMPARE(templates.size(), 5);
        for (QAction* action : templates) {
            action->trigger();
            const Vector x = answer(user);
            QCOMPARE(qt(user.document.scene().source->info().name), action->text());
            VERIFY_AT_MOST(residualAt(*user.document.problem(), x), 1e-6);
        }
    }

    void aDroppedFileOpensAndSavesElsewhereWithItsData() {
        const Folder folder;
        const QString path = VILAB_SOURCE_DIR "/tests/data/format-1/problem.toml";
        Driver user;
        QMimeData data;
        data.setUrls({QUrl::fromLocalFile(path)});
        QDragEnterEvent enter({5, 5}, Qt::CopyAction, &data, {}, {});
        QDropEvent drop({5, 5}, Qt::CopyAction, &data, {}, {});
        QApplication::sendEvent(&user.window, &enter);
        QApplication::sendEvent(&user.window, &drop);
        Driver::await([&] { return user.document.problem() && user.window.files().title() == "Three plants"; });
        QCOMPARE(Files::recentFiles().first(), path);
        QVERIFY(user.window.files().saveProblemAs(qt(folder.path("copy.toml"))));
        QCOMPARE(valueAt(loadProblem(folder.path("copy.toml")), Vector::Ones(3)),
                 valueAt(*user.document.problem(), Vector::Ones(3)));
        VERIFY_CONTAINS(folder.read("copy.toml"), "# Uses every key");
    }

    void aBrokenFileOpensInTheEditorAtItsError() {
        const Folder folder;
        Driver user;
        user.window.files().open(qt(folder.write("broken.toml", "F = ['x1']\n[set]\nuper = 1\n")));
        user.settle();
        QVERIFY(user.find<TextEditor>("Problem text").isVisible());
        QCOMPARE(user.find<TextEditor>("Problem text").textCursor().blockNumber(), 2);
        QCOMPARE(user.ownProblems(), QStringList{"broken"});
    }

    void aUsersTextStaysText() {
        Driver user;
        newProblem(
            user.document,
            {.content = std::string("name = '<b>%1</b>[*]'\ndescription = '<img src=x> & <h1>big'\nF = ['x1']")});
        user.finish();
        QTextDocument card;
        card.setHtml(user.find<QLabel>("Card").text());
        QVERIFY(card.toPlainText().contains("<img src=x> & <h1>big"));
        card.setHtml(user.find<QTableView>("Runs").model()->index(0, 0).data(Qt::ToolTipRole).toString());
        QCOMPARE(card.toPlainText(), "<b>%1</b>[*]");
        QCOMPARE(mathHtml("3x1^2 - x[i-1] <= 1"),
                 "3<i>x</i><sub>1</sub><sup>2</sup> − <i>x</i><sub><i>i</i>−1</sub> ≤ 1");
    }
};

const bool editorTestAdded = addSuite<EditorTest>("editor");

}  // namespace vilab::test

#include "editor_test.moc"
