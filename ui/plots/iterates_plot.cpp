#include "plots/iterates_plot.h"

#include <QEvent>
#include <algorithm>
#include <cmath>

#include "plots/legend.h"
#include "plots/paths.h"
#include "plots/ranges.h"
#include "plots/run_figures.h"
#include "support/words.h"

namespace vilab {
namespace {

/// To about a thousandth of the visible span, so that a clicked start has few digits.
double roundedFor(double value, double span) {
    const double perUnit = std::pow(10.0, 3 - std::round(std::log10(span)));
    return std::round(value * perUnit) / perUnit + 0.0;
}

/// `point` has the plotted coordinates; the others stay.
Vector movedTo(QPointF point, Vector x, const ViewSettings& view, const PlaneRange& range) {
    const auto [across, up] = view.axes;
    x[x.size() > 1 ? across : 0] = roundedFor(point.x(), range[1] - range[0]);
    if (x.size() > 1) {
        x[up] = roundedFor(point.y(), range[3] - range[2]);
    }
    return x;
}

/// How many pixels a unit gets in each of `count` panels, when they share `room` in this many columns.
double scaleOfPanels(const PlaneRange& range, QSize room, int count, int columns) {
    constexpr int axesTake = 50;
    const int rows = (count + columns - 1) / columns;
    return std::min((1.0 * room.width() / columns - axesTake) / (range[1] - range[0]),
                    (1.0 * room.height() / rows - axesTake) / (range[3] - range[2]));
}

}  // namespace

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
    connect(plot, &PlotWidget::clicked, this, [this, plot](QPointF point) {
        if (const RunsOnShow shown = onShow_(); shown.problem && modeOf(shown) == IteratesMode::Plane) {
            emit startAdded(movedTo(point, sliceBase(shown), shown.view, plot->shownRange()));
        }
    });
    connect(plot, &PlotWidget::dragged, this, [this, plot](int index, QPointF point) {
        if (const RunsOnShow shown = onShow_(); index < std::ssize(shown.starts)) {
            emit startMoved(index, movedTo(point, shown.starts[index].x, shown.view, plot->shownRange()));
        }
    });
    connect(plot, &PlotWidget::dropped, this, &IteratesPlot::dropped);
    connect(plot, &PlotWidget::rangeChosen, this, &IteratesPlot::rangeChosen);
}

int IteratesPlot::panelCount(const RunsOnShow& shown) const {
    const Compared compared(shown.runs);
    const bool apart = allowsPanels_ && modeOf(shown) == IteratesMode::Plane &&
                       compared.arrangement(shown.view) == Arrangement::SideBySide;
    return apart ? static_cast<int>(compared.entries.size()) : 1;
}

