#include <sys/stat.h>

#include <QApplication>
#include <QClipboard>
#include <QDir>
#include <QSettings>
#include <QStandardPaths>

#include "examples/catalogue.h"
#include "support/driver.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/words.h"
#include "views/sets_page.h"
#include "window/recovery.h"

namespace vilab::test {

class SavingTest : public QObject {
    Q_OBJECT

private slots:
    void aSavedWorkspaceOpensWithTheSameRunsAndView() {
        const Folder folder;
        const QString path = qt(folder.path("class.vilab"));
        Driver teacher("cournot");
        teacher.finish();
        teacher.click("Pin");
        teacher.type("Parameter cost", "6.5");
        teacher.type("beta", "0.5");
        teacher.finish();
        teacher.runs.select(1);
        teacher.choose("Whether the methods share a plot", 1);
        teacher.runs.playback().seek(2, Stage::Subproblem);
        QVERIFY(teacher.window.isWindowModified() && teacher.window.files().saveWorkspaceAs(path) &&
                !teacher.window.isWindowModified());
        Driver student;
        student.window.files().open(path);
        student.settle();
        for (const char* series : {"IRQN β = 0.5, start 2", "Hybrid 1", "IRQN pin 1: cost = 4, β = 0.7", "z"}) {
            QCOMPARE(student.points("Iterates", series), teacher.points("Iterates", series));
        }
        QVERIFY(!student.window.isWindowModified());
        student.window.files().open(qt(folder.write("cut.vilab", folder.read("class.vilab").substr(0, 200))));
        student.settle();
        QVERIFY(student.find<QLabel>("Window error").text().contains("cut.vilab"));
    }

    void aWorkspaceKeepsEveryProblemThatWasSetUp() {
        const Folder folder;
        const QString path = qt(folder.path("all.vilab"));
        Driver user;
        user.type("gamma", "0.4");
        newProblem(user.document, {.content = std::string("name = 'Mine'\nF = ['x1 - 1']")});
        user.settle();
        user.click("Random");
        user.pick("disc");
        user.settle();
        QVERIFY(user.window.isWindowModified() && user.window.files().saveWorkspaceAs(path));
        Driver later;
        later.window.files().open(path);
        later.settle();
        QCOMPARE(later.document.scene().source, findExample("disc"));
        later.pick("ex11");
        later.settle();
        QCOMPARE(later.document.scene().methods[0].spelling(), "irqn:gamma=0.4");
        QVERIFY(!later.window.isWindowModified());
        later.pick("Mine");
        later.settle();
        later.fill("F", "x1 - 2");
        QCOMPARE(valueAt(*later.document.problem(), Vector::Zero(1))[0], -2.0);
        QCOMPARE(later.document.starts().size(), 2U);
        later.click("Random");
        QVERIFY(later.document.starts()[2].x != later.document.starts()[1].x);
        // Save writes the workspace, in the editor too.
        newProblem(later.document, {.content = std::string("name = 'Other'\nF = ['x1']")});
        later.settle();
        later.trigger("save");
        QVERIFY(later.window.files().title() == "all.vilab" && !later.window.isWindowModified());
        QCOMPARE(readWorkspace(path.toStdString()).scenes.size(), 3U);
    }

    void aProblemFileJoinsTheOthersAndIsReadAgainIfItIsThere() {
        const Folder folder;
        Driver user;
        const auto open = [&](const std::string& name, const std::string& text) {
            user.window.files().open(qt(folder.write(name, text)));
            user.settle();
        };
        open("first.toml", "F = ['x1 - 1']");
        open("second.toml", "F = ['x1 - 2']");
        QVERIFY(user.window.files().title() == "second" && !user.window.isWindowModified());
        user.pick("first");
        user.settle();
        user.click("Random");
        open("first.toml", "F = ['x1 - 3']");
        QCOMPARE(user.ownProblems(), (QStringList{"first", "second"}));
        QVERIFY(valueAt(*user.document.problem(), Vector::Zero(1))[0] == -3 && user.document.starts().size() == 2);
        QVERIFY(user.window.isWindowModified());
        // What the user has typed is not read over.
        user.fill("F", "x1 - 4");
        open("first.toml", "F = ['x1 - 5']");
        QCOMPARE(user.ownProblems().size(), 3);
    }

