#include "window/main_window.h"

#include <QApplication>
#include <QCloseEvent>
#include <QMenuBar>
#include <QMimeData>
#include <QScreen>
#include <QSettings>
#include <QStatusBar>

#include "model/words.h"
#include "panels/methods_panel.h"
#include "panels/problem_panel.h"
#include "panels/starts_panel.h"
#include "views/paper_view.h"
#include "views/starts_view.h"
#include "window/style.h"

namespace vilab {

MainWindow::MainWindow()
    : side_(new QTabWidget), views_(new QTabWidget), progress_(new QProgressBar), status_(new QLabel) {
    installStyle();
    setWindowIcon(QIcon(":/resources/desktop/vilab.png"));
    setAcceptDrops(true);
    setContextMenuPolicy(Qt::NoContextMenu);
    auto* splitter = new QSplitter;
    splitter->setObjectName("Panels and views");
    makeViews();
    documents_ = std::make_unique<Documents>(bench_, *editor_, this);
    splitter->addWidget(makeSidePanel());
    splitter->addWidget(views_);
    splitter->setStretchFactor(1, 1);
    splitter->setSizes({fontMetrics().averageCharWidth() * 50, 1000});
    setCentralWidget(new QWidget);
    QVBoxLayout* layout = column(centralWidget(), 0);
    layout->addWidget(makeErrorStrip());
    layout->addWidget(splitter, 1);
    // Nothing can be used before the first problem is there.
    splitter->setEnabled(false);
    progress_->setRange(0, 100);
    progress_->setFixedSize(160, fontMetrics().height() + 2);
    progress_->setAccessibleName(tr("Progress"));
    status_->setTextFormat(Qt::PlainText);
    status_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    statusBar()->addWidget(status_, 1);
    statusBar()->addPermanentWidget(progress_);
    addMenus(*this);

    Workspace& workspace = bench_.workspace;
    connect(&workspace, &Workspace::changed, this, [this, splitter](Workspace::Change change) {
        if (change == Workspace::Change::Scene) {
            splitter->setEnabled(true);
            showError("");
        }
    });
    connect(&workspace, &Workspace::refused, this, &MainWindow::showError);
    connect(&workspace, &Workspace::buildingChanged, this, &MainWindow::showActivity);
    connect(&workspace, &Workspace::viewChanged, this, &MainWindow::showActivity);
    connect(&bench_.playback, &Playback::playingChanged, this, &MainWindow::showActivity);
    connect(documents_.get(), &Documents::changed, this, &MainWindow::showTitle);
    connect(documents_.get(), &Documents::readingChanged, this, &MainWindow::showActivity);
    connect(documents_.get(), &Documents::failed, this, &MainWindow::showError);
    connect(documents_.get(), &Documents::saved, this,
            [this](const QString& path) { statusBar()->showMessage(tr("Saved %1").arg(path), 4000); });
    connect(documents_.get(), &Documents::lessonOpened, this, [this](const Lesson& lesson) {
        lessons_->begin(lesson);
        side_->setCurrentWidget(lessons_);
    });
    connect(&exporter_, &Exporter::failed, this, &MainWindow::showError);
    connect(&exporter_, &Exporter::done, this,
            [this](const QString& message) { statusBar()->showMessage(message, 4000); });
    resize(1366, 740);
    showTitle();
    showActivity();
}

// The widgets refer to the bench, so they go first.
MainWindow::~MainWindow() {
    for (QObject* sender :
         std::initializer_list<QObject*>{&bench_.workspace, &bench_.playback, &bench_.runner, documents_.get()}) {
        sender->disconnect();
    }
    for (View* view : findChildren<View*>()) {
        view->disconnect();
    }
    views_->disconnect();
    delete takeCentralWidget();
}

void MainWindow::makeViews() {
    auto* paper = new PaperView(bench_);
    views_->setDocumentMode(true);
    views_->setAccessibleName(tr("Views"));
    views_->addTab(runView_ = new RunView(bench_), tr("Run"));
    views_->addTab(new StartsView(bench_), tr("Starts"));
    views_->addTab(paper, tr("Paper"));
    views_->addTab(editor_ = new EditorView(bench_), tr("Editor"));
    for (const View* view : views_->findChildren<View*>()) {
        connect(view, &View::progressed, this, &MainWindow::showActivity);
    }
    for (Board* board : views_->findChildren<Board*>()) {
        connect(board, &Board::exportWanted, this,
                [this, board](PlotWidget* plot) { exporter_.exportFigure(*board, plot); });
        connect(board, &Board::copyWanted, this,
                [this, board](PlotWidget* plot) { exporter_.copyFigure(*board, plot); });
    }
    connect(paper, &PaperView::exportWanted, this,
            [this, paper] { exporter_.exportTable(paper->data(), tr("tables")); });
    connect(views_, &QTabWidget::currentChanged, this, [this](int index) {
        bench_.workspace.changeView([&](ViewSettings& view) { view.tab = static_cast<Tab>(index); });
    });
    connect(&bench_.workspace, &Workspace::viewChanged, this,
            [this] { views_->setCurrentIndex(static_cast<int>(bench_.workspace.view().tab)); });
}

QWidget* MainWindow::makeSidePanel() {
    auto* problem = new ProblemPanel(bench_.workspace);
    auto* setup = new QSplitter(Qt::Vertical);
    setup->setObjectName("Problem, starts and methods");
    setup->addWidget(problem);
    setup->addWidget(new StartsPanel(bench_.workspace));
    setup->addWidget(new MethodsPanel(bench_.workspace));
    setup->setSizes({2900, 1300, 2500});
    side_->setObjectName("Side panel");
    side_->setDocumentMode(true);
    side_->setAccessibleName(tr("Set-up and lessons"));
    side_->addTab(setup, tr("Set-up"));
    side_->addTab(lessons_ = new LessonPanel(bench_), tr("Lessons"));
    connect(lessons_, &LessonPanel::left, side_, [this] { side_->setCurrentIndex(0); });
    connect(problem, &ProblemPanel::copyWanted, documents_.get(), &Documents::editShown);
    return side_;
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
    return documents_->isReading() || bench_.workspace.isBuilding() || editor_->isCompiling() ||
           currentView().progress();
}

void MainWindow::showActivity() {
    const auto share = currentView().progress();
    progress_->setVisible(share || documents_->isReading() || bench_.workspace.isBuilding());
    progress_->setMaximum(share.value_or(0) > 0 ? 100 : 0);
    progress_->setValue(qRound(100 * share.value_or(0)));
    const Run* run = bench_.selectedRun();
    const bool told =
        bench_.workspace.view().tab == Tab::Run && run != nullptr && run->result && !bench_.playback.isPlaying();
    const QString waiting =
        told && bench_.awaitsRun() ? tr("Press Run (F5) for the runs that are missing.") + "   " : "";
    status_->setText(told ? waiting + run->label() + ": " + qt(run->result->message) : "");
    emit activityChanged();
}

void MainWindow::showTitle() {
    // Qt would take the user's own [*] for its mark of unsaved work.
    const QString name = documents_->title().replace("[*]", "[ *]");
    setWindowTitle(name.isEmpty() ? "VI Lab[*]" : name + "[*] – VI Lab");
    setWindowModified(documents_->hasUnsavedWork());
}

void MainWindow::showLessons() {
    side_->setCurrentWidget(lessons_);
    lessons_->setCurrentIndex(0);
}

void MainWindow::setDark(bool dark) {
    QApplication::setPalette(Theme{dark}.palette());
    findChild<QAction*>("dark")->setChecked(dark);
    // The table's swatches and the inspector's colours are made when their contents are.
    emit bench_.workspace.viewChanged();
}

void MainWindow::setPresenting(bool presenting) {
    if (presenting == usualFont_.has_value()) {
        return;
    }
    QFont font = usualFont_.value_or(QApplication::font());
    usualFont_ = presenting ? std::optional(font) : std::nullopt;
    font.setPointSizeF(font.pointSizeF() * (presenting ? 1.55 : 1));
    side_->setVisible(!presenting || (side_->currentWidget() == lessons_ && lessons_->currentIndex() > 0));
    side_->widget(0)->setSizePolicy(presenting ? QSizePolicy::Ignored : QSizePolicy::Preferred, QSizePolicy::Preferred);
    for (QWidget* part : std::initializer_list<QWidget*>{menuBar(), statusBar(), views_->tabBar(),
                                                         views_->cornerWidget(), side_->tabBar()}) {
        part->setHidden(presenting);
    }
    for (int i = 0; i < views_->count(); ++i) {
        static_cast<View*>(views_->widget(i))->setPresenting(presenting);
        // The views that are not on show must not hold the window wider than the screen.
        views_->widget(i)->setMinimumSize(presenting ? QSize(1, 1) : QSize(0, 0));
    }
    QApplication::setFont(font);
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

void MainWindow::closeEvent(QCloseEvent* event) {
    if (!documents_->mayDropAll()) {
        event->ignore();
        return;
    }
    QSettings settings;
    settings.setValue("dark", Theme::of(QApplication::palette()).dark);
    if (usualFont_) {
        return;
    }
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
    QTimer::singleShot(0, this,
                       [this, path = event->mimeData()->urls().value(0).toLocalFile()] { documents_->open(path); });
}

}  // namespace vilab
