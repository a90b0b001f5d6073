#include "views/map_page.h"

#include <QEvent>

#include "methods/method.h"
#include "model/starts_model.h"
#include "plots/iterates_plot.h"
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

MapPage::MapPage(Bench& bench) : StudyPage(bench), readout_(paragraph()) {
    Workspace& shared = bench.workspace;
    QStringList header{tr("Solution reached")};
    for (const MethodSpec& spec : methodSpecs()) {
        header << qt(spec.name);
    }
    solutions_ = new TableModel(
        header << tr("At"), [this](int index) { return solutionEntries(index); }, this);
    table_ = table(tr("Solutions reached"), solutions_);
    table_->setColumnWidth(0, fontMetrics().horizontalAdvance(header[0]) + 16);
    for (std::size_t i = 0; i <= methodSpecs().size(); ++i) {
        PlotWidget* plot = plots_.emplace_back(board().addPlot(
            tr("Map %1").arg(i + 1), [this, i](const Theme& theme) { return figure(i, theme); }, 0,
            static_cast<int>(i)));
        connect(plot, &PlotWidget::hovered, this, &MapPage::hover);
        connect(plot, &PlotWidget::clicked, this, [this, i](QPointF point) { open(i, point); });
        connect(plot, &PlotWidget::rangeChosen, this, [this](const std::optional<PlaneRange>& range) {
            workspace().changeView([&](ViewSettings& view) { view.mapRange = range; });
        });
    }
    QComboBox* side = choice(tr("Cells a side"), {});
    for (const int cells : {32, 64, 128, 256, 512}) {
        side->addItem(QString("%1 × %1").arg(cells), cells);
    }
    connect(side, &QComboBox::activated, this, [this, side] {
        workspace().changeView([&](ViewSettings& view) { view.grid = side->currentData().toInt(); });
    });
    connect(&shared, &Workspace::viewChanged, this, [this, side] {
        side->setCurrentIndex(side->findData(workspace().view().grid));
        followScene();
    });
    connect(&shared, &Workspace::changed, this, &MapPage::followScene);
    auto* below = new QWidget;
    below->setLayout(row({table_, readout_}));
    static_cast<QBoxLayout*>(below->layout())->setStretch(0, 3);
    static_cast<QBoxLayout*>(below->layout())->setStretch(1, 2);
    arrange(row({new QLabel(tr("Colour by")),
                 viewChoice(shared, tr("What the colours show"),
                            {tr("steps"), tr("evaluations"), tr("final residual"), tr("share of unit steps"),
                             tr("solution reached")},
                            &ViewSettings::colouring),
                 axesChoice(shared), side, nullptr,
                 button(tr("Fit"), tr("Reset the zoom"), [this] { board().resetRanges(); })}),
            below);
    clear();
}

StartGrid MapPage::wantedGrid() const {
    const ViewSettings& view = workspace().view();
    const Problem& problem = *workspace().problem();
    StartGrid grid{bench().selectedStart(), view.axes, {}, view.grid};
    const auto& suggested = workspace().scene().source->info().range;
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
    if (!workspace().problem()) {
        return;
    }
    const Index n = workspace().problem()->size();
    for (PlotWidget* plot : plots_) {
        plot->setRange(maps_ ? workspace().view().mapRange : std::nullopt);
    }
    if (n > 1 && planned_.base.size() > 0 && (n != planned_.base.size() || !sameStarts(planned_, wantedGrid()))) {
        planned_ = {};
        outdate();
    }
    board().invalidate();
}