void IteratesPlot::arrange() {
    const RunsOnShow shown = onShow_();
    const int count = panelCount(shown);
    int columns = count == shownPanels_ ? columns_ : 1;
    // Panels must not move under a pointer that zooms or drags, either of which fixes the range.
    if (count > 1 && (count != shownPanels_ || !shown.view.range)) {
        const PlaneRange range =
            shown.problem->size() > 1 ? shown.view.range.value_or(wholePicture(shown)) : PlaneRange{0, 2, 0, 1};
        const QSize room = grid_->geometry().size();
        constexpr double worthMoving = 1.1;
        for (int other = 1; other <= count; ++other) {
            // A lone hole in a small grid looks like a missing plot.
            const bool fills = count % other == 0 || count > 4;
            if (fills && scaleOfPanels(range, room, count, other) >
                             std::max(0.0, worthMoving * scaleOfPanels(range, room, count, columns))) {
                columns = other;
            }
        }
    }
    while (std::ssize(panels_) < count) {
        addPanel();
    }
    for (const Panel& panel : panels_) {
        panel.plot->setRange(shown.view.range);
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

IteratesMode IteratesPlot::modeOf(const RunsOnShow& shown) {
    const Index n = shown.problem ? shown.problem->size() : 0;
    const IteratesMode chosen = shown.view.iterates.value_or(n <= 10 ? IteratesMode::Plane : IteratesMode::Profile);
    return chosen == IteratesMode::Plane && n > largestInPlane ? IteratesMode::Profile : chosen;
}

std::vector<int> IteratesPlot::runsIn(int panel, const RunsOnShow& shown, const RunLooks& looks) const {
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
    const bool apart = panelCount(shown) > 1;
    std::vector<int> runs = looks.drawingOrder();
    std::erase_if(runs, [&](int index) {
        const Run& run = shown.runs[index];
        return run.problem->size() != shown.problem->size() || (apart && entryOf(run) != entries[panel]);
    });
    return runs;
}

QString IteratesPlot::titleOf(int panel, const RunsOnShow& shown, const QString& alone) const {
    return panelCount(shown) > 1 ? Compared(shown.runs).names[panel] : alone;
}

Figure IteratesPlot::compose(int panel, const RunsOnShow& shown, const Theme& theme) {
    if (!shown.problem || panel >= panelCount(shown)) {
        return {.message = shown.message};
    }
    switch (modeOf(shown)) {
        case IteratesMode::Components: return componentsFigure(shown, theme);
        case IteratesMode::Profile: return profileFigure(shown, theme);
        default:
            return shown.problem->size() == 1 ? graphFigure(panel, shown, theme) : planeFigure(panel, shown, theme);
    }
}

Vector IteratesPlot::sliceBase(const RunsOnShow& shown) {
    const Problem& problem = *shown.problem;
    const SliceThrough through = shown.view.slice;
    const Run* run = shown.selectedRun();
    if (problem.size() <= 2) {
        return Vector::Zero(problem.size());
    }
    if (through == SliceThrough::Solution && problem.solutions.size() == 1) {
        return problem.solutions.front();
    }
    if (through == SliceThrough::Start || run == nullptr || run->history.empty() ||
        run->problem->size() != problem.size()) {
        return shown.selectedStart();
    }
    return run->stepAt(through == SliceThrough::Iterate ? shown.cursor : run->history.lastK())->x;
}

std::optional<StepGeometry> IteratesPlot::geometry(const RunsOnShow& shown) {
    const Run* run = shown.selectedRun();
    const int k = shown.cursor;
    const Step* step = run != nullptr ? run->stepAt(k) : nullptr;
    if (step == nullptr || k == 0 || step->record.k != k || step[-1].record.k != k - 1 ||
        step->x.size() != shown.problem->size()) {
        return std::nullopt;
    }
    return StepGeometry(*run, step[-1], *step, shown.stage.value_or(Stage::Next), shown.view.axes);
}

Figure IteratesPlot::planeFigure(int panel, const RunsOnShow& shown, const Theme& theme) {
    const Problem& problem = *shown.problem;
    const ViewSettings& view = shown.view;
    const std::optional<StepGeometry> step = geometry(shown);
    // A film has fixed axes, unless it is of stages, which are too small to see from afar.
    const bool follows = view.follow && step && (!shown.filming || shown.stage);
    const auto [x0, x1, y0, y1] = follows ? rangeAround(step->landmarks(), 0.45) : wholePicture(shown);
    Figure figure{titleOf(panel, shown, tr("Iterates")),
                  {.label = qt(problem.variableName(view.axes[0])), .range = std::pair(x0, x1)},
                  {.label = qt(problem.variableName(view.axes[1])), .range = std::pair(y0, y1)},
                  true};
    figure.note = problem.size() > 2 ? tr("projected on a slice") : "";
    const RunLooks looks(shown, theme);
    const std::vector<int> runs = runsIn(panel, shown, looks);
    const PointPosition position = [axes = view.axes](const Vector& x) { return QPointF(x[axes[0]], x[axes[1]]); };
    addPaths(figure, shown, looks, runs, position, theme);
    mergeLegend(figure.legend, BackdropLayer::legend(problem, theme));
    if (panel == 0 && !invitation_.isEmpty() && !theme.forExport && !shown.starts.empty()) {
        figure.labels.push_back({position(shown.starts.front().x), invitation_, theme.category(0), true});
    }
    const bool hasSelected = std::ranges::count(runs, shown.selected) > 0;
    const bool staged = step && shown.stage && hasSelected;
    if (staged) {
        mergeLegend(figure.legend, step->legend(theme));
    }
    // The merit function depends on α, which is each entry's own.
    const double alpha =
        runs.empty() ? Options().alpha : shown.runs[hasSelected ? shown.selected : runs.front()].options().alpha;
    figure.finish = [&drawn = panels_[panel], shown, step, staged, alpha,
                     colour = staged ? looks[shown.selected].colour : QColor(),
                     theme](Figure& finished, const PlaneRange& range) {
        const Slice slice{sliceBase(shown), shown.view.axes, range};
        drawn.backdrop.addTo(finished, {shown.problem, slice, alpha}, *drawn.plot, theme);
        if (staged) {
            step->draw(finished, slice, drawn.backdrop.merit(), colour, theme);
        }
    };
    return figure;
}

Figure IteratesPlot::graphFigure(int panel, const RunsOnShow& shown, const Theme& theme) const {
    const std::shared_ptr<const Problem> problem = shown.problem;
    const auto onGraph = [problem](const Vector& x) {
        Vector f(1);
        problem->f->evaluate(x, f);
        return QPointF(x[0], f[0]);
    };
    const auto graph = [onGraph, theme](double from, double to) {
        constexpr int samples = 400;
        Series curve{"F", {}, theme.ink(), 1.5};
        for (int i = 0; i <= samples; ++i) {
            curve.points << onGraph(Vector::Constant(1, std::lerp(from, to, 1.0 * i / samples)));
        }
        return curve;
    };
    const PlaneRange whole = wholePicture(shown);
    Figure figure{titleOf(panel, shown, tr("The graph of F")),
                  {.label = qt(problem->variableName(0)), .range = std::pair(whole[0], whole[1])},
                  {"F"}};
    figure.series.push_back(graph(whole[0], whole[1]));
    figure.rules.push_back({Qt::Horizontal, 0, theme.muted()});
    const RunLooks looks(shown, theme);
    addPaths(figure, shown, looks, runsIn(panel, shown, looks), onGraph, theme);
    std::for_each(figure.series.begin() + 1, figure.series.end(), [](Series& series) { series.scales = false; });
    figure.legend.push_back(setLegend(theme));
    figure.finish = [problem, graph, theme](Figure& finished, const PlaneRange& range) {
        finished.series.front() = graph(range[0], range[1]);
        const auto clamped = [&](const Vector& bound) { return std::clamp(bound[0], range[0], range[1]); };
        const QRectF set(QPointF(clamped(problem->set.project(Vector::Constant(1, range[0]))), range[2]),
                         QPointF(clamped(problem->set.project(Vector::Constant(1, range[1]))), range[3]));
        finished.series.insert(finished.series.begin(), setSeries(set, theme));
    };
    return figure;
}

}  // namespace vilab
