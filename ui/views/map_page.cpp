#include "views/map_page.h"

#include <QEvent>

#include "plots/paths.h"
#include "study/start_samples.h"

namespace vilab {
namespace {

/// Whether two grids have the same starts. The base's own plotted coordinates play no part.
bool sameStarts(const StartGrid& a, const StartGrid& b) {
    return a.axes == b.axes && a.range == b.range && a.side == b.side && a.base.size() == b.base.size() &&
           a.start(0) == b.start(0);
}

/// C in the plane of the starts or, where that misses C, in the parallel plane through the nearest point of C.
Polygon outlineOfSet(const FeasibleSet& set, const StartGrid& grid) {
    if (set.isWhole()) {
        return {};
    }
    const Polygon direct = sliceOfSet(set, {grid.base, grid.axes, grid.range});
    return direct.empty() ? sliceOfSet(set, {set.project(grid.base), grid.axes, grid.range}) : direct;
}

}  // namespace

MapPage::MapPage(Document& document, LiveRuns& runs) : StudyPage(document, runs), readout_(paragraph()) {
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
    auto* below = new QWidget;
    below->setLayout(row({table_, readout_}));
    static_cast<QBoxLayout*>(below->layout())->setStretch(0, 3);
    static_cast<QBoxLayout*>(below->layout())->setStretch(1, 2);
    arrange(row({new QLabel(tr("Colour by")),
                 viewChoice(document, tr("What the colours show"), &ViewSettings::colouring,
                            {{tr("steps"), Colouring::Steps},
                             {tr("evaluations"), Colouring::Evaluations},
                             {tr("final residual"), Colouring::Residual},
                             {tr("share of unit steps"), Colouring::UnitShare},
                             {tr("solution reached"), Colouring::Solution}}),
                 axesChoice(document), side, nullptr,
                 button(tr("Fit"), tr("Reset the zoom"), [this] { board().resetRanges(); })}),
            below);
    clear();
}

void MapPage::addPlot() {
    const std::size_t i = plots_.size();
    PlotWidget* plot = plots_.emplace_back(board().addPlot(
        tr("Map %1").arg(i + 1), [this, i](const Theme& theme) { return figure(i, theme); }, 0, static_cast<int>(i)));
    connect(plot, &PlotWidget::hovered, this, &MapPage::hover);
    connect(plot, &PlotWidget::clicked, this, [this, i](QPointF point) { open(i, point); });
    connect(plot, &PlotWidget::rangeChosen, this, [this](const std::optional<PlaneRange>& range) {
        document().changeView([&](ViewSettings& view) { view.mapRange = range; });
    });
}

StartGrid MapPage::wantedGrid() const {
    const ViewSettings& view = document().view();
    const Problem& problem = *document().problem();
    StartGrid grid{runs().onShow().selectedStart(), view.axes, {}, view.grid};
    const auto& suggested = document().scene().source->info().range;
    if (view.mapRange || (suggested && view.axes == std::array<Index, 2>{0, 1})) {
        grid.range = view.mapRange ? *view.mapRange : suggested.value_or(grid.range);
        return grid;
    }
    const auto [lower, upper] = regionAroundStarts(problem);
    for (std::size_t axis = 0; axis < 2; ++axis) {
        const Index i = view.axes.at(axis);
        const double margin = upper[i] > lower[i] ? 0.06 * (upper[i] - lower[i]) : 1;
        grid.range.at(2 * axis) = lower[i] - margin;
        grid.range.at(2 * axis + 1) = upper[i] + margin;
    }
    return grid;
}

void MapPage::followScene() {
    if (!document().problem()) {
        return;
    }
    const Index n = document().scene().size();
    for (PlotWidget* plot : plots_) {
        plot->setRange(maps_ ? document().view().mapRange : std::nullopt);
    }
    if (n > 1 && planned_.base.size() > 0 && (n != planned_.base.size() || !sameStarts(planned_, wantedGrid()))) {
        planned_ = {};
        outdate();
    }
    board().invalidate();
}

StudyPage::Work MapPage::plan() {
    if (document().scene().size() < 2) {
        throw InputError(tr("A map needs two variables. Try the sets of starts.").toStdString());
    }
    planned_ = wantedGrid();
    return [this, problem = document().problem(), grid = planned_,
            methods = document().scene().tickedSolvers()](Job::Context& context) {
        const Polygon set = outlineOfSet(problem->set, grid);
        computeStartMaps(*problem, grid, methods, context.control(), [&](const StartMaps& maps) {
            context.post([this, set, copy = std::make_shared<const StartMaps>(maps)] { show(copy, set); });
        });
    };
}

void MapPage::clear() {
    show(nullptr, {});
}

void MapPage::show(std::shared_ptr<const StartMaps> maps, Polygon set) {
    maps_ = std::move(maps);
    set_ = std::move(set);
    pictures_.clear();
    // A pointer that rests on the map goes on to the finer cell that is now under it.
    hovered_.reset();
    hover(pointer_);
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
    const std::size_t methods = maps_ ? maps_->methods.size() : 1;
    const std::size_t tiles = methods > 1 ? methods + 1 : 1;
    while (plots_.size() < tiles) {
        addPlot();
    }
    for (PlotWidget* plot : plots_) {
        plot->setRange(maps_ ? document().view().mapRange : std::nullopt);
    }
    board().showTiles(static_cast<int>(tiles));
    board().invalidate();
}

Figure MapPage::figure(std::size_t index, const Theme& theme) {
    if (!maps_ || maps_->grid.base.size() != document().scene().size()) {
        return placeholder();
    }
    if (const std::pair wanted(document().view().colouring, theme.dark);
        std::exchange(colouredFor_, wanted) != wanted || pictures_.empty()) {
        pictures_ = colourMaps(*maps_, wanted.first, theme);
    }
    if (index >= pictures_.size()) {
        return placeholder();
    }
    const auto& [base, axes, range, side] = maps_->grid;
    const Problem& problem = *document().problem();
    const bool byEvaluations = document().view().colouring == Colouring::Evaluations;
    Figure made{index < maps_->methods.size() ? qt(maps_->methods[index].name)
                                              : (byEvaluations ? tr("Fewest evaluations") : tr("Fewest steps")),
                {.label = qt(problem.variableName(axes[0])), .range = std::pair(range[0], range[1])},
                {.label = qt(problem.variableName(axes[1])), .range = std::pair(range[2], range[3])}};
    made.title += maps_->stride > 1 ? " " + tr("(coarse)") : "";
    made.square = true;
    made.picture = pictures_[index].image;
    made.pictureRange = range;
    made.legend = pictures_[index].legend;
    // Lines are outlined, to be seen on any colour.
    if (!set_.empty()) {
        made.series.push_back({"C outline", closed(set_), QColor(255, 255, 255, 200), 3});
        made.series.push_back({"C", closed(set_), Qt::black, 1.3});
        made.legend.push_back({tr("edge of C"), theme.dark ? Qt::white : Qt::black});
    }
    if (index < hoveredPaths_.size() && !theme.forExport) {
        made.series.push_back({"path outline", hoveredPaths_[index], Qt::white, 3.5});
        made.series.push_back({"path", hoveredPaths_[index], QColor(0xD6, 0x1F, 0x69), 1.6, 0, Marker::Disc, 5});
    }
    addLandmarks(
        made, problem, document().starts(), [axes = axes](const Vector& x) { return QPointF(x[axes[0]], x[axes[1]]); },
        theme);
    return made;
}

TableModel::Entries MapPage::solutionEntries(int index) const {
    const auto& [position, x, shares] = maps_->solutions[index];
    TableModel::Entries entries(shares.size() + 2);
    entries[0] = {QString::number(index + 1), {}, "", swatch(Theme::of(palette()).category(index))};
    for (std::size_t method = 0; method < shares.size(); ++method) {
        entries[1 + method] = {number(100 * shares[method]) + "%", shares[method]};
    }
    const Vector shown = x.size() > 0 ? x : Vector{{position[0], position[1]}};
    // The points of one group differ in the later digits.
    entries.back() = {"  " + startText((1e3 * shown).array().round() / 1e3)};
    return entries;
}

void MapPage::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) {
        solutions_->refresh(solutions_->rowCount({}));
    }
}

