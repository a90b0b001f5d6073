#include "plots/paths.h"

#include <QLineF>
#include <QObject>
#include <algorithm>
#include <cmath>

#include "plots/legend.h"
#include "plots/run_series.h"
#include "plots/set_layer.h"
#include "run/reached_solutions.h"
#include "support/words.h"

namespace vilab {
namespace {

Series solutionStars(const QString& name, const Theme& theme) {
    return {.name = name,
            .colour = theme.ink(),
            .width = 0,
            .marker = Marker::Star,
            .markerSize = 13,
            .role = Role::Solutions};
}

/// A star for each solution that these runs reach, lettered if there are several.
void addReachedSolutions(Figure& figure, const RunsOnShow& shown, const std::vector<int>& runs, int lastK,
                         const PointPosition& position, const Theme& theme) {
    const ReachedSolutions solutions(shown.runs);
    if (solutions.founders().size() < 2 && !shown.problem->solutions.empty()) {
        return;
    }
    Series stars = solutionStars("reached", theme);
    QStringList tips;
    for (const int index : runs) {
        const Run& run = shown.runs[index];
        const QString letter = solutions.letterOf(index);
        if (!run.solved() || run.isPinned()) {
            continue;
        }
        mergeLegend(figure.legend, {{QObject::tr("solution"), theme.ink(), Marker::Star}});
        if (run.history.lastK() > lastK || stars.texts.contains(letter)) {
            continue;
        }
        const Vector& x = run.history.steps().back().x;
        stars.points << position(x);
        stars.texts << letter;
        tips << (letter.isEmpty() ? QObject::tr("Solution: %1").arg(startText(x))
                                  : QObject::tr("Solution %1: %2").arg(letter, startText(x)));
        if (!letter.isEmpty()) {
            figure.labels.push_back({stars.points.last(), letter, theme.ink(), true});
        }
    }
    stars.tip = [tips](int i) { return tips[i]; };
    figure.series.push_back(stars);
}

/// A path that fails, or is doubted, can end so near a solution that it would seem to have arrived.
void markFailedEnd(Figure& figure, const Run& run, const RunLook& look, int lastK, const PointPosition& position,
                   const Theme& theme) {
    if (!run.result || run.solved()) {
        return;
    }
    const bool doubted = run.isDoubted();
    const QColor colour = doubted ? theme.doubt() : theme.error();
    const Marker marker = doubted ? Marker::QuestionMark : Marker::Cross;
    mergeLegend(figure.legend, {{doubted ? QObject::tr("in doubt") : QObject::tr("not converged"), colour, marker}});
    if (run.history.lastK() <= lastK && !look.muted) {
        figure.series.push_back({.name = run.label() + (doubted ? " doubted" : " failed"),
                                 .points = QPolygonF{position(run.history.steps().back().x)},
                                 .colour = colour,
                                 .width = 0,
                                 .marker = marker,
                                 .markerSize = 17,
                                 .scales = false,
                                 .role = Role::Marks});
    }
}

/// Paths from one start share both their ends, so each is named where it is furthest from those.
void labelMidway(Figure& figure, const Series& path, const RunLook& look) {
    if (path.points.size() < 3 || look.muted) {
        return;
    }
    const QPointF midway = std::ranges::max(path.points, {}, [&](QPointF point) {
        return std::min(QLineF(point, path.points.first()).length(), QLineF(point, path.points.last()).length());
    });
    figure.labels.push_back({midway, look.endLabel, look.colour});
}

void ringPointsOutsideSet(Figure& figure, const RunsOnShow& shown, const std::vector<int>& runs, int lastK,
                          const PointPosition& position, const Theme& theme) {
    Series iterates{.name = "outside C",
                    .colour = theme.error(),
                    .width = 0,
                    .marker = Marker::Halo,
                    .markerSize = 13,
                    .scales = false,
                    .role = Role::Marks};
    Series starts = iterates;
    starts.name = "starts outside C";
    starts.markerSize = 24;
    for (const int index : runs) {
        for (const Step& step : shown.runs[index].history.steps()) {
            if (step.outsideSet && step.record.k > 0 && step.record.k <= lastK) {
                iterates.points << position(step.x);
            }
        }
    }
    for (const auto& [x, ticked] : shown.starts) {
        if (ticked && isOutside(shown.problem->set, x)) {
            starts.points << position(x);
        }
    }
    for (const Series& rings : {iterates, starts}) {
        if (!rings.points.isEmpty()) {
            figure.series.push_back(rings);
            mergeLegend(figure.legend, {{QObject::tr("outside C"), theme.error(), Marker::Halo}});
        }
    }
}

/// The path of (x₀ + … + xₖ)/(k + 1), which can settle where the iterates go round for ever.
void addAverage(Figure& figure, const Run& run, const RunLook& look, int lastK, const PointPosition& position,
                const Theme& theme) {
    Series path{.name = run.label() + " average",
                .colour = look.muted ? theme.faded(look.colour) : withAlpha(look.colour, 0.45),
                .width = 4,
                .scales = false};
    const std::size_t count = run.history.countUpTo(lastK);
    for (std::size_t i = 0; i < count; ++i) {
        path.points << position(run.history.steps()[i].average);
    }
    if (path.points.isEmpty()) {
        return;
    }
    path.tip = [&run](int i) {
        const Step& step = run.history.steps()[i];
        return QObject::tr("%1, average up to step %2: %3")
            .arg(run.label(), number(step.record.k), startText(step.average));
    };
    const Series end{.name = path.name + " end",
                     .points = QPolygonF{path.points.last()},
                     .colour = look.colour,
                     .width = 0,
                     .marker = Marker::Halo,
                     .markerSize = 17,
                     .scales = false,
                     .role = Role::Marks};
    figure.series.push_back(std::move(path));
    figure.series.push_back(end);
    mergeLegend(figure.legend, {{QObject::tr("average of the iterates (broad line)"), theme.muted(), Marker::Halo}});
}

LegendEntry hollowStarEntry(const QString& text, const Theme& theme) {
    return {.text = text, .colour = theme.paper(), .marker = Marker::Star, .outline = theme.ink()};
}

}  // namespace

PointPosition positionIn(const Frame& frame) {
    return [shared = std::make_shared<const Frame>(frame)](const Vector& x) { return toQt(shared->drop(x)); };
}

Series& addLandmarks(Figure& figure, const Problem& problem, const std::vector<Start>& listed,
                     const PointPosition& position, const Theme& theme) {
    Series solutions = solutionStars("solutions", theme);
    for (const Vector& x : problem.solutions) {
        solutions.points << position(x);
        mergeLegend(figure.legend, {{QObject::tr("solution"), theme.ink(), Marker::Star}});
    }
    solutions.tip = [&problem](int i) { return QObject::tr("Solution: %1").arg(startText(problem.solutions[i])); };
    figure.series.push_back(solutions);
    Series starts{.name = "starts",
                  .colour = theme.ink(),
                  .width = 0,
                  .marker = Marker::Badge,
                  .markerSize = listed.size() > RunLooks::mostInFullColour ? 15.0 : 19.0,
                  .role = Role::Starts};
    for (const auto& [x, ticked] : listed) {
        starts.points << (ticked ? position(x) : QPointF(notANumber, notANumber));
        starts.texts << QString::number(starts.points.size());
    }
    starts.tip = [&listed](int i) { return QObject::tr("Start %1: %2").arg(i + 1).arg(startText(listed[i].x)); };
    figure.legend.push_back({QObject::tr("start"), theme.ink(), Marker::Badge});
    return figure.series.emplace_back(starts);
}

int lastStepOfPaths(const RunsOnShow& shown) {
    const bool midStep = shown.stage.value_or(Stage::Next) != Stage::Next;
    return shown.cursor - (midStep ? 1 : 0);
}

void addPaths(Figure& figure, const RunsOnShow& shown, const RunLooks& looks, const std::vector<int>& runs,
              const PointPosition& position, const Theme& theme) {
    const StepPosition ofStep = [position](const Step& step) { return position(step.x); };
    const int lastK = lastStepOfPaths(shown);
    figure.legend = looks.legend();
    mergeLegend(figure.legend, kindsLegend(shown.runs, theme));
    for (const int index : runs) {
        figure.series.push_back(runSeries(shown, index, looks[index], lastK, ofStep, theme));
        if (looks.compared().starts.size() == 1 && runs.size() > 1) {
            labelMidway(figure, figure.series.back(), looks[index]);
        }
        addKindMarkers(figure, shown.runs[index], looks[index], lastK, ofStep, theme);
    }
    for (const int index : runs) {
        if (shown.view.average) {
            addAverage(figure, shown.runs[index], looks[index], lastK, position, theme);
        }
        markFailedEnd(figure, shown.runs[index], looks[index], lastK, position, theme);
    }
    if (shown.problem->size() > 2) {
        ringPointsOutsideSet(figure, shown, runs, lastK, position, theme);
    }
    addReachedSolutions(figure, shown, runs, lastK, position, theme);
    Series& starts = addLandmarks(figure, *shown.problem, shown.starts, position, theme);
    starts.draggable = true;
    for (int i = 0; i < starts.points.size(); ++i) {
        starts.colours << looks.ofStart(i);
    }
}

void addSolutionOfRun(Figure& figure, const Run& run, const Frame& frame, const Theme& theme) {
    const Vector& end = run.history.steps().back().x;
    Series stars = solutionStars("solutions", theme);
    stars.hollow = true;
    for (const Vector& x :
         run.solved() && end.size() == run.problem->size() ? std::vector{end} : run.problem->solutions) {
        stars.points << toQt(frame.drop(x));
        mergeLegend(figure.legend, {hollowStarEntry(QObject::tr("solution, projected"), theme)});
    }
    figure.series.push_back(stars);
}

void markLandmarksOffPlane(Figure& figure, const Problem& problem, const std::vector<Start>& listed, const Slice& slice,
                           const Theme& theme) {
    std::vector<Series> hollow;
    for (Series& series : figure.series) {
        const bool ofStarts = series.role == Role::Starts;
        if (!ofStarts && series.role != Role::Solutions) {
            continue;
        }
        const auto pointAt = [&problem, &listed, ofStarts](qsizetype i) -> const Vector& {
            return ofStarts ? *listed[i].x : problem.solutions[i];
        };
        Series off = series;
        off.name += " off the plane";
        off.hollow = true;
        off.tip = [tip = series.tip, pointAt, slice](int i) {
            return QObject::tr("%1\n%2 off this plane").arg(tip(i), number(slice.distanceTo(pointAt(i))));
        };
        for (qsizetype i = 0; i < series.points.size(); ++i) {
            (slice.holds(pointAt(i)) ? off : series).points[i] = {notANumber, notANumber};
        }
        if (std::ranges::any_of(off.points, [](QPointF point) { return std::isfinite(point.x()); })) {
            hollow.push_back(off);
        }
    }
    // They lie below those in the plane.
    const auto first = std::ranges::find(figure.series, Role::Solutions, &Series::role);
    figure.series.insert(first, hollow.begin(), hollow.end());
    if (!hollow.empty()) {
        figure.legend.push_back(hollowStarEntry(QObject::tr("hollow: off this plane, and projected on it"), theme));
    }
}

}  // namespace vilab
