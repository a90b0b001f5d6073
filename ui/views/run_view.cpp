#include "views/run_view.h"

#include <QCheckBox>

#include "panels/runs_table.h"
#include "plots/run_figures.h"
#include "views/view_controls.h"

namespace vilab {

RunView::RunView(Document& document, LiveRuns& runs)
    : RunsView(document, runs, 3), playbackBar_(new PlaybackBar(runs.playback())), inspector_(new Inspector(onShow())) {
    addPlots();
    auto* runsTable = new RunsTable(onShow());
    panels_ = {makeChoices(), runsTable};
    connect(&runs, &LiveRuns::changed, inspector_, &Inspector::refresh);
    connect(&runs, &LiveRuns::changed, runsTable, &RunsTable::refresh);
    connect(runsTable, &RunsTable::selected, &runs, &LiveRuns::select);
    connect(playbackBar_, &PlaybackBar::playOrPauseWanted, &runs, &LiveRuns::togglePause);
    connect(playbackBar_, &PlaybackBar::stepWanted, this,
            [&runs](int direction) { runs.playback().stepBy(direction, runs.selectedRun()); });
    connect(playbackBar_, &PlaybackBar::stageWanted, this, [&runs](int direction) {
        if (const Run* run = runs.selectedRun()) {
            runs.playback().stageBy(direction, *run);
        }
    });
    auto* plots = new QWidget;
    QVBoxLayout* layout = column(plots, 3);
    layout->addWidget(panels_[0]);
    layout->addWidget(&board(), 1);
    layout->addWidget(playbackBar_);
    auto* upright = new QSplitter(Qt::Vertical);
    upright->setObjectName("Plots and runs");
    upright->addWidget(plots);
    upright->addWidget(panels_[1]);
    upright->setSizes({5400, 1350});
    auto* across = new QSplitter;
    across->setObjectName("Plots and inspector");
    across->addWidget(upright);
    across->addWidget(inspector_);
    across->setSizes({7900, 2600});
    column(this, 0)->addWidget(across);
    // In a presentation the inspector comes back while a step is being explained.
    connect(&runs.playback(), &Playback::moved, this,
            [this] { inspector_->setVisible(!presenting_ || this->runs().playback().stage()); });
}

void RunView::addPlots() {
    std::vector<PlotWidget*> linked;
    for (const auto& [name, figure] :
         {std::pair(tr("Residual"), &residualFigure), std::pair(tr("Merit"), &quantityFigure),
          std::pair(tr("Step kinds"), &stepKindsFigure)}) {
        const auto composer = [this, figure = figure, last = linked.size() == 2](const Theme& theme) {
            Figure made = figure(runs().onShow(), theme);
            // The stack has one label for its shared axis, but a plot that is exported may stand alone.
            made.x.label = last || theme.forExport ? made.x.label : "";
            return made;
        };
        linked.push_back(board().addPlot(name, composer, static_cast<int>(linked.size()), 1));
    }
    for (PlotWidget* plot : linked) {
        connect(plot, &PlotWidget::rangeChosen, this, [linked, plot](const std::optional<PlaneRange>& range) {
            for (PlotWidget* other : linked) {
                if (other != plot) {
                    other->setXRange(range);
                }
            }
        });
        connect(&document(), &Document::changed, plot, [plot](Document::Change change) {
            if (change == Document::Change::Scene) {
                plot->setRange(std::nullopt);
            }
        });
    }
    board().grid().setColumnStretch(0, 1);
    board().grid().setColumnStretch(1, 1);
    board().grid().setRowStretch(0, 10);
    board().grid().setRowStretch(1, 9);
    board().grid().setRowStretch(2, 11);
}

QWidget* RunView::makeChoices() {
    Document& document = this->document();
    QComboBox* mode =
        choiceAmong<IteratesMode>(tr("How the iterates are shown"), {{tr("Plane"), IteratesMode::Plane},
                                                                     {tr("Components"), IteratesMode::Components},
                                                                     {tr("Profile"), IteratesMode::Profile}});
    QWidget* axes = axesChoice(document);
    QComboBox* slice = viewChoice(document, tr("The point that the slice passes through"), &ViewSettings::slice,
                                  {{tr("at solution"), SliceThrough::Solution},
                                   {tr("at start"), SliceThrough::Start},
                                   {tr("at iterate"), SliceThrough::Iterate}});
    auto* follow = new QCheckBox(tr("Follow"));
    follow->setObjectName("Follow");
    follow->setToolTip(tr("Zoom to the current step"));
    QComboBox* quantity = viewChoice(document, tr("What the second plot shows"), &ViewSettings::quantity,
                                     {{tr("Merit"), Quantity::Merit},
                                      {tr("Natural"), Quantity::NaturalResidual},
                                      {"μ", Quantity::Mu},
                                      {tr("Step length"), Quantity::StepLength},
                                      {tr("Distance"), Quantity::Distance}});
    QComboBox* abscissa = viewChoice(
        document, tr("What the plots are drawn against"), &ViewSettings::abscissa,
        {{tr("by step"), Abscissa::Steps}, {tr("by F evals"), Abscissa::Evaluations}, {tr("by time"), Abscissa::Time}});
    connect(mode, &QComboBox::activated, this, [&document, mode] {
        document.changeView([&](ViewSettings& view) {
            view.iterates = chosenIn<IteratesMode>(*mode);
            view.range.reset();
        });
    });
    connect(follow, &QCheckBox::clicked, this, [&document](bool checked) {
        document.changeView([&](ViewSettings& view) {
            view.follow = checked;
            view.range.reset();
        });
    });
    for (QComboBox* box : {quantity, abscissa}) {
        connect(box, &QComboBox::activated, &board(), &Board::resetRanges);
    }
    connect(&document, &Document::viewChanged, this, [=, this, &document] {
        const Index n = document.problem() ? document.problem()->size() : 0;
        const bool plane = IteratesPlot::modeOf(runs().onShow()) == IteratesMode::Plane;
        showChoice(*mode, IteratesPlot::modeOf(runs().onShow()));
        mode->setItemData(0, n <= IteratesPlot::largestInPlane ? QVariant() : 0, Qt::UserRole - 1);
        axes->setVisible(plane && n > 2);
        slice->setVisible(plane && n > 2);
        follow->setVisible(plane && n > 1);
        follow->setChecked(document.view().follow);
    });
    auto* choices = new QWidget;
    choices->setLayout(row({mode, axes, slice, follow, nullptr, quantity, abscissa,
                            button(tr("Fit"), tr("Reset the zoom of all plots"), [this] { board().resetRanges(); }),
                            button(tr("Pin"), tr("Keep the selected run for comparison, or let go of it"),
                                   [this] { runs().togglePin(); })}));
    return choices;
}

void RunView::setPresenting(bool presenting) {
    presenting_ = presenting;
    inspector_->setVisible(!presenting || runs().playback().stage());
    for (QWidget* panel : panels_) {
        panel->setHidden(presenting);
    }
}

}  // namespace vilab
