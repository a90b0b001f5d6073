#include "views/run_view.h"

#include <QCheckBox>

#include "panels/inspector.h"
#include "panels/runs_table.h"
#include "plots/run_figures.h"

namespace vilab {

BenchView::BenchView(Bench& bench) : bench_(bench), board_(new Board) {
    connect(&bench.playback, &Playback::moved, board_, &Board::invalidate);
    connect(&bench.runner, &Runner::replaced, board_, &Board::invalidate);
    connect(&bench.runner, &Runner::busyChanged, board_, &Board::invalidate);
    connect(&bench.workspace, &Workspace::changed, board_, &Board::invalidate);
    connect(&bench.workspace, &Workspace::viewChanged, board_, &Board::invalidate);
    connect(&bench.runner, &Runner::advanced, this, &View::progressed);
    connect(&bench.runner, &Runner::busyChanged, this, &View::progressed);
}

TextTable BenchView::data() const {
    return runsAsTable(bench_.runner.runs());
}

std::optional<double> BenchView::progress() const {
    return bench_.runner.isBusy() ? std::optional(bench_.runner.progress()) : std::nullopt;
}

void BenchView::complete() {
    if (!bench_.workspace.view().step) {
        bench_.solveMissing();
    }
}

RunView::RunView(Bench& bench)
    : BenchView(bench),
      iterates_(new IteratesPlot(bench, board(), 3)),
      playbackBar_(new PlaybackBar(bench)),
      inspector_(new Inspector(bench)) {
    addPlots();
    panels_ = {makeChoices(), makeRunsTable(bench)};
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
    connect(&bench.playback, &Playback::moved, this,
            [this] { inspector_->setVisible(!presenting_ || this->bench().playback.stage()); });
}

void RunView::addPlots() {
    std::vector<PlotWidget*> linked;
    for (const auto& [name, figure] :
         {std::pair(tr("Residual"), &residualFigure), std::pair(tr("Merit"), &quantityFigure),
          std::pair(tr("Step kinds"), &stepKindsFigure)}) {
        const auto composer = [this, figure = figure, last = linked.size() == 2](const Theme& theme) {
            Figure made = figure(bench(), theme);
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
        connect(&bench().workspace, &Workspace::changed, plot, [plot](Workspace::Change change) {
            if (change == Workspace::Change::Scene) {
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
    Workspace& workspace = bench().workspace;
    QComboBox* mode = choice(tr("How the iterates are shown"), {tr("Plane"), tr("Components"), tr("Profile")});
    QWidget* axes = axesChoice(workspace);
    QComboBox* slice = viewChoice(workspace, tr("The point that the slice passes through"),
                                  {tr("at solution"), tr("at start"), tr("at iterate")}, &ViewSettings::slice);
    auto* follow = new QCheckBox(tr("Follow"));
    follow->setObjectName("Follow");
    follow->setToolTip(tr("Zoom to the current step"));
    QComboBox* quantity =
        viewChoice(workspace, tr("What the second plot shows"),
                   {tr("Merit"), tr("Natural"), "μ", tr("Step length"), tr("Distance")}, &ViewSettings::quantity);
    QComboBox* abscissa = viewChoice(workspace, tr("What the plots are drawn against"),
                                     {tr("by step"), tr("by F evals"), tr("by time")}, &ViewSettings::abscissa);
    connect(mode, &QComboBox::activated, this, [&workspace](int index) {
        workspace.changeView([&](ViewSettings& view) {
            view.iterates = static_cast<IteratesMode>(index);
            view.range.reset();
        });
    });
    connect(follow, &QCheckBox::clicked, this, [&workspace](bool checked) {
        workspace.changeView([&](ViewSettings& view) {
            view.follow = checked;
            view.range.reset();
        });
    });
    for (QComboBox* box : {quantity, abscissa}) {
        connect(box, &QComboBox::activated, &board(), &Board::resetRanges);
    }
    connect(&workspace, &Workspace::viewChanged, this, [=, this, &workspace] {
        const Index n = workspace.problem() ? workspace.problem()->size() : 0;
        const bool plane = iterates_->mode() == IteratesMode::Plane;
        mode->setCurrentIndex(static_cast<int>(iterates_->mode()));
        mode->setItemData(0, n <= IteratesPlot::largestInPlane ? QVariant() : 0, Qt::UserRole - 1);
        axes->setVisible(plane && n > 2);
        slice->setVisible(plane && n > 2);
        follow->setVisible(plane && n > 1);
        follow->setChecked(workspace.view().follow);
    });
    auto* choices = new QWidget;
    choices->setLayout(row({mode, axes, slice, follow, nullptr, quantity, abscissa,
                            button(tr("Fit"), tr("Reset the zoom of all plots"), [this] { board().resetRanges(); }),
                            button(tr("Pin"), tr("Keep the selected run for comparison, or let go of it"),
                                   [this] { bench().togglePin(); })}));
    return choices;
}

void RunView::setPresenting(bool presenting) {
    presenting_ = presenting;
    inspector_->setVisible(!presenting || bench().playback.stage());
    for (QWidget* panel : panels_) {
        panel->setHidden(presenting);
    }
}

}  // namespace vilab
