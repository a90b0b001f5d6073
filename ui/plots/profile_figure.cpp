#include <QObject>
#include <algorithm>

#include "plots/run_figures.h"
#include "plots/run_series.h"
#include "support/words.h"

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

Axis axisOfComponents(const Problem& problem) {
    if (!problem.model) {
        return {QObject::tr("component i"), false, true};
    }
    Axis axis{.label = QObject::tr("variable"), .whole = true, .ofMembers = true};
    for (const Index i : keptComponents(problem.size())) {
        axis.ticks[static_cast<double>(i + 1)] = qt(problem.variableName(i));
    }
    return axis;
}

Figure profileFigure(const RunsOnShow& shown, const Theme& theme) {
    Figure figure{QObject::tr("Profile of x at step %1").arg(shown.cursor),
                  axisOfComponents(*shown.problem),
                  {shown.problem->model ? QObject::tr("value") : "xᵢ"}};
    figure.message = shown.message;
    figure.finish = shadeBeyondBounds;
    const RunLooks looks(shown, theme);
    figure.legend = looks.legend();
    const Problem& problem = *shown.problem;
    const std::vector<Index> kept = keptComponents(problem.size());
    if (shown.awaitsRun && std::ranges::all_of(shown.runs, &Run::isPinned)) {
        figure.message = QObject::tr("Press Run (F5) to solve.");
    } else if (std::ssize(kept) < problem.size()) {
        figure.title += " " + QObject::tr("(%1 samples)").arg(kept.size());
    }
    for (const bool isLower : {true, false}) {
        const Vector bound = (isLower ? problem.set.polyhedron().lower : problem.set.polyhedron().upper)(kept);
        if (bound.allFinite()) {
            figure.series.push_back({.name = isLower ? "lower" : "upper",
                                     .points = profileOf(kept, bound),
                                     .colour = theme.setEdge(),
                                     .role = Role::Set});
            figure.legend.push_back(
                {QObject::tr("outside the bounds"), withAlpha(theme.setEdge(), 0.4), Marker::Square});
        }
    }
    for (const int index : looks.drawingOrder()) {
        const Run& run = shown.runs[index];
        const std::vector<Index> own = keptComponents(run.problem->size());
        // The start is drawn unseen, which keeps the scale from shrinking along with the iterates. In a film all are.
        for (const Step& step : run.history.steps()) {
            if (step.record.k == 0 || shown.filming) {
                const QPolygonF extremes{{1, step.x.minCoeff()}, {1, step.x.maxCoeff()}};
                figure.series.push_back({.points = extremes, .width = 0, .role = Role::Extent});
            }
        }
        Series& series = figure.series.emplace_back(runSeries(shown, index, looks[index], -1, {}, theme));
        series.endLabel = looks[index].muted ? "" : looks[index].endLabel;
        series.points = profileOf(own, run.stepAt(shown.cursor)->x);
        series.tip = [points = series.points, label = run.label(), own, of = run.problem](int i) {
            return QString("%1: %2 = %3").arg(label, qt(of->variableName(own[i])), number(points[i].y(), 8));
        };
        series.pick = [index](int /*point*/) { return Pick{index}; };
    }
    return figure;
}

}  // namespace vilab
