#include "plots/run_series.h"

#include <algorithm>
#include <span>

#include "model/words.h"

namespace vilab {
namespace {

std::span<const Step> stepsUpTo(const Run& run, int lastK) {
    return {run.history.steps().data(), run.history.countUpTo(lastK)};
}

QString stepTip(const Run& run, const Step& step) {
    const StepRecord& record = step.record;
    return QObject::tr("%1, k = %2: %3\nresidual %4, natural %5\nmerit %6")
        .arg(run.label(), number(record.k), kindWords(record.kind), number(record.residual),
             number(record.naturalResidual), number(record.merit));
}

}  // namespace

std::vector<int> drawingOrder(const Bench& bench) {
    std::vector<int> order;
    for (int i = 0; i < std::ssize(bench.runner.runs()); ++i) {
        if (!bench.runner.runs()[i].history.empty()) {
            order.push_back(i);
        }
    }
    std::stable_partition(order.begin(), order.end(), [&](int i) { return i != bench.selectedIndex(); });
    return order;
}

Series runSeries(Bench& bench, int run, int lastK, const StepPosition& position, const Theme& theme) {
    const Run& shown = bench.runner.runs()[run];
    const bool selected = run == bench.selectedIndex();
    // The others step back only as far as the crowd requires.
    const bool crowded = bench.runner.runs().size() > 4;
    Series series{shown.label(),
                  {},
                  withAlpha(theme.method(shown.method()), selected || shown.pinned || !crowded ? 1 : 0.65),
                  selected ? 2.4 : (crowded ? 1.0 : 1.3),
                  shown.pinned && !selected};
    for (const Step& step : stepsUpTo(shown, lastK)) {
        series.points << position(step);
    }
    // A plot composes its figure again before it uses these, so the indices are never stale.
    series.tip = [&shown, position](int i) {
        const Step& step = shown.history.steps()[i];
        return stepTip(shown, step) +
               QObject::tr("\nat (%1, %2)").arg(number(position(step).x(), 6), number(position(step).y(), 6));
    };
    series.pick = [&bench, &shown, run](int i) {
        bench.playback.seek(shown.history.steps()[i].record.k, Stage::Next);
        bench.select(run);
    };
    return series;
}

void addKindMarkers(Figure& figure, const Run& run, int lastK, const StepPosition& position, const QColor& colour,
                    double size, const Theme& theme) {
    std::array<QPolygonF, stepKindCount> points;
    std::array<bool, stepKindCount> occurs{};
    for (const Step& step : run.history.steps()) {
        const auto kind = static_cast<std::size_t>(step.record.kind);
        occurs.at(kind) = true;
        if (step.record.k <= lastK) {
            points.at(kind) << position(step);
        }
    }
    for (std::size_t i = 1; i < stepKindCount; ++i) {
        const auto kind = static_cast<StepKind>(i);
        if (occurs.at(i)) {
            figure.series.push_back(
                {run.label() + " " + qt(idOf(kind)), points.at(i), colour, 0, false, markerOf(kind), size});
            figure.legend.push_back({kindWords(kind), theme.muted(), markerOf(kind)});
        }
    }
}

void addMethodLegend(Figure& figure, const Bench& bench, const Theme& theme) {
    for (const Run& run : bench.runner.runs()) {
        figure.legend.push_back({methodName(run.method()), theme.method(run.method())});
    }
}

QString emptyMessage(const Bench& bench) {
    if (!drawingOrder(bench).empty()) {
        return "";
    }
    if (bench.runner.isBusy() || bench.workspace.isBuilding()) {
        return QObject::tr("Solving…");
    }
    if (const Run* run = bench.selectedRun()) {
        return qt(run->error);
    }
    const bool ready =
        !bench.workspace.scene().methods.empty() && std::ranges::any_of(bench.workspace.starts(), &Start::ticked);
    return ready ? QObject::tr("Press Run (F5) to solve.") : QObject::tr("Tick a method and a start.");
}

}  // namespace vilab
