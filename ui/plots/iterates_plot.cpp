#include "plots/iterates_plot.h"

#include <algorithm>
#include <cmath>

#include "plots/ranges.h"
#include "plots/run_figures.h"
#include "plots/run_series.h"
#include "support/words.h"

namespace vilab {
namespace {

/// To about a thousandth of the visible span, so that a clicked start has few digits.
double roundedFor(double value, double span) {
    const double perUnit = std::pow(10.0, 3 - std::round(std::log10(span)));
    return std::round(value * perUnit) / perUnit + 0.0;
}

/// The arrows of −F, with lengths that grow slowly with ‖F‖ so that weak parts of the field stay visible.
QPolygonF fieldArrows(const Backdrop& backdrop) {
    const PlaneRange& range = backdrop.slice.range;
    const double longest = std::min(range[1] - range[0], range[3] - range[2]) / 19;
    double strongest = 0;
    for (const auto& [point, force] : backdrop.field) {
        strongest = std::max(strongest, force.stableNorm());
    }
    QPolygonF ends;
    for (const auto& [point, force] : backdrop.field) {
        const PlanePoint half =
            force.stableNormalized() * longest * (0.2 + 0.3 * std::sqrt(force.stableNorm() / strongest));
        ends << toQt(point - half) << toQt(point + half);
    }
    return ends;
}

}  // namespace

Series& addLandmarks(Figure& figure, const Problem& problem, const std::vector<Start>& listed,
                     const std::function<QPointF(const Vector&)>& position, const Theme& theme) {
    Series solutions{.name = "solutions", .colour = theme.ink(), .width = 0, .marker = Marker::Star, .markerSize = 13};
    for (const Vector& x : problem.solutions) {
        solutions.points << position(x);
        figure.legend.push_back({QObject::tr("solution"), theme.ink(), Marker::Star});
    }
    solutions.tip = [&problem](int i) { return QObject::tr("Solution: %1").arg(startText(problem.solutions[i])); };
    figure.series.push_back(solutions);
    Series starts{.name = "starts", .colour = theme.ink(), .width = 0, .marker = Marker::Ring, .markerSize = 9};
    for (const auto& [x, ticked] : listed) {
        starts.points << (ticked ? position(x) : QPointF(notANumber, notANumber));
        figure.labels.push_back({starts.points.last(), QString::number(starts.points.size()), theme.muted()});
    }
    starts.tip = [&listed](int i) { return QObject::tr("Start %1: %2").arg(i + 1).arg(startText(listed[i].x)); };
    figure.legend.push_back({QObject::tr("start"), theme.ink(), Marker::Ring});
    return figure.series.emplace_back(starts);
}

IteratesPlot::IteratesPlot(std::function<RunsOnShow()> onShow, Board& board, int rowSpan)
    : QObject(&board),
      onShow_(std::move(onShow)),
      plot_(board.addPlot(
          tr("Iterates"), [this](const Theme& theme) { return compose(onShow_(), theme); }, 0, 0, rowSpan)) {
    connect(plot_, &PlotWidget::clicked, this, [this](QPointF point) {
        if (const RunsOnShow shown = onShow_(); shown.problem && modeOf(shown) == IteratesMode::Plane) {
            emit startAdded(moved(sliceBase(shown), shown.view, point));
        }
    });
    connect(plot_, &PlotWidget::dragged, this, [this](int index, QPointF point) {
        if (const RunsOnShow shown = onShow_(); index < std::ssize(shown.starts)) {
            emit startMoved(index, moved(shown.starts[index].x, shown.view, point));
        }
    });
}

IteratesMode IteratesPlot::modeOf(const RunsOnShow& shown) {
    const Index n = shown.problem ? shown.problem->size() : 0;
    const IteratesMode chosen = shown.view.iterates.value_or(n <= 10 ? IteratesMode::Plane : IteratesMode::Profile);
    return chosen == IteratesMode::Plane && n > largestInPlane ? IteratesMode::Profile : chosen;
}

Figure IteratesPlot::compose(const RunsOnShow& shown, const Theme& theme) {
    if (!shown.problem) {
        return {.message = shown.message};
    }
    switch (modeOf(shown)) {
        case IteratesMode::Components: return componentsFigure(shown, theme);
        case IteratesMode::Profile: return profileFigure(shown, theme);
        default: return shown.problem->size() == 1 ? graphFigure(shown, theme) : planeFigure(shown, theme);
    }
}

Vector IteratesPlot::moved(Vector x, const ViewSettings& view, QPointF point) const {
    const PlaneRange& range = plot_->shownRange();
    const auto [across, up] = view.axes;
    x[x.size() > 1 ? across : 0] = roundedFor(point.x(), range[1] - range[0]);
    if (x.size() > 1) {
        x[up] = roundedFor(point.y(), range[3] - range[2]);
    }
    return x;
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

// The starts, the solutions and the corners of a box, and as much of the paths as stays near those.
PlaneRange IteratesPlot::wholePicture(const RunsOnShow& shown) {
    const Problem& problem = *shown.problem;
    const auto [across, up] = shown.view.axes;
    if (const auto& range = shown.suggestedRange; range && across == 0 && up == 1) {
        return *range;
    }
    const auto position = [&, across = across, up = up](const Vector& x) {
        return x.size() > 1 ? QPointF(x[across], x[up]) : QPointF(x[0], 0);
    };
    QPolygonF points;
    std::ranges::transform(problem.solutions, std::back_inserter(points), position);
    std::ranges::transform(shown.starts, std::back_inserter(points), position, &Start::x);
    for (const Run& run : shown.runs) {
        if (run.result && run.result->converged() && run.problem->size() == problem.size()) {
            points << position(run.history.steps().back().x);
        }
    }
    const auto [x0, x1, y0, y1] = rangeAround(points, 1.5);
    const QRectF near(QPointF(x0, y0), QPointF(x1, y1));
    QPolygonF others{position(problem.set.polyhedron().lower), position(problem.set.polyhedron().upper)};
    for (const Run& run : shown.runs) {
        for (const Step& step : run.history.steps()) {
            others << (step.x.size() == problem.size() ? position(step.x) : others.first());
        }
    }
    std::ranges::copy_if(others, std::back_inserter(points), [&](QPointF point) { return near.contains(point); });
    return rangeAround(points, 0.12);
}

void IteratesPlot::addPaths(Figure& figure, const RunsOnShow& shown,
                            const std::function<QPointF(const Vector&)>& position, const Theme& theme) {
    const StepPosition ofStep = [position](const Step& step) { return position(step.x); };
    const bool midStep = shown.stage.value_or(Stage::Next) != Stage::Next;
    const int lastK = shown.cursor - (midStep ? 1 : 0);
    addMethodLegend(figure, shown, theme);
    for (const int index : drawingOrder(shown)) {
        const Run& run = shown.runs[index];
        if (run.problem->size() == shown.problem->size()) {
            const Series& path = figure.series.emplace_back(runSeries(shown, index, lastK, ofStep, theme));
            addKindMarkers(figure, run, lastK, ofStep, QColor(path.colour), index == shown.selected ? 7 : 4.5, theme);
        }
    }
    addLandmarks(figure, *shown.problem, shown.starts, position, theme).draggable = true;
}

Figure IteratesPlot::planeFigure(const RunsOnShow& shown, const Theme& theme) {
    const Problem& problem = *shown.problem;
    const ViewSettings& view = shown.view;
    const std::optional<StepGeometry> step = geometry(shown);
    const auto [x0, x1, y0, y1] = view.follow && step ? rangeAround(step->landmarks(), 0.45) : wholePicture(shown);
    Figure figure{problem.size() == 2 ? tr("Iterates") : tr("Paths projected on a slice"),
                  {.label = qt(problem.variableName(view.axes[0])), .range = std::pair(x0, x1)},
                  {.label = qt(problem.variableName(view.axes[1])), .range = std::pair(y0, y1)},
                  true};
    addPaths(
        figure, shown, [axes = view.axes](const Vector& x) { return QPointF(x[axes[0]], x[axes[1]]); }, theme);
    if (!problem.set.isWhole()) {
        figure.legend.push_back({"C", withAlpha(theme.setEdge(), 0.4), Marker::Square});
    }
    const bool staged = step && shown.stage;
    if (staged) {
        std::ranges::copy(step->legend(theme), std::back_inserter(figure.legend));
    }
    figure.finish = [this, shown, step, staged, theme](Figure& finished, const PlaneRange& range) {
        const Slice slice{sliceBase(shown), shown.view.axes, range};
        addBackdrop(finished, shown, slice, theme);
        if (staged) {
            step->draw(finished, slice, computed_ == requested_ ? &backdrop_.merit : nullptr, theme);
        }
    };
    return figure;
}

void IteratesPlot::addBackdrop(Figure& figure, const RunsOnShow& shown, const Slice& slice, const Theme& theme) {
    // The merit function depends on α, which is each entry's own.
    const Run* run = shown.selectedRun();
    const Request request{shown.problem, slice, (run != nullptr ? run->options() : Options()).alpha};
    if (theme.forExport) {
        job_.cancel();
        backdrop_ = computeBackdrop(*request.problem, slice, request.alpha);
        computed_ = requested_ = request;
    } else if (std::exchange(requested_, request) != request) {
        job_.start([this, request](Job::Context& context) {
            context.post([this, request,
                          backdrop = computeBackdrop(*request.problem, request.slice, request.alpha, context.stop())] {
                backdrop_ = backdrop;
                computed_ = request;
                plot_->invalidate();
            });
        });
    }
    // Until the new one comes, the backdrop before stays: it moves with the plot, and so is right but for its edges.
    if (!computed_.problem || computed_.slice.axes != slice.axes) {
        return;
    }
    figure.segments.push_back({toQt(backdrop_.contours), withAlpha(theme.muted(), 0.3), 0.8});
    figure.segments.push_back({fieldArrows(backdrop_), withAlpha(theme.muted(), 0.55), 0.9, true});
    if (!computed_.problem->set.isWhole()) {
        figure.series.insert(figure.series.begin(), {.name = "C",
                                                     .points = closed(backdrop_.set),
                                                     .colour = theme.setEdge(),
                                                     .width = 1.5,
                                                     .fill = theme.setFill()});
        figure.title += backdrop_.set.empty() && slice.base.size() > 2 ? " " + tr("(C not in view)") : "";
    }
}

Figure IteratesPlot::graphFigure(const RunsOnShow& shown, const Theme& theme) {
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
    Figure figure{
        tr("The graph of F"), {.label = qt(problem->variableName(0)), .range = std::pair(whole[0], whole[1])}, {"F"}};
    figure.series.push_back(graph(whole[0], whole[1]));
    figure.rules.push_back({Qt::Horizontal, 0, theme.muted()});
    addPaths(figure, shown, onGraph, theme);
    std::for_each(figure.series.begin() + 1, figure.series.end(), [](Series& series) { series.scales = false; });
    figure.legend.push_back({"C", withAlpha(theme.setEdge(), 0.4), Marker::Square});
    figure.finish = [problem, graph, theme](Figure& finished, const PlaneRange& range) {
        finished.series.front() = graph(range[0], range[1]);
        const auto clamped = [&](const Vector& bound) { return std::clamp(bound[0], range[0], range[1]); };
        const QRectF set(QPointF(clamped(problem->set.project(Vector::Constant(1, range[0]))), range[2]),
                         QPointF(clamped(problem->set.project(Vector::Constant(1, range[1]))), range[3]));
        finished.series.insert(
            finished.series.begin(),
            {.name = "C", .points = set, .colour = theme.setEdge(), .width = 1, .fill = theme.setFill()});
    };
    return figure;
}

}  // namespace vilab
