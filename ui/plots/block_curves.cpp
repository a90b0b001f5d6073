#include <QObject>
#include <algorithm>
#include <cmath>
#include <utility>

#include "plots/block_figures.h"
#include "support/words.h"

namespace vilab {
namespace {

/// The elements of each curve, from left to right.
class CurveSet {
public:
    explicit CurveSet(const BlockShape& shape) : columns_(shape.columns), curves_(shape.rows.count()) {
        for (Index element = 0; element < shape.group.size(); ++element) {
            curves_[shape.rows.positions[element]].push_back(element);
        }
        const auto along = [this](Index element) { return xOf(element); };
        for (std::vector<Index>& curve : curves_) {
            if (!std::ranges::is_sorted(curve, {}, along)) {
                std::ranges::sort(curve, {}, along);
            }
        }
    }

    [[nodiscard]] int count() const { return static_cast<int>(curves_.size()); }
    [[nodiscard]] const std::vector<Index>& operator[](int curve) const { return curves_[curve]; }

    [[nodiscard]] double xOf(Index element) const {
        const int column = columns_.positions[element];
        return columns_.numbers.empty() ? column : columns_.numbers[column];
    }

    template <typename Height>
    [[nodiscard]] QPolygonF points(int curve, const Height& height) const {
        QPolygonF points;
        for (const Index element : curves_[curve]) {
            points << QPointF(xOf(element), height(element));
        }
        return points;
    }

private:
    const ShapeSide& columns_;
    std::vector<std::vector<Index>> curves_;
};

/// The scale of the values, with the bounds that are near them.
std::pair<double, double> rangeWithBounds(const BlockValues& block) {
    const double size = block.span.high - block.span.low;
    ValueSpan span = block.span;
    for (Index element = 0; block.shape->group.isVariable() && element < block.size(); ++element) {
        for (const ActiveBound side : {ActiveBound::Lower, ActiveBound::Upper}) {
            const double limit = block.bound(element, side);
            if (limit >= block.span.low - size / 4 && limit <= block.span.high + size / 4) {
                span.include(limit);
            }
        }
    }
    const double margin = 0.06 * (span.high - span.low);
    return {span.low - margin, span.high + margin};
}

/// Between each stretch of a bound and the edge of the plot.
void shadeBeyond(Figure& figure, QPolygonF bound, double edge, bool isLower, const QColor& colour) {
    QPolygonF stretch;
    bound << QPointF(0, notANumber);
    for (const QPointF& point : std::as_const(bound)) {
        if (!std::isnan(point.y())) {
            stretch << QPointF(point.x(), isLower ? std::max(point.y(), edge) : std::min(point.y(), edge));
        } else if (!stretch.isEmpty()) {
            const QPolygonF foot{{stretch.last().x(), edge}, {stretch.first().x(), edge}};
            figure.patches.push_back({stretch << foot, colour});
            stretch.clear();
        }
    }
}

/// Keeps the lowest and the highest point in each of more columns than a screen has, and a point beyond either end.
QPolygonF thinnedForScreen(const QPolygonF& points, const PlaneRange& range) {
    constexpr double columns = 1000;
    if (static_cast<double>(points.size()) <= 3 * columns) {
        return points;
    }
    const auto columnOf = [&](qsizetype i) {
        return std::clamp(std::floor(columns * (points[i].x() - range[0]) / (range[1] - range[0])), -1.0, columns);
    };
    QPolygonF kept;
    for (qsizetype begin = 0, end = 0; begin < points.size(); begin = end) {
        const double column = columnOf(begin);
        qsizetype lowest = begin;
        qsizetype highest = begin;
        // A gap is in no column, and stays.
        for (end = begin + 1; end < points.size() && columnOf(end) == column; ++end) {
            lowest = points[end].y() < points[lowest].y() ? end : lowest;
            highest = points[end].y() > points[highest].y() ? end : highest;
        }
        if (column < 0 || column >= columns) {
            lowest = highest = column < 0 ? end - 1 : begin;
        }
        kept << points[std::min(lowest, highest)] << points[std::max(lowest, highest)];
    }
    return kept;
}

void addBounds(Figure& figure, const BlockValues& block, const CurveSet& curves, const QList<QColor>& colours,
               ActiveBound side, const Theme& theme) {
    if (!block.hasBounds(side)) {
        return;
    }
    const QString name = side == ActiveBound::Lower ? "lower" : "upper";
    std::vector<QPolygonF> bounds;
    bounds.reserve(curves.count());
    for (int curve = 0; curve < curves.count(); ++curve) {
        bounds.push_back(curves.points(curve, [&](Index element) { return block.bound(element, side); }));
    }
    if (std::all_of(bounds.begin() + 1, bounds.end(), [&](const QPolygonF& one) { return one == bounds.front(); })) {
        figure.series.push_back({.name = name, .points = bounds.front(), .colour = theme.setEdge(), .role = Role::Set});
        figure.legend.push_back({QObject::tr("outside the bounds"), withAlpha(theme.setEdge(), 0.4), Marker::Square});
        return;
    }
    for (int curve = 0; curve < curves.count(); ++curve) {
        figure.series.push_back({.name = name + " " + qt(block.shape->rows.labels[curve]),
                                 .points = bounds[curve],
                                 .colour = colours[curve],
                                 .width = 1,
                                 .dash = 2,
                                 .role = Role::Set});
    }
    figure.legend.push_back({.text = QObject::tr("bound"), .colour = theme.muted(), .dash = 2});
}

}  // namespace

Figure curvesFigure(const BlockValues& block, const Theme& theme) {
    constexpr int mostDotted = 60;
    const BlockShape& shape = *block.shape;
    const CurveSet curves(shape);
    Figure figure{.x = shape.columns.numbers.empty()
                           ? axisOfMembers(shape.columns, 1)
                           : Axis{.label = qt(shape.columns.name), .whole = shape.columns.isConsecutive()},
                  .y = {.label = block.name(), .range = rangeWithBounds(block)}};
    QList<QColor> colours;
    for (int curve = 0; curve < curves.count(); ++curve) {
        const QColor own = block.isGrey ? theme.faded(theme.category(curve)) : theme.category(curve);
        colours << (curves.count() == 1 ? block.colour : own);
    }
    addBounds(figure, block, curves, colours, ActiveBound::Lower, theme);
    addBounds(figure, block, curves, colours, ActiveBound::Upper, theme);
    const bool isBounded = !figure.series.empty();
    const bool isDotted = shape.columns.count() <= mostDotted;
    Series contact{.name = "contact",
                   .colour = theme.ink(),
                   .width = 0,
                   .marker = Marker::Disc,
                   .markerSize = isDotted ? 7.0 : 4.5,
                   .role = Role::Marks};
    for (int curve = 0; curve < curves.count(); ++curve) {
        const QString member = qt(shape.rows.labels[curve]);
        const QString label = shape.rows.numbers.empty() ? member : qt(shape.rows.name) + " " + member;
        figure.series.push_back({.name = curves.count() == 1 ? block.name() : label,
                                 .points = curves.points(curve, [&](Index element) { return block.value(element); }),
                                 .colour = colours[curve],
                                 .width = 2,
                                 .marker = isDotted ? Marker::Disc : Marker::None,
                                 .markerSize = 5,
                                 .endLabel = curves.count() == 1 ? "" : label});
        for (const Index element : curves[curve]) {
            if (const ActiveBound side = block.active(element);
                side == ActiveBound::Lower || side == ActiveBound::Upper) {
                contact.points << QPointF(curves.xOf(element), block.value(element));
            }
        }
    }
    if (isBounded) {
        figure.series.push_back(std::move(contact));
        figure.legend.push_back({QObject::tr("at a bound"), theme.ink(), Marker::Disc});
    }
    figure.finish = [theme](Figure& finished, const PlaneRange& range) {
        for (Series& series : finished.series) {
            if (!theme.forExport && series.width > 0) {
                series.points = thinnedForScreen(series.points, range);
            }
            if (const bool isLower = series.name == "lower"; series.role == Role::Set && series.dash == 0) {
                shadeBeyond(finished, series.points, range[isLower ? 2 : 3], isLower, withAlpha(series.colour, 0.25));
            }
        }
    };
    figure.tipAt = [block, curves](QPointF point) {
        Index nearest = 0;
        const auto distance = [&](Index element) {
            return std::pair(std::abs(curves.xOf(element) - point.x()), std::abs(block.value(element) - point.y()));
        };
        for (Index element = 1; element < block.size(); ++element) {
            nearest = distance(element) < distance(nearest) ? element : nearest;
        }
        return block.tip(nearest);
    };
    return figure;
}

}  // namespace vilab
