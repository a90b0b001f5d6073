#include <QApplication>

#include "examples/catalogue.h"
#include "support/driver.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/words.h"

namespace vilab::test {

class UndoTest : public QObject {
    Q_OBJECT

private:
    static const QUndoStack& steps(Driver& user) { return user.document.workspaceSteps(); }

    static void drag(Driver& user, int start, const std::vector<QPointF>& way) {
        auto& plot = user.find<PlotWidget>("Iterates");
        const QPoint from = user.pixel("Iterates", user.points("Iterates", "starts").at(start));
        QTest::mousePress(&plot, Qt::LeftButton, {}, from);
        for (const QPointF& point : way) {
            QTest::mouseMove(&plot, user.pixel("Iterates", point));
            user.settle();
        }
        QTest::mouseRelease(&plot, Qt::LeftButton, {}, user.pixel("Iterates", way.back()));
    }

    /// The saved file, with the user's place in it left out. Visiting a problem or zooming is no edit.
    static std::string savedSetups(Driver& user) {
        std::string text;
        for (Scene& scene : user.window.files().current().scenes) {
            scene.view = {};
            if (scene.isOwn() || scene != sceneFor(scene.source)) {
                text += writeWorkspace({{scene}});
            }
        }
        return text;
    }

    static void editAtRandom(Driver& user, Random& random) {
        const auto any = [&](const QStringList& choices) { return choices[random.below(choices.size())]; };
        const Index kind = user.document.problem() ? random.below(16) : 10 + random.below(5);
        const Index entries = std::ssize(user.document.scene().methods);
        switch (kind) {
            case 0: user.click(any({"Random", "Random", "Remove starts", "Reset starts"})); break;
            case 1: moveStart(user.document, 0, random.vector(user.document.scene().size(), -2, 2)); break;
            case 2: user.type(any({"tol", "max_steps"}), any({"3", "20", "x"})); break;
            case 3: user.addMethod(any({"IRQN", "INM", "Hybrid"})); break;
            case 4: user.click(any({"Duplicate", "Remove method"})); break;
            case 5: entries > 0 ? user.tick(static_cast<int>(random.below(entries))) : user.addMethod("IRQN"); break;
            case 6: entries > 0 ? user.type("gamma", any({"0.1", "0.9", "0.5"})) : user.addMethod("INM"); break;
            case 7: user.trigger("pin"); break;
            case 8:
            case 9: {
                Instance instance = user.document.scene().instance;
                const ProblemInfo& info = user.document.scene().source->info();
                instance.n = info.resizable ? 2 + random.below(4) : info.n;
                for (const Parameter& parameter : info.parameters) {
                    instance.parameters[parameter.name] = random.uniform(parameter.min, parameter.max);
                }
                setInstance(user.document, instance, {"Change the instance"});
                break;
            }
            case 10: user.trigger(any({"new", "new file", "duplicate", "remove", "edit"})); break;
            case 11:
                user.writeText(any({"F = ['x1 - 1']", "F = ['x1", "n = 3\nF = 'x[i] - p'\n[parameters]\np = 1"}));
                break;
            case 12:
                user.trigger("view 4");
                user.settle();
                if (user.find<ProblemForm>().isEnabled()) {
                    user.fill(any({"set.lower", "parameters.", "name"}), any({"-1", "p = 2", "x +"}));
                } else if (user.find<ModelEditor>().isVisible()) {
                    user.writeModel(any(
                        {"var x\nx perp x - 1", "param p = 1 in [0, 2]\nvar x, y\nx perp x - p\ny perp y", "var x"}));
                }
                break;
            case 13: user.pick(any({"cournot", "ex2", "disc", "braess"}).toStdString()); break;
            case 14: user.trigger(any({"undo", "redo"})); break;
            default:
                user.document.changeView([&](ViewSettings& view) { view.range = {0, random.uniform(1, 2), 0, 1}; });
        }
        user.settle();
        user.document.endGesture();
    }

private slots:
    void randomEditsUndoneAndRedoneGiveBackTheSameSavedFile() {
        for (int seed = 1; seed <= 4; ++seed) {
            Random random(seed);
            Driver user("cournot");
            // What was set up when the stack stood at each step.
            std::map<int, std::string> setups{{0, savedSetups(user)}};
            for (int action = 0; action < 60; ++action) {
                editAtRandom(user, random);
                setups[steps(user).index()] = savedSetups(user);
            }
            user.pick("disc");
            user.settle();
            user.click("Random");
            user.finish();
            const std::string last = user.savedText();
            const int count = steps(user).index();
            QCOMPARE_GT(count, 15);
            for (int step = count - 1; step >= 0; --step) {
                QVERIFY(!steps(user).undoText().isEmpty());
                user.trigger("undo");
                user.settle();
                QCOMPARE(savedSetups(user), setups.at(step));
            }
            QVERIFY(!user.window.isWindowModified() && !user.find<QAction>("undo").isEnabled());
            // Without waiting in between, as when the key is held down.
            for (int step = 0; step < count; ++step) {
                user.trigger("redo");
            }
            user.finish();
            QCOMPARE(user.savedText(), last);
            QCOMPARE(writeWorkspace(parseWorkspace(last, "saved")), last);
        }
    }

