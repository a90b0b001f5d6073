#include "views/map_page.h"

#include <QEvent>
#include <algorithm>

#include "plots/map_plane.h"
#include "plots/paths.h"
#include "run/study_words.h"
#include "views/map_plane_choice.h"

namespace vilab {
namespace {

/// Whether two grids have the same starts. The base's own plotted coordinates play no part.
bool sameStarts(const StartGrid& a, const StartGrid& b) {
    return a.slice.frame == b.slice.frame && a.slice.range == b.slice.range && a.side == b.side &&
           a.slice.base.size() == b.slice.base.size() && a.start(0) == b.start(0);
}

}  // namespace

MapPage::MapPage(Document& document, LiveRuns& runs)
    : StudyPage(tr("Map"), document, runs),
      scales_(scalesChoice(document, tr("Colour scales of the maps"))),
      fit_(linkButton(tr("Reset zoom"), tr("Map the whole plane again"), [this] { board().resetRanges(); })) {
    solutions_ = new TableModel(
        {}, [this](int index) { return solutionEntries(index); }, this);
    table_ = table(tr("Solutions reached"), solutions_);
    QComboBox* side = choice(tr("Cells a side"), {});
    for (const int cells : {32, 64, 128, 256, 512}) {
        side->addItem(QString("%1 × %1").arg(cells), cells);
    }
    connect(side, &QComboBox::activated, this, [&document, side] {
        document.changeView([&](ViewSettings& view) { view.grid = side->currentData().toInt(); });
    });
    connect(&document, &Document::viewChanged, this, [this, side] {
        side->setCurrentIndex(side->findData(this->document().view().grid));
        followScene();
    });
    connect(&document, &Document::changed, this, &MapPage::followScene);
    QComboBox* colouring = viewChoice(document, tr("What the colours show"), &ViewSettings::colouring,
                                      {{measureName(Measure::Steps), Colouring::Steps},
                                       {measureName(Measure::Evaluations), Colouring::Evaluations},
                                       {measureName(Measure::NaturalResidual), Colouring::Residual},
                                       {measureName(Measure::UnitShare), Colouring::UnitShare},
                                       {tr("solution reached"), Colouring::Solution}});
    QWidget* plane = worded(tr("Plane"), new MapPlaneChoice(document, runs));
    arrange(controlsRow({worded(tr("Colour"), colouring), scales_, plane, worded(tr("Cells"), side), nullptr}));
    addToFoot(fit_);
    offerTable(tr("Solutions"), table_);
    clear();
}

void MapPage::addPlot() {
    const std::size_t i = plots_.size();
    PlotWidget* plot = plots_.emplace_back(
        board().addPlot(tr("Map %1").arg(i + 1), [this, i](const Theme& theme) { return figure(i, theme); }));
    connect(plot, &PlotWidget::hovered, this, [this, i](const std::optional<QPointF>& point) { hover(i, point); });
    connect(plot, &PlotWidget::clicked, this, [this, i](QPointF point) { open(i, point); });
    connect(plot, &PlotWidget::rangeChosen, this, [this](const std::optional<PlaneRange>& range) {
        document().changeView([&](ViewSettings& view) { view.mapRange = range; });
    });
}

StartGrid MapPage::wantedGrid() const {
    return {sliceOfMap(runs().onShow()), document().view().grid};
}

bool MapPage::hasOtherPlane() const {
    try {
        const StartGrid wanted = wantedGrid();
        return lacksPlane_ || !sameStarts(planned_, wanted);
    } catch (const InputError&) {
        // Planning again says what is wrong with it now.
        return true;
    }
}

void MapPage::followScene() {
    if (!document().problem()) {
        return;
    }
    const Index n = document().scene().size();
    for (PlotWidget* plot : plots_) {
        plot->setRange(maps_ ? document().view().mapRange : std::nullopt);
    }
    fit_->setVisible(document().view().mapRange.has_value());
    if (summarisedFor_ != document().view().colouring) {
        summarise();
    }
    if (n > 1 && (lacksPlane_ || planned_.slice.base.size() > 0) && hasOtherPlane()) {
        planned_ = {};
        outdate();
    }
    board().invalidate();
}

StudyPage::Work MapPage::plan() {
    if (document().scene().size() < 2) {
        throw InputError(tr("A map needs two variables. Try the sets of starts.").toStdString());
    }
    lacksPlane_ = true;
    planned_ = wantedGrid();
    lacksPlane_ = false;
    return
        [this, problem = document().problem(), grid = planned_, shown = setShownOnMap(runs().onShow(), planned_.slice),
         methods = document().scene().tickedSolvers()](Job::Context& context) {
            const SetOutlines set =
                problem->set.isWhole() ? SetOutlines() : SetRequest{problem, grid.slice, shown}.compute(context.stop());
            computeStartMaps(*problem, grid, methods, context.control(), [&](const StartMaps& maps) {
                context.post([this, set, shown, copy = std::make_shared<const StartMaps>(maps)] {
                    noteDelivery();
                    show(copy, set, shown);
                });
            });
        };
}

void MapPage::clear() {
    show(nullptr);
}

void MapPage::show(std::shared_ptr<const StartMaps> maps, SetOutlines set, SetShown setShown) {
    maps_ = std::move(maps);
    set_ = std::move(set);
    setShown_ = setShown;
    summarise();
    // A pointer that rests on the map goes on to the finer cell that is now under it.
    hovered_.reset();
    hover(pointedMap_, pointer_);
    QStringList header{tr("Solution reached")};
    for (const Solver& solver : maps_ ? maps_->methods : std::vector<Solver>()) {
        header << qt(solver.name);
    }
    solutions_->refresh(maps_ ? static_cast<int>(maps_->solutions.size()) : 0);
    solutions_->setHeader(header << tr("At"));
    for (int i = 0; i + 1 < header.size(); ++i) {
        table_->setColumnWidth(
            i, std::max(fontMetrics().horizontalAdvance(header[i]), fontMetrics().horizontalAdvance("0.000%")) + 16);
    }
}

void MapPage::summarise() {
    summarisedFor_ = document().view().colouring;
    pictures_.clear();
    std::size_t tiles = 1;
    Summary summary;
    if (maps_) {
        standings_ = standingsOf(maps_->outcomes(), measureOf(summarisedFor_));
        summary.sentence = summarisedFor_ == Colouring::Solution ? basinsSentence(standings_, *maps_)
                                                                 : startsSentence(standings_, maps_->methods);
        if (maps_->stride > 1) {
            summary.part = tr("%1 of %2 cells").arg(countText(standings_.cases), countText(maps_->outcomes().cases));
        }
        // A map of the winners that has one colour says no more than the sentence.
        const bool showsCost = summarisedFor_ == Colouring::Steps || summarisedFor_ == Colouring::Evaluations;
        tiles = maps_->methods.size() + (showsCost && !standings_.isOneSided() ? 1 : 0);
        scales_->setVisible(maps_->methods.size() > 1);
    }
    setSummary(summary);
    while (plots_.size() < tiles) {
        addPlot();
    }
    for (PlotWidget* plot : plots_) {
        plot->setRange(maps_ ? document().view().mapRange : std::nullopt);
    }
    board().showTiles(static_cast<int>(tiles));
    board().invalidate();
}

const CellPicture& MapPage::picture(std::size_t index, const Theme& theme) {
    const std::pair wanted(document().view().scales.value_or(ColourScales::Shared), theme.dark);
    if (std::exchange(colouredFor_, wanted) != wanted || pictures_.empty()) {
        pictures_ = colourMaps(*maps_, summarisedFor_, wanted.first, theme);
    }
    if (index == pictures_.size()) {
        pictures_.push_back(colourWinners(*maps_, standings_.cost, theme));
    }
    return pictures_[index];
}

QString MapPage::title(std::size_t index, const Theme& theme) const {
    const bool ofMethod = index < maps_->methods.size();
    const QString name = ofMethod ? qt(maps_->methods[index].name) : tr("Fewest %1").arg(measureName(standings_.cost));
    if (ofMethod && hovered_ && !theme.forExport) {
        return name + ": " + outcomeGist(maps_->cells[index][*hovered_].outcome);
    }
    return maps_->stride > 1 ? tr("%1 (coarse)").arg(name) : name;
}

Figure MapPage::figure(std::size_t index, const Theme& theme) {
    if (!maps_ || maps_->grid.slice.base.size() != document().scene().size() || index > maps_->methods.size()) {
        return placeholder();
    }
    const Slice& slice = maps_->grid.slice;
    const Problem& problem = *document().problem();
    Figure made;
    made.title = title(index, theme);
    describeMapPlane(made, runs().onShow(), slice, theme);
    picture(index, theme).addTo(made, slice.range, theme);
    addEdgesOfSet(made, set_, setShown_, theme);
    if (setShown_ != SetShown::Whole && set_.slice.empty() && !problem.set.isWhole()) {
        made.note = tr("all these starts are outside C");
    }
    if (index < hoveredPaths_.size() && !theme.forExport) {
        const QPolygonF& path = hoveredPaths_[index];
        made.series.push_back({.name = "path outline", .points = path, .colour = Qt::white, .width = 3.5});
        made.series.push_back({.name = "path",
                               .points = path,
                               .colour = QColor(0xD6, 0x1F, 0x69),
                               .width = 1.6,
                               .marker = Marker::Disc,
                               .markerSize = 5});
    }
    addLandmarks(made, problem, document().starts(), positionIn(slice.frame), theme);
    markLandmarksOffPlane(made, problem, document().starts(), slice, theme);
    return made;
}

TableModel::Entries MapPage::solutionEntries(int index) const {
    const std::vector<double>& shares = maps_->solutions[index].shares;
    TableModel::Entries entries(shares.size() + 2);
    entries[0] = {QString::number(index + 1), {}, "", swatch(solutionColour(index, Theme::of(palette())))};
    for (std::size_t method = 0; method < shares.size(); ++method) {
        entries[1 + method] = {percentText(shares[method]), shares[method]};
    }
    entries.back() = {"  " + placeText(maps_->solutions[index])};
    return entries;
}

void MapPage::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) {
        solutions_->refresh(solutions_->rowCount({}));
    }
}

