#include <QClipboard>

#include "examples/catalogue.h"
#include "language/iteration.h"
#include "methods/typed_method.h"
#include "run/step_story.h"
#include "support/pictures.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/words.h"

namespace vilab::test {

class TypedEditorTest : public QObject {
    Q_OBJECT

private:
    /// A rotation from (1, 0), with nothing listed but a new typed method, whose editor is open.
    static void beginTyping(Driver& user) {
        Scene scene = sceneFor(findExample("rotation"));
        scene.methods.clear();
        scene.settings.maxSteps = 20;
        user.open(scene);
        user.addMethod("Type your own…");
        user.finish();
    }

    static void write(Driver& user, const QString& text) {
        auto& editor = user.find<TextEditor>("Method text");
        editor.selectAll();
        editor.insertPlainText(text);
        user.document.endGesture();
        user.finish();
    }

    static Vector firstStep(Driver& user) { return user.runs.runner().runs().at(0).history.steps().at(1).x; }
    static QString fault(Driver& user) { return user.find<QLabel>("Method error").text(); }

private slots:
    void theRunsFollowTheKeysAndTheSliders() {
        Driver user("rotation");
        beginTyping(user);
        auto& editor = user.find<TextEditor>("Method text");
        QVERIFY(editor.isVisible());
        VERIFY_AT_MOST((firstStep(user) - Vector{{0.99, 0.1}}).norm(), 1e-15);
        QTest::keyClicks(&editor, "x = 2x");
        user.finish();
        VERIFY_AT_MOST((firstStep(user) - Vector{{1.98, 0.2}}).norm(), 1e-15);

        QSlider& slider = *user.find<EntryCard>("Edited entry").findChild<QSlider*>("Slider tau");
        slider.setValue(slider.maximum());
        user.finish();
        QCOMPARE(firstStep(user), (Vector{{0, 2}}));
        // The slider's value outlasts an edit of the lines, but not a new value in them.
        write(user, "param tau = 0.1 in [0, 1]\nx = x - tau*F(x)");
        QCOMPARE(firstStep(user), (Vector{{1, 1}}));
        write(user, "param tau = 0.25 in [0, 1]\nx = x - tau*F(x)");
        QCOMPARE(firstStep(user), (Vector{{1, 0.25}}));
        user.trigger("undo");
        user.finish();
        QCOMPARE(firstStep(user), (Vector{{1, 1}}));
        QVERIFY(editor.toPlainText().startsWith("param tau = 0.1 "));
        while (!user.document.undoName().isEmpty()) {
            user.trigger("undo");
        }
        QVERIFY(user.document.scene().methods.empty() && !editor.isVisible());
    }

    void anErrorIsUnderlinedAndSavedAndTheLastGoodVersionRuns() {
        Driver user("rotation");
        beginTyping(user);
        write(user, "param w = 2\nx = x - F(x)/w");
        user.type("w", "4");
        user.finish();
        user.trigger("pin");
        const QString broken = "# '''\nparam w = 2\nx = x - w";
        write(user, broken);
        QCOMPARE(fault(user).left(30), "Line 3: 'w' is a number, and c");
        QCOMPARE(user.find<TextEditor>("Method text").extraSelections().at(0).cursor.selectedText(), "w");
        QCOMPARE(firstStep(user), (Vector{{1, 0.25}}));

        const Scene saved = parseWorkspace(user.savedText(), "w").scenes.at(0);
        QVERIFY(saved.methods == user.document.scene().methods && saved.pinned == user.document.scene().pinned);
        QCOMPARE(qt(saved.methods.at(0).draft.value_or("")), broken);
        QCOMPARE(saved.pinned.at(0).settings.options.at("w"), "4");

        write(user, "x = x - step*F(x)");
        user.click("Add a slider");
        user.finish();
        QCOMPARE(firstStep(user), (Vector{{1, 0.5}}));
        QVERIFY(user.runs.runner().runs().at(1).label().contains("its earlier text"));
    }

    void aCopyOfABaselineBeginsAsItsEqual() {
        Driver user("rotation");
        user.addMethod("Optimistic");
        user.click("Edit a copy");
        user.finish();
        QVERIFY(user.find<TextEditor>("Method text").toPlainText().contains("Malitsky and Tam"));
        QCOMPARE(user.points("Residual", "My Optimistic 1"), user.points("Residual", "Optimistic 1"));
        QVERIFY(user.runs.runner().runs().back().solved());
    }

    void anotherProblemIsOfferedTheMethod() {
        Driver user("rotation");
        beginTyping(user);
        write(user, "x = x/2");
        user.pick("zero-sum");
        user.settle();
        QVERIFY(!user.find<TextEditor>("Method text").isVisible());
        user.addMethod("My method");
        user.finish();
        QCOMPARE(user.points("Iterates", "My method 1").at(1), QPointF(0.4, 0.3));
    }

    void aMethodThatWasTypedInALessonOutlastsItsPage() {
        Driver user("rotation");
        user.find<LessonPanel>().turnTo(8, 0);
        user.finish();
        user.addMethod("Type your own…");
        write(user, "x = x/3 +");
        user.pick("zero-sum");
        user.settle();
        user.addMethod("My method");
        QCOMPARE(user.document.scene().methods.back().draft.value_or(""), "x = x/3 +");
    }