    void aNameGetsTheChosenEndingAndThenTheQuestionAboutOverwriting() {
        const Folder folder;
        Driver user("bowl");
        const auto exportAs = [&](const std::string& name, int filter) {
            user.nameNextFiles({qt(folder.path(name))}, filter);
            user.window.exporter().exportTable({{"a"}, {{1.0}}}, "table");
        };
        exportAs("beta-0.7", 2);
        VERIFY_CONTAINS(folder.read("beta-0.7.tex"), "tabular");
        exportAs("typed.MD", 0);
        VERIFY_CONTAINS(folder.read("typed.MD"), "| a |");
        folder.write("old.csv", "old");
        user.answerNext(QMessageBox::No);
        user.nameNextFiles({qt(folder.path("old")), qt(folder.path("new"))});
        user.window.exporter().exportTable({{"a"}, {{1.0}}}, "table");
        QVERIFY(folder.read("old.csv") == "old" && folder.read("new.csv") == "a\n1\n");
        user.answerNext(QMessageBox::Yes);
        exportAs("old", 0);
        QCOMPARE(folder.read("old.csv"), "a\n1\n");
        user.nameNextFiles({qt(folder.path("week 1.2"))});
        QVERIFY(user.window.files().saveWorkspace(true) && user.window.files().title() == "week 1.2.vilab");
    }

    void theWindowSaysWhatItRead() {
        const Folder folder;
        Driver user("bowl");
        folder.write("m.csv", ",<b>,Gas\n0,4,1\n1,1,3");
        user.window.files().open(qt(folder.write("p.toml", "M = 'm.csv'")));
        user.settle();
        const auto& card = user.find<QLabel>("Data read");
        QCOMPARE(card.text(), "M from m.csv: 2 × 2; skipped the header '<b>, Gas', the index '0, 1'");
        QVERIFY(card.isVisible() && card.textFormat() == Qt::PlainText);

        QApplication::clipboard()->setText("0\t1\n5\t6");
        user.click("Paste");
        user.settle();
        const auto& pasted = user.find<QLabel>("Starts pasted");
        QVERIFY(pasted.isVisible() && pasted.text().startsWith("Pasted: 2 × 2\n⚠ the clipboard:1:1: the first row"));
        user.click("Random");
        user.settle();
        QVERIFY(pasted.isHidden());

        user.find<SetsPage>().loadStarts(qt(folder.write("s.csv", "# made today\nx2,x1,note\n1,2,good")));
        const auto& set = user.find<QLabel>("Starts read");
        Driver::await([&] { return !set.isHidden(); });
        VERIFY_CONTAINS(set.text().toStdString(),
                        "1 start from s.csv: 1 × 2, put in the order of the variables; skipped 1 comment line");
        user.pick("bowl");
        user.settle();
        QVERIFY(set.isHidden() && card.isHidden());
    }

    void aSilentPipeHoldsUpNeitherReadingNorSaving() {
        const Folder folder;
        QCOMPARE(mkfifo(folder.path("pipe").c_str(), 0600), 0);
        Driver user("bowl");
        user.window.files().open(qt(folder.write("p.toml", "M = 'pipe'")));
        user.settle();
        VERIFY_CONTAINS(user.savedText(), "M = 'pipe'");
        QVERIFY(!user.document.problem());
    }

    void ownProblemsAreRenamedDuplicatedAndRemoved() {
        Driver user;
        QVERIFY(!user.find<QAction>("rename").isEnabled() && !user.find<QAction>("remove").isEnabled());
        user.trigger("new file");
        user.fill("F", "x1 - 1");
        user.trigger("new file");
        user.fill("F", "x1 +");
        QCOMPARE(user.ownProblems(), (QStringList{"Untitled", "Untitled 2"}));
        user.pick("Untitled");
        user.settle();
        user.click("Random");
        user.enterNext("R&D \"one\"");
        user.trigger("rename");
        user.settle();
        user.trigger("duplicate");
        user.fill("F", "x1 - 2");
        QCOMPARE(user.ownProblems(), (QStringList{"R&D \"one\"", "Untitled 2", "Copy of R&D \"one\""}));
        QCOMPARE(user.document.starts().size(), 2U);
        user.pick("R&D \"one\"");
        user.settle();
        QCOMPARE(valueAt(*user.document.problem(), Vector::Zero(1))[0], -1.0);
        user.trigger("remove");
        user.settle();
        QCOMPARE(user.ownProblems(), (QStringList{"Untitled 2", "Copy of R&D \"one\""}));
        QCOMPARE(user.find<QAction>("undo").text(), "&Undo: Remove R&&D \"one\"");
        user.trigger("undo");
        user.settle();
        QVERIFY(user.ownProblems().first() == "R&D \"one\"" && user.document.starts().size() == 2);
        user.pick("Untitled 2");
        user.settle();
        QCOMPARE(user.find<QPlainTextEdit>("Form F").toPlainText(), "x1 +");
    }

