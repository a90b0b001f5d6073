#include <QApplication>
#include <QClipboard>
#include <QMenuBar>
#include <QStatusBar>

#include "model/words.h"
#include "panels/icons.h"
#include "panels/runs_table.h"
#include "window/help.h"
#include "window/main_window.h"

namespace vilab {
namespace {

class Menus {
    Q_DECLARE_TR_FUNCTIONS(Menus)

public:
    explicit Menus(MainWindow& window) : window_(window) {}

    void addFileMenu() {
        MainWindow* window = &window_;
        Documents* documents = &window_.documents();
        menu_ = window_.menuBar()->addMenu(tr("&File"));
        add("new", tr("&New problem"), QKeySequence::New, [=] { documents->newProblem(""); });
        add("open", tr("&Open…"), QKeySequence::Open, [=] { documents->openByDialog(); });
        QMenu* recent = menu_->addMenu(tr("Open &recent"));
        QObject::connect(menu_, &QMenu::aboutToShow, recent, [=] {
            recent->clear();
            for (const QString& path : Documents::recentFiles()) {
                recent->addAction(QString(path).replace('&', "&&"), window, [=] { documents->open(path); });
            }
            recent->setEnabled(!recent->isEmpty());
        });
        menu_->addSeparator();
        QAction* save = add("save", tr("&Save"), QKeySequence::Save, [=] {
            window->bench().workspace.view().tab == Tab::Editor ? documents->saveProblem(false)
                                                                : documents->saveWorkspace(false);
        });
        QObject::connect(window, &MainWindow::activityChanged, save, [=] {
            save->setText(window->bench().workspace.view().tab == Tab::Editor ? tr("&Save problem")
                                                                              : tr("&Save workspace"));
        });
        add("save workspace", tr("Save &workspace as…"), Qt::CTRL | Qt::SHIFT | Qt::Key_S,
            [=] { documents->saveWorkspace(true); });
        add("save problem", tr("Save &problem as…"), {}, [=] { documents->saveProblem(true); });
        menu_->addSeparator();
        addExports();
        menu_->addSeparator();
        add("quit", tr("&Quit"), Qt::CTRL | Qt::Key_Q, [=] { window->close(); });
    }

    void addEditMenu() {
        MainWindow* window = &window_;
        menu_ = window_.menuBar()->addMenu(tr("&Edit"));
        add("edit", tr("&Edit this problem"), Qt::CTRL | Qt::Key_D, [=] { window->documents().editShown(); });
        menu_->addSeparator();
        add("copy figure", tr("Copy &figure"), Qt::CTRL | Qt::SHIFT | Qt::Key_C,
            [=] { window->exporter().copyFigure(window->currentView().board(), nullptr); });
        add("copy command", tr("Copy as &command"), {}, [=] { copyCommand(*window); });
    }

    void addRunMenu() {
        MainWindow* window = &window_;
        Bench* bench = &window_.bench();
        menu_ = window_.menuBar()->addMenu(tr("&Run"));
        QAction* run = add("run", tr("&Run"), Qt::Key_F5, [=] { window->currentView().run(); });
        QAction* pause = add("pause", tr("&Pause"), Qt::Key_F6, [=] { bench->togglePause(); });
        QAction* stop = add("stop", tr("&Stop"), Qt::SHIFT | Qt::Key_F5, [=] { window->currentView().stop(); });
        auto* buttons = new QWidget;
        buttons->setLayout(row({}));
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
            buttons->layout()->addWidget(shown);
        }
        window_.setRunButtons(buttons);
        pause->setCheckable(true);
        QObject::connect(window, &MainWindow::activityChanged, pause, [=] {
            const bool playable = qobject_cast<BenchView*>(&window->currentView()) != nullptr;
            const bool held = !bench->isMoving() &&
                              (bench->runner.isBusy() || (!bench->playback.staysAtEnd() && !bench->playback.stage()));
            pause->setEnabled(playable && (held || bench->isMoving()));
            pause->setChecked(playable && held);
            stop->setEnabled(window->currentView().progress() || (playable && bench->playback.isPlaying()));
        });
        QAction* live = add("live", tr("Solve on every &change"), {}, [] {});
        live->setCheckable(true);
        live->setChecked(true);
        QObject::connect(live, &QAction::toggled, bench, &Bench::setSolvesOnEdit);
        add("pin", tr("P&in or unpin the selected run"), Qt::CTRL | Qt::Key_P, [=] { bench->togglePin(); });
        add("next run", tr("Select the &next run"), Qt::CTRL | Qt::Key_Down, [=] {
            bench->select(
                std::min(bench->selectedIndex() + 1, std::max(0, static_cast<int>(bench->runner.runs().size()) - 1)));
        });
        add("previous run", tr("Select the run &before"), Qt::CTRL | Qt::Key_Up,
            [=] { bench->select(std::max(0, bench->selectedIndex() - 1)); });
        menu_->addSeparator();
        // In the menu their plain keys would be taken from every view, so they are live in the Run view only.
        const QList<QAction*> playback = window_.runView().playbackBar().actions();
        menu_->addActions(playback);
        QObject::connect(window, &MainWindow::activityChanged, window, [=] {
            for (QAction* action : playback) {
                action->setEnabled(bench->workspace.view().tab == Tab::Run);
            }
        });
    }

