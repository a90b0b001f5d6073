#include "views/runs_view.h"

#include "model/edits.h"
#include "panels/runs_table.h"

namespace vilab {

RunsView::RunsView(Document& document, LiveRuns& runs, bool allowsPanels)
    : document_(document),
      runs_(runs),
      board_(new Board),
      iterates_(new IteratesPlot(onShow(), *board_, allowsPanels)) {
    board_->grid().addLayout(iterates_->layout(), 0, 0);
    connect(&runs, &LiveRuns::changed, iterates_, &IteratesPlot::arrange);
    connect(&runs, &LiveRuns::pointingChanged, board_, &Board::invalidate);
    connect(&runs, &LiveRuns::changed, board_, &Board::invalidate);
    connect(&runs.runner(), &Runner::advanced, this, &View::progressed);
    connect(&runs.runner(), &Runner::busyChanged, this, &View::progressed);
    connect(board_, &Board::picked, this, [&runs](const Pick& pick) {
        if (pick.step) {
            runs.playback().seek(*pick.step, Stage::Next);
        }
        runs.select(pick.item);
    });
    connect(board_, &Board::pointedAt, this, [&runs](std::optional<int> run, std::optional<int> start) {
        if (start) {
            runs.pointAt({.position = start});
        } else {
            runs.pointAtRun(run);
        }
    });
    connect(iterates_, &IteratesPlot::rangeChosen, this, [&document](const std::optional<PlaneRange>& range) {
        document.changeView([&](ViewSettings& view) { view.range = range; });
    });
    connect(iterates_, &IteratesPlot::startAdded, this, [&document](const Vector& x) { addStarts(document, {x}); });
    connect(iterates_, &IteratesPlot::startMoved, this,
            [&document](int index, const Vector& x) { moveStart(document, index, x); });
    connect(iterates_, &IteratesPlot::dropped, &document, &Document::endGesture);
}

std::function<RunsOnShow()> RunsView::onShow() const {
    return [&runs = runs_] { return runs.onShow(); };
}

TextTable RunsView::data() const {
    return runsAsTable(runs_.onShow().runs);
}

std::optional<double> RunsView::progress() const {
    return runs_.runner().isBusy() ? std::optional(runs_.runner().progress()) : std::nullopt;
}

void RunsView::complete() {
    if (!document_.view().step) {
        runs_.solveMissing();
    }
}

}  // namespace vilab
