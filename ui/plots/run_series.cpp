#include "plots/run_series.h"

#include <QObject>
#include <map>
#include <span>

#include "support/words.h"

namespace vilab {
namespace {

std::span<const Step> stepsUpTo(const Run& run, int lastK) {
    return {run.history.steps().data(), run.history.countUpTo(lastK)};
}

}  // namespace

QString stepTip(const Run& run, const Step& step) {
    const StepRecord& record = step.record;
    return QObject::tr("%1, step %2: %3\n%4 %5\n%6 %7\nmerit %8")
        .arg(run.label(), number(record.k), qt(run.method().stepKind(record.kind).name), residualName(StopRule::Paper),
             number(record.residual), residualName(StopRule::Natural), number(record.naturalResidual),
             number(record.merit));
}

Series runSeries(const RunsOnShow& shown, int run, const RunLook& look, int lastK, const StepPosition& position,
                 const Theme& theme) {
    const Run& drawn = shown.runs[run];
    Series series{.name = drawn.label(),
                  .colour = look.colour,
                  .width = look.lit ? 2.8 : 1.8,
                  .dash = look.dash,
                  .role = Role::Run};
    if (look.muted) {
        series.colour = theme.faded(look.colour);
        series.width = 1.4;
    }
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

void addKindMarkers(Figure& figure, const Run& run, const RunLook& look, int lastK, const StepPosition& position,
                    const Theme& theme) {
    // Where a method has one kind of step besides the start, hundreds of markers would only hide the path.
    constexpr std::size_t mostOfOneKind = 100;
    if (run.method().stepKinds.size() == 2 && run.history.countUpTo(lastK) > mostOfOneKind) {
        return;
    }
    std::map<StepKind, QPolygonF, std::greater<>> points;
    for (const Step& step : stepsUpTo(run, look.muted ? 0 : lastK)) {
        points[step.record.kind] << position(step);
    }
    points.erase(StepKind::Start);
    // Unit steps come last, and so lie on top.
    for (const auto& [kind, ofKind] : points) {
        figure.series.push_back({.name = run.label() + " " + qt(run.method().stepKind(kind).id),
                                 .points = ofKind,
                                 .colour = theme.ofKind(kind),
                                 .width = 0,
                                 .marker = markerOf(kind),
                                 .markerSize = look.lit ? 8.0 : 6.5,
                                 .scales = false,
                                 .role = Role::Marks,
                                 .outline = look.colour});
    }
}

std::vector<LegendEntry> kindsLegend(const std::vector<Run>& runs, const Theme& theme) {
    std::map<std::pair<StepKind, std::string>, LegendEntry> byKind;
    for (const Run& run : runs) {
        const std::vector<StepKindSpec>& kinds = run.method().stepKinds;
        for (std::size_t i = 0; i < kinds.size() && !run.history.empty(); ++i) {
            const StepKind kind = kinds[i].kind;
            if (kind != StepKind::Start && run.history.steps().back().kindsSoFar.at(i) > 0) {
                byKind[{kind, kinds[i].name}] = {.text = qt(kinds[i].name),
                                                 .colour = theme.ofKind(kind),
                                                 .marker = markerOf(kind),
                                                 .outline = theme.muted()};
            }
        }
    }
    std::vector<LegendEntry> entries;
    entries.reserve(byKind.size());
    for (const auto& [kind, entry] : byKind) {
        entries.push_back(entry);
    }
    return entries;
}

}  // namespace vilab
