#include <QApplication>
#include <QClipboard>
#include <QDir>
#include <QRegularExpression>
#include <QSettings>
#include <QStandardPaths>

#include "examples/catalogue.h"
#include "model/words.h"
#include "plots/figure_export.h"
#include "support/driver.h"
#include "support/problems.h"
#include "support/suite.h"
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
        teacher.bench.select(1);
        teacher.bench.playback.seek(2, Stage::Subproblem);
        QVERIFY(teacher.window.isWindowModified() && teacher.window.documents().saveWorkspaceAs(path) &&
                !teacher.window.isWindowModified());
        Driver student;
        student.window.documents().open(path);
        student.settle();
        for (const char* series : {"IRQN 2", "Hybrid 1", "IRQN pin 1", "z"}) {
            QCOMPARE(student.points("Iterates", series), teacher.points("Iterates", series));
        }
        QVERIFY(!student.window.isWindowModified());
        student.window.documents().open(qt(folder.write("cut.vilab", folder.read("class.vilab").substr(0, 200))));
        student.settle();
        QVERIFY(student.find<QLabel>("Window error").text().contains("cut.vilab"));
    }

    void aWorkspaceKeepsEveryProblemThatWasSetUp() {
        const Folder folder;
        const QString path = qt(folder.path("all.vilab"));
        Driver user;
        user.type("gamma", "0.4");
        user.window.documents().newProblem("name = 'Mine'\nF = ['x1 - 1']");
        user.settle();
        user.click("Random");
        user.pick("disc");
        user.settle();
        QVERIFY(user.window.isWindowModified() && user.window.documents().saveWorkspaceAs(path));
        Driver later;
        later.window.documents().open(path);
        later.settle();
        QCOMPARE(later.workspace.scene().source, findExample("disc"));
        later.pick("ex11");
        later.settle();
        QCOMPARE(later.workspace.scene().settings.options.at("gamma"), "0.4");
        QVERIFY(!later.window.isWindowModified());
        later.find<TextEditor>().replaceText("name = 'Mine'\nF = ['x1 - 2']");
        later.settle();
        QCOMPARE(valueAt(*later.workspace.problem(), Vector::Zero(1))[0], -2.0);
        QCOMPARE(later.workspace.starts().size(), 2U);
        later.click("Random");
        QVERIFY(later.workspace.starts()[2].x != later.workspace.starts()[1].x);
        // Another problem of the user's own would take the place of the one in the file.
        QCOMPARE(later.window.documents().title(), "all.vilab");
        later.answerNext(QMessageBox::Discard);
        later.window.documents().newProblem("name = 'Other'\nF = ['x1']");
        later.settle();
        QCOMPARE(later.window.documents().title(), "Other");
    }

    void theSetUpOfOnesOwnProblemIsAskedAboutBeforeAnotherIsOpened() {
        const Folder folder;
        Driver user;
        user.window.documents().open(qt(folder.write("first.toml", "F = ['x1 - 1']")));
        user.settle();
        user.click("Random");
        const QString second = qt(folder.write("second.toml", "F = ['x1 - 2']"));
        user.answerNext(QMessageBox::Cancel);
        user.window.documents().open(second);
        user.settle();
        QCOMPARE(user.workspace.starts().size(), 2U);
        user.pick("disc");
        user.settle();
        user.answerNext(QMessageBox::Cancel);
        user.window.documents().open(second);
        user.settle();
        QCOMPARE(user.workspace.scene().source, findExample("disc"));
        user.answerNext(QMessageBox::Discard);
        user.window.documents().open(second);
        user.settle();
        QVERIFY(user.window.documents().title() == "second.toml" && !user.window.isWindowModified());
    }

    void aLessonLeavesTheUsersSetUpOfItsProblemAlone() {
        const Lesson lesson = builtInLessons().front();
        const std::string example = lesson.pages.front().scene.source->info().id;
        Driver user(example);
        user.workspace.setStarts({{Vector(Vector::Constant(user.workspace.problem()->size(), 0.125))}});
        user.trigger("lessons");
        emit user.find<QListWidget>("Lessons").itemActivated(user.find<QListWidget>("Lessons").item(0));
        user.settle();
        user.click("Next ›");
        user.settle();
        user.pick(example);
        user.settle();
        QCOMPARE(user.workspace.starts().front().x->coeff(0), 0.125);
        QVERIFY(user.find<QTableView>("Starts").isVisible());
    }

    void closingAsksAboutUnsavedWorkAndAFailedSaveKeepsTheWindow() {
        const Folder folder;
        Driver user;
        std::filesystem::create_directory(folder.path("gone"));
        QVERIFY(user.window.documents().saveWorkspaceAs(qt(folder.path("gone/w.vilab"))));
        user.type("gamma", "0.4");
        user.answerNext(QMessageBox::Cancel);
        QVERIFY(!user.window.close());
        std::filesystem::remove_all(folder.path("gone"));
        user.answerNext(QMessageBox::Save);
        QVERIFY(!user.window.close() && user.find<QLabel>("Window error").text().contains("cannot write"));
        std::filesystem::create_directory(folder.path("gone"));
        user.answerNext(QMessageBox::Save);
        QVERIFY(user.window.close());
        VERIFY_CONTAINS(folder.read("gone/w.vilab"), "gamma = 0.4");
    }

    void unsavedWorkIsRecoveredAfterACrash() {
        const QDir kept(QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation) + "/recovery");
        {
            Driver user;
            const Recovery recovery(user.window.documents());
            user.find<TextEditor>().replaceText("F = ['half typed");
            user.type("gamma", "0.4");
            Driver::await([&] { return !kept.entryList({"*.vilab"}).isEmpty(); });
            // A crash would leave the copy and no living lock.
            QVERIFY(QFile::copy(kept.filePath(kept.entryList({"*.vilab"}).first()), kept.filePath("crashed.vilab")));
        }
        QCOMPARE(kept.entryList({"*.vilab"}), QStringList{"crashed.vilab"});
        Driver user("disc");
        Recovery recovery(user.window.documents());
        user.answerNext(QMessageBox::Open);
        recovery.offer(&user.window);
        user.settle();
        QCOMPARE(user.find<EditorView>().text(), "F = ['half typed");
        QVERIFY(user.workspace.scene().settings.options.at("gamma") == "0.4" && user.window.isWindowModified());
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
        QCOMPARE_GT(std::count(pixels, pixels + picture.sizeInBytes() / 4, Theme().method("irqn").rgb()), 500);
        const std::string pdf = folder.read("all.pdf");
        QVERIFY(pdf.starts_with("%PDF") && pdf.find("/Subtype /Image") == std::string::npos && pdf.size() > 10000);
        user.trigger("copy figure");
        QCOMPARE(QApplication::clipboard()->image().size(), 2 * board.size());
        user.window.exporter().writeFrames(user.bench, board, qt(folder.path("")), {400, 300});
        QCOMPARE(QDir(qt(folder.path(""))).entryList({"frame-*.png"}).size(), user.bench.runner.lastK() + 1);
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
                Driver::await([&] { return !user.workspace.isBuilding() && !user.bench.runner.isBusy(); });
                QVERIFY(user.find<QTextBrowser>("Lesson text").toPlainText().startsWith(qt(page.title)));
                QVERIFY(user.workspace.scene().source == page.scene.source && user.workspace.view() == page.scene.view);
                QVERIFY(!page.scene.view.step || (user.bench.playback.cursor() == page.scene.view.step &&
                                                  user.bench.playback.stage() == page.scene.view.stage));
                QCOMPARE(user.bench.playback.isPlaying(), page.play);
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
            scene.methods = {"irqn", "inm", "hybrid", "extragradient", "projection"};
            scene.settings.maxSteps = 30;
            user.workspace.open(scene);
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
