#include "plots/run_series.h"

#include <QObject>
#include <algorithm>
#include <span>

#include "support/words.h"

namespace vilab {
namespace {

std::span<const Step> stepsUpTo(const Run& run, int lastK) {
    return {run.history.steps().data(), run.history.countUpTo(lastK)};
}

QString stepTip(const Run& run, const Step& step) {
    const StepRecord& record = step.record;
    return QObject::tr("%1, k = %2: %3\nresidual %4, natural %5\nmerit %6")
        .arg(run.label(), number(record.k), qt(run.method().stepKind(record.kind).name), number(record.residual),
             number(record.naturalResidual), number(record.merit));
}

}  // namespace

std::vector<int> drawingOrder(const RunsOnShow& shown) {
    std::vector<int> order;
    for (int i = 0; i < std::ssize(shown.runs); ++i) {
        if (!shown.runs[i].history.empty()) {
            order.push_back(i);
        }
    }
    std::stable_partition(order.begin(), order.end(), [&](int i) { return i != shown.selected; });
    return order;
}

Series runSeries(const RunsOnShow& shown, int run, int lastK, const StepPosition& position, const Theme& theme) {
    const Run& drawn = shown.runs[run];
    const bool selected = run == shown.selected;
    // The others step back only as far as the crowd requires.
    const bool crowded = shown.runs.size() > 4;
    Series series{drawn.label(),
                  {},
                  withAlpha(theme.category(drawn.identity.colour), selected || drawn.isPinned() || !crowded ? 1 : 0.65),
                  selected ? 2.4 : (crowded ? 1.0 : 1.3),
                  drawn.isPinned() && !selected};
    for (const Step& step : stepsUpTo(drawn, lastK)) {
        series.points << position(step);
    }
    // A plot composes its figure again before it uses these, so the indices are never stale.
    series.tip = [&drawn, position](int i) {
        const Step& step = drawn.history.steps()[i];
        return stepTip(drawn, step) +
               QObject::tr("\nat (%1, %2)").arg(number(position(step).x(), 6), number(position(step).y(), 6));
    };
    series.pick = [&drawn, run](int i) { return Pick{run, drawn.history.steps()[i].record.k}; };
    return series;
}

void addKindMarkers(Figure& figure, const Run& run, int lastK, const StepPosition& position, const QColor& colour,
                    double size, const Theme& theme) {
    std::map<StepKind, QPolygonF> points;
    for (const Step& step : run.history.steps()) {
        QPolygonF& ofKind = points[step.record.kind];
        if (step.record.k <= lastK) {
            ofKind << position(step);
        }
    }
    points.erase(StepKind::Start);
    for (const auto& [kind, ofKind] : points) {
        const StepKindSpec& spec = run.method().stepKind(kind);
        figure.series.push_back({run.label() + " " + qt(spec.id), ofKind, colour, 0, false, markerOf(kind), size});
        figure.legend.push_back({qt(spec.name), theme.muted(), markerOf(kind)});
    }
}

void addMethodLegend(Figure& figure, const RunsOnShow& shown, const Theme& theme) {
    for (const Run& run : shown.runs) {
        figure.legend.push_back({run.identity.name, theme.category(run.identity.colour)});
    }
}

}  // namespace vilab
