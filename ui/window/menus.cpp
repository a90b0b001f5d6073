#include <QApplication>
#include <QClipboard>
#include <QInputDialog>
#include <QMenuBar>

#include "document/recipe_words.h"
#include "document/scene_text.h"
#include "model/edits.h"
#include "panels/icons.h"
#include "panels/runs_table.h"
#include "support/words.h"
#include "window/help.h"
#include "window/main_window.h"
#include "window/style.h"

namespace vilab {
namespace {

class Menus {
    Q_DECLARE_TR_FUNCTIONS(Menus)

public:
    explicit Menus(MainWindow& window) : window_(window) {}

    void addFileMenu() {
        MainWindow* window = &window_;
        Files* files = &window_.files();
        menu_ = window_.menus().addMenu(tr("&File"));
        newProblem_ = add("new", tr("&New problem"), QKeySequence::New, [=] { window->editor().begin(emptyModel()); });
        add("new file", tr("New problem fi&le, with a form"), {}, [=] { window->editor().begin(emptyProblemFile()); });
        add("open", tr("&Open…"), QKeySequence::Open, [=] { files->openByDialog(); });
        QMenu* recent = menu_->addMenu(tr("Open &recent"));
        QObject::connect(menu_, &QMenu::aboutToShow, recent, [=] {
            recent->clear();
            for (const QString& path : Files::recentFiles()) {
                recent->addAction(QString(path).replace('&', "&&"), window, [=] { files->open(path); });
            }
            recent->setEnabled(!recent->isEmpty());
        });
        menu_->addSeparator();
        add("save", tr("&Save workspace"), QKeySequence::Save, [=] { files->saveWorkspace(false); });
        add("save workspace", tr("Save &workspace as…"), Qt::CTRL | Qt::SHIFT | Qt::Key_S,
            [=] { files->saveWorkspace(true); });
        add("save problem", tr("Save the &problem alone…"), {}, [=] { files->saveProblem(); });
        menu_->addSeparator();
        addExports();
        menu_->addSeparator();
        add("quit", tr("&Quit"), Qt::CTRL | Qt::Key_Q, [=] { window->close(); });
    }

    void addEditMenu() {
        MainWindow* window = &window_;
        menu_ = window_.menus().addMenu(tr("&Edit"));
        addUndoSteps();
        menu_->addSeparator();
        addProblemCommands();
        menu_->addSeparator();
        add("copy figure", tr("Copy &figure"), Qt::CTRL | Qt::SHIFT | Qt::Key_C,
            [=] { window->exporter().copyFigure(window->currentView().board(), nullptr); });
        add("copy command", tr("Copy as &command"), {}, [=] { copyCommand(*window); });
    }

    void addRunMenu() {
        MainWindow* window = &window_;
        LiveRuns* runs = &window_.runs();
        Document* document = &window_.document();
        menu_ = window_.menus().addMenu(tr("&Run"));
        QAction* run = add("run", tr("&Run"), Qt::Key_F5, [=] {
            document->buildAgain();
            window->currentView().run();
        });
        QAction* pause = add("pause", tr("&Pause"), Qt::Key_F6, [=] { runs->togglePause(); });
        QAction* stop = add("stop", tr("&Stop"), Qt::SHIFT | Qt::Key_F5, [=] {
            document->stopBuilding();
            window->currentView().stop();
        });
        auto* buttons = new QWidget;
        buttons->setLayout(row({}));
        for (QAction* action : {undo_, redo_}) {
            auto* shown = new QToolButton;
            shown->setObjectName(action->iconText());
            shown->setDefaultAction(action);
            shown->setFocusPolicy(Qt::TabFocus);
            shown->setAutoRaise(true);
            buttons->layout()->addWidget(shown);
        }
        for (const auto& [action, symbol] :
             {std::pair(run, Symbol::Play), std::pair(pause, Symbol::Pause), std::pair(stop, Symbol::Stop)}) {
            action->setIcon(symbolIcon(symbol));
            action->setToolTip(
                QString("%1 (%2)").arg(action->iconText(), action->shortcut().toString(QKeySequence::NativeText)));
            auto* shown = new QToolButton;
            shown->setObjectName(action->iconText() + " button");
            shown->setDefaultAction(action);
            shown->setFocusPolicy(Qt::TabFocus);
            shown->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
            shown->setIconSize({12, 12});
            shown->setAutoRaise(true);
            shown->setProperty(primaryButton, action == run);
            buttons->layout()->addWidget(shown);
        }
        window_.setRunButtons(buttons);
        pause->setCheckable(true);
        QObject::connect(window, &MainWindow::activityChanged, pause, [=] {
            const bool playable = qobject_cast<RunsView*>(&window->currentView()) != nullptr;
            const bool held =
                !runs->playback().isMoving() &&
                (runs->runner().isBusy() || (!runs->playback().staysAtEnd() && !runs->playback().stage()));
            pause->setEnabled(playable && (held || runs->playback().isMoving()));
            pause->setChecked(playable && held);
            stop->setEnabled(document->isBuilding() || window->currentView().progress() ||
                             (playable && runs->playback().isPlaying()));
        });
        QAction* live = add("live", tr("Solve on every &change"), {}, [] {});
        live->setCheckable(true);
        live->setChecked(true);
        QObject::connect(live, &QAction::toggled, runs, &LiveRuns::setSolvesOnEdit);
        add("pin", tr("P&in or unpin the selected run"), Qt::CTRL | Qt::Key_P, [=] { runs->togglePin(); });
        add("next run", tr("Select the &next run"), Qt::CTRL | Qt::Key_Down, [=] {
            runs->select(
                std::min(runs->selectedIndex() + 1, std::max(0, static_cast<int>(runs->runner().runs().size()) - 1)));
        });
        add("previous run", tr("Select the run &before"), Qt::CTRL | Qt::Key_Up,
            [=] { runs->select(std::max(0, runs->selectedIndex() - 1)); });
        menu_->addSeparator();
        // In the menu their plain keys would be taken from every view, so they are live in the Run view only.
        const QList<QAction*> playback = window_.runView().playbackBar().actions();
        menu_->addActions(playback);
        QObject::connect(window, &MainWindow::activityChanged, window, [=] {
            for (QAction* action : playback) {
                action->setEnabled(document->view().tab == Tab::Run);
            }
        });
    }

