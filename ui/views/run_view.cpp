#include "views/run_view.h"

#include <QEvent>
#include <algorithm>

#include "examples/catalogue.h"
#include "model/edits.h"
#include "plots/run_figures.h"
#include "run/step_story.h"
#include "run/verdict.h"
#include "support/words.h"
#include "views/run_choices.h"

namespace vilab {
namespace {

/// Plain wrapped text that never widens the window.
QLabel* plainLines(const QString& name) {
    auto* label = new QLabel;
    label->setObjectName(name);
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    label->setMinimumWidth(1);
    return label;
}

}  // namespace

RunView::RunView(Document& document, LiveRuns& runs)
    : RunsView(document, runs, true),
      headline_(new Headline("Run headline")),
      welcome_(plainLines("Welcome")),
      warning_(plainLines("Warning")),
      curves_(new QVBoxLayout),
      caption_(plainLines("Caption")),
      playbackBar_(new PlaybackBar(runs.playback())),
      inspector_(new Inspector(onShow())),
      results_(new ResultsPanel(onShow())),
      table_(new RunsTable(onShow())) {
    setBackgroundRole(QPalette::Base);
    setAutoFillBackground(true);
    welcome_->setText(
        tr("A variational inequality asks for a point of C where the arrow −F vanishes or points straight out. "
           "IRQN (quasi-Newton) and INM (Newton) are two methods for finding it."));
    warning_->setAutoFillBackground(true);
    warning_->setMargin(4);
    warning_->hide();
    caption_->setAlignment(Qt::AlignCenter);
    auto* choices = new RunChoices(document, runs);
    choices_ = choices;
    addPlots();
    auto* bottom = new QHBoxLayout;
    bottom->addWidget(playbackBar_, 1);
    bottom->addWidget(links_ = makeLinks());
    QVBoxLayout* layout = column(this, 0);
    layout->setContentsMargins(8, 4, 4, 2);
    layout->setSpacing(1);
    layout->addLayout(makeHeadline());
    layout->addWidget(welcome_);
    layout->addWidget(warning_);
    layout->addWidget(choices_);
    layout->addWidget(makeBoardAndPanels(), 1);
    layout->addWidget(caption_);
    layout->addLayout(bottom);

    connect(choices, &RunChoices::axesChanged, &board(), &Board::resetRanges);
    connect(&runs, &LiveRuns::changed, this, &RunView::refresh);
    connect(&runs, &LiveRuns::pointingChanged, table_, &RunsTable::refresh);
    connect(&board(), &Board::zoomed, this, &RunView::refresh);
    connect(results_, &ResultsPanel::saveWanted, this, &RunView::saveResultsWanted);
    connect(table_, &RunsTable::selected, &runs, &LiveRuns::select);
    connect(table_, &RunsTable::pointedAt, &runs, &LiveRuns::pointAtRun);
    connect(&document, &Document::changed, this, [this, &document](Document::Change change) {
        if (change == Document::Change::Scene && document.view().stage) {
            explainUnasked();
        }
    });
    connectPlayback();
    board().installEventFilter(this);
    showPanels();
}

void RunView::connectPlayback() {
    LiveRuns& runs = this->runs();
    connect(playbackBar_, &PlaybackBar::playOrPauseWanted, &runs, &LiveRuns::togglePause);
    connect(playbackBar_, &PlaybackBar::stepWanted, this, [this, &runs](int direction) {
        runs.playback().stepBy(direction, runs.selectedRun(), stageOfWholeStep(runs.onShow()));
        explainUnasked();
    });
    connect(playbackBar_, &PlaybackBar::stageWanted, this, [this, &runs](int direction) {
        if (const Run* run = runs.selectedRun()) {
            runs.playback().stageBy(direction, *run);
            explainUnasked();
        }
    });
}

void RunView::addPlots() {
    PlotWidget* residual = board().addPlot(tr("Residual"), [this](const Theme& theme) {
        Figure figure = residualFigure(runs().onShow(), theme);
        // The two have one label for their shared axis, but a plot that is exported may stand alone.
        figure.x.label = theme.forExport ? figure.x.label : "";
        return figure;
    });
    PlotWidget* merit =
        board().addPlot(tr("Merit"), [this](const Theme& theme) { return quantityFigure(runs().onShow(), theme); });
    lanes_ = board().addPlot(
        tr("Step kinds"), [this](const Theme& theme) { return stepKindsFigure(runs().onShow(), presenting_, theme); });
    for (PlotWidget* plot : {residual, merit, lanes_}) {
        connect(plot, &PlotWidget::rangeChosen, this, [=, this](const std::optional<PlaneRange>& range) {
            // The lanes count steps, whatever the curves are drawn against.
            const bool bySteps = document().view().abscissa == Abscissa::Steps;
            for (PlotWidget* other : {residual, merit, lanes_}) {
                if (bySteps || (plot == lanes_) == (other == lanes_)) {
                    other->setRange(range);
                }
            }
        });
        connect(&document(), &Document::changed, plot, [this, plot](Document::Change change) {
            if (change == Document::Change::Scene) {
                plot->setRange(std::nullopt);
                refresh();
            }
        });
    }
    curves_->setSpacing(0);
    curves_->addWidget(residual, 1);
    curves_->addWidget(merit, 1);
    board().grid().addLayout(curves_, 0, 1);
    placePlots();
}

void RunView::placePlots() {
    QGridLayout& grid = board().grid();
    grid.removeWidget(lanes_);
    curves_->removeWidget(lanes_);
    if (presenting_) {
        curves_->addWidget(lanes_);
    } else {
        grid.addWidget(lanes_, 1, 0, 1, 2);
    }
}

void RunView::fitLanes() {
    const double line = fontMetrics().height();
    const double lanes = std::max(1.0, static_cast<double>(runs().onShow().runs.size()));
    const double room = board().height();
    const double each = std::clamp(0.18 * room / lanes, (presenting_ ? 0.7 : 0.95) * line, 1.5 * line);
    const double titleAndAxis = 2 * line + 10;
    lanes_->setFixedHeight(qRound(std::max(titleAndAxis + line, std::min(titleAndAxis + lanes * each, 0.38 * room))));
}

bool RunView::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Resize || event->type() == QEvent::FontChange) {
        fitLanes();
        caption_->setFixedHeight(2 * board().fontMetrics().lineSpacing() + 4);
    }
    return false;
}

