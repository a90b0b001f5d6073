#include "plots/iterates_plot.h"

#include <QEvent>
#include <algorithm>
#include <cmath>

#include "plots/run_figures.h"
#include "plots/sight.h"
#include "plots/start_placement.h"

namespace vilab {
namespace {

/// How many pixels a unit gets in each of `count` panels, when they share `room` in this many columns.
double scaleOfPanels(const PlaneRange& range, QSize room, int count, int columns) {
    constexpr int axesTake = 50;
    const int rows = (count + columns - 1) / columns;
    return std::min((1.0 * room.width() / columns - axesTake) / (range[1] - range[0]),
                    (1.0 * room.height() / rows - axesTake) / (range[3] - range[2]));
}

/// The selected run's step at the cursor, if its history has that and the iterate before.
std::optional<StepGeometry> stepAtCursor(const RunsOnShow& shown) {
    const Run* run = shown.selectedRun();
    const int k = shown.cursor;
    const Step* step = run != nullptr ? run->stepAt(k) : nullptr;
    if (step == nullptr || k == 0 || step->record.k != k || step[-1].record.k != k - 1 ||
        run->problem->size() != shown.problem->size()) {
        return std::nullopt;
    }
    return StepGeometry(*run, step[-1].x, *step, shown.stage.value_or(Stage::Next));
}

/// In the order of drawing: those of one entry, by its place among the compared ones, or else all.
std::vector<int> runsOfPanel(const RunsOnShow& shown, const RunLooks& looks, std::optional<int> place) {
    const std::vector<int>& entries = looks.compared().entries;
    // A pinned run joins the first entry of its method.
    const auto entryOf = [&](const Run& run) {
        const auto like = std::ranges::find_if(shown.runs, [&](const Run& other) {
            return !other.isPinned() && other.recipe.method == run.recipe.method;
        });
        if (!run.isPinned()) {
            return run.identity.entry;
        }
        return like != shown.runs.end() ? like->identity.entry : entries.front();
    };
    std::vector<int> runs = looks.drawingOrder();
    std::erase_if(runs, [&](int index) {
        const Run& run = shown.runs[index];
        return run.problem->size() != shown.problem->size() || (place && entryOf(run) != entries[*place]);
    });
    return runs;
}

}  // namespace

bool IteratesPlot::Tiling::sharesRange(const RunsOnShow& shown) const {
    return tiles == 1 && !ofStep && modeOf(shown) != IteratesMode::HeatMap && modeOf(shown) != IteratesMode::Shape;
}

IteratesPlot::IteratesPlot(std::function<RunsOnShow()> onShow, Board& board, bool allowsPanels)
    : QObject(&board), onShow_(std::move(onShow)), board_(board), allowsPanels_(allowsPanels), grid_(new QGridLayout) {
    grid_->setSpacing(0);
    arrange();
    panels_.front().plot->installEventFilter(this);
}

void IteratesPlot::addPanel() {
    const int panel = static_cast<int>(panels_.size());
    PlotWidget* plot = board_.addPlot(panel == 0 ? tr("Iterates") : tr("Iterates %1").arg(panel + 1),
                                      [this, panel](const Theme& theme) {
                                          Figure figure = compose(panel, onShow_(), theme);
                                          figure.id = "iterates";
                                          return figure;
                                      });
    panels_.emplace_back().plot = plot;
    connect(plot, &PlotWidget::clicked, this, [this, panel](QPointF point) {
        const RunsOnShow shown = onShow_();
        if (const auto x = shown.problem ? placed(panel, point, baseOfPlane(shown)) : std::nullopt) {
            emit startAdded(*x);
        }
    });
    connect(plot, &PlotWidget::dragged, this, [this, panel](int index, QPointF point) {
        const RunsOnShow shown = onShow_();
        if (const auto x =
                index < std::ssize(shown.starts) ? placed(panel, point, shown.starts[index].x) : std::nullopt) {
            emit startMoved(index, *x);
        }
    });
    connect(plot, &PlotWidget::dropped, this, &IteratesPlot::dropped);
    connect(plot, &PlotWidget::turned, this, &IteratesPlot::turned);
    connect(plot, &PlotWidget::rangeChosen, this,
            [this, panel](const std::optional<PlaneRange>& range) { zoomTo(panel, range); });
}

void IteratesPlot::zoomTo(int panel, const std::optional<PlaneRange>& range) {
    const RunsOnShow shown = onShow_();
    const Tiling now = tiling(shown);
    for (int other = panel % now.tiles; other < shownPanels_; other += now.tiles) {
        panels_[other].plot->setRange(range);
    }
    if (now.sharesRange(shown) || !range) {
        emit rangeChosen(range);
    }
}

std::optional<Vector> IteratesPlot::placed(int panel, QPointF point, const Vector& x) const {
    const RunsOnShow shown = onShow_();
    const Tiling now = tiling(shown);
    if (!placesStarts(shown) || now.ofStep) {
        return std::nullopt;
    }
    const auto [x0, x1, y0, y1] = panels_[panel].plot->shownRange();
    return placedStart(shown, framesOf(shown)[panel % now.tiles], {point.x(), point.y()}, x, {x1 - x0, y1 - y0});
}

bool IteratesPlot::offersPanels(const RunsOnShow& shown) {
    constexpr std::size_t mostPanels = 8;
    const Compared compared(shown.runs);
    const IteratesMode mode = modeOf(shown);
    if (!shown.problem || !drawsPaths(mode) || mode == IteratesMode::Pairs || !compared.allowsPanels()) {
        return false;
    }
    return mode != IteratesMode::OwnPlane || framesOf(shown).size() * compared.entries.size() <= mostPanels;
}

Arrangement IteratesPlot::arrangementOf(const RunsOnShow& shown) {
    return isSpatial(modeOf(shown)) ? shown.view.arrangement.value_or(Arrangement::Together)
                                    : Compared(shown.runs).arrangement(shown.view);
}

IteratesPlot::Tiling IteratesPlot::tiling(const RunsOnShow& shown) const {
    const IteratesMode mode = modeOf(shown);
    if (!shown.problem || !drawsPaths(mode)) {
        return {};
    }
    if (shown.stage && stagesHaveOwnFrame(shown) && stepAtCursor(shown)) {
        return {.ofStep = true};
    }
    const Compared compared(shown.runs);
    const bool apart = allowsPanels_ && offersPanels(shown) && arrangementOf(shown) == Arrangement::SideBySide;
    return {isPrincipal(mode) ? 1 : static_cast<int>(framesOf(shown).size()),
            apart ? static_cast<int>(compared.entries.size()) : 1};
}

int IteratesPlot::bestColumns(const RunsOnShow& shown, const Tiling& tiling) const {
    const int count = tiling.count();
    if (tiling.tiles > 1 && tiling.entries > 1) {
        return tiling.tiles;
    }
    int columns = count == shownPanels_ ? columns_ : 1;
    // Panels must not move under a pointer that zooms or drags, either of which fixes the range.
    if (count == 1 || (count == shownPanels_ && (shown.view.range || shown.outlook.isInGesture()))) {
        return columns;
    }
    PlaneRange range{0, shown.problem->size() == 1 ? 2.0 : 1.0, 0, 1};
    if (shown.problem->size() > 1 && tiling.tiles == 1 && !isSpatial(modeOf(shown))) {
        range = shown.view.range.value_or(wholePicture(shown, framesOf(shown).front()));
    }
    const QSize room = grid_->geometry().size();
    constexpr double worthMoving = 1.1;
    for (int other = 1; other <= count; ++other) {
        // A lone hole in a small grid looks like a missing plot.
        const bool fills = count % other == 0 || count > 4 || tiling.tiles > 1;
        if (fills && scaleOfPanels(range, room, count, other) >
                         std::max(0.0, worthMoving * scaleOfPanels(range, room, count, columns))) {
            columns = other;
        }
    }
    // Before the first layout there is no room to go by.
    return room.isEmpty() && tiling.tiles > 1 ? static_cast<int>(std::ceil(std::sqrt(count))) : columns;
}

void IteratesPlot::arrange() {
    const RunsOnShow shown = onShow_();
    const Tiling now = tiling(shown);
    const int count = now.count();
    const int columns = bestColumns(shown, now);
    while (std::ssize(panels_) < count) {
        addPanel();
    }
    const IteratesMode mode = modeOf(shown);
    const bool ofOneRun = now.ofStep || mode == IteratesMode::HeatMap;
    const std::optional<BlockGroup> group = mode == IteratesMode::Shape ? groupOnShow(shown) : std::nullopt;
    const std::tuple picture(mode, shown.problem ? shown.problem->size() : 0, ofOneRun ? shown.selected : -1,
                             now.ofStep ? shown.cursor : -1, group ? group->name() : "");
    const bool isNew = std::exchange(picture_, picture) != picture;
    for (const IteratesPanel& panel : panels_) {
        if (now.sharesRange(shown) || isNew) {
            panel.plot->setRange(now.sharesRange(shown) ? shown.view.range : std::nullopt);
        }
    }
    if (count == shownPanels_ && columns == columns_) {
        return;
    }
    shownPanels_ = count;
    columns_ = columns;
    for (int i = 0; i < std::ssize(panels_); ++i) {
        grid_->removeWidget(panels_[i].plot);
        if (i < count) {
            grid_->addWidget(panels_[i].plot, i / columns, i % columns);
        }
        panels_[i].plot->setVisible(i < count);
    }
}

bool IteratesPlot::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Resize) {
        QTimer::singleShot(0, this, &IteratesPlot::arrange);
    }
    return false;
}