StudyPage::Work MapPage::plan() {
    if (workspace().problem()->size() < 2) {
        throw InputError(tr("A map needs two variables. Try the sets of starts.").toStdString());
    }
    planned_ = wantedGrid();
    return [this, problem = workspace().problem(), grid = planned_,
            methods = workspace().settingsOfMethods()](Job::Context& context) {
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
    solutions_->refresh(maps_ ? static_cast<int>(maps_->solutions.size()) : 0);
    for (int i = 0; i < std::ssize(methodSpecs()); ++i) {
        table_->setColumnWidth(i + 1, std::max(fontMetrics().horizontalAdvance(qt(methodSpecs()[i].name)),
                                               fontMetrics().horizontalAdvance("0.000%")) +
                                          14);
        table_->setColumnHidden(
            i + 1, !maps_ || std::ranges::count(maps_->methods, methodSpecs()[i].id, &Settings::method) == 0);
    }
    for (PlotWidget* plot : plots_) {
        plot->setRange(maps_ ? workspace().view().mapRange : std::nullopt);
    }
    const int methods = maps_ ? static_cast<int>(maps_->methods.size()) : 1;
    board().showTiles(methods > 1 ? methods + 1 : 1);
    board().invalidate();
}

Figure MapPage::figure(std::size_t index, const Theme& theme) {
    if (!maps_ || maps_->grid.base.size() != workspace().problem()->size()) {
        return placeholder();
    }
    if (const std::pair wanted(workspace().view().colouring, theme.dark);
        std::exchange(colouredFor_, wanted) != wanted || pictures_.empty()) {
        pictures_ = colourMaps(*maps_, wanted.first, theme);
    }
    if (index >= pictures_.size()) {
        return placeholder();
    }
    const auto& [base, axes, range, side] = maps_->grid;
    const Problem& problem = *workspace().problem();
    const bool byEvaluations = workspace().view().colouring == Colouring::Evaluations;
    Figure made{index < maps_->methods.size() ? methodName(maps_->methods[index].method)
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
        made.series.push_back({"path", hoveredPaths_[index], QColor(0xD6, 0x1F, 0x69), 1.6, false, Marker::Disc, 5});
    }
    addLandmarks(
        made, workspace(), [axes = axes](const Vector& x) { return QPointF(x[axes[0]], x[axes[1]]); }, theme);
    return made;
}

TableModel::Entries MapPage::solutionEntries(int index) const {
    const auto& [position, x, shares] = maps_->solutions[index];
    TableModel::Entries entries(methodSpecs().size() + 2);
    entries[0] = {QString::number(index + 1), {}, "", swatch(Theme::of(palette()).category(index))};
    for (std::size_t method = 0; method < shares.size(); ++method) {
        entries[1 + (&findMethod(maps_->methods[method].method) - methodSpecs().data())] = {
            number(100 * shares[method]) + "%", shares[method]};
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
        addRow({methodName(maps_->methods[method].method), statusWords(outcome.status), number(outcome.steps),
                number(outcome.unitSteps), QString::number(outcome.fEvaluations), number(outcome.naturalResidual)});
    }
    readout_->setText(text + "</table>");
    if (maps_->grid.base.size() != workspace().problem()->size()) {
        return;
    }
    tracer_.start([this, problem = workspace().problem(), maps = maps_,
                   start = maps_->grid.start(*cell)](Job::Context& context) {
        std::vector<QPolygonF> paths;
        for (Settings settings : maps->methods) {
            QPolygonF& path = paths.emplace_back();
            settings.maxSteps = std::min(settings.maxSteps, 2000);
            const auto [across, up] = maps->grid.axes;
            // A method that projects its start reports the projection first.
            path << QPointF(start[across], start[up]);
            solve(*problem, start, settings,
                  {[&, across = across, up = up](const StepView& view) { path << QPointF(view.x[across], view.x[up]); },
                   context.stop()});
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
    if (under && maps_->grid.base.size() == workspace().problem()->size()) {
        const Index cell = maps_->representative(*under);
        const std::size_t method =
            index < maps_->methods.size() ? index : std::max(0, maps_->winner(cell, Measure::Steps));
        bench().openRun(maps_->grid.start(cell), std::string(maps_->methods[method].method));
    }
}

}  // namespace vilab
