#include "plots/comparison_figures.h"

#include <QObject>
#include <algorithm>
#include <cmath>

#include "plots/entry_style.h"
#include "plots/legend.h"
#include "plots/outcome_colours.h"
#include "run/study_words.h"
#include "support/words.h"

namespace vilab {
namespace {

/// It names their number, since a figure may be of a part of a set.
QString percentOfStarts(const StartComparison& comparison) {
    return QObject::tr("% of the starts (%1)").arg(countText(std::ssize(comparison.starts)));
}

/// A figure with a rising staircase for each method, all drawn on to the same right edge.
Figure staircases(const StartComparison& comparison, Figure figure,
                  const std::function<std::vector<ProfilePoint>(std::size_t)>& corners, const Theme& theme) {
    double firstRise = infinity;
    double end = 2;
    for (std::size_t method = 0; method < comparison.methods.size(); ++method) {
        Series stairs = entryCurve(comparison.methods, method, theme);
        for (const auto& [ratio, share] : corners(method)) {
            stairs.points << QPointF(ratio, stairs.points.isEmpty() ? 0 : stairs.points.last().y())
                          << QPointF(ratio, 100 * share);
            firstRise = share > 0 ? std::min(firstRise, ratio) : firstRise;
            end = std::max(end, 1.15 * ratio);
        }
        stairs.tip = [points = stairs.points, name = stairs.name](int i) {
            return QObject::tr("%1: %2% within %3").arg(name, number(points[i | 1].y()), number(points[i].x()));
        };
        figure.legend.push_back(legendOfCurve(stairs));
        figure.series.push_back(stairs);
    }
    for (Series& stairs : figure.series) {
        stairs.points << (stairs.points.isEmpty() ? QPointF(notANumber, notANumber)
                                                  : QPointF(end, stairs.points.last().y()));
        stairs.tip = [tip = stairs.tip, last = static_cast<int>(stairs.points.size()) - 2](int i) {
            return tip(std::min(i, last));
        };
    }
    const double begin = firstRise < infinity ? firstRise : 1;
    figure.x.range = {begin * std::pow(end / begin, -0.06), end};
    figure.y = {.label = percentOfStarts(comparison), .range = std::pair(-3, 103)};
    return figure;
}

}  // namespace

Figure successFigure(const StartComparison& comparison, const Theme& theme) {
    Figure figure{QObject::tr("Converged"), {.label = percentOfStarts(comparison), .range = std::pair(0, 125)}};
    figure.x.ticks = {{0, "0"}, {50, "50"}, {100, "100"}};
    figure.y.range = {0.4 - static_cast<double>(comparison.methods.size()), 0.6};
    for (std::size_t method = 0; method < comparison.methods.size(); ++method) {
        const Solver& solver = comparison.methods[method];
        const double lane = -static_cast<double>(method);
        const double rate = 100 * comparison.successRate(method);
        figure.y.ticks[lane] = qt(solver.name);
        figure.series.push_back({.name = qt(solver.name),
                                 .points = QRectF(0, lane - 0.3, rate, 0.6),
                                 .width = 0,
                                 .fill = theme.category(solver.colour)});
        if (const auto doubted = std::ranges::count_if(comparison.outcomes[method], &Outcome::doubted); doubted > 0) {
            const double width = 100 * static_cast<double>(doubted) / static_cast<double>(comparison.starts.size());
            figure.series.push_back({.name = qt(solver.name) + " doubted",
                                     .points = QRectF(rate, lane - 0.3, width, 0.6),
                                     .width = 0,
                                     .fill = doubtColour(theme)});
            mergeLegend(figure.legend, {{QObject::tr("in doubt"), doubtColour(theme), Marker::Square}});
        }
        figure.labels.push_back({{rate, lane - 0.1}, percentText(rate / 100), theme.ink()});
    }
    return figure;
}

Figure distributionFigure(const StartComparison& comparison, Measure cost, const Theme& theme) {
    const auto corners = [&](std::size_t method) {
        std::vector<ProfilePoint> points{{1, 0}};
        for (const double value : comparison.costs(method, cost)) {
            if (value > points.back().ratio) {
                points.push_back({value, points.back().share});
            }
            points.back().share += 1 / static_cast<double>(comparison.starts.size());
        }
        return points;
    };
    return staircases(comparison,
                      {QObject::tr("Solved within so many %1").arg(measureName(cost)), {measureName(cost), true}},
                      corners, theme);
}

Figure performanceFigure(const StartComparison& comparison, Measure cost, const Theme& theme) {
    const auto corners = [&](std::size_t method) { return performanceProfile(comparison.outcomes, method, cost); };
    return staircases(
        comparison,
        {QObject::tr("Performance profile"), {QObject::tr("%1, times the best").arg(measureName(cost)), true}}, corners,
        theme);
}

Figure bandFigure(const StartComparison& comparison, const Theme& theme) {
    Figure figure{QObject::tr("Median and quartiles over the starts"),
                  {QObject::tr("step k"), false, true},
                  {QObject::tr("natural residual"), true}};
    figure.note = QObject::tr("ended runs keep their last value");
    for (std::size_t method = 0; method < comparison.methods.size(); ++method) {
        Series median = entryCurve(comparison.methods, method, theme);
        Series band{.name = median.name + " quartiles", .width = 0, .fill = withAlpha(median.colour, 0.2)};
        for (std::size_t i = 0; i < comparison.bands[method].size(); ++i) {
            const auto [low, middle, high] = comparison.bands[method][i];
            const double k = comparison.bandSteps[i];
            median.points << QPointF(k, middle);
            band.points.prepend({k, std::min(low, 1e100)});
            band.points.append({k, std::min(high, 1e100)});
        }
        median.tip = [points = median.points, name = median.name](int i) {
            return QObject::tr("%1, k = %2: median natural residual %3")
                .arg(name, number(points[i].x()), number(points[i].y()));
        };
        figure.series.insert(figure.series.end(), {band, median});
        figure.legend.push_back(legendOfCurve(median));
    }
    return figure;
}

}  // namespace vilab
