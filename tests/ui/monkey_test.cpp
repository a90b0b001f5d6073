#include <QApplication>
#include <QMenu>
#include <QWheelEvent>
#include <array>

#include "examples/catalogue.h"
#include "support/driver.h"
#include "support/problems.h"
#include "support/suite.h"
#include "support/words.h"

namespace vilab::test {

class MonkeyTest : public QObject {
    Q_OBJECT

private:
    template <typename Widget>
    static Widget* anyShown(Driver& user, Random& random) {
        QList<Widget*> all = user.window.findChildren<Widget*>();
        all.removeIf([](const Widget* widget) { return !widget->isVisible() || !widget->isEnabled(); });
        return all.isEmpty() ? nullptr : all[random.below(all.size())];
    }

    static QString anyOf(const QStringList& choices, Random& random) { return choices[random.below(choices.size())]; }

    static void useMouse(PlotWidget& plot, Random& random) {
        const auto anywhere = [&] {
            return QPoint(static_cast<int>(random.below(plot.width())), static_cast<int>(random.below(plot.height())));
        };
        const QPoint from = anywhere();
        const QPoint to = random.below(2) == 0 ? from : anywhere();
        QWheelEvent wheel(from, {}, {}, {0, static_cast<int>(random.uniform(-600, 600))}, {}, {}, Qt::NoScrollPhase,
                          false);
        QApplication::sendEvent(&plot, &wheel);
        QTest::mouseMove(&plot, from);
        QTest::mousePress(&plot, Qt::LeftButton, {}, from);
        QTest::mouseMove(&plot, to);
        QTest::mouseRelease(&plot, Qt::LeftButton, {}, to);
    }

    static void useWidget(Driver& user, Random& random) {
        const Index kind = random.below(7);
        if (auto* box = anyShown<QComboBox>(user, random); kind == 0 && box != nullptr && box->count() > 0) {
            user.choose(box->objectName(), static_cast<int>(random.below(box->count())));
        } else if (auto* field = anyShown<QLineEdit>(user, random); kind == 1 && field != nullptr) {
            field->selectAll();
            QTest::keyClicks(field, anyOf({"1", "2", "0.5", "30", "70", "0", "-1", "x", "1e-9"}, random));
            QTest::keyClick(field, Qt::Key_Return);
        } else if (auto* pressed = anyShown<QAbstractButton>(user, random); kind == 2 && pressed != nullptr) {
            const auto* tool = qobject_cast<QToolButton*>(pressed);
            if (!pressed->text().endsWith("…") && (tool == nullptr || tool->menu() == nullptr)) {
                pressed->click();
            }
        } else if (auto* slider = anyShown<QSlider>(user, random); kind == 3 && slider != nullptr) {
            slider->setValue(static_cast<int>(random.below(slider->maximum() + 1)));
        } else if (auto* table = anyShown<QTableView>(user, random);
                   kind == 4 && table != nullptr && table->model()->rowCount() > 0) {
            table->selectRow(static_cast<int>(random.below(std::min(table->model()->rowCount(), 12))));
            emit table->activated(table->currentIndex());
        } else if (auto* plot = anyShown<PlotWidget>(user, random)) {
            useMouse(*plot, random);
        }
    }

    /// A template, a whole model, or a few keys anywhere in the one on show.
    static void editModel(Driver& user, Random& random) {
        user.trigger("view 4");
        auto& editor = user.find<ModelEditor>();
        const Index kind = editor.isVisible() ? random.below(5) : 0;
        if (kind == 0) {
            const QList<QAction*> templates = user.find<QToolButton>("New from template").menu()->actions();
            templates[random.below(templates.size() - 2)]->trigger();
        } else if (kind == 1) {
            replaceWhatDiffers(editor, anyOf({"var x\nx perp x - a", "var x, y\nx minimizes x*y\ny maximizes x*y", "",
                                              "param n = 3\nvar u[1..n] >= 0\nu[i] perp u[i]^3 - i for i in 1..n"},
                                             random));
        } else {
            QTextCursor cursor = editor.textCursor();
            cursor.setPosition(static_cast<int>(random.below(editor.document()->characterCount())));
            cursor.movePosition(kind == 2 ? QTextCursor::NoMove : QTextCursor::EndOfBlock);
            editor.setTextCursor(cursor);
            QTest::keyClicks(&editor,
                             anyOf({" + 1", " + k", " * su", "(", "[[", " ma", " # pa", "\"", " for i in "}, random));
            const std::array keys{Qt::Key_Tab, Qt::Key_Return, Qt::Key_Down, Qt::Key_Backspace, Qt::Key_Escape};
            for (Index count = random.below(3); count > 0; --count) {
                QTest::keyClick(&editor, keys.at(random.below(keys.size())));
            }
        }
    }