    void theStagesShowEachLineAndDrawItsVector() {
        Driver user("rotation");
        beginTyping(user);
        write(user, "g = F(x)  # <b>bold\nt = norm(g)/2\ny = x - t*g\nx = x - t*F(y)\nold = g");
        user.runs.playback().seek(1, Stage::Point);
        const auto forward = [&] {
            user.trigger("Stage forward");
            user.settle();
            return labelsOf(wholeFigure(user, "Iterates"));
        };
        QCOMPARE(forward(), (QStringList{"x", "g"}));
        const QString first = user.find<StoryPage>("Step").text();
        QVERIFY2(first.contains("g = F(x)") && first.contains("= (0, −1)") && first.contains("<b>bold") &&
                     !first.contains("= 0.5"),
                 qPrintable(first));
        forward();
        QVERIFY(user.find<StoryPage>("Step").text().contains("= 0.5"));
        QCOMPARE(forward(), (QStringList{"x", "y", "g"}));
        QCOMPARE(stepCaption(*user.runs.selectedRun(), 1, lineStage(2)),
                 "My method 1, step 1:  y = x − tg  = (1, 0.5)");
        QCOMPARE(user.points("Iterates", "y").at(0), QPointF(1, 0.5));
        QCOMPARE(forward(), (QStringList{"x", "y", "x⁺", "g"}));
        QCOMPARE(forward().size(), 5);
        forward();
        QVERIFY(user.runs.playback().cursor() == 2 && user.runs.playback().stage() == Stage::Point);
        user.trigger("Stage forward");
        QCOMPARE(parseWorkspace(user.savedText(), "w").scenes.at(0).view.stage, lineStage(0));
    }

    void aLargeStepIsSolvedAgainForItsVectors() {
        Scene scene = sceneFor(findExample("ex2"));
        scene.instance.n = 500;
        scene.methods = parseEntries("tseng");
        scene.settings.maxSteps = 5;
        scene.view = {.iterates = IteratesMode::Principal, .step = 3, .stage = Stage::Next};
        Driver user("rotation");
        user.open(scene);
        user.settle();
        const Figure figure = wholeFigure(user, "Iterates");
        const Problem& problem = *user.document.problem();
        const double distance = 0.1 * solve(problem, problem.starts[0], {.method = "tseng", .maxSteps = 2}).f.norm();
        VERIFY_AT_MOST(std::abs((pointsOf(figure, "y").at(0) - pointsOf(figure, "x").at(0)).norm() - distance), 1e-9);
    }

    void theAverageCountsEveryIterate() {
        Scene scene = sceneFor(findExample("rotation"));
        scene.methods = {{typedMethod("walk.method", "x = x + ones")}};
        scene.settings = {.stop = StopRule::Paper, .maxSteps = 10'000};
        Driver user("rotation");
        user.open(scene);
        user.finish();
        user.click("Average");
        user.finish();
        QCOMPARE_LT(std::ssize(user.runs.selectedRun()->history.steps()), 5000);
        VERIFY_AT_MOST(
            (pointsOf(wholeFigure(user, "Iterates"), "walk 1 average").back() - PlanePoint(5001, 5000)).norm(), 1e-6);
        QVERIFY(parseWorkspace(user.savedText(), "w").scenes.at(0).view.average);
    }

    void aFileIsOpenedMendedSavedAndNamedInACommand() {
        const Folder folder;
        Driver user("rotation");
        user.window.files().open(qt(folder.write("a,b.method", "param w = 1\r\nx = x - w*F(x\r\n")));
        user.finish();
        QVERIFY(fault(user).startsWith("Line 2: this bracket") && !user.document.scene().methods.back().ticked);
        write(user, "param w = 1\nx = x - w*F(x)");
        user.type("w", "0.5");
        user.finish();
        user.runs.select(2);
        user.trigger("copy command");
        QVERIFY(user.find<QLabel>("Window error").text().contains("Save the method"));
        user.nameNextFiles({qt(folder.path("mine"))});
        user.click("Save as a file…");
        QCOMPARE(folder.read("mine.method"), "param w = 0.5\nx = x - w*F(x)");
        user.finish();
        user.trigger("copy command");
        VERIFY_CONTAINS(QApplication::clipboard()->text().toStdString(), folder.path("mine.method") + " --stop");
    }

    void theSweepBeginsWithTheUsersParam() {
        Driver user("rotation");
        beginTyping(user);
        write(user, "param w = 0.5 in [0, 2]\nx = (1 - w)*x");
        user.document.changeView([](ViewSettings& view) {
            view.tab = Tab::Starts;
            view.startsPage = StartsPage::Sweep;
        });
        user.window.currentView().run();
        user.settle();
        QCOMPARE(user.figure("Sweep 1").x.label, "w");
        QVERIFY(user.points("Sweep 1", "My method").contains(QPointF(1, 1)));
    }
};

const bool typedEditorTestAdded = addSuite<TypedEditorTest>("typed_editor");

}  // namespace vilab::test

#include "typed_editor_test.moc"
