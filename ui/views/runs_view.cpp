#include "views/runs_view.h"

#include <algorithm>
#include <cmath>

#include "model/edits.h"
#include "panels/runs_table.h"

namespace vilab {
namespace {

/// A range means something only along the directions that it was chosen in, so the view holds both or neither.
std::vector<std::vector<double>> directionsToHold(const RunsOnShow& shown, bool hasRange) {
    if (!hasRange || !isPrincipal(modeOf(shown))) {
        return {};
    }
    std::vector<std::vector<double>> directions = shown.view.directions;
    if (directions.empty()) {
        for (const auto& direction : shown.outlook.principal(shown).frame.directions.colwise()) {
            directions.emplace_back(direction.begin(), direction.end());
        }
    }
    return directions;
}

}  // namespace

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
            runs.playback().seek(*pick.step, stageOfWholeStep(runs.onShow()));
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
    connect(iterates_, &IteratesPlot::rangeChosen, this, [&document, &runs](const std::optional<PlaneRange>& range) {
        const std::vector<std::vector<double>> directions = directionsToHold(runs.onShow(), range.has_value());
        document.changeView([&](ViewSettings& view) {
            view.range = range;
            view.directions = directions;
        });
    });
    connect(iterates_, &IteratesPlot::turned, this, [&document](QPointF way) {
        constexpr double degreesInPixel = 0.45;
        document.changeView([&](ViewSettings& view) {
            view.turn = {std::remainder(view.turn[0] - degreesInPixel * way.x(), 360),
                         std::clamp(view.turn[1] + degreesInPixel * way.y(), -90.0, 90.0)};
        });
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