    void aWorkspaceOfFormat1OpensWithItsPins() {
        Driver user;
        user.window.files().open(VILAB_SOURCE_DIR "/tests/data/format-1/workspace.vilab");
        user.settle();
        user.trigger("view 1");
        user.finish();
        QStringList labels;
        for (const Run& run : user.runs.runner().runs()) {
            labels << run.label();
            QVERIFY(run.result && run.result->steps > 0);
        }
        QCOMPARE(
            labels.mid(2),
            (QStringList{"INM pin 1: price = 9, tolerance 1e−6, from (0, 0, 0)",
                         "IRQN pin 2: Ex 4 · Random NCP, seed 9, rho = 1, β = 0.7, start = keep, tolerance 1e−6"}));
        QCOMPARE(user.runs.runner().runs()[0].options().beta, 0.6);
        user.trigger("view 4");
        QCOMPARE(user.find<TextEditor>("Problem text").text(), "F = [\"unfinished");
        QVERIFY(!user.window.isWindowModified());
    }

    void itReopensWhereTheUserLeftOff() {
        const Folder folder;
        const QString path = qt(folder.path("kept.vilab"));
        const auto visit = [](const std::function<void(Driver&)>& work) {
            Driver user("bowl");
            user.window.resume();
            user.settle();
            work(user);
            user.settle();
            user.answerNext(QMessageBox::Discard);
            QVERIFY(user.window.close());
        };
        QSettings().clear();
        visit([&](Driver& user) {
            QCOMPARE(user.document.scene().source, openingExample());
            user.window.files().open(qt(folder.write("mine.toml", "F = ['x1 - 1']")));
        });
        folder.write("mine.toml", "F = ['x1 - 2']");
        visit([](Driver& user) {
            QVERIFY(valueAt(*user.document.problem(), Vector::Zero(1))[0] == -2 && !user.window.isWindowModified());
            user.pick("disc");
            user.settle();
            user.choose("What the second plot shows", 2);
            user.type("gamma", "0.4");
        });
        visit([&](Driver& user) {
            QVERIFY(user.document.scene().source == findExample("disc") &&
                    user.document.view().quantity == Quantity::Mu);
            QCOMPARE(user.find<QLineEdit>("gamma").text(), "0.5");
            user.type("gamma", "0.3");
            QVERIFY(user.window.files().saveWorkspaceAs(path));
            user.trigger("view 4");
        });
        visit([&](Driver& user) {
            QVERIFY(user.window.files().title() == "kept.vilab" && !user.window.isWindowModified());
            QVERIFY(user.document.view().tab == Tab::Editor && user.find<QLineEdit>("gamma").text() == "0.3");
            QCOMPARE(Files::recentFiles().first(), path);
            folder.write("kept.vilab", writeWorkspace({{sceneFor(findExample("ex7"))}}));
        });
        visit([](Driver& user) {
            QCOMPARE(user.document.scene().source, findExample("ex7"));
            user.find<LessonPanel>().turnTo(3, 2);
        });
        visit([](Driver& user) {
            QVERIFY(user.find<QTextBrowser>("Lesson text").toPlainText().startsWith("A useless"));
        });
        QSettings().clear();
    }

