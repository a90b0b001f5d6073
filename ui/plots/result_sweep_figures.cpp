#include "plots/result_sweep_figures.h"

#include <QObject>
#include <algorithm>
#include <cmath>

#include "plots/cell_picture.h"
#include "plots/entry_style.h"
#include "plots/sweep_figures.h"
#include "run/result_trend.h"
#include "run/study_words.h"
#include "support/words.h"

namespace vilab {
namespace {

constexpr int digitsInResultTip = 7;

/// The least and the greatest finite value of some columns. They are crossed if there is none.
std::pair<double, double> resultRange(const Sweep& sweep, const std::vector<Index>& columns) {
    const Eigen::ArrayXXd values = sweep.values[0](Eigen::all, columns);
    return {values.isFinite().select(values, infinity).minCoeff(),
            values.isFinite().select(values, -infinity).maxCoeff()};
}

Series resultCurve(const Sweep& sweep, Index column) {
    Series curve{.name = qt(sweep.columns[column].name), .width = 2, .markerSize = 5};
    for (Index point = 0; point < sweep.values[0].rows(); ++point) {
        const double value = sweep.values[0](point, column);
        curve.points << (std::isfinite(value) ? QPointF(sweep.value(point, 0), value)
                                              : QPointF(notANumber, notANumber));
    }
    curve.tip = [&sweep, column, name = curve.name](int point) {
        const std::string& caution = sweep.runs[0][point].caution;
        return QObject::tr("%1 = %2 at %3")
                   .arg(name, resultText(sweep, point, column, digitsInResultTip), sweptValues(sweep, point)) +
               (caution.empty() ? "" : "\n" + qt(caution));
    };
    curve.pick = [](int point) { return Pick{0, point}; };
    return curve;
}

/// A line across the plot wherever a run has no answer to give, and a ring round an answer that may be no equilibrium.
void markFaultsOfRuns(Figure& figure, const Sweep& sweep, const Theme& theme) {
    constexpr double opacity = 0.55;
    const auto explain = [&](const LegendEntry& entry) {
        if (std::ranges::count(figure.legend, entry) == 0) {
            figure.legend.push_back(entry);
        }
    };
    Series rings{.name = QObject::tr("may be no equilibrium"),
                 .colour = theme.doubt(),
                 .width = 0,
                 .marker = Marker::Halo,
                 .markerSize = 11,
                 .role = Role::Marks};
    for (Index point = 0; point < std::ssize(sweep.outcomes[0]); ++point) {
        const Outcome& outcome = sweep.outcomes[0][point];
        if (outcome.status != Status::Cancelled && !outcome.solved()) {
            const QColor colour = outcome.doubted ? theme.doubt() : theme.error();
            figure.rules.push_back({Qt::Vertical, sweep.value(point, 0), withAlpha(colour, opacity)});
            explain({.text = outcome.doubted ? QObject::tr("ends in doubt") : QObject::tr("no solution found"),
                     .colour = colour});
        }
        for (const Series& curve : figure.series) {
            if (!sweep.runs[0][point].caution.empty()) {
                rings.points << curve.points[point];
            }
        }
    }
    if (!rings.points.isEmpty()) {
        explain({.text = rings.name, .colour = rings.colour, .marker = Marker::Halo});
        figure.series.push_back(rings);
    }
}

}  // namespace

Figure resultCurves(const Sweep& sweep, const std::vector<Index>& columns, const Theme& theme) {
    // More curves than this have neither room for their names nor colours of their own.
    constexpr Index mostNamed = 16;
    // The theme's later colours are too pale for a label.
    constexpr Index writableColours = 10;
    const Index count = std::ssize(columns);
    const ChosenResult& first = sweep.columns[columns.front()];
    const bool isOneBlock = !first.group.empty() && sweep.columns[columns.back()].group == first.group;
    Figure figure;
    figure.x = sweptAxis(sweep.axes[0]);
    // The curves end at the margin, where their labels can stand in a column.
    figure.x.range = std::pair(sweep.axes[0].coordinate(-0.5), sweep.axes[0].to);
    figure.y.label = count == 1 ? qt(first.name) : (isOneBlock ? qt(first.group) : QObject::tr("value"));
    figure.leftMargin = 7;
    for (Index i = 0; i < count; ++i) {
        Series curve = resultCurve(sweep, columns[i]);
        curve.marker = entryMarker(i);
        // Curves often coincide, as those of two like roads do, and their dashes let both show.
        curve.dash = static_cast<int>(i);
        curve.colour = theme.category(static_cast<int>(columns[i] % writableColours));
        curve.endLabel = curve.name;
        if (count > mostNamed) {
            curve.marker = Marker::Disc;
            curve.markerSize = 3;
            curve.width = 1;
            curve.dash = 0;
            curve.colour = Theme::scale(static_cast<double>(i) / static_cast<double>(count));
            curve.endLabel = i == 0 || i == count - 1 ? curve.name : QString();
        }
        figure.series.push_back(curve);
    }
    if (count > mostNamed) {
        figure.note = QObject::tr("%1 curves; point at one for its name").arg(countText(count));
    }
    // Left to itself, the axis would magnify the noise in a level curve into a landscape.
    const auto [least, most] = resultRange(sweep, columns);
    if (const double noise = resultNoise(sweep, std::abs(most)); least <= most && most - least <= noise) {
        const double reach = std::abs(most) > noise ? std::abs(most) / 10 : 1;
        figure.y.range = std::pair(most - reach, most + reach);
    }
    markFaultsOfRuns(figure, sweep, theme);
    // Each plot leaves room for the labels of all, so that their parameters line up.
    for (const ChosenResult& column : sweep.columns) {
        figure.series.push_back({.endLabel = qt(column.name), .role = Role::Extent});
    }
    return figure;
}

Figure resultMap(const Sweep& sweep, Index column, const Theme& theme) {
    const std::pair<double, double> range = resultRange(sweep, {column});
    const double span = range.second - range.first;
    const bool isLevel = !(span > resultNoise(sweep, std::abs(range.second)));
    const auto look = [&](Index point) -> CellLook {
        const Outcome& outcome = sweep.outcomes[0][point];
        const double value = sweep.values[0](point, column);
        const QColor colour =
            std::isfinite(value) ? Theme::scale(isLevel ? 0.5 : (value - range.first) / span) : theme.paper();
        return {colour.rgb(), outcome.status, outcome.doubted};
    };
    Figure figure;
    figure.title = qt(sweep.columns[column].name);
    figure.x = sweptAxis(sweep.axes[0]);
    figure.y = sweptAxis(sweep.axes[1]);
    if (isLevel && span >= 0) {
        figure.legend.push_back({.text = figure.title + " = " + number(range.second, 4),
                                 .colour = Theme::scale(0.5),
                                 .marker = Marker::Square});
    } else if (!isLevel) {
        const auto endText = [&](double value) { return number(std::abs(value) < span * 1e-6 ? 0 : value, 4); };
        LegendEntry scale{
            .text = figure.title, .colour = theme.ink(), .low = endText(range.first), .high = endText(range.second)};
        constexpr int stops = 16;
        for (int i = 0; i <= stops; ++i) {
            scale.gradient << Theme::scale(static_cast<double>(i) / stops);
        }
        figure.legend.push_back(scale);
    }
    const auto [left, right] = figure.x.range.value_or(std::pair(0, 1));
    const auto [bottom, top] = figure.y.range.value_or(std::pair(0, 1));
    paintCells(sweep.axes[0].count, sweep.axes[1].count, look, theme).addTo(figure, {left, right, bottom, top}, theme);
    return figure;
}

}  // namespace vilab
