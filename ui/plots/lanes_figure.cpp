#include <QObject>
#include <algorithm>
#include <cmath>

#include "plots/run_figures.h"
#include "plots/run_series.h"
#include "plots/step_axis.h"
#include "run/reached_solutions.h"
#include "run/verdict.h"
#include "support/words.h"

namespace vilab {
namespace {

/// With more steps than this across the axis, a cell holds several and shows their shares.
constexpr int mostCells = 160;

int stepsPerCell(const PlaneRange& range) {
    return static_cast<int>(std::ceil((range[1] - range[0]) / mostCells));
}

/// Of the steps after `before`, up to `last`.
std::vector<Lane::Share> sharesBetween(const Run& run, const Step& before, const Step& last, const Theme& theme) {
    std::vector<Lane::Share> shares;
    const double all = last.record.k - before.record.k;
    for (std::size_t i = 0; i < last.kindsSoFar.size(); ++i) {
        if (const int count = last.kindsSoFar[i] - before.kindsSoFar[i]; count > 0) {
            shares.push_back({theme.ofKind(run.method().stepKinds[i].kind), count / all});
        }
    }
    return shares;
}

/// The step from which a converged run takes unit steps only; 0 if it does not end on one.
int firstOfLastUnitSteps(const Run& run) {
    int first = 0;
    const std::vector<Step>& steps = run.history.steps();
    for (auto step = steps.rbegin(); step != steps.rend() && step->record.kind == StepKind::Unit; ++step) {
        first = step->record.k;
    }
    const bool hasAllSteps = std::ssize(steps) == run.history.lastK() + 1;
    return run.converged() && hasAllSteps ? first : 0;
}

/// Step k has the cell from k − ½ to k + ½.
void fillLane(Lane& lane, const Run& run, int revealed, const PlaneRange& range, const Theme& theme) {
    const int perCell = stepsPerCell(range);
    const int lastInView = static_cast<int>(std::ceil(range[1] - 0.5));
    const int unitsBegin = firstOfLastUnitSteps(run);
    const Step* last = run.stepAt(std::min(revealed, lastInView));
    if (last == nullptr) {
        return;
    }
    const Step* before = run.stepAt(std::max(0, static_cast<int>(range[0] - 0.5) / perCell * perCell));
    while (before < last) {
        const Step* step = std::clamp(run.stepAt(before->record.k + perCell), before + 1, last);
        const int k = step->record.k;
        lane.cells.push_back({before->record.k + 0.5, k + 0.5, sharesBetween(run, *before, *step, theme),
                              k == unitsBegin && perCell == 1 ? QString::number(k) : ""});
        before = step;
    }
    if (const Step* newest = run.stepAt(revealed); newest > last) {
        lane.rest = sharesBetween(run, *last, *newest, theme);
        const int more = newest->record.k - last->record.k;
        lane.restText = more < 10'000 ? QString("+%1").arg(more) : "…";
    }
}

QString endingTip(const Run& run) {
    return run.label() + ": " + (run.result ? withPowersOfTen(run.result->message) : qt(run.error));
}

void makePickable(Lane& lane, const Run& run, int index) {
    // The label chooses the run, a cell its step, and all after the last cell the last step.
    const auto stepAt = [&run](double x) {
        return x < 0 ? nullptr
                     : run.stepAt(static_cast<int>(std::lround(std::clamp<double>(x, 0, run.history.lastK()))));
    };
    lane.tip = [&run, stepAt](double x) {
        const Step* step = stepAt(x);
        if (step != nullptr && x <= run.history.lastK() + 0.5) {
            return stepTip(run, *step);
        }
        return run.hasEnded() ? endingTip(run) : run.label();
    };
    lane.pick = [index, stepAt](double x) {
        const Step* step = stepAt(x);
        return Pick{index, step != nullptr ? std::optional(step->record.k) : std::nullopt};
    };
}

/// Says so if a run is the fastest of its rivals, unless most of those are as fast. Where entries are ranked, the
/// rivals are the runs from its start, since the fastest run of all need not be of the best entry.
QString praiseOf(const Run& run, const std::vector<Run>& runs, const Compared& compared) {
    const bool byStart = compared.ranksEntries() && compared.starts.size() > 1;
    int rivals = 0;
    int asFast = 0;
    for (const Run& other : runs) {
        if (!other.solved() || other.isPinned() || (byStart && other.identity.position != run.identity.position)) {
            continue;
        }
        if (other.history.lastK() < run.history.lastK()) {
            return "";
        }
        ++rivals;
        asFast += other.history.lastK() == run.history.lastK() ? 1 : 0;
    }
    if (!run.solved() || run.isPinned() || 2 * asFast > rivals) {
        return "";
    }
    return byStart ? QObject::tr("best from start %1").arg(run.identity.position + 1) : QObject::tr("fastest");
}

std::vector<Lane> emptyLanes(const RunsOnShow& shown, const RunLooks& looks, bool narrow, const Theme& theme) {
    const ReachedSolutions solutions(shown.runs);
    const bool anyLit = std::ranges::any_of(looks.drawingOrder(), [&](int run) { return looks[run].lit; });
    std::vector<Lane> lanes;
    for (int i = 0; i < std::ssize(shown.runs); ++i) {
        const Run& run = shown.runs[i];
        Lane lane{.label = run.isPinned() ? looks[i].endLabel : run.label(),
                  .colour = looks[i].colour,
                  .outcome = narrow ? outcomeSign(run) : outcomeWords(run)};
        if (const QString letter = solutions.letterOf(i); !letter.isEmpty()) {
            lane.outcome += QObject::tr(" to %1").arg(letter);
        }
        lane.outcomeColour = run.solved() ? theme.good() : theme.error();
        if (run.isDoubted() || run.mayBeNoEquilibrium()) {
            lane.outcomeColour = theme.doubt();
        }
        if (!run.hasEnded() || run.history.lastK() > shown.revealed) {
            lane.outcomeColour = theme.muted();
        }
        QStringList details{unitShareWords(run), praiseOf(run, shown.runs, looks.compared())};
        details.removeAll("");
        lane.detail = details.join(" · ");
        lane.beginsGroup =
            i > 0 && looks.compared().starts.size() > 1 && shown.runs[i - 1].identity.entry != run.identity.entry;
        lane.marked = anyLit ? looks[i].lit : i == shown.selected && shown.runs.size() > 1 && !theme.forExport;
        makePickable(lane, run, i);
        lanes.push_back(std::move(lane));
    }
    return lanes;
}

/// A lane as data: a point for each step, with its kind. It is not drawn.
Series laneSeries(const RunsOnShow& shown, int index, const RunLook& look) {
    const Run& run = shown.runs[index];
    Series series{.name = run.label(), .colour = look.colour, .width = 0, .dash = look.dash, .role = Role::Run};
    for (const Step& step : run.history.steps()) {
        if (step.record.k > 0 && step.record.k <= shown.revealed) {
            series.points << QPointF(step.record.k, -index);
            series.texts << qt(run.method().stepKind(step.record.kind).id);
        }
    }
    return series;
}

}  // namespace

Figure stepKindsFigure(const RunsOnShow& shown, bool narrow, const Theme& theme) {
    const RunLooks looks(shown, theme);
    const int last = std::max(1, lastStepOnAxis(shown));
    int longest = last;
    for (const Run& run : shown.runs) {
        longest = std::max(longest, run.history.lastK());
    }
    Figure figure{
        .title = QObject::tr("Steps"),
        .x = {QObject::tr("step"), false, true, std::pair(0.5, last + 0.5)},
        .y = {.range = std::pair(0.5 - static_cast<double>(std::max<std::size_t>(shown.runs.size(), 1)), 0.5)},
        .legend = kindsLegend(shown.runs, theme),
        .message = shown.message,
        .id = "steps",
        .lanes = emptyLanes(shown, looks, narrow, theme),
        .lanesGoOn = longest > last,
        .xLimits = std::pair(0.5, longest + 0.5)};
    for (LegendEntry& entry : figure.legend) {
        entry.cell = true;
    }
    if (!narrow) {
        figure.key = figure.legend;
    }
    if (!shown.staysAtEnd && !shown.runs.empty()) {
        figure.rules.push_back({Qt::Vertical, shown.cursor + 0.5, theme.ink()});
    }
    for (int i = 0; theme.forExport && i < std::ssize(shown.runs); ++i) {
        figure.series.push_back(laneSeries(shown, i, looks[i]));
    }
    figure.finish = [&runs = shown.runs, revealed = shown.revealed, theme](Figure& finished, const PlaneRange& range) {
        for (std::size_t i = 0; i < runs.size(); ++i) {
            fillLane(finished.lanes[i], runs[i], revealed, range, theme);
        }
        const auto endsOnUnitSteps = [](const Run& run) { return firstOfLastUnitSteps(run) > 0; };
        if (!finished.key.empty() && stepsPerCell(range) == 1 && std::ranges::any_of(runs, endsOnUnitSteps)) {
            finished.key.push_back({.text = QObject::tr("only unit steps from step k on"),
                                    .colour = theme.ofKind(StepKind::Unit),
                                    .cellText = "k"});
        }
    };
    return figure;
}

}  // namespace vilab