void MapPage::hover(std::optional<QPointF> point) {
    pointer_ = point;
    const auto under = maps_ && point ? maps_->grid.cellAt(point->x(), point->y()) : std::nullopt;
    const auto cell = under ? std::optional(maps_->representative(*under)) : std::nullopt;
    if (std::exchange(hovered_, cell) == cell && cell) {
        return;
    }
    if (!cell) {
        QString hint =
            tr("Every cell is a start, and a real solve. Point at one to see its path, and click to open its run. Drag "
               "to pan; the wheel zooms.");
        if (maps_ && maps_->grid.base.size() > 2) {
            hint += "<p>" +
                    tr("The other coordinates are those of the start (%1). Marks and paths are projections.")
                        .arg(startText(maps_->grid.base)) +
                    "</p>";
        }
        readout_->setText(hint);
        tracer_.cancel();
        hoveredPaths_.clear();
        board().invalidate();
        return;
    }
    QString text = "<b>" + tr("From %1").arg(startText(maps_->grid.start(*cell))) + "</b>";
    const auto addRow = [&text](const QStringList& cells) {
        text += "<tr><td>" + cells.join("</td><td align=right style='padding-left:8px'>") + "</td></tr>";
    };
    text += "<table cellspacing=0>";
    addRow({"", "", tr("steps"), tr("unit"), tr("F evals"), tr("natural")});
    for (std::size_t method = 0; method < maps_->methods.size(); ++method) {
        const Outcome& outcome = maps_->cells[method][*cell].outcome;
        addRow({html(maps_->methods[method].name), statusWords(outcome.status), number(outcome.steps),
                number(outcome.unitSteps), QString::number(outcome.fEvaluations), number(outcome.naturalResidual)});
    }
    readout_->setText(text + "</table>");
    if (maps_->grid.base.size() != document().scene().size()) {
        return;
    }
    tracer_.start([this, problem = document().problem(), maps = maps_,
                   start = maps_->grid.start(*cell)](Job::Context& context) {
        std::vector<QPolygonF> paths;
        for (Solver solver : maps->methods) {
            QPolygonF& path = paths.emplace_back();
            solver.settings.maxSteps = std::min(solver.settings.maxSteps, 2000);
            const auto [across, up] = maps->grid.axes;
            // A method that projects its start reports the projection first.
            path << QPointF(start[across], start[up]);
            static_cast<void>(solver.solve(
                *problem, start,
                {[&, across = across, up = up](const StepView& view) { path << QPointF(view.x[across], view.x[up]); },
                 context.stop()}));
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
    if (under && maps_->grid.base.size() == document().scene().size()) {
        const Index cell = maps_->representative(*under);
        const std::size_t method =
            index < maps_->methods.size() ? index : std::max(0, maps_->winner(cell, Measure::Steps));
        runs().openRun(maps_->grid.start(cell), maps_->methods[method].entry);
    }
}

}  // namespace vilab