QWidget* RunView::makeBoardAndPanels() {
    auto* upright = new QSplitter(Qt::Vertical);
    upright->setObjectName("Plots and table");
    upright->addWidget(&board());
    upright->addWidget(table_);
    upright->setSizes({5400, 1900});
    side_ = new QSplitter(Qt::Vertical);
    side_->addWidget(results_);
    side_->addWidget(inspector_);
    side_->setSizes({5000, 5000});
    auto* across = new QSplitter;
    across->setObjectName("Plots and explanation");
    across->addWidget(upright);
    across->addWidget(side_);
    across->setSizes({7600, 3200});
    // The splitter has sizes to change only once the panel has been laid out in it.
    connect(
        results_, &ResultsPanel::widthWanted, across,
        [across](int wanted) {
            const QList<int> sizes = across->sizes();
            const int more = std::min(wanted, across->width() / 2) - sizes[1];
            if (more > 0) {
                across->setSizes({sizes[0] - more, sizes[1] + more});
            }
        },
        Qt::QueuedConnection);
    for (QSplitter* splitter : {upright, side_, across}) {
        splitter->setChildrenCollapsible(false);
    }
    // The lanes' height follows the board's, and so must not hold it up.
    board().setMinimumSize(360, 240);
    return across;
}

QWidget* RunView::makeLinks() {
    leaveStep_ = linkButton(tr("Back to the paths"), tr("Leave the picture of this step"),
                            [this] { runs().playback().seek(runs().playback().cursor()); });
    leaveStep_->hide();
    resetZoom_ = linkButton(tr("Reset zoom"), tr("Reset the zoom of all plots"), [this] { board().resetRanges(); });
    QToolButton* pin = linkButton(tr("Pin"), tr("Keep the selected run for comparison, or let go of it"),
                                  [this] { runs().togglePin(); });
    explain_ =
        linkButton(tr("Explain this step"), tr("Show or hide the tests and the result of the selected run"), [this] {
            inspectorWanted_ = explain_->isChecked();
            showPanels();
        });
    tabulate_ = linkButton(tr("Table"), tr("Show or hide the table of the runs"), [this] { showPanels(); });
    showResults_ =
        linkButton(tr("Results"), tr("Show or hide the values of the model, by name"), [this] { showPanels(); });
    showResults_->setCheckable(true);
    explain_->setCheckable(true);
    tabulate_->setCheckable(true);
    auto* links = new QWidget;
    links->setLayout(row({leaveStep_, resetZoom_, pin, showResults_, explain_, tabulate_}));
    links->layout()->setSpacing(0);
    return links;
}

