#include "window/main_window.h"

#include <QApplication>
#include <QCloseEvent>
#include <QMenuBar>
#include <QMimeData>
#include <QScreen>
#include <QSettings>

#include "examples/catalogue.h"
#include "plots/run_looks.h"
#include "plots/strokes.h"
#include "support/words.h"
#include "views/paper_view.h"
#include "views/starts_view.h"
#include "views/view_controls.h"
#include "window/style.h"

namespace vilab {

MainWindow::MainWindow()
    : side_(new QTabWidget),
      views_(new QTabWidget),
      progress_(new QProgressBar),
      status_(new StatusLine),
      menus_(new QMenuBar) {
    installStyle();
    setWindowIcon(QIcon(":/resources/desktop/vilab.png"));
    setAcceptDrops(true);
    setContextMenuPolicy(Qt::NoContextMenu);
    auto* splitter = new QSplitter;
    splitter->setObjectName("Set-up and views");
    makeViews();
    splitter->addWidget(makeSidePanel());
    splitter->addWidget(views_);
    splitter->setStretchFactor(1, 1);
    constexpr double linesAcrossSidePanel = 17.5;
    splitter->setSizes({qRound(linesAcrossSidePanel * fontMetrics().height()), 1000});
    splitter->setHandleWidth(2);
    setCentralWidget(new QWidget);
    QVBoxLayout* layout = column(centralWidget(), 0);
    layout->addWidget(makeErrorStrip());
    layout->addWidget(splitter, 1);
    // Nothing can be used before the first problem is there.
    splitter->setEnabled(false);
    progress_->setRange(0, 100);
    progress_->setFixedSize(160, fontMetrics().height() + 2);
    progress_->setAccessibleName(tr("Progress"));
    // In the menus' row, which has room to spare, so that the plots get that of a status bar.
    auto* top = new QWidget;
    menus_->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    top->setLayout(row({menus_, status_, progress_}));
    setMenuWidget(top);
    addMenus(*this);

    connect(&document_, &Document::changed, this, [this, splitter](Document::Change change) {
        if (change == Document::Change::Scene) {
            splitter->setEnabled(true);
            showError("");
        }
    });
    connect(&document_, &Document::refused, this, &MainWindow::showError);
    connect(&document_, &Document::buildingChanged, this, &MainWindow::showActivity);
    connect(&document_, &Document::viewChanged, this, &MainWindow::showActivity);
    connect(&runs_.playback(), &Playback::playingChanged, this, &MainWindow::showActivity);
    connect(&files_, &Files::changed, this, &MainWindow::showTitle);
    connect(&files_, &Files::readingChanged, this, &MainWindow::showActivity);
    connect(&files_, &Files::failed, this, &MainWindow::showError);
    connect(&files_, &Files::saved, this, [this](const QString& path) { announce(tr("Saved %1").arg(path)); });
    connect(&files_, &Files::lessonOpened, this, [this](const Lesson& lesson) {
        lessons_->begin(lesson);
        side_->setCurrentWidget(lessons_);
    });
    connect(&exporter_, &Exporter::failed, this, &MainWindow::showError);
    connect(&exporter_, &Exporter::done, this, &MainWindow::announce);
    resize(1366, 740);
    showTitle();
    showActivity();
}

// The widgets refer to the document, so they go first.
MainWindow::~MainWindow() {
    for (QObject* sender : std::initializer_list<QObject*>{&document_, &runs_, &runs_.playback(), &files_}) {
        sender->disconnect();
    }
    runs_.runner().disconnect();
    for (View* view : findChildren<View*>()) {
        view->disconnect();
    }
    views_->disconnect();
    delete takeCentralWidget();
}

void MainWindow::makeViews() {
    auto* paper = new PaperView(document_, runs_);
    views_->setDocumentMode(true);
    views_->setAccessibleName(tr("Views"));
    tabs_ = {{Tab::Run, tr("&Run"), runView_ = new RunView(document_, runs_)},
             {Tab::Starts, tr("&Starts"), new StartsView(document_, runs_)},
             {Tab::Paper, tr("&Paper"), paper},
             {Tab::Editor, tr("&Editor"), editor_ = new EditorView(document_, runs_)}};
    std::vector<std::tuple<Tab, QString, QWidget*>> pages;
    for (const auto& [tab, title, view] : tabs_) {
        pages.emplace_back(tab, QString(title).remove('&'), view);
    }
    bindTabs(document_, *views_, &ViewSettings::tab, pages);
    for (const View* view : views_->findChildren<View*>()) {
        connect(view, &View::progressed, this, &MainWindow::showActivity);
    }
    for (Board* board : views_->findChildren<Board*>()) {
        connect(board, &Board::exportWanted, this, [this, board](PlotWidget* plot) { exportFigure(*board, plot); });
        connect(board, &Board::copyWanted, this,
                [this, board](PlotWidget* plot) { exporter_.copyFigure(*board, plot); });
    }
    connect(runView_, &RunView::saveResultsWanted, this, [this] { exporter_.exportResults(runs_); });
    connect(paper, &PaperView::exportWanted, this,
            [this, paper] { exporter_.exportTable(paper->data(), tr("tables")); });
}

QWidget* MainWindow::makeSidePanel() {
    side_->setObjectName("Side panel");
    side_->setDocumentMode(true);
    side_->setAccessibleName(tr("Set-up and lessons"));
    side_->addTab(setup_ = new SetupColumn(document_), tr("Set-up"));
    side_->addTab(lessons_ = new LessonPanel, tr("Lessons"));
    makeMethodEditor();
    connect(lessons_, &LessonPanel::turned, this, [this](const LessonPage& page) {
        lessonScene_ = 0;
        lessonScene_ = document_.borrow(page.scene, [this, play = page.play, held = page.scene.view.step.has_value()] {
            if (play) {
                runs_.run();
            } else if (!held) {
                runs_.solveMissing();
            }
        });
    });
    connect(setup_, &SetupColumn::pointedAt, this, [this](std::optional<int> start, std::optional<int> entry) {
        runs_.pointAt({start, entry});
    });
    connect(&runs_, &LiveRuns::pointingChanged, this, [this] {
        // A pinned run has no row there.
        const Pointing pointing = runs_.onShow().pointing.entry.value_or(0) < 0 ? Pointing() : runs_.onShow().pointing;
        setup_->light(pointing.position, pointing.entry);
    });
    connect(&runs_, &LiveRuns::changed, this, &MainWindow::showLooks);
    // Another problem may take the place of the lesson's.
    connect(&document_, &Document::changed, this, [this](Document::Change change) {
        if (change == Document::Change::Scene && lessons_->openPage() && lessonScene_ != 0 &&
            document_.shownId() != lessonScene_) {
            lessons_->showList();
            side_->setCurrentWidget(setup_);
        }
    });
    return side_;
}

void MainWindow::makeMethodEditor() {
    const int tab = side_->addTab(methodEditor_ = new MethodEditor(document_), tr("Method"));
    side_->setTabVisible(tab, false);
    connect(setup_, &SetupColumn::typingWanted, methodEditor_, &MethodEditor::typeNew);
    connect(setup_, &SetupColumn::editWanted, methodEditor_, &MethodEditor::editEntry);
    connect(&files_, &Files::methodOpened, methodEditor_, &MethodEditor::openText);
    connect(methodEditor_, &MethodEditor::saveWanted, &files_, &Files::saveMethod);
    connect(methodEditor_, &MethodEditor::opened, this, [this, tab] {
        side_->setTabVisible(tab, true);
        side_->setCurrentIndex(tab);
    });
    connect(methodEditor_, &MethodEditor::closed, this, [this, tab] {
        if (side_->currentIndex() == tab) {
            side_->setCurrentWidget(setup_);
        }
        side_->setTabVisible(tab, false);
    });
    connect(side_, &QTabWidget::currentChanged, this, [this, tab](int current) { widenSidePanel(current == tab); });
}

// Lines of a method need more room than the set-up, and give it back.
void MainWindow::widenSidePanel(bool wide) {
    auto* splitter = qobject_cast<QSplitter*>(side_->parentWidget());
    if (splitter == nullptr || wide == narrowSide_.has_value()) {
        return;
    }
    const QList<int> sizes = splitter->sizes();
    const int width = wide ? std::max(sizes[0], methodEditor_->sizeHint().width()) : narrowSide_.value_or(sizes[0]);
    narrowSide_ = wide ? std::optional(sizes[0]) : std::nullopt;
    splitter->setSizes({width, sizes[0] + sizes[1] - width});
}

void MainWindow::showLooks() {
    const RunsOnShow shown = runs_.onShow();
    const RunLooks looks(shown, Theme::of(QApplication::palette()));
    std::vector<QColor> ofStarts(shown.starts.size());
    for (int start = 0; start < std::ssize(ofStarts); ++start) {
        ofStarts[start] = looks.ofStart(start);
    }
    std::vector<QPen> ofEntries(document_.scene().methods.size());
    for (int entry = 0; entry < std::ssize(ofEntries); ++entry) {
        const LegendEntry look = looks.ofEntry(entry);
        ofEntries[entry] = dashedPen(look.colour, 2, look.dash, 0.8);
    }
    setup_->showLooks(ofStarts, ofEntries);
    methodEditor_->showLines(ofEntries);
}

QWidget* MainWindow::makeErrorStrip() {
    errorStrip_ = new QWidget;
    error_ = new ErrorLabel;
    error_->setObjectName("Window error");
    errorStrip_->setLayout(row({error_, button(tr("Dismiss"), tr("Dismiss this message"), [this] { showError(""); })}));
    errorStrip_->layout()->setContentsMargins(8, 3, 8, 3);
    errorStrip_->hide();
    return errorStrip_;
}

void MainWindow::showError(const QString& cause) {
    error_->setError(cause);
    errorStrip_->setHidden(cause.isEmpty());
}

bool MainWindow::isBusy() const {
    return files_.isReading() || document_.isBuilding() || editor_->isReading() || currentView().progress();
}

void MainWindow::showActivity() {
    const auto share = currentView().progress();
    progress_->setVisible(share || files_.isReading() || document_.isBuilding());
    progress_->setMaximum(share.value_or(0) > 0 ? 100 : 0);
    progress_->setValue(qRound(100 * share.value_or(0)));
    const Run* run = runs_.selectedRun();
    // Why a run failed or is doubted, with the advice. Of any other, the plots say it all.
    const bool told = document_.view().tab == Tab::Run && run != nullptr && run->result && !run->solved();
    status_->setState(told ? run->label() + ": " + withPowersOfTen(run->result->message) : "");
    emit activityChanged();
}

void MainWindow::exportFigure(Board& board, PlotWidget* only) {
    exporter_.exportFigure(board, only, qobject_cast<RunsView*>(&currentView()) != nullptr ? &runs_ : nullptr);
}

void MainWindow::showTitle() {
    // Qt would take the user's own [*] for its mark of unsaved work.
    const QString name = files_.title().replace("[*]", "[ *]");
    setWindowTitle(name.isEmpty() ? "VI Lab[*]" : name + "[*] – VI Lab");
    setWindowModified(files_.hasUnsavedWork());
}

void MainWindow::showLessons() {
    side_->setCurrentWidget(lessons_);
    lessons_->showList();
}

void MainWindow::setDark(bool dark) {
    QApplication::setPalette(Theme{dark}.palette());
    findChild<QAction*>("dark")->setChecked(dark);
    // The table's swatches and the inspector's colours are made when their contents are.
    emit document_.viewChanged();
}

void MainWindow::setPresenting(bool presenting) {
    if (presenting == usualFont_.has_value()) {
        return;
    }
    QFont font = usualFont_.value_or(QApplication::font());
    usualFont_ = presenting ? std::optional(font) : std::nullopt;
    font.setPointSizeF(font.pointSizeF() * (presenting ? 1.55 : 1));
    side_->setVisible(!presenting || (side_->currentWidget() == lessons_ && lessons_->openPage()));
    setup_->setSizePolicy(presenting ? QSizePolicy::Ignored : QSizePolicy::Preferred, QSizePolicy::Preferred);
    for (QWidget* part :
         std::initializer_list<QWidget*>{menuWidget(), views_->tabBar(), views_->cornerWidget(), side_->tabBar()}) {
        part->setHidden(presenting);
    }
    for (const ViewTab& tab : tabs_) {
        // In the large type, the views must not hold the window wider than the screen.
        tab.view->setMinimumSize(1, 1);
        tab.view->setPresenting(presenting);
    }
    QApplication::setFont(font);
    if (!presenting) {
        // The sizes in the usual type reach the views one nested layout at a time.
        constexpr int deepestNesting = 8;
        for (int level = 0; level < deepestNesting; ++level) {
            QApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
        }
        for (const ViewTab& tab : tabs_) {
            tab.view->setMinimumSize(0, 0);
        }
    }
    findChild<QAction*>("presentation")->setChecked(presenting);
    setWindowState(windowState().setFlag(Qt::WindowFullScreen, presenting));
}

void MainWindow::restoreLayout() {
    const QSettings settings;
    if (!restoreGeometry(settings.value("geometry").toByteArray())) {
        const QSize room = screen()->availableSize();
        resize(room.boundedTo({1600, 920}));
        setWindowState(room.height() < 1000 ? Qt::WindowMaximized : Qt::WindowNoState);
    }
    for (QSplitter* splitter : findChildren<QSplitter*>()) {
        splitter->restoreState(settings.value("layout/" + splitter->objectName()).toByteArray());
    }
    setDark(settings.value("dark").toBool());
}

void MainWindow::resume() {
    std::optional<LastPlace> place;
    QString failure;
    try {
        place = recallPlace();
    } catch (const InputError& error) {
        failure = tr("What was open last time could not be opened again: %1").arg(qt(error.what()));
    }
    if (!place) {
        files_.show({{sceneFor(openingExample())}}, "", [this, failure] { showError(failure); });
        return;
    }
    files_.show(std::move(place->workspace), place->path);
    if (place->lessonPage) {
        lessons_->turnTo(place->lessonPage->first, place->lessonPage->second);
        side_->setCurrentWidget(lessons_);
    }
}

void MainWindow::closeEvent(QCloseEvent* event) {
    if (!files_.mayDropAll()) {
        event->ignore();
        return;
    }
    if (document_.shownId() != 0) {
        LastPlace place = files_.place();
        place.lessonPage = lessons_->openPage();
        rememberPlace(place);
    }
    QSettings settings;
    settings.setValue("dark", Theme::of(QApplication::palette()).dark);
    if (usualFont_) {
        return;
    }
    widenSidePanel(false);
    settings.setValue("geometry", saveGeometry());
    for (const QSplitter* splitter : findChildren<QSplitter*>()) {
        // One that was never shown has no sizes worth keeping.
        if (!splitter->objectName().isEmpty() && splitter->isVisible()) {
            settings.setValue("layout/" + splitter->objectName(), splitter->saveState());
        }
    }
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    const QList<QUrl> urls = event->mimeData()->urls();
    event->setAccepted(urls.size() == 1 && urls.first().isLocalFile());
}

void MainWindow::dropEvent(QDropEvent* event) {
    // Opening may ask a question, and the program that the file came from should not have to wait for the answer.
    QTimer::singleShot(0, this, [this, path = event->mimeData()->urls().value(0).toLocalFile()] { files_.open(path); });
}

}  // namespace vilab