    void addViewMenu() {
        MainWindow* window = &window_;
        menu_ = window_.menuBar()->addMenu(tr("&View"));
        const QStringList names{tr("&Run"), tr("&Starts"), tr("&Paper"), tr("&Editor")};
        for (int i = 0; i < names.size(); ++i) {
            add(QString("view %1").arg(i + 1), names[i], QKeySequence(QString("Ctrl+%1").arg(i + 1)), [=] {
                window->bench().workspace.changeView([&](ViewSettings& view) { view.tab = static_cast<Tab>(i); });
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
        menu_ = window_.menuBar()->addMenu(tr("&Help"));
        add("lessons", tr("&Lessons"), Qt::CTRL | Qt::Key_L, [=] { window->showLessons(); });
        add("guide", tr("&User guide"), Qt::Key_F1, [=] { showHelp(window, "user-guide.md"); });
        add("methods", tr("The &methods"), {}, [=] { showHelp(window, "method.md"); });
        add("problem files", tr("&Problem files"), {}, [=] { showHelp(window, "problem-file.md"); });
        menu_->addSeparator();
        add("about", tr("&About VI Lab"), {}, [=] { showAbout(window); });
    }

private:
    /// The action is the window's too, so that its key works while the menu bar is hidden.
    QAction* add(const QString& name, const QString& text, const QKeySequence& key,
                 const std::function<void()>& action) {
        QAction* made = menu_->addAction(text, key, &window_, [window = &window_, action] {
            if (window->bench().workspace.problem()) {
                action();
            }
        });
        made->setObjectName(name);
        window_.addAction(made);
        return made;
    }

    void addExports() {
        MainWindow* window = &window_;
        Exporter* exporter = &window_.exporter();
        add("export figure", tr("Export &figure…"), Qt::CTRL | Qt::Key_E,
            [=] { exporter->exportFigure(window->currentView().board(), nullptr); });
        add("export table", tr("Export &table…"), {},
            [=] { exporter->exportTable(window->currentView().data(), tr("table")); });
        add("export trace", tr("Export the selected run's tr&ace…"), {}, [=] {
            const Run* run = window->bench().selectedRun();
            exporter->exportTable(run != nullptr ? traceAsTable(*run) : TextTable(), tr("trace"));
        });
        add("export frames", tr("Export playback as fra&mes…"), {}, [=] {
            window->bench().workspace.changeView([](ViewSettings& view) { view.tab = Tab::Run; });
            exporter->exportFrames(window->bench(), window->runView().board());
        });
    }

    static void copyCommand(MainWindow& window) {
        const Run* run = window.bench().selectedRun();
        const QString problem = run != nullptr ? window.documents().nameOnCommandLine(run->recipe.source) : "";
        if (run == nullptr || problem.isEmpty()) {
            window.showError(run == nullptr ? tr("Select a run first.")
                                            : tr("Save the problem as a file first, so that the command can name it."));
            return;
        }
        QApplication::clipboard()->setText(qt(commandLineFor(run->recipe, problem.toStdString())));
        window.statusBar()->showMessage(tr("The command for %1 is on the clipboard.").arg(run->label()), 4000);
    }

    MainWindow& window_;
    QMenu* menu_ = nullptr;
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