    static void act(Driver& user, Random& random, const QString& saved) {
        switch (random.below(22)) {
            case 0: user.pick(catalogue()[random.below(std::ssize(catalogue()))]->info().id); break;
            case 1:
            case 2:
                user.trigger(anyOf({"run", "pause", "stop", "pin", "next run", "Stage forward", "Stage back",
                                    "Step forward", "Step back", "fit", "dark", "edit", "live", "copy command"},
                                   random));
                break;
            case 3:
                user.trigger(
                    anyOf({"view 1", "view 1", "view 1", "view 2", "view 2", "view 2", "view 3", "view 4"}, random));
                break;
            case 4:
                user.document.changeView(
                    [&](ViewSettings& view) { view.startsPage = static_cast<StartsPage>(random.below(3)); });
                break;
            case 5:
                user.writeText(anyOf(
                    {"F = ['x1 - 1']", "F = ['x2', 'log(x1)']", "F = ['x1', 'x2', 'x3'", "n = 60\nF = 'x[i]^3 - i'",
                     "F = ['x1 - p', 'x2', 'x3']\n[parameters]\np = 2\n[set]\nconstraints = ['x1^2 + x2^2 <= p']"},
                    random));
                break;
            case 6:
                if (random.below(2) == 0) {
                    user.window.files().saveWorkspaceAs(saved);
                } else if (QFile::exists(saved)) {
                    user.window.files().open(saved);
                }
                break;
            case 7: user.trigger(anyOf({"undo", "undo", "redo"}, random)); break;
            case 8: user.trigger(anyOf({"new", "new file", "duplicate", "remove", "undo"}, random)); break;
            case 9:
                if (random.below(4) == 0) {
                    user.find<LessonPanel>().turnTo(static_cast<int>(random.below(9)), 0);
                } else if (user.document.problem()) {
                    user.addMethod(anyOf({"IRQN", "Hybrid", "Projection", "Golden", "Type your own…"}, random));
                }
                break;
            case 10:
                user.document.changeView([&](ViewSettings& view) {
                    view.iterates = iteratesModeNames()[random.below(std::ssize(iteratesModeNames()))].second;
                });
                break;
            case 11:
                replaceWhatDiffers(
                    user.find<TextEditor>("Method text"),
                    anyOf({"x = P(x - F(x)/9)", "x = P(", "param a = 2\ng = a*F(x)\nx = x - g/k", "x = x/0", "x = b*x"},
                          random));
                break;
            case 12:
            case 13:
            case 14: editModel(user, random); break;
            default: useWidget(user, random);
        }
    }

private slots:
    // VILAB_MONKEY_SEED and VILAB_MONKEY_ACTIONS make a longer run.
    void seededRandomActionsLeaveAWorkingWindow() {
        const Folder folder;
        Random random(qEnvironmentVariableIntValue("VILAB_MONKEY_SEED"));
        Driver user;
        QTimer answers;
        connect(&answers, &QTimer::timeout, [&] {
            if (auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget())) {
                box->button(random.below(2) == 0 ? QMessageBox::Discard : QMessageBox::Cancel)->click();
            }
        });
        answers.start(2);
        const QString saved = qt(folder.path("w.vilab"));
        for (int i = 0; i < std::max(250, qEnvironmentVariableIntValue("VILAB_MONKEY_ACTIONS")); ++i) {
            act(user, random, saved);
            QTest::qWait(static_cast<int>(random.below(8)));
        }
        Driver::await([&] { return !user.window.files().isReading(); });
        user.trigger("view 1");
        user.open(sceneFor(findExample("ex11")));
        Driver::await([&] { return !user.document.isBuilding(); });
        user.trigger("run");
        user.finish();
        QCOMPARE(user.cell("Runs", 0, 2), "19");
        // Closing while a map runs and a save has just been made.
        user.trigger("view 2");
        QVERIFY(user.window.files().saveWorkspaceAs(saved) && user.window.close());
    }
};

const bool monkeyTestAdded = addSuite<MonkeyTest>("monkey");

}  // namespace vilab::test

#include "monkey_test.moc"
