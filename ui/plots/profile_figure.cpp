#include <algorithm>

#include "model/words.h"
#include "plots/run_figures.h"
#include "plots/run_series.h"

namespace vilab {
namespace {

QPolygonF profileOf(const std::vector<Index>& kept, const Vector& values) {
    QPolygonF points;
    for (Index i = 0; i < values.size(); ++i) {
        points << QPointF(static_cast<double>(kept[i] + 1), values[i]);
    }
    return points;
}

/// Shades what lies below the series "lower" and above "upper", so that a lower bound looks like an obstacle.
void shadeBeyondBounds(Figure& figure, const PlaneRange& range) {
    for (const Series& bound : std::vector(figure.series)) {
        if (bound.name == "lower" || bound.name == "upper") {
            const QRectF box = bound.points.boundingRect();
            const double far = bound.name == "lower" ? std::min(range[2], box.top()) : std::max(range[3], box.bottom());
            const QPolygonF region = QPolygonF(bound.points) << QPointF(box.right(), far) << QPointF(box.left(), far);
            figure.series.insert(
                figure.series.begin(),
                {.name = "beyond", .points = region, .width = 0, .fill = withAlpha(bound.colour, 0.25)});
        }
    }
}

}  // namespace

Figure profileFigure(Bench& bench, const Theme& theme) {
    Figure figure{QObject::tr("Profile of x at k = %1").arg(bench.playback.cursor()),
                  {QObject::tr("component i"), false, true},
                  {"xᵢ"}};
    figure.message = emptyMessage(bench);
    figure.finish = shadeBeyondBounds;
    addMethodLegend(figure, bench, theme);
    const Problem& problem = *bench.workspace.problem();
    const std::vector<Index> kept = keptComponents(problem.size());
    if (bench.awaitsRun() && std::ranges::all_of(bench.runner.runs(), &Run::pinned)) {
        figure.message = QObject::tr("Press Run (F5) to solve.");
    } else if (std::ssize(kept) < problem.size()) {
        figure.title += " " + QObject::tr("(%1 samples)").arg(kept.size());
    }
    for (const bool isLower : {true, false}) {
        const Vector bound = (isLower ? problem.set.polyhedron().lower : problem.set.polyhedron().upper)(kept);
        if (bound.allFinite()) {
            figure.series.push_back({isLower ? "lower" : "upper", profileOf(kept, bound), theme.setEdge()});
            figure.legend.push_back(
                {QObject::tr("outside the bounds"), withAlpha(theme.setEdge(), 0.4), Marker::Square});
        }
    }
    for (const int index : drawingOrder(bench)) {
        const Run& run = bench.runner.runs()[index];
        const std::vector<Index> own = keptComponents(run.problem->size());
        // The start is drawn unseen, which keeps the scale from shrinking along with the iterates.
        figure.series.push_back({.name = "start", .points = profileOf(own, run.history.steps().front().x), .width = 0});
        Series& series = figure.series.emplace_back(runSeries(bench, index, -1, {}, theme));
        series.points = profileOf(own, run.stepAt(bench.playback.cursor())->x);
        series.tip = [points = series.points, label = run.label()](int i) {
            return QString("%1: x%2 = %3").arg(label, number(points[i].x()), number(points[i].y(), 8));
        };
        series.pick = [&bench, index](int /*point*/) { bench.select(index); };
    }
    return figure;
}

}  // namespace vilab