void IteratesPlot::setInvitation(const QString& text) {
    if (std::exchange(invitation_, text) != text) {
        panels_.front().plot->invalidate();
    }
}

Figure IteratesPlot::compose(int panel, const RunsOnShow& shown, const Theme& theme) {
    const Tiling now = tiling(shown);
    if (!shown.problem || panel >= now.count()) {
        return {.message = shown.message};
    }
    const IteratesMode mode = modeOf(shown);
    switch (mode) {
        case IteratesMode::Components: return componentsFigure(shown, theme);
        case IteratesMode::Profile: return profileFigure(shown, theme);
        case IteratesMode::HeatMap: return heatMapFigure(shown, theme);
        case IteratesMode::Shape: return shape_.compose(shown, *panels_[panel].plot, theme);
        default: break;
    }
    const Index n = shown.problem->size();
    const RunLooks looks(shown, theme);
    const std::optional<int> entry = now.entries > 1 ? std::optional(panel / now.tiles) : std::nullopt;
    const QString alone = n == 1 ? tr("The graph of F") : tr("Iterates");
    const PanelContent content{shown,
                               looks,
                               theme,
                               runsOfPanel(shown, looks, entry),
                               entry ? looks.compared().names[*entry] : alone,
                               framesOf(shown)[panel % now.tiles],
                               stepAtCursor(shown)};
    if (now.ofStep) {
        return stepFigure(content);
    }
    if (n == 1) {
        return graphFigure(content);
    }
    Figure figure = isSpatial(mode) ? spaceFigure(content, panels_[panel]) : planeFigure(content, panels_[panel]);
    for (Series& series : figure.series) {
        series.draggable = series.draggable && placesStarts(shown);
    }
    if (panel == 0 && !invitation_.isEmpty() && !theme.forExport && !shown.starts.empty()) {
        figure.labels.push_back(
            {toQt(content.frame.drop(shown.starts.front().x)), invitation_, theme.category(0), true});
    }
    // The star at the end of a path would pass for an equilibrium.
    if (std::ranges::any_of(content.runs, [&](int run) { return shown.runs[run].mayBeNoEquilibrium(); })) {
        figure.title += " · " + tr("may be no equilibrium");
        figure.titleColour = theme.doubt();
    }
    if (shown.awaitsRun && content.runs.empty() && n > 2) {
        figure.message = tr("Press Run (F5) to solve.");
    }
    return figure;
}

Figure IteratesPlot::stepFigure(const PanelContent& content) {
    const RunsOnShow& shown = content.shown;
    const Run& run = shown.runs[shown.selected];
    IteratesPanel& panel = panels_.front();
    PanelContent titled = content;
    titled.title = tr("%1, step %2").arg(run.label(), QString::number(shown.cursor));
    const auto draw = isSpatial(modeOf(shown)) ? stepSpaceFigure : stepPlaneFigure;
    if (keepsVectorsOfSteps(run.method(), run.problem->size()) && content.step) {
        return draw(titled, *content.step, panel);
    }
    const auto* answer = panel.wholeStep.ask({run.problem, run.recipe, shown.cursor}, *panel.plot, content.theme);
    if (!panel.wholeStep.isCurrent() || !answer->value) {
        return {.title = titled.title, .message = tr("Solving again, for the vectors of this step…")};
    }
    return draw(titled, {run, answer->value->from, answer->value->step, shown.stage.value_or(Stage::Next)}, panel);
}

}  // namespace vilab
