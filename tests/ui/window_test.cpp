#include <QApplication>
#include <QClipboard>
#include <QDir>
#include <QRegularExpression>
#include <QSettings>
#include <QStandardPaths>

#include "examples/catalogue.h"
#include "plots/figure_export.h"
#include "support/driver.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/words.h"
#include "window/recovery.h"

namespace vilab::test {

class WindowTest : public QObject {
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
        newProblem(user.document, "name = 'Mine'\nF = ['x1 - 1']");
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
        newProblem(later.document, "name = 'Other'\nF = ['x1']");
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

    void ownProblemsAreRenamedDuplicatedAndRemoved() {
        Driver user;
        QVERIFY(!user.find<QAction>("rename").isEnabled() && !user.find<QAction>("remove").isEnabled());
        user.trigger("new");
        user.fill("F", "x1 - 1");
        user.trigger("new");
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
        QCOMPARE(user.find<TextEditor>().text(), "F = [\"unfinished");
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
            QCOMPARE(user.document.scene().source, firstExample());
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

    void buildingAProblemCanBeStopped() {
        Driver user("ex4");
        user.type("Size n", "1500");
        QVERIFY(user.document.isBuilding());
        user.click("Stop button");
        QVERIFY(!user.document.isBuilding() && user.document.problem()->size() == 100);
        QVERIFY(user.find<QLineEdit>("Size n").text() == "100" && !user.find<QAction>("undo").isEnabled());
        user.pick("ex7");
        user.click("Stop button");
        QVERIFY(user.figure("Iterates").message.contains("was stopped"));
        user.click("Run button");
        user.finish();
        QCOMPARE(user.runs.runner().runs().size(), 12U);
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
        QCOMPARE(user.find<TextEditor>().text(), "F = ['half typed");
        QVERIFY(user.document.scene().methods[0].spelling() == "irqn:gamma=0.4" && user.window.isWindowModified());
    }

    void theThemeAndTheLayoutAreRemembered() {
        {
            Driver user;
            user.trigger("dark");
            user.find<QSplitter>("Plots and runs").setSizes({500, 0});
            QVERIFY(user.window.close());
        }
        Driver user;
        user.window.restoreLayout();
        QVERIFY(Theme::of(QPalette()).dark);
        QVERIFY(!user.find<QSplitter>("Plots and runs").sizes().isEmpty() &&
                user.find<QSplitter>("Plots and runs").sizes().last() == 0);
        QSettings().clear();
    }

    void presentationModeEnlargesAndHidesAndComesBack() {
        Driver user("swirl");
        const double usual = QApplication::font().pointSizeF();
        user.trigger("presentation");
        QVERIFY(QApplication::font().pointSizeF() > 1.5 * usual && !user.find<QTableView>("Runs").isVisible() &&
                !user.find<QComboBox>("Problem").isVisible());
        user.trigger("presentation");
        QVERIFY(QApplication::font().pointSizeF() == usual && user.find<QTableView>("Runs").isVisible());
    }

    void figuresAndFramesAreExported() {
        const Folder folder;
        Driver user("bowl");
        user.finish();
        Board& board = user.window.currentView().board();
        saveFigure(board, &user.find<PlotWidget>("Residual"), qt(folder.path("one.png")), {900, 500});
        saveFigure(board, nullptr, qt(folder.path("all.pdf")), {900, 500});
        const QImage picture(qt(folder.path("one.png")));
        QCOMPARE(picture.size(), QSize(900, 500));
        const auto* pixels = reinterpret_cast<const QRgb*>(picture.constBits());
        QCOMPARE_GT(std::count(pixels, pixels + picture.sizeInBytes() / 4, Theme().category(0).rgb()), 500);
        const std::string pdf = folder.read("all.pdf");
        QVERIFY(pdf.starts_with("%PDF") && pdf.find("/Subtype /Image") == std::string::npos && pdf.size() > 10000);
        user.trigger("copy figure");
        QCOMPARE(QApplication::clipboard()->image().size(), 2 * board.size());
        user.window.exporter().writeFrames(user.runs, board, qt(folder.path("")), {400, 300});
        QCOMPARE(QDir(qt(folder.path(""))).entryList({"frame-*.png"}).size(), user.runs.runner().lastK() + 1);
        QVERIFY(folder.read("frame-0000.png") != folder.read("frame-0002.png"));
    }

    void everyLessonPageSetsUpTheWindow() {
        Driver user;
        const std::vector<Lesson> lessons = builtInLessons();
        QCOMPARE(lessons.size(), 6U);
        user.trigger("lessons");
        for (int i = 0; i < std::ssize(lessons); ++i) {
            auto& list = user.find<QListWidget>("Lessons");
            QTest::mouseClick(list.viewport(), Qt::LeftButton, {}, list.visualItemRect(list.item(i)).center());
            for (const LessonPage& page : lessons[i].pages) {
                Driver::await([&] { return !user.document.isBuilding() && !user.runs.runner().isBusy(); });
                QVERIFY(user.find<QTextBrowser>("Lesson text").toPlainText().startsWith(qt(page.title)));
                QVERIFY(user.document.scene().source == page.scene.source && user.document.view() == page.scene.view);
                QVERIFY(!page.scene.view.step || (user.runs.playback().cursor() == page.scene.view.step &&
                                                  user.runs.playback().stage() == page.scene.view.stage));
                QCOMPARE(user.runs.playback().isPlaying(), page.play);
                user.click("Next ›");
            }
            QVERIFY(list.isVisible());
        }
        QVERIFY(!user.window.isWindowModified());
    }

    void everyExampleFitsASmallScreenWithEveryAxisLabelled() {
        Driver user;
        for (const SourcePointer& source : catalogue()) {
            Scene scene = sceneFor(source);
            scene.methods = parseEntries("irqn,inm,hybrid,extragradient,projection");
            scene.settings.maxSteps = 30;
            user.open(scene);
            user.finish();
            user.click("Stage back");
            QVERIFY(!user.window.grab().isNull());
            for (const char* plot : {"Iterates", "Residual", "Merit"}) {
                QVERIFY(!user.figure(plot).y.label.isEmpty() && !user.figure(plot).series.empty() &&
                        user.figure(plot).message.isEmpty());
            }
            QVERIFY(!user.figure("Iterates").x.label.isEmpty() && !user.figure("Step kinds").x.label.isEmpty());
            VERIFY_AT_MOST(user.window.minimumSizeHint().width(), 1280);
            VERIFY_AT_MOST(user.window.minimumSizeHint().height(), 700);
        }
    }

    void everyInputHasAnAccessibleName() {
        const Driver user;
        for (const QWidget* widget : user.window.findChildren<QWidget*>()) {
            const bool isInput = widget->inherits("QLineEdit") || widget->inherits("QComboBox") ||
                                 widget->inherits("QSlider") || widget->inherits("QTableView") ||
                                 widget->inherits("QPlainTextEdit");
            QVERIFY2(!isInput || !widget->accessibleName().isEmpty(), widget->metaObject()->className());
        }
    }

    void theHelpHasEveryPageThatItLinksTo() {
        static const QRegularExpression link(R"(\]\(([\w-]+\.md))");
        const QStringList pages = QDir(":/docs").entryList();
        QVERIFY(pages.contains("user-guide.md"));
        for (const QString& page : pages) {
            QFile file(":/docs/" + page);
            QVERIFY(file.open(QIODevice::ReadOnly));
            for (const QRegularExpressionMatch& match : link.globalMatch(file.readAll())) {
                QVERIFY2(pages.contains(match.captured(1)), qPrintable(match.captured(1)));
            }
        }
    }
};

const bool windowTestAdded = addSuite<WindowTest>("window");

}  // namespace vilab::test

#include "window_test.moc"
