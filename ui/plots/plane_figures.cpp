#include <QObject>
#include <algorithm>
#include <cmath>

#include "plots/legend.h"
#include "plots/panel_figures.h"
#include "plots/paths.h"
#include "plots/ranges.h"
#include "plots/sight.h"
#include "support/words.h"

namespace vilab {
namespace {

/// It takes in those of `others` that leave the step half of the picture.
PlaneRange rangeOfStep(const StepGeometry& step, const Frame& frame, double margin, const QPolygonF& others = {}) {
    QPolygonF points;
    for (const Vector* x : step.landmarks()) {
        points << toQt(frame.drop(*x));
    }
    const auto size = [](const QPolygonF& of) {
        return std::max(of.boundingRect().width(), of.boundingRect().height());
    };
    const double own = size(points);
    for (const QPointF other : others) {
        if (size(points + QPolygonF{other}) <= 2 * own) {
            points << other;
        }
    }
    return rangeAround(points, margin);
}

/// The part of a range that lies in another; all of it if they do not meet.
PlaneRange partWithin(const PlaneRange& range, const PlaneRange& other) {
    const PlaneRange part{std::max(range[0], other[0]), std::min(range[1], other[1]), std::max(range[2], other[2]),
                          std::min(range[3], other[3])};
    return part[0] < part[1] && part[2] < part[3] ? part : range;
}

/// What a mode draws behind the paths.
struct Scenery {
    SetShown set = SetShown::Shadow;
    bool field = false;
    bool contours = false;
};

Scenery sceneryOf(const RunsOnShow& shown, const Frame& frame) {
    const IteratesMode mode = modeOf(shown);
    if (mode == IteratesMode::Plane) {
        return {shown.problem->size() > 2 ? SetShown::SliceAndShadow : SetShown::Whole, true, true};
    }
    if (mode != IteratesMode::OwnPlane) {
        return {};
    }
    // Of a product, the slice is the same wherever the other factors stand. A segment has no room for a field.
    const bool isAlone = shown.outlook.flat(shown).dimension() == 2;
    return {SetShown::Whole, frame.components.size() > 2, isAlone};
}

}  // namespace

Figure figureOver(const PlaneRange& range, const QString& title, const QString& across, const QString& up) {
    return {title,
            {.label = across, .range = std::pair(range[0], range[1])},
            {.label = up, .range = std::pair(range[2], range[3])},
            true};
}

Vector baseOfPlane(const RunsOnShow& shown) {
    const Problem& problem = *shown.problem;
    const IteratesMode mode = modeOf(shown);
    if (problem.size() <= 2) {
        return Vector::Zero(problem.size());
    }
    SliceThrough through = mode == IteratesMode::Plane ? shown.view.slice : SliceThrough::Solution;
    if (mode == IteratesMode::OwnPlane) {
        if (shown.outlook.flat(shown).dimension() == 2) {
            return somePointOf(problem.set);
        }
        through = SliceThrough::Iterate;
    }
    if (through == SliceThrough::Solution && problem.solutions.size() == 1) {
        return problem.solutions.front();
    }
    const Run* run = shown.selectedRun();
    if (through == SliceThrough::Start || run == nullptr || run->history.empty() ||
        run->history.steps().front().x.size() != problem.size()) {
        return shown.selectedStart();
    }
    return run->stepAt(through == SliceThrough::Iterate ? shown.cursor : run->history.lastK())->x;
}

Figure planeFigure(const PanelContent& content, IteratesPanel& panel) {
    const auto& [shown, looks, theme, runs, title, frame, step] = content;
    const Problem& problem = *shown.problem;
    const IteratesMode mode = modeOf(shown);
    const Scenery scenery = sceneryOf(shown, frame);
    const Flat& flat = shown.outlook.flat(shown);
    const PlaneRange whole = step && content.follows() ? rangeOfStep(*step, frame, 0.45) : wholePicture(shown, frame);
    Figure figure = figureOver(whole, title, axisName(shown, frame, 0), axisName(shown, frame, 1));
    figure.note = sightWords(shown, frame);
    addPaths(figure, shown, looks, runs, positionIn(frame), theme);
    if (mode == IteratesMode::Pairs) {
        figure.title = QObject::tr("%1 against %2").arg(figure.y.label, figure.x.label);
        figure.axesShown = AxesShown::Unnamed;
        figure.equalScale = false;
        for (Series& series : figure.series) {
            constexpr double smaller = 0.75;
            series.markerSize *= smaller;
        }
    } else if (mode == IteratesMode::OwnPlane && !flat.simplices().empty() && frame.components.size() <= 3) {
        figure.axesShown = AxesShown::None;
    }
    if (problem.size() > 2) {
        nameCorners(figure, problem, flat, frame, theme);
    }
    if (!problem.set.isWhole()) {
        mergeLegend(figure.legend, setLegend(scenery.set, theme));
    }
    if (scenery.field) {
        std::vector<LegendEntry> entries = fieldLegend(problem.size() > 2, scenery.contours, theme);
        if (!scenery.contours) {
            entries.front().text = QObject::tr("−F there, at this step of the selected run");
        }
        mergeLegend(figure.legend, entries);
    }
    const bool staged = content.isStaged() && mode == IteratesMode::Plane;
    Vector base = baseOfPlane(shown);
    const double reach = scenery.set == SetShown::Whole ? 0 : reachOfPaths(shown, base);
    if (scenery.set == SetShown::Shadow && problem.set.isBox()) {
        // The requests below are copied and compared for each frame, which at large n would hold up the window.
        base = base(frame.components).eval();
    }
    if (staged && step) {
        mergeLegend(figure.legend, step->legend({base, frame}, true, theme));
        if (problem.size() > 2) {
            figure.note = QObject::tr("a slice: other views show the step's own plane");
        }
    }
    // The merit function depends on α, which is each entry's own.
    const bool hasSelected = std::ranges::count(runs, shown.selected) > 0;
    const double alpha =
        runs.empty() ? Options().alpha : shown.runs[hasSelected ? shown.selected : runs.front()].options().alpha;
    // An iterate of a product may be outside C, but C's own slice must not vanish for that.
    const bool anchored = mode == IteratesMode::OwnPlane && !problem.set.isBox();
    figure.finish = [&panel, scenery, theme = theme, step = staged ? step : std::nullopt,
                     colour = staged ? looks[shown.selected].colour : QColor(),
                     set =
                         SetRequest{shown.problem, {anchored ? problem.set.anchor() : base, frame}, scenery.set, reach},
                     field = FieldRequest{shown.problem,
                                          {mode == IteratesMode::OwnPlane ? flat.nearest(base) : base, frame},
                                          scenery.contours ? std::optional(alpha) : std::nullopt,
                                          scenery.field && !scenery.contours},
                     whole](Figure& finished, const PlaneRange& range) mutable {
        set.slice.range = range;
        field.slice.range = field.withinSimplex ? partWithin(range, whole) : range;
        if (scenery.field) {
            addField(finished, panel.field, field, range, *panel.plot, theme);
        }
        addSet(finished, panel.set, set, *panel.plot, theme);
        if (step) {
            step->draw(finished, field.slice, meritGrid(panel.field, field, *panel.plot, theme), colour, theme);
        }
    };
    return figure;
}

Figure stepPlaneFigure(const PanelContent& content, const StepGeometry& step, IteratesPanel& panel) {
    const RunsOnShow& shown = content.shown;
    const Theme& theme = content.theme;
    const Run& run = shown.runs[shown.selected];
    const Frame frame = step.ownFrame(2, shown.outlook.flat(shown));
    Figure solutions;
    addSolutionOfRun(solutions, run, frame, theme);
    Figure figure = figureOver(rangeOfStep(step, frame, 0.25, solutions.series.front().points), content.title,
                               QObject::tr("distance from x, along the step"), QObject::tr("across the step"));
    figure.note = QObject::tr("the plane through %1").arg(step.spanWords(2));
    // The level curve costs thousands of evaluations of F.
    const bool hasMerit = step.showsLevelCurve() && run.problem->size() <= mostKeptComponents;
    if (!run.problem->set.isWhole()) {
        figure.legend = setLegend(SetShown::SliceAndShadow, theme);
    }
    mergeLegend(figure.legend, step.legend({step.from(), frame}, hasMerit, theme));
    mergeLegend(figure.legend, solutions.legend);
    figure.series = solutions.series;
    figure.finish = [&panel, step, hasMerit, theme, problem = run.problem, alpha = run.options().alpha,
                     colour = content.looks[shown.selected].colour,
                     slice = Slice{step.from(), frame}](Figure& finished, const PlaneRange& range) mutable {
        slice.range = range;
        addSet(finished, panel.set, {problem, slice, SetShown::SliceAndShadow}, *panel.plot, theme);
        const PlaneGrid* merit =
            hasMerit ? meritGrid(panel.field, {problem, slice, alpha}, *panel.plot, theme) : nullptr;
        step.draw(finished, slice, merit, colour, theme);
    };
    return figure;
}

Figure graphFigure(const PanelContent& content) {
    const RunsOnShow& shown = content.shown;
    const Theme& theme = content.theme;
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
    const PlaneRange whole = wholePicture(shown, content.frame);
    Figure figure{
        content.title, {.label = qt(problem->variableName(0)), .range = std::pair(whole[0], whole[1])}, {"F"}};
    figure.series.push_back(graph(whole[0], whole[1]));
    figure.rules.push_back({Qt::Horizontal, 0, theme.muted()});
    addPaths(figure, shown, content.looks, content.runs, onGraph, theme);
    std::for_each(figure.series.begin() + 1, figure.series.end(), [](Series& series) { series.scales = false; });
    mergeLegend(figure.legend, setLegend(SetShown::Whole, theme));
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