    void aLessonLeavesTheUsersSetUpOfItsProblemAlone() {
        const Lesson lesson = builtInLessons().front();
        const std::string example = lesson.pages.front().scene.source->info().id;
        Driver user(example);
        moveStart(user.document, 0, Vector::Constant(user.document.problem()->size(), 0.125));
        user.trigger("lessons");
        emit user.find<QListWidget>("Lessons").itemActivated(user.find<QListWidget>("Lessons").item(0));
        user.settle();
        user.click("Next ›");
        user.settle();
        user.pick(example);
        user.settle();
        QCOMPARE(user.document.starts().front().x->coeff(0), 0.125);
        QVERIFY(user.find<QTableView>("Starts").isVisible());
    }

    void whatIsSavedOfALessonsPageStaysSaved() {
        const Folder folder;
        const QString path = qt(folder.path("w.vilab"));
        for (const bool hasOwnSetUp : {false, true}) {
            Driver user("bowl");
            if (hasOwnSetUp) {
                user.type("gamma", "0.4");
            }
            user.find<LessonPanel>().turnTo(0, 0);
            user.settle();
            for (const double x : {1, 2}) {
                addStarts(user.document, {Vector{{x, x}}});
                QVERIFY(user.window.isWindowModified() && user.window.files().saveWorkspaceAs(path) &&
                        !user.window.isWindowModified());
            }
            user.pick("disc");
            user.settle();
            const std::vector<Scene> scenes = user.window.files().current().scenes;
            QCOMPARE(scenes.size(), hasOwnSetUp ? 3U : 2U);
            QCOMPARE(scenes.at(hasOwnSetUp ? 1 : 0).starts.value_or(std::vector<Start>()).size(), 3U);
            QCOMPARE(scenes.at(0).methods.at(0).spelling(), hasOwnSetUp ? "irqn:gamma=0.4" : "irqn");
        }
    }

    void savingTakesInAStartThatIsStillBeingTyped() {
        const Folder folder;
        Driver user("swirl");
        QVERIFY(user.window.files().saveWorkspaceAs(qt(folder.path("w.vilab"))));
        auto& table = user.find<QTableView>("Starts");
        user.press(table, Qt::Key_Shift);
        table.edit(table.model()->index(0, 0));
        QTest::keyClicks(QApplication::focusWidget(), "7, 8");
        user.trigger("save");
        VERIFY_CONTAINS(folder.read("w.vilab"), "[7, 8]");
    }

    void closingAsksAboutUnsavedWorkAndAFailedSaveKeepsTheWindow() {
        const Folder folder;
        Driver user;
        std::filesystem::create_directory(folder.path("gone"));
        QVERIFY(user.window.files().saveWorkspaceAs(qt(folder.path("gone/w.vilab"))));
        user.type("gamma", "0.4");
        user.answerNext(QMessageBox::Cancel);
        QVERIFY(!user.window.close());
        std::filesystem::remove_all(folder.path("gone"));
        user.answerNext(QMessageBox::Save);
        QVERIFY(!user.window.close() && user.find<QLabel>("Window error").text().contains("cannot write"));
        std::filesystem::create_directory(folder.path("gone"));
        user.answerNext(QMessageBox::Save);
        QVERIFY(user.window.close());
        VERIFY_CONTAINS(folder.read("gone/w.vilab"), "irqn:gamma=0.4");
    }

    void unsavedWorkIsRecoveredAfterACrash() {
        const QDir kept(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery");
        {
            Driver user;
            const Recovery recovery(user.window.files());
            user.writeText("F = ['half typed");
            user.type("gamma", "0.4");
            Driver::await([&] { return !kept.entryList({"*.vilab"}).isEmpty(); });
            // A crash would leave the copy and no living lock.
            QVERIFY(QFile::copy(kept.filePath(kept.entryList({"*.vilab"}).first()), kept.filePath("crashed.vilab")));
        }
        QCOMPARE(kept.entryList({"*.vilab"}), QStringList{"crashed.vilab"});
        Driver user("disc");
        Recovery recovery(user.window.files());
        user.answerNext(QMessageBox::Open);
        recovery.offer(&user.window);
        user.settle();
        QCOMPARE(user.find<TextEditor>("Problem text").text(), "F = ['half typed");
        QVERIFY(user.document.scene().methods[0].spelling() == "irqn:gamma=0.4" && user.window.isWindowModified());
    }
};

const bool savingTestAdded = addSuite<SavingTest>("saving");

}  // namespace vilab::test

#include "saving_test.moc"