    void addViewMenu() {
        MainWindow* window = &window_;
        menu_ = window_.menus().addMenu(tr("&View"));
        int key = 0;
        for (const MainWindow::ViewTab& shown : window_.tabs()) {
            ++key;
            add(QString("view %1").arg(key), shown.title, QKeySequence(QString("Ctrl+%1").arg(key)),
                [window, tab = shown.tab] {
                    window->document().changeView([&](ViewSettings& view) { view.tab = tab; });
                });
        }
        menu_->addSeparator();
        add("fit", tr("Reset &zoom"), Qt::CTRL | Qt::Key_0, [=] { window->currentView().board().resetRanges(); });
        QAction* dark = add("dark", tr("&Dark theme"), Qt::CTRL | Qt::Key_T, [] {});
        QAction* presentation = add("presentation", tr("Presentation &mode"), Qt::Key_F11, [] {});
        dark->setCheckable(true);
        presentation->setCheckable(true);
        QObject::connect(dark, &QAction::triggered, window, &MainWindow::setDark);
        QObject::connect(presentation, &QAction::triggered, window, &MainWindow::setPresenting);
        QAction* leave = window_.addAction(tr("Leave presentation mode"), Qt::Key_Escape, window,
                                           [=] { window->setPresenting(false); });
        leave->setEnabled(false);
        QObject::connect(presentation, &QAction::toggled, leave, &QAction::setEnabled);
    }

    void addHelpMenu() {
        MainWindow* window = &window_;
        menu_ = window_.menus().addMenu(tr("&Help"));
        add("lessons", tr("&Lessons"), Qt::CTRL | Qt::Key_L, [=] { window->showLessons(); });
        add("guide", tr("&User guide"), Qt::Key_F1, [=] { showHelp(window, "user-guide.md"); });
        add("methods", tr("The &methods"), {}, [=] { showHelp(window, "method.md"); });
        add("first problem", tr("Your &first problem"), {}, [=] { showHelp(window, "first-problem.md"); });
        QAction* models = add("models", tr("M&odels"), {}, [=] { showHelp(window, "models.md"); });
        QObject::connect(&window_.editor(), &EditorView::helpWanted, models, &QAction::trigger);
        add("problem files", tr("&Problem files"), {}, [=] { showHelp(window, "problem-file.md"); });
        menu_->addSeparator();
        add("about", tr("&About VI Lab"), {}, [=] { showAbout(window); });
    }

private:
    /// The action is the window's too, so that its key works while the menu bar is hidden.
    QAction* add(const QString& name, const QString& text, const QKeySequence& key,
                 const std::function<void()>& action) {
        QAction* made = menu_->addAction(text, key, &window_, [window = &window_, action] {
            if (window->document().shownId() != 0) {
                action();
            }
        });
        made->setObjectName(name);
        window_.addAction(made);
        return made;
    }