QLayout* RunView::makeHeadline() {
    remedy_ = button("", tr("Add the method that is most likely to find the answer"), [this] {
        if (const MethodPointer remedy = remedyFor(runs().onShow().runs)) {
            tickMethod(document(), remedy);
            if (runs().onShow().awaitsRun) {
                run();
            }
        }
    });
    remedy_->setObjectName("Remedy");
    remedy_->hide();
    // It must not move the plots when it comes and goes.
    remedy_->setFixedHeight(headline_->minimumSizeHint().height());
    QHBoxLayout* line = row({headline_, remedy_});
    line->setStretch(0, 1);
    return line;
}

void RunView::explainUnasked() {
    if (!inspectorWanted_) {
        explain_->setChecked(true);
        showPanels();
    }
}

void RunView::showPanels() {
    const bool isModel = document().scene().source && document().scene().source->info().isModel();
    showResults_->setVisible(isModel);
    results_->setVisible(isModel && showResults_->isChecked());
    inspector_->setVisible(explain_->isChecked());
    side_->setVisible(!presenting_ && (!results_->isHidden() || !inspector_->isHidden()));
    table_->setVisible(tabulate_->isChecked() && !presenting_);
    // Beside the results, the curves give up their room before the picture does.
    const int percentOfIterates = presenting_ ? 71 : (results_->isHidden() ? 58 : 66);
    if (QGridLayout& grid = board().grid(); grid.columnStretch(0) != percentOfIterates) {
        grid.setColumnStretch(0, percentOfIterates);
        grid.setColumnStretch(1, 100 - percentOfIterates);
    }
    choices_->setVisible(!presenting_);
    links_->setVisible(!presenting_);
    caption_->setVisible(presenting_);
}

void RunView::showWarning(const RunsOnShow& shown) {
    // It stays as it is until the runs have ended, or the plots would jump with each move of a slider.
    if (std::ranges::all_of(shown.runs, &Run::hasEnded)) {
        warning_->setText(equilibriumWords(shown));
        warning_->setVisible(!warning_->text().isEmpty());
    }
    QPalette colours;
    colours.setColor(warning_->backgroundRole(), withAlpha(Theme{.dark = true}.doubt(), 0.3));
    warning_->setPalette(colours);
}

void RunView::refresh() {
    const RunsOnShow shown = runs().onShow();
    const Scene& scene = document().scene();
    const bool welcoming = scene.source == openingExample() && !presenting_;
    headline_->setText(headlineOf(shown));
    const MethodPointer remedy = presenting_ ? nullptr : remedyFor(shown.runs);
    remedy_->setText(remedy ? tr("Try %1").arg(qt(remedy->name)) : "");
    remedy_->setVisible(remedy != nullptr);
    welcome_->setVisible(welcoming);
    iterates().setInvitation(welcoming && !scene.starts ? tr("Drag me") : "");
    const bool ownFrames = stagesHaveOwnFrame(shown);
    const bool atOneStep = shown.stage || (ownFrames && !shown.staysAtEnd && !runs().playback().isPlaying());
    leaveStep_->setVisible(ownFrames && shown.stage);
    if (!inspectorWanted_ && !atOneStep && explain_->isChecked()) {
        explain_->setChecked(false);
    }
    showPanels();
    showWarning(shown);
    if (presenting_) {
        const Run* run = shown.selectedRun();
        caption_->setText(run != nullptr ? stepCaption(*run, shown.cursor, shown.stage) : "");
    }
    resetZoom_->setEnabled(std::ranges::any_of(board().shownPlots(), &PlotWidget::isZoomed));
    inspector_->refresh();
    results_->refresh();
    table_->refresh();
    fitLanes();
}

void RunView::setPresenting(bool presenting) {
    presenting_ = presenting;
    playbackBar_->setCompact(presenting);
    placePlots();
    showPanels();
    refresh();
    board().invalidate();
}

}  // namespace vilab
