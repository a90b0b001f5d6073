#include "views/paper_view.h"

#include <QSplitter>

#include "examples/catalogue.h"
#include "methods/registry.h"
#include "panels/controls.h"
#include "plots/paper_figures.h"
#include "support/limits.h"

namespace vilab {

PaperView::PaperView(Document& document, LiveRuns& runs)
    : document_(document), liveRuns_(runs), runs_(paperRuns(limits::size)), board_(new Board), summary_(paragraph()) {
    model_ = new TableModel(
        {tr("Example"), tr("n or start"), tr("Method"), tr("Iter"), tr("paper"), tr("Residual"), tr("paper"),
         tr("Time"), tr("paper"), tr("Difference")},
        [this](int index) { return entries(index); }, this);
    QTableView* view = table(tr("The paper's tables"), model_);
    int position = 0;
    for (const char* widest : {"Example", "0 2.5 2.5 2.5 2.5", "Method", "20000", "20000", "0.00e−000", "0.0e−000",
                               "0.00 ms0", "0.00 ms0"}) {
        view->setColumnWidth(position++, fontMetrics().horizontalAdvance(widest) + 10);
    }
    for (const bool times : {false, true}) {
        const auto composer = [this, times](const Theme& theme) { return paperFigure(runs_, times, theme); };
        board_->addPlot(times ? tr("Times") : tr("Iterations"), composer, 0, times ? 1 : 0);
    }
    auto* splitter = new QSplitter(Qt::Vertical);
    splitter->setObjectName("Paper table and plots");
    splitter->addWidget(view);
    splitter->addWidget(board_);
    splitter->setSizes({4000, 2200});
    QHBoxLayout* top = row({summary_, button(tr("Export…"), tr("Save the table as CSV, Markdown or LaTeX"),
                                             [this] { emit exportWanted(); })});
    top->setStretch(0, 1);
    QVBoxLayout* layout = column(this, 3);
    layout->addLayout(top);
    layout->addWidget(splitter, 1);
    connect(view, &QTableView::activated, this, [this](const QModelIndex& index) { open(index.row()); });
    connect(board_, &Board::picked, this, [this](const Pick& pick) { open(pick.item); });
    connect(&job_, &Job::ticked, this, &View::progressed);
    connect(&job_, &Job::busyChanged, this, &View::progressed);
    connect(&job_, &Job::busyChanged, this, &PaperView::refresh);
    connect(&job_, &Job::failed, this, [this](const InputError& error) { emit document_.refused(qt(error.what())); });
    refresh();
}

TableModel::Entries PaperView::entries(int index) const {
    const PaperRun& run = runs_[index];
    const Outcome ours = run.ours.value_or(Outcome());
    const QString difference = !run.ours ? (job_.isBusy() ? tr("Solving…") : tr("Not run")) : qt(run.difference());
    return {{tr("Ex %1").arg(qt(run.example.substr(2))), {}, tr("Table %1").arg(run.table())},
            {run.table() < 3 ? QString("n = %1").arg(run.n) : qt(run.startText())},
            {qt(findMethod(run.method)->name)},
            numberEntry(run.ours ? ours.steps + 1 : notANumber),
            numberEntry(run.published.iter),
            numberEntry(ours.residual),
            numberEntry(run.published.residual),
            {run.ours ? duration(ours.seconds) : number(notANumber), ours.seconds},
            {duration(run.published.seconds), run.published.seconds},
            {"  " + (difference.isEmpty() ? tr("✓ agrees") : difference), {}, difference}};
}

void PaperView::refresh() {
    const auto done = std::ranges::count_if(runs_, [](const PaperRun& run) { return run.ours.has_value(); });
    summary_->setText(
        tr("<b>%1 of %2 runs done.</b> Iter is steps + 1, as the paper counts. Double-click a row to open its run.")
            .arg(done)
            .arg(runs_.size()));
    model_->refresh(static_cast<int>(runs_.size()));
    board_->invalidate();
}

std::optional<double> PaperView::progress() const {
    return job_.isBusy() ? std::optional(job_.progress()) : std::nullopt;
}

void PaperView::run() {
    begun_ = true;
    runs_ = paperRuns(limits::size);
    job_.start([this, all = runs_](Job::Context& context) mutable {
        solvePaperRuns(all, context.control(), [&](Index index) {
            context.post([this, index, ours = all[index].ours] {
                runs_[index].ours = ours;
                refresh();
            });
        });
    });
    refresh();
}

void PaperView::complete() {
    if (!begun_) {
        run();
    }
}

void PaperView::showEvent(QShowEvent* /*event*/) {
    complete();
}

void PaperView::open(int index) {
    const PaperRun& run = runs_[index];
    Scene scene = sceneFor(findExample(run.example));
    scene.instance.n = run.n;
    scene.methods = {{findMethod(run.method)}};
    if (!run.startText().empty()) {
        scene.starts = {{scene.source->build().starts.at(run.start)}};
    }
    document_.borrow(std::move(scene), [this] { liveRuns_.run(); });
}

}  // namespace vilab
