#include "plots/sweep_figures.h"

#include <QObject>
#include <algorithm>

#include "plots/cell_picture.h"
#include "plots/entry_style.h"
#include "plots/outcome_colours.h"
#include "run/study_words.h"
#include "support/words.h"

namespace vilab {
namespace {

/// Through the runs that have `converged`, or through those that have not.
Figure curvesThrough(const Sweep& sweep, bool converged, Measure what, const Theme& theme) {
    const bool inPercent = what == Measure::UnitShare;
    Figure figure;
    figure.x = sweptAxis(sweep.axes[0]);
    figure.y.label = measureName(what) + (inPercent ? " (%)" : "");
    figure.y.whole = what == Measure::Steps || what == Measure::Evaluations;
    figure.leftMargin = 7;
    const OutcomeGrid grid = outcomeGrid(sweep.outcomes);
    double least = infinity;
    double most = 0;
    for (std::size_t method = 0; method < sweep.methods.size(); ++method) {
        Series curve = entryCurve(sweep.methods, method, theme);
        curve.marker = entryMarker(method);
        curve.markerSize = 6;
        bool any = false;
        for (Index point = 0; point < grid.cases; ++point) {
            const Outcome& outcome = grid.at(method, point);
            if (!grid.isFinished(point) || outcome.solved() != converged) {
                curve.points << QPointF(notANumber, notANumber);
                continue;
            }
            const double value = measure(outcome, what) * (inPercent ? 100 : 1);
            curve.points << QPointF(sweep.value(point, 0), value);
            least = std::min(least, value);
            most = std::max(most, value);
            any = true;
        }
        curve.tip = [&sweep, method, name = curve.name](int point) {
            return name + ", " + sweptValues(sweep, point) + "\n" + outcomeWords(sweep.outcomes[method][point]);
        };
        curve.pick = [method](int point) { return Pick{static_cast<int>(method), point}; };
        if (any) {
            figure.legend.push_back(legendOfCurve(curve));
            figure.series.push_back(curve);
        }
    }
    constexpr double widestLinearAxis = 8;
    figure.y.logarithmic =
        what == Measure::NaturalResidual || (!inPercent && most > widestLinearAxis * std::max(least, 1.0));
    return figure;
}

}  // namespace

Axis sweptAxis(const SweepAxis& axis) {
    const double beyondLast = static_cast<double>(axis.count) - 0.5;
    return {.label = sweptName(axis),
            .logarithmic = axis.logarithmic,
            .whole = axis.whole,
            .range = std::pair(axis.coordinate(-0.5), axis.coordinate(beyondLast))};
}

Figure sweepCurves(const Sweep& sweep, Measure what, const Theme& theme) {
    Figure figure = curvesThrough(sweep, true, what, theme);
    figure.title = QObject::tr("Runs that converge");
    return figure;
}

Figure sweepFailures(const Sweep& sweep, const Theme& theme) {
    Figure figure = curvesThrough(sweep, false, Measure::NaturalResidual, theme);
    const bool anyDoubted = std::ranges::any_of(sweep.outcomes, [](const std::vector<Outcome>& outcomes) {
        return std::ranges::any_of(outcomes, &Outcome::doubted);
    });
    figure.title = anyDoubted ? QObject::tr("Runs that fail, or end in doubt")
                              : QObject::tr("Runs that fail, by how near they came");
    return figure;
}

Figure sweepMap(const Sweep& sweep, std::size_t method, Measure what, ColourScales scales, const Theme& theme) {
    const bool separate = scales == ColourScales::Separate && sweep.methods.size() > 1;
    const OutcomeGrid grid = outcomeGrid(sweep.outcomes);
    const OutcomeColours colours(grid, separate ? std::optional(method) : std::nullopt, what, theme);
    const auto look = [&](Index point) -> CellLook {
        if (!grid.isFinished(point)) {
            return {theme.paper().rgb(), Status::Cancelled};
        }
        return {colours.of(grid.at(method, point)), grid.at(method, point).status, grid.at(method, point).doubted};
    };
    Figure figure;
    figure.title = qt(sweep.methods[method].name);
    figure.x = sweptAxis(sweep.axes[0]);
    figure.y = sweptAxis(sweep.axes[1]);
    colours.addSuccessScale(figure.legend, separate ? figure.title : "");
    colours.addFailureScale(figure.legend, separate ? figure.title : "");
    const auto [left, right] = figure.x.range.value_or(std::pair(0, 1));
    const auto [bottom, top] = figure.y.range.value_or(std::pair(0, 1));
    paintCells(sweep.axes[0].count, sweep.axes[1].count, look, theme).addTo(figure, {left, right, bottom, top}, theme);
    return figure;
}

std::optional<Index> sweptPointAt(const Sweep& sweep, QPointF place) {
    if (sweep.axes.size() < 2) {
        return std::nullopt;
    }
    const auto column = sweep.axes[0].positionAt(place.x());
    const auto row = sweep.axes[1].positionAt(place.y());
    if (!column || !row) {
        return std::nullopt;
    }
    const Index point = *row * sweep.axes[0].count + *column;
    return outcomeGrid(sweep.outcomes).isFinished(point) ? std::optional(point) : std::nullopt;
}

std::optional<Index> sweptGapAt(const Sweep& sweep, QPointF place) {
    const auto point = sweep.axes.size() > 1 ? sweptPointAt(sweep, place) : sweep.axes[0].positionAt(place.x());
    const bool isGap =
        point && sweep.outcomes[0][*point].status != Status::Cancelled && !sweep.outcomes[0][*point].solved();
    return isGap ? point : std::nullopt;
}

}  // namespace vilab
