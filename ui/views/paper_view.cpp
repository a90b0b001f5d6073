#include "views/paper_view.h"

#include <QSplitter>
#include <algorithm>
#include <utility>

#include "examples/catalogue.h"
#include "methods/registry.h"
#include "panels/controls.h"
#include "plots/paper_figures.h"
#include "support/limits.h"

namespace vilab {

PaperView::PaperView(Document& document, LiveRuns& runs)
    : document_(document),
      liveRuns_(runs),
      runs_(paperRuns(limits::size)),
      headline_(new Headline("Paper headline")),
      claims_(new ClaimsTable),
      table_(new InstancesTable),
      board_(new Board),
      agreement_(controlWord("")) {
    for (const Whose whose : {Whose::Ours, Whose::Published}) {
        const auto composer = [this, whose](const Theme& theme) {
            return paperFigure(paperInstances(runs_), whose, choice_, theme);
        };
        const bool isOurs = whose == Whose::Ours;
        board_->addPlot(isOurs ? tr("Our runs") : tr("Published runs"), composer, isOurs ? 0 : 1, 0);
    }
    auto* splitter = new QSplitter;
    splitter->setObjectName("Paper table beside plots");
    splitter->addWidget(table_);
    splitter->addWidget(board_);
    splitter->setStretchFactor(1, 1);
    agreement_->setObjectName("Agreement with the paper");
    agreement_->setWordWrap(true);
    constexpr int margin = 8;
    QVBoxLayout* layout = column(this, margin);
    layout->addWidget(headline_);
    layout->addWidget(claims_);
    layout->addWidget(controls_ = makeControls());
    layout->addWidget(splitter, 1);
    layout->addWidget(agreement_);
    connect(claims_, &ClaimsTable::chosen, this, &PaperView::chooseClaim);
    connect(table_, &InstancesTable::activated, this, &PaperView::open);
    connect(table_, &InstancesTable::chosen, this, [this](std::optional<int> instance) {
        choice_.instance = instance;
        board_->invalidate();
    });
    connect(board_, &Board::picked, this, [this](const Pick& pick) { open(pick.item); });
    connect(&job_, &Job::ticked, this, &View::progressed);
    connect(&job_, &Job::busyChanged, this, &View::progressed);
    connect(&job_, &Job::busyChanged, this, &PaperView::refresh);
    connect(&job_, &Job::failed, this, [this](const InputError& error) { emit document_.refused(qt(error.what())); });
    refresh();
}

QWidget* PaperView::makeControls() {
    measure_ = choice(tr("Figure of each run"), {tr("steps"), tr("time"), tr("paper's residual")});
    connect(measure_, &QComboBox::activated, this,
            [this](int index) { chooseMeasure(static_cast<PaperMeasure>(index)); });
    hint_ = controlWord("");
    hint_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    hint_->setIndent(hint_->fontMetrics().height());
    showAll_ = linkButton(tr("Show all instances"), tr("List the instances that do not bear on this claim too"),
                          [this] { claims_->chooseNone(); });
    QToolButton* exporting =
        linkButton(tr("Export…"), tr("Save the table as CSV, Markdown or LaTeX"), [this] { emit exportWanted(); });
    QHBoxLayout* layout = row({controlWord(tr("Show")), measure_, hint_, showAll_, exporting});
    layout->setStretchFactor(hint_, 1);
    auto* controls = new QWidget;
    controls->setLayout(layout);
    return controls;
}

void PaperView::chooseClaim(std::optional<Claim> claim) {
    choice_.claim = claim;
    if (claim) {
        chooseMeasure(claim == Claim::LessTime ? PaperMeasure::Time : PaperMeasure::Steps);
    } else {
        refresh();
    }
}

void PaperView::chooseMeasure(PaperMeasure measure) {
    if (std::exchange(choice_.measure, measure) != measure) {
        measure_->setCurrentIndex(static_cast<int>(measure));
        board_->resetRanges();
    }
    refresh();
}

void PaperView::refresh() {
    const std::vector<PaperInstance> instances = paperInstances(runs_);
    const auto missing = std::ranges::count_if(runs_, [](const PaperRun& run) { return !run.ours; });
    headline_->setText(paperHeadline(instances));
    claims_->showInstances(instances);
    table_->showInstances(instances, choice_, job_.isBusy());
    agreement_->setText(agreementWords(instances));
    showAll_->setVisible(choice_.claim.has_value());
    if (missing > 0) {
        const QString words = job_.isBusy() ? tr("Solving: %1 of %2 runs are done.")
                                            : tr("Stopped after %1 of %2 runs. Run (F5) solves the rest.");
        hint_->setText(words.arg(std::ssize(runs_) - missing).arg(runs_.size()));
    } else {
        hint_->setText(tr(
            "The better of the two is bold. Click a claim for its instances; double-click an instance to watch it."));
    }
    board_->invalidate();
}

void PaperView::setPresenting(bool presenting) {
    controls_->setHidden(presenting);
    table_->setHidden(presenting);
    agreement_->setHidden(presenting);
}

std::optional<double> PaperView::progress() const {
    return job_.isBusy() ? std::optional(job_.progress()) : std::nullopt;
}

void PaperView::run() {
    begun_ = true;
    if (std::ranges::all_of(runs_, [](const PaperRun& run) { return run.ours.has_value(); })) {
        runs_ = paperRuns(limits::size);
    }
    job_.start([this, all = runs_](Job::Context& context) mutable {
        solvePaperRuns(all, context.control(), [&](Index index) {
            context.post([this, index, solved = all[index]] {
                runs_[index] = solved;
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
    const PaperRun run = paperInstances(runs_).at(index).irqn;
    Scene scene = sceneFor(findExample(run.example));
    scene.instance.n = run.n;
    scene.methods = {{findMethod("irqn")}, {findMethod("inm")}};
    if (!run.startText().empty()) {
        scene.starts = {{scene.source->build().starts.at(run.start)}};
    }
    document_.borrow(std::move(scene), [this] { liveRuns_.run(); });
}

}  // namespace vilab
