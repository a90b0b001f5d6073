// Models in files and workspaces, with the data that they name.
#include <QApplication>
#include <QDropEvent>
#include <QMimeData>
#include <filesystem>

#include "document/scene_text.h"
#include "support/driver.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/words.h"

namespace vilab::test {

class ModelSavingTest : public QObject {
    Q_OBJECT

private:
    static constexpr const char* model =
        "set Towns = \"towns.csv\"\nparam need[Towns] = \"need.csv\"\nparam k = 1 in [0, 3]\nvar x[Towns]\n"
        "x[t] perp x[t] - k*need[t]  for t in Towns\n";

    /// Returns the model's path.
    static QString writeFiles(const Folder& folder, const std::string& text) {
        folder.write("towns.csv", "north\nsouth\n");
        folder.write("need.csv", "south,7\nnorth,5\n");
        return qt(folder.write("supply.vi", text));
    }

    static Vector valueAtZero(Driver& user) {
        user.settle();
        return user.document.problem() ? valueAt(*user.document.problem(), Vector::Zero(2)) : Vector{{0, 0}};
    }

    static void drop(QWidget& target, const QString& path) {
        QMimeData data;
        data.setUrls({QUrl::fromLocalFile(path)});
        QDragEnterEvent enter({50, 5}, Qt::CopyAction, &data, {}, {});
        QDropEvent dropped({50, 5}, Qt::CopyAction, &data, {}, {});
        QApplication::sendEvent(&target, &enter);
        QApplication::sendEvent(&target, &dropped);
    }

private slots:
    void aWorkspaceCarriesTheDataOfAModelWhoseFilesAreGone() {
        const Folder elsewhere;
        const QString saved = qt(elsewhere.path("w.vilab"));
        {
            const Folder folder;
            Driver teacher;
            teacher.window.files().open(writeFiles(folder, model));
            teacher.settle();
            teacher.type("Parameter k", "2");
            teacher.settle();
            addStarts(teacher.document, {Vector{{3, 4}}});
            teacher.finish();
            teacher.trigger("pin");
            QVERIFY(teacher.window.files().saveWorkspaceAs(saved));
        }
        Driver student;
        student.window.files().open(saved);
        QCOMPARE(valueAtZero(student), (Vector{{-10, -14}}));
        QVERIFY(student.document.starts().size() == 2 && student.document.scene().pinned.size() == 1);
        student.trigger("duplicate");
        student.trigger("view 4");
        student.settle();
        student.writeModel(student.find<ModelEditor>().toPlainText().replace("- k*", "+ k*"));
        QCOMPARE(valueAtZero(student), (Vector{{10, 14}}));
        QCOMPARE(student.ownProblems(), (QStringList{"supply", "Copy of supply"}));

        student.nameNextFiles({qt(elsewhere.path("mine"))});
        student.trigger("save problem");
        const Problem alone = loadProblem(elsewhere.path("mine.vi"));
        QCOMPARE(valueAt(alone, Vector::Zero(2)), (Vector{{10, 14}}));
        QCOMPARE(alone.starts.at(1), (Vector{{3, 4}}));
    }

    void theCopyForRecoveryHasTheDataOfAModelThatWasNeverFinished() {
        const Folder elsewhere;
        const std::string unfinished = model;
        {
            const Folder folder;
            Driver user;
            user.window.files().open(writeFiles(folder, unfinished.substr(0, unfinished.find("x[t] perp")) + "x[t"));
            user.settle();
            QCOMPARE(user.find<ModelEditor>().textCursor().blockNumber(), 4);
            elsewhere.write("left.vilab", user.savedText());
        }
        Driver later;
        QVERIFY(later.window.files().recover(qt(elsewhere.path("left.vilab"))));
        later.settle();
        later.writeModel(model);
        QCOMPARE(valueAtZero(later), (Vector{{-5, -7}}));
    }

    void aDroppedModelOpensAndADroppedTableIsNamedInIt() {
        const Folder folder;
        const QString path = writeFiles(folder, model);
        Driver user;
        user.trigger("new");
        user.writeModel("set S = ");
        auto& editor = user.find<ModelEditor>();
        editor.moveCursor(QTextCursor::End);
        QMimeData table;
        table.setUrls({QUrl::fromLocalFile(qt(folder.path("towns.csv")))});
        QDragEnterEvent enter({200, 5}, Qt::CopyAction, &table, {}, {});
        QDropEvent dropped({200, 5}, Qt::CopyAction, &table, {}, {});
        QApplication::sendEvent(editor.viewport(), &enter);
        QApplication::sendEvent(editor.viewport(), &dropped);
        QCOMPARE(editor.text(), "set S = \"" + folder.path("towns.csv") + "\"");

        drop(*editor.viewport(), path);
        Driver::await([&] { return user.document.problem() && user.window.files().title() == "supply"; });
        user.enterNext("Mine");
        user.trigger("rename");
        QCOMPARE(valueAtZero(user), (Vector{{-5, -7}}));
        QCOMPARE(user.ownProblems(), (QStringList{"Untitled", "Mine"}));
        QCOMPARE(editor.text(), model);
        // Those of a file are completed too.
        editor.moveCursor(QTextCursor::End);
        QTest::keyClicks(&editor, "x[so");
        QCOMPARE(user.find<CompletionList>().choices().at(0).word, "south");
    }

    void theSampleWorkspaceOpensWithItsModelAndData() {
        const Workspace opened = readWorkspace(VILAB_SOURCE_DIR "/tests/data/format-5/model.vilab");
        const Scene& scene = opened.scenes.at(opened.shown);
        const Problem problem = scene.source->build(scene.instance);
        QCOMPARE(titleOf(scene), "transport");
        QCOMPARE(problem.variables.at(1), "ship[seattle,chicago]");
        // rent + freight · distance − price, with the freight as its slider was left.
        VERIFY_AT_MOST(std::abs(valueAt(problem, Vector::Ones(problem.size()))[1] - 0.12 * 1.7), 1e-12);
        // Releases that know no models read up to format 4.
        VERIFY_CONTAINS(writeWorkspace(opened), "\nformat = 5\n");
    }
};

const bool modelSavingTestAdded = addSuite<ModelSavingTest>("model_saving");

}  // namespace vilab::test

#include "model_saving_test.moc"
