#include <QApplication>
#include <QDropEvent>
#include <QMenu>
#include <QMimeData>

#include "examples/catalogue.h"
#include "model/math_text.h"
#include "model/words.h"
#include "support/driver.h"
#include "support/problems.h"
#include "support/suite.h"

namespace vilab::test {

class EditorTest : public QObject {
    Q_OBJECT

private:
    static void fill(Driver& user, const QString& key, const QString& text) {
        user.find<QPlainTextEdit>("Form " + key).setPlainText(text);
        user.settle();
    }

    /// Of the hybrid method, which comes last.
    static Vector answer(Driver& user) {
        user.finish();
        return user.bench.runner.runs().back().result.value_or(Result()).x;
    }

private slots:
    void theFormTakesAStudentFromNothingToASolvedProblem() {
        Driver user;
        user.trigger("new");
        fill(user, "variables", "a, b");
        fill(user, "F", "2a + b - price\na + 2b - price");
        QVERIFY(user.find<QLabel>("Editor error").text().contains("unknown name 'price'"));
        QCOMPARE(user.workspace.scene().source, findExample("ex11"));
        fill(user, "parameters.", "price = 9 [0, 20]");
        fill(user, "set.lower", "0");
        QCOMPARE(user.find<QLabel>("Editor error").text(), "");
        VERIFY_AT_MOST((answer(user) - Vector{{3, 3}}).norm(), 1e-6);
        fill(user, "set.constraints", "a + b <= 4");
        VERIFY_AT_MOST((answer(user) - Vector{{2, 2}}).norm(), 1e-6);
        user.find<QSlider>("Slider price").setValue(45);
        VERIFY_AT_MOST((answer(user) - Vector{{1, 1}}).norm(), 1e-6);
        fill(user, "M", "1\t0\n0\t1");
        VERIFY_CONTAINS(user.find<EditorView>().text(), "M = [\n  [1, 0],\n  [0, 1],\n]");
        user.click("Undo");
        user.settle();
        QCOMPARE(user.find<QPlainTextEdit>("Form M").toPlainText(), "");
    }

    void anErrorIsMarkedAtItsPlaceAndTheLastGoodProblemStays() {
        Driver user("disc");
        user.click("Edit");
        user.settle();
        const SourcePointer good = user.workspace.scene().source;
        QCOMPARE(good->info().name, "Copy of A disc");
        auto& text = user.find<TextEditor>();
        text.replaceText("# mine\nF = ['x1', 'x2 + + * 1']");
        user.settle();
        QVERIFY(user.find<QLabel>("Editor error").text().startsWith("Line 2, column 20: "));
        QCOMPARE(text.extraSelections().at(1).cursor.selectedText(), "*");
        QCOMPARE(user.workspace.scene().source, good);
        fill(user, "F", "x1\nx2 + 1");
        QCOMPARE(text.text(), "# mine\nF = [\"x1\", \"x2 + 1\"]");
        VERIFY_AT_MOST((answer(user) - Vector{{0, -1}}).norm(), 1e-6);
    }

    void aFieldThatCannotBeWrittenIsAnErrorAndStopsTheSave() {
        const Folder folder;
        Driver user;
        user.window.documents().open(qt(folder.write("mine.toml", "F = ['x1 - p']\n[parameters]\np = 1")));
        user.settle();
        fill(user, "parameters.", "p 3");
        QVERIFY(user.find<QLabel>("Editor error").text().startsWith("Parameters: "));
        QVERIFY(!user.window.documents().saveProblem(false));
        fill(user, "parameters.", "p = 3");
        QVERIFY(user.find<QLabel>("Editor error").text().isEmpty() && user.window.documents().saveProblem(false));
        QCOMPARE(valueAt(loadProblem(folder.path("mine.toml")), Vector::Zero(1))[0], -3.0);
    }

    void everyTemplateIsSolved() {
        Driver user;
        const QList<QAction*> templates = user.find<QToolButton>("New from template").menu()->actions();
        QCOMPARE(templates.size(), 5);
        for (QAction* action : templates) {
            action->trigger();
            const Vector x = answer(user);
            QCOMPARE(qt(user.workspace.scene().source->info().name), action->text());
            VERIFY_AT_MOST(residualAt(*user.workspace.problem(), x), 1e-6);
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
        Driver::await([&] { return user.workspace.scene().source->info().name == "Three plants"; });
        QCOMPARE(Documents::recentFiles().first(), path);
        user.find<EditorView>().saveAs(qt(folder.path("copy.toml")));
        QCOMPARE(valueAt(loadProblem(folder.path("copy.toml")), Vector::Ones(3)),
                 valueAt(*user.workspace.problem(), Vector::Ones(3)));
        VERIFY_CONTAINS(folder.read("copy.toml"), "# Uses every key");
    }

    void aBrokenFileOpensInTheEditorAtItsError() {
        const Folder folder;
        Driver user;
        user.window.documents().open(qt(folder.write("broken.toml", "F = ['x1']\n[set]\nuper = 1\n")));
        user.settle();
        QVERIFY(user.find<TextEditor>().isVisible());
        QCOMPARE(user.find<TextEditor>().textCursor().blockNumber(), 2);
        QCOMPARE(user.workspace.scene().source, findExample("ex11"));
    }

    void aUsersTextStaysText() {
        Driver user;
        user.window.documents().newProblem("name = '<b>%1</b>[*]'\ndescription = '<img src=x> & <h1>big'\nF = ['x1']");
        user.finish();
        QTextDocument card;
        card.setHtml(user.find<QLabel>("Card").text());
        QVERIFY(card.toPlainText().contains("<img src=x> & <h1>big"));
        card.setHtml(user.find<QTableView>("Runs").model()->index(0, 0).data(Qt::ToolTipRole).toString());
        QCOMPARE(card.toPlainText(), "<b>%1</b>[*]");
        QCOMPARE(mathHtml("3x1^2 - x[i-1] <= 1"), "3<i>x</i><sub>1</sub><sup>2</sup> − <i>x</i><sub>i−1</sub> ≤ 1");
    }
};

const bool editorTestAdded = addSuite<EditorTest>("editor");

}  // namespace vilab::test

#include "editor_test.moc"
