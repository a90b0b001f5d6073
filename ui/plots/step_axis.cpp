#include "plots/step_axis.h"

#include <QObject>
#include <algorithm>

#include "run/comparison.h"
#include "run/verdict.h"

namespace vilab {

double abscissaOf(const StepRecord& record, Abscissa abscissa) {
    switch (abscissa) {
        case Abscissa::Steps: return record.k;
        case Abscissa::Evaluations: return static_cast<double>(record.fEvaluations);
        default: return record.seconds;
    }
}

int lastStepOnAxis(const RunsOnShow& shown) {
    const int horizon = stepHorizon(shown.runs);
    if (shown.filming) {
        return horizon;
    }
    const bool held = !shown.staysAtEnd && !shown.moving;
    if (std::ranges::any_of(shown.runs, &Run::converged) && !(held && shown.cursor > horizon)) {
        return horizon;
    }
    // The axis grows in doublings as steps are revealed, so that the first ones are not squeezed by a long run.
    const int needed = std::ranges::any_of(shown.runs, &Run::converged) ? shown.cursor : shown.revealed;
    int longest = 0;
    for (const Run& run : shown.runs) {
        longest = std::max(longest, run.history.lastK());
    }
    int last = 25;
    while (last < needed && last < 1'000'000'000) {
        last *= 2;
    }
    return std::min(last, longest);
}

Figure overSteps(const RunsOnShow& shown, const QString& title, const Theme& theme) {
    const Abscissa abscissa = shown.view.abscissa;
    const QStringList labels{QObject::tr("step"), QObject::tr("evaluations of F"), QObject::tr("time in seconds")};
    const int last = lastStepOnAxis(shown);
    double end = abscissa == Abscissa::Time ? 1e-6 : 1;
    double limit = end;
    for (const Run& run : shown.runs) {
        if (const Step* step = run.stepAt(last)) {
            end = std::max(end, abscissaOf(step->record, abscissa));
            limit = std::max(limit, abscissaOf(run.history.steps().back().record, abscissa));
        }
    }
    constexpr double margin = 0.02;
    Figure figure{title,
                  {labels[static_cast<int>(abscissa)], false, abscissa != Abscissa::Time,
                   std::pair(-margin * end, (1 + margin) * end)}};
    figure.xLimits = {-margin * end, limit + margin * end};
    figure.leftMargin = 5;
    figure.message = shown.message;
    const Run* selected = shown.selectedRun();
    if (const Step* step = selected != nullptr ? selected->stepAt(shown.cursor) : nullptr;
        step != nullptr && !shown.staysAtEnd) {
        figure.rules.push_back({Qt::Vertical,
                                abscissa == Abscissa::Steps ? shown.cursor : abscissaOf(step->record, abscissa),
                                theme.muted()});
    }
    figure.finish = [&runs = shown.runs, abscissa](Figure& finished, const PlaneRange& range) {
        std::vector<const Run*> beyond;
        for (const Run& run : runs) {
            if (!run.history.empty() && abscissaOf(run.history.steps().back().record, abscissa) > range[1]) {
                beyond.push_back(&run);
            }
        }
        finished.note = goingOnWords(beyond, runs);
    };
    return figure;
}

}  // namespace vilab