    void aDragIsOneNamedStep() {
        Driver user("swirl");
        user.finish();
        const std::vector<Start> before = user.document.starts();
        drag(user, 1, {{-1, 1}, {-1, -1}, {1, -1}});
        const std::vector<Start> between = user.document.starts();
        drag(user, 1, {{1.5, -1}, {1.5, -1.5}});
        QVERIFY(steps(user).count() == 2 && between != before && user.document.starts() != between);
        QCOMPARE(user.find<QAction>("undo").text(), "&Undo: Move start 2");
        user.press(user.find<PlotWidget>("Iterates"), QKeySequence::Undo);
        QCOMPARE(user.document.starts(), between);
        user.click("Undo");
        user.finish();
        QCOMPARE(user.points("Iterates", "IRQN 2").first(), QPointF(before[1].x->x(), before[1].x->y()));
        QVERIFY(!user.window.isWindowModified());
    }

    void aSlidersDragIsOneStepAndAValueThatIsRefusedIsNone() {
        Driver user;
        newProblem(user.document,
                   {.content = std::string(
                        "F = ['x1']\nparameters.p = { value = 2, min = -1, max = 2 }\nset.constraints = 'x1^2 <= p'")});
        user.settle();
        auto& slider = user.find<QSlider>("Slider p");
        slider.setSliderDown(true);
        for (const int position : {250, 200, 0}) {
            slider.setValue(position);
            user.settle();
        }
        slider.setSliderDown(false);
        QVERIFY(steps(user).count() == 2 && user.document.scene().instance.parameters.at("p") == 1);
        user.type("Parameter p", "-1");
        user.settle();
        QVERIFY(user.find<Field>("Parameter p").errorLabel()->text().contains("empty") && steps(user).count() == 2);
        user.trigger("undo");
        user.settle();
        QVERIFY(slider.value() == 300 && user.find<Field>("Parameter p").text() == "2");
    }

    void undoTakesATypoOffAGoodFormulaAndRedoBringsItBack() {
        Driver user;
        user.trigger("new file");
        user.settle();
        auto& field = user.find<QPlainTextEdit>("Form F");
        QTest::keyClicks(&field, "2x1 - 1");
        user.settle();
        QTest::keyClicks(&field, " +*");
        user.settle();
        user.press(field, QKeySequence::Undo);
        QVERIFY(field.toPlainText() == "2x1 - 1" && user.find<QLabel>("Editor error").text().isEmpty());
        QCOMPARE(user.find<QAction>("redo").text(), "&Redo: Edit F");
        user.press(field, Qt::CTRL | Qt::SHIFT | Qt::Key_Z);
        QVERIFY(field.toPlainText() == "2x1 - 1 +*" && !user.find<QLabel>("Editor error").text().isEmpty());
        QVERIFY(user.document.problem());

        // The same where the typo cannot even be written to the text.
        user.fill("parameters.", "p = 3");
        user.document.endGesture();
        user.fill("parameters.", "p = 3x");
        auto& parameters = user.find<QPlainTextEdit>("Form parameters.");
        user.press(parameters, QKeySequence::Undo);
        QCOMPARE(parameters.toPlainText(), "p = 3 [0, 6]");
        user.press(parameters, Qt::CTRL | Qt::Key_Y);
        QVERIFY(parameters.toPlainText() == "p = 3x" &&
                user.find<QLabel>("Editor error").text().startsWith("Parameters"));
    }

    void undoInAFieldDropsABadValueFirstAndThenGoesOn() {
        Driver user;
        user.type("gamma", "0.25");
        user.type("gamma", "7");
        auto& field = user.find<Field>("gamma");
        QCOMPARE(steps(user).count(), 1);
        user.press(field, QKeySequence::Undo);
        QVERIFY(field.text() == "0.25" && field.errorLabel()->text().isEmpty() && steps(user).index() == 1);
        user.press(field, QKeySequence::Undo);
        QVERIFY(field.text() == "0.5" && user.card(0).header().name() == "IRQN");
    }

    void undoGoesToTheProblemThatItChangesAndKeepsTheView() {
        Driver user("swirl");
        user.click("Random");
        user.choose("What the second plot shows", 3);
        user.pick("disc");
        user.settle();
        user.trigger("view 4");
        user.trigger("undo");
        user.settle();
        QVERIFY(user.document.scene().source == findExample("swirl") && user.document.starts().size() == 2);
        QVERIFY(user.document.view().tab == Tab::Editor && user.document.view().quantity == Quantity::StepLength);
    }

    void editsOfALessonsPageAreUndoneThereAndLeaveNoStepsBehind() {
        Driver user("swirl");
        user.click("Random");
        user.find<LessonPanel>().turnTo(0, 0);
        user.settle();
        addStarts(user.document, {Vector{{1, 1}}});
        addStarts(user.document, {Vector{{2, 1}}});
        user.trigger("undo");
        QVERIFY(user.document.isBorrowed() && user.document.starts().size() == 2);
        user.pick("disc");
        user.settle();
        QCOMPARE(user.find<QAction>("undo").text(), "&Undo: Add start 3");
        // Below the steps of a page lie the workspace's.
        user.find<LessonPanel>().turnTo(0, 0);
        user.settle();
        addStarts(user.document, {Vector{{1, 1}}});
        user.trigger("undo");
        user.trigger("undo");
        user.settle();
        QVERIFY(user.document.scene().source == findExample("swirl") && user.document.starts().size() == 2);
    }
};

const bool undoTestAdded = addSuite<UndoTest>("undo");

}  // namespace vilab::test

#include "undo_test.moc"
