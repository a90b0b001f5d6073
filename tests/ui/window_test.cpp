#include <QApplication>
#include <QDir>
#include <QRegularExpression>
#include <QSettings>

#include "examples/catalogue.h"
#include "support/driver.h"
#include "support/suite.h"
#include "support/words.h"

namespace vilab::test {

class WindowTest : public QObject {
    Q_OBJECT

private slots:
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

    void theThemeAndTheLayoutAreRemembered() {
        {
            Driver user;
            user.trigger("dark");
            user.find<QSplitter>("Set-up and views").setSizes({0, 500});
            QVERIFY(user.window.close());
        }
        Driver user;
        user.window.restoreLayout();
        QVERIFY(Theme::of(QPalette()).dark);
        QCOMPARE(user.find<QSplitter>("Set-up and views").sizes().value(0, -1), 0);
        QSettings().clear();
    }

    void presentationModeEnlargesAndHidesAndComesBack() {
        Driver user("swirl");
        const double usual = QApplication::font().pointSizeF();
        user.click("Table");
        user.trigger("presentation");
        QVERIFY(QApplication::font().pointSizeF() > 1.5 * usual && !user.find<QTableView>("Runs").isVisible() &&
                !user.find<ProblemPicker>().isVisible());
        user.trigger("presentation");
        QVERIFY(QApplication::font().pointSizeF() == usual && user.find<QTableView>("Runs").isVisible());
    }

    void leavingAPresentationDoesNotWidenTheWindow() {
        Driver user;
        user.finish();
        user.trigger("Stage back");
        user.trigger("presentation");
        user.window.showNormal();
        user.window.resize(1366, 740);
        user.settle();
        QCOMPARE(user.window.width(), 1366);
        user.trigger("presentation");
        user.settle();
        QCOMPARE(user.window.width(), 1366);
    }

    void everyLessonPageSetsUpTheWindow() {
        Driver user;
        const std::vector<Lesson> lessons = builtInLessons();
        QCOMPARE(lessons.size(), 9U);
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
            scene.methods = parseEntries("irqn,inm,hybrid,extragradient,broyden,golden");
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