std::size_t MapPage::methodAt(std::size_t index, Index cell) const {
    if (index < maps_->methods.size()) {
        return index;
    }
    const auto rank = [&](const std::vector<MapCell>& cells) {
        const Outcome& outcome = cells[cell].outcome;
        return std::pair(!outcome.solved(),
                         outcome.solved() ? measure(outcome, standings_.cost) : outcome.naturalResidual);
    };
    return std::ranges::min_element(maps_->cells, {}, rank) - maps_->cells.begin();
}

void MapPage::hover(std::size_t index, std::optional<QPointF> point) {
    pointedMap_ = index;
    pointer_ = point;
    const auto under = maps_ && point ? maps_->grid.cellAt(point->x(), point->y()) : std::nullopt;
    if (!under) {
        QString hint = tr("Each cell is a start. Point at one for its path, click to open its run; the wheel zooms.");
        if (maps_ && maps_->grid.slice.base.size() > 2) {
            hint =
                tr("Each cell is a start in this plane. Point at one for its path, which is projected; click to open "
                   "its run.");
        }
        setReadout(hint);
        hovered_.reset();
        tracer_.cancel();
        hoveredPaths_.clear();
        board().invalidate();
        return;
    }
    const Index cell = maps_->representative(*under);
    const std::size_t method = methodAt(index, cell);
    setReadout(tr("%1 from (%2): %3")
                   .arg(qt(maps_->methods[method].name), startText(maps_->grid.start(cell)),
                        outcomeWords(maps_->cells[method][cell].outcome)));
    if (std::exchange(hovered_, cell) != cell && maps_->grid.slice.base.size() == document().scene().size()) {
        trace(cell);
    }
}

void MapPage::trace(Index cell) {
    tracer_.start(
        [this, problem = document().problem(), maps = maps_, start = maps_->grid.start(cell)](Job::Context& context) {
            std::vector<QPolygonF> paths;
            for (Solver solver : maps->methods) {
                QPolygonF& path = paths.emplace_back();
                solver.settings.maxSteps = std::min(solver.settings.maxSteps, 2000);
                const PointPosition position = positionIn(maps->grid.slice.frame);
                // A method that projects its start reports the projection first.
                path << position(start);
                static_cast<void>(solver.solve(
                    *problem, start, {[&](const StepView& view) { path << position(view.x); }, context.stop()}));
                path.remove(0, path.size() > 1 && path[0] == path[1] ? 1 : 0);
            }
            context.post([this, paths] {
                hoveredPaths_ = paths;
                board().invalidate();
            });
        });
}

void MapPage::open(std::size_t index, QPointF point) {
    const auto under = maps_ ? maps_->grid.cellAt(point.x(), point.y()) : std::nullopt;
    if (under && isCurrent()) {
        const Index cell = maps_->representative(*under);
        runs().openRun(maps_->grid.start(cell), maps_->methods[methodAt(index, cell)].entry);
    }
}

}  // namespace vilab