    void addUndoSteps() {
        MainWindow* window = &window_;
        Document* document = &window_.document();
        // What a step changes may be out of sight, so the status line says what it was.
        undo_ = add("undo", "", QKeySequence::Undo, [=] {
            window->announce(tr("Undone: %1").arg(document->undoName()));
            document->undo();
        });
        redo_ = add("redo", "", {}, [=] {
            window->announce(tr("Redone: %1").arg(document->redoName()));
            document->redo();
        });
        redo_->setShortcuts({Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y});
        const auto name = [](QAction* action, const QString& verb, const QString& step) {
            action->setText(step.isEmpty() ? verb : verb + ": " + QString(step).replace('&', "&&"));
            action->setIconText(QString(verb).remove('&'));
            action->setToolTip(plainTip(step.isEmpty() ? action->iconText() : action->iconText() + ": " + step));
            action->setEnabled(!step.isEmpty());
        };
        const auto follow = [=, undo = undo_, redo = redo_] {
            name(undo, tr("&Undo"), document->undoName());
            name(redo, tr("&Redo"), document->redoName());
        };
        QObject::connect(document, &Document::edited, window, follow);
        follow();
    }

    void addProblemCommands() {
        MainWindow* window = &window_;
        Document* document = &window_.document();
        const auto guarded = [=](const std::function<void()>& command) {
            return [=] {
                try {
                    command();
                } catch (const InputError& error) {
                    window->showError(qt(error.what()));
                }
            };
        };
        QAction* edit = add("edit", tr("&Edit this problem"), Qt::CTRL | Qt::Key_D, guarded([=] {
                                document->changeView([](ViewSettings& view) { view.tab = Tab::Editor; });
                                if (!showsOwnProblem(*document)) {
                                    duplicateProblem(*document);
                                    document->markReplaceable();
                                }
                            }));
        QAction* duplicate =
            add("duplicate", tr("&Duplicate this problem"), {}, guarded([=] { duplicateProblem(*document); }));
        QAction* rename = add("rename", tr("Re&name this problem…"), {}, guarded([=] {
                                  const QString name =
                                      QInputDialog::getText(window, tr("Rename the problem"), tr("Name"),
                                                            QLineEdit::Normal, qt(titleOf(document->scene())));
                                  if (!name.trimmed().isEmpty()) {
                                      renameProblem(*document, name.trimmed());
                                  }
                              }));
        QAction* remove = add("remove", tr("Re&move this problem"), {}, [=] { removeProblem(*document); });
        QObject::connect(document, &Document::changed, window, [=] {
            rename->setEnabled(showsOwnProblem(*document));
            remove->setEnabled(showsOwnProblem(*document));
        });
        window_.picker().commands()->menu()->addActions({newProblem_, duplicate, rename, remove});
        QObject::connect(&window_.picker(), &ProblemPicker::editWanted, edit, &QAction::trigger);
    }

    void addExports() {
        MainWindow* window = &window_;
        Exporter* exporter = &window_.exporter();
        add("export figure", tr("Export &figure…"), Qt::CTRL | Qt::Key_E,
            [=] { window->exportFigure(window->currentView().board(), nullptr); });
        add("export table", tr("Export &table…"), {},
            [=] { exporter->exportTable(window->currentView().data(), tr("table")); });
        add("export trace", tr("Export the selected run's tr&ace…"), {}, [=] {
            const Run* run = window->runs().selectedRun();
            exporter->exportTable(run != nullptr ? traceAsTable(*run) : TextTable(), tr("trace"));
        });
        add("export results", tr("Export a model's r&esults…"), {}, [=] { exporter->exportResults(window->runs()); });
        add("export gif", tr("Export playback as a &GIF…"), {}, [=] {
            window->document().changeView([](ViewSettings& view) { view.tab = Tab::Run; });
            exporter->exportGif(window->runs(), window->runView().board());
        });
        add("export frames", tr("Export playback as fra&mes…"), {}, [=] {
            window->document().changeView([](ViewSettings& view) { view.tab = Tab::Run; });
            exporter->exportFrames(window->runs(), window->runView().board());
        });
    }

    static void copyCommand(MainWindow& window) {
        const Run* run = window.runs().selectedRun();
        const QString problem = run != nullptr ? window.files().nameOnCommandLine(run->recipe.source) : "";
        if (run == nullptr || problem.isEmpty()) {
            window.showError(run == nullptr ? tr("Select a run first.")
                                            : tr("Save the problem alone first, so that the command can name it."));
            return;
        }
        const QString method = window.files().nameOnCommandLine(run->method());
        if (method.isEmpty()) {
            window.showError(tr("Save the method as a file first, from its editor, so that the command can name it."));
            return;
        }
        QApplication::clipboard()->setText(
            qt(commandLineFor(run->recipe, problem.toStdString(), method.toStdString())));
        window.announce(tr("The command for %1 is on the clipboard.").arg(run->label()));
    }

    MainWindow& window_;
    QMenu* menu_ = nullptr;
    QAction* newProblem_ = nullptr;
    QAction* undo_ = nullptr;
    QAction* redo_ = nullptr;
};

}  // namespace

void addMenus(MainWindow& window) {
    Menus menus(window);
    menus.addFileMenu();
    menus.addEditMenu();
    menus.addRunMenu();
    menus.addViewMenu();
    menus.addHelpMenu();
}

}  // namespace vilab
