#include <QObject>
#include <algorithm>
#include <cmath>

#include "plots/block_figures.h"
#include "plots/run_figures.h"
#include "support/words.h"

namespace vilab {
namespace {

/// The number of a bar stands at its end, or in it if the end is out of sight.
Tag tagOfBar(const BlockValues& block, Index element, std::pair<double, double> range, const QColor& colour,
             const Theme& theme) {
    const double value = block.value(element);
    const auto y = static_cast<double>(-element);
    const QString words = boundWords(block.active(element));
    const QString text = block.text(element) + (words.isEmpty() ? "" : ", " + words);
    if (value > range.second || value < range.first) {
        return {{std::clamp(value, range.first, range.second), y},
                {0, 1},
                value > 0 ? text + " →" : "← " + text,
                Theme::inkOn(colour),
                value > 0 ? Qt::AlignRight : Qt::AlignLeft};
    }
    // Beside a bar that points left, the other side of zero is free.
    return {{std::fmax(value, 0), y}, {0, 1}, text, theme.ink(), Qt::AlignLeft};
}

QColor groundAtBound(ActiveBound side, const Theme& theme) {
    const bool isLower = side == ActiveBound::Lower;
    return withAlpha(colourAtBound(isLower, theme), isLower && !theme.dark ? 0.9 : 0.35);
}

}  // namespace

Figure barsFigure(const BlockValues& block, const Theme& theme) {
    constexpr double halfBar = 0.32;
    constexpr double roomForNumbers = 0.22;
    // So that one or two bars do not fill the plot.
    constexpr double fewestRows = 4;
    const double low = std::min(block.span.low, 0.0);
    const double high = std::max(block.span.high, 0.0);
    const std::pair range(low - 0.02 * (high - low), high + roomForNumbers * (high - low));
    Figure figure{
        .x = {.label = block.shape->group.isOfScalars() ? QObject::tr("value") : block.name(), .range = range},
        .y = axisOfMembers(block.shape->rows, -1)};
    const auto rows = static_cast<double>(block.size());
    const double spare = std::max(0.0, fewestRows - rows) / 2;
    figure.y.range = {0.5 - rows - spare, 0.5 + spare};
    Series ends{.name = block.name(), .colour = block.colour, .width = 0};
    Segments bounds{.colour = theme.ink(), .width = 2};
    for (Index element = 0; element < block.size(); ++element) {
        const auto y = static_cast<double>(-element);
        ends.points << QPointF(block.value(element), y);
        ends.texts << qt(block.shape->rows.labels[element]);
        if (const double end = std::clamp(block.value(element), range.first, range.second); !std::isnan(end)) {
            figure.patches.push_back({QRectF(QPointF(0, y - halfBar), QPointF(end, y + halfBar)), block.colour});
        }
        figure.tags.push_back(tagOfBar(block, element, range, block.colour, theme));
        for (const ActiveBound side : {ActiveBound::Lower, ActiveBound::Upper}) {
            // The line at zero stands for a bound there.
            if (const double limit = block.bound(element, side);
                limit != 0 && limit > range.first && limit < range.second) {
                bounds.ends << QPointF(limit, y - 1.3 * halfBar) << QPointF(limit, y + 1.3 * halfBar);
            }
        }
    }
    if (!bounds.ends.isEmpty()) {
        figure.legend.push_back({QObject::tr("bound"), bounds.colour, Marker::Upright});
    }
    figure.series.push_back(std::move(ends));
    figure.segments.push_back(std::move(bounds));
    figure.rules.push_back({Qt::Vertical, 0, theme.muted()});
    figure.tipAt = [block](QPointF point) {
        const double row = std::round(-point.y());
        return row >= 0 && row < static_cast<double>(block.size()) ? block.tip(static_cast<Index>(row)) : "";
    };
    return figure;
}

Figure barTableFigure(const BlockValues& block, const Theme& theme) {
    // In units of a cell, from its centre. The number stands above the room for the bar.
    constexpr double halfCell = 0.47;
    constexpr double halfBar = 0.3;
    constexpr double barBottom = -0.44;
    constexpr double barTop = 0.14;
    const BlockShape& shape = *block.shape;
    Figure figure = axesOfCells(block, theme);
    const double low = std::min(block.span.low, 0.0);
    const double high = std::max(block.span.high, 0.0);
    const auto heightOf = [&](double value) {
        return std::lerp(barBottom, barTop, std::clamp((value - low) / (high - low), 0.0, 1.0));
    };
    Series cells{.name = block.name(), .colour = block.colour, .width = 0};
    Segments zeros{.colour = theme.muted()};
    for (Index element = 0; element < block.size(); ++element) {
        const QPointF centre(shape.columns.positions[element], -shape.rows.positions[element]);
        const ActiveBound side = block.active(element);
        const bool rests = side == ActiveBound::Lower || side == ActiveBound::Upper;
        const QPointF corner(halfCell, halfCell);
        figure.patches.push_back({QRectF(centre - corner, centre + corner),
                                  rests ? groundAtBound(side, theme) : withAlpha(block.colour, 0.08)});
        const QPointF foot = centre + QPointF(-halfBar, heightOf(0));
        if (const double value = block.value(element); !std::isnan(value)) {
            figure.patches.push_back({QRectF(foot, centre + QPointF(halfBar, heightOf(value))), block.colour});
        }
        cells.points << centre;
        cells.texts << block.text(element);
        zeros.ends << foot << foot + QPointF(2 * halfBar, 0);
        figure.tags.push_back({centre + QPointF(0, (barTop + halfCell) / 2), {1, 1}, block.text(element), theme.ink()});
    }
    figure.series.push_back(std::move(cells));
    figure.segments.push_back(std::move(zeros));
    for (const ActiveBound side : {ActiveBound::Lower, ActiveBound::Upper}) {
        if (block.hasBounds(side)) {
            figure.legend.push_back({.text = boundWords(side),
                                     .colour = groundAtBound(side, theme),
                                     .marker = Marker::Square,
                                     .hatching = Qt::NoBrush});
        }
    }
    return figure;
}

}  // namespace vilab
