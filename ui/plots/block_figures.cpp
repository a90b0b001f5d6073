#include "plots/block_figures.h"

#include <QLineF>
#include <QObject>
#include <algorithm>
#include <cmath>
#include <set>

#include "plots/ranges.h"
#include "support/words.h"

namespace vilab {
namespace {

/// The arc that is nearest to a point, of two opposite ones that on whose side it lies; −1 if none is near.
Index arcNear(const Graph& graph, const QPolygonF& nodes, QPointF point) {
    constexpr double reachInLengths = 0.12;
    Index nearest = -1;
    double least = infinity;
    for (Index i = 0; i < std::ssize(graph.arcs); ++i) {
        const QPointF from = nodes[graph.arcs[i][0]];
        const QPointF way = nodes[graph.arcs[i][1]] - from;
        const double length = std::hypot(way.x(), way.y());
        const double share = QPointF::dotProduct(point - from, way) / (length * length);
        const QPointF slightlyRight = 1e-3 * QPointF(way.y(), -way.x());
        const double distance = QLineF(from + share * way + slightlyRight, point).length();
        if (share > 0 && share < 1 && distance < std::min(least, reachInLengths * length)) {
            least = distance;
            nearest = i;
        }
    }
    return nearest;
}

}  // namespace

QString BlockValues::name() const {
    return qt(shape->group.name());
}

ActiveBound BlockValues::active(Index element) const {
    const Index i = shape->group.place(element);
    return i < point->f.size() ? activeBound(problem->set, i, point->values[i], point->f[i]) : ActiveBound::None;
}

double BlockValues::bound(Index element, ActiveBound side) const {
    const Index i = shape->group.place(element);
    const Polyhedron& bounds = problem->set.polyhedron();
    if (i >= problem->size() || bounds.lower[i] == bounds.upper[i]) {
        return notANumber;
    }
    const double limit = side == ActiveBound::Lower ? bounds.lower[i] : bounds.upper[i];
    return std::isfinite(limit) ? limit : notANumber;
}

bool BlockValues::hasBounds(ActiveBound side) const {
    for (Index element = 0; shape->group.isVariable() && element < size(); ++element) {
        if (!std::isnan(bound(element, side))) {
            return true;
        }
    }
    return false;
}

bool BlockValues::vanishes(Index element) const {
    // Unrelated scalars share a scale but no unit, so a small one among them may well be meant.
    const double shareOfScale = shape->group.isOfScalars() ? 0 : 1e-7;
    return std::abs(value(element)) <= shareOfScale * span.magnitude();
}

QString BlockValues::text(Index element) const {
    const double exact = value(element);
    return vanishes(element) ? "0"
                             : number(std::abs(exact) >= 1e4 && std::abs(exact) < 1e7 ? std::round(exact) : exact, 4);
}

QString BlockValues::tip(Index element) const {
    const QString words = boundWords(active(element));
    return qt(shape->group.elementName(element)) + " = " + number(value(element), 8) +
           (words.isEmpty() ? "" : ", " + words);
}

QString boundWords(ActiveBound bound) {
    switch (bound) {
        case ActiveBound::Lower: return QObject::tr("at its lower bound");
        case ActiveBound::Upper: return QObject::tr("at its upper bound");
        case ActiveBound::Fixed: return QObject::tr("fixed");
        case ActiveBound::None: break;
    }
    return "";
}

Axis axisOfMembers(const ShapeSide& side, int step) {
    const double last = step * (side.count() - 1.0);
    Axis axis{.label = qt(side.name),
              .range = std::pair(std::min(0.0, last) - 0.5, std::max(0.0, last) + 0.5),
              .ofMembers = true};
    for (int i = 0; i < side.count(); ++i) {
        axis.ticks[step * i] = qt(side.labels[i]);
    }
    return axis;
}

Figure networkFigure(const BlockValues& block, const std::vector<PlanePoint>& nodes, const Theme& theme) {
    const Graph& graph = block.shape->graph;
    Figure figure{.equalScale = true, .axesShown = AxesShown::None};
    Network& network = figure.network;
    for (int node = 0; node < std::ssize(nodes); ++node) {
        network.nodes << QPointF(nodes[node].x(), nodes[node].y());
        network.names << qt(block.shape->rows.labels[node]);
    }
    const auto [left, right, bottom, top] = rangeAround(network.nodes, nodes.size() > 30 ? 0.04 : 0.09);
    figure.x = {.label = QObject::tr("place, across"), .range = std::pair(left, right)};
    figure.y = {.label = QObject::tr("place, up"), .range = std::pair(bottom, top)};
    // The run's own colour may be any, so those of exceptions are not among the runs'.
    const QColor negative = theme.accent();
    const QColor full = theme.ink();
    const std::set<std::array<int, 2>> joined(graph.arcs.begin(), graph.arcs.end());
    for (Index element = 0; element < block.size(); ++element) {
        const auto [from, to] = graph.arcs[element];
        const double value = block.value(element);
        const bool isEmpty = block.vanishes(element) || std::isnan(value);
        QColor colour = value < 0 ? negative : block.colour;
        colour = block.active(element) == ActiveBound::Upper ? full : colour;
        network.arcs.push_back({from, to, isEmpty ? 0 : std::min(1.0, std::abs(value) / block.span.magnitude()),
                                isEmpty ? withAlpha(theme.muted(), block.size() > 100 ? 0.3 : 0.7) : colour,
                                block.text(element), joined.contains({to, from})});
    }
    figure.legend.push_back({QObject::tr("width: %1, up to %2").arg(block.name(), number(block.span.magnitude())),
                             block.colour, Marker::RightTriangle});
    figure.legend.push_back({.text = QObject::tr("zero"), .colour = theme.muted(), .dash = 1});
    if (block.span.low < -1e-7 * block.span.magnitude()) {
        figure.legend.push_back({QObject::tr("negative"), negative, Marker::RightTriangle});
    }
    if (block.hasBounds(ActiveBound::Upper)) {
        figure.legend.push_back({boundWords(ActiveBound::Upper), full, Marker::RightTriangle});
    }
    figure.series.push_back({.name = "nodes",
                             .points = network.nodes,
                             .colour = theme.ink(),
                             .width = 0,
                             .tip = [names = network.names](int node) { return names[node]; },
                             .role = Role::Marks,
                             .texts = network.names});
    figure.tipAt = [block, points = network.nodes](QPointF point) {
        const Index arc = arcNear(block.shape->graph, points, point);
        return arc >= 0 ? block.tip(arc) : "";
    };
    return figure;
}

Figure blockFigure(const BlockValues& block, const std::vector<PlanePoint>& nodes, const Theme& theme) {
    if (block.size() == 0) {
        return {.message = QObject::tr("%1 has no elements.").arg(block.name()), .axesShown = AxesShown::None};
    }
    switch (block.shape->kind) {
        case ShapeKind::Bars: return barsFigure(block, theme);
        case ShapeKind::Curves: return curvesFigure(block, theme);
        case ShapeKind::Network: return networkFigure(block, nodes, theme);
        case ShapeKind::Table:
        case ShapeKind::Grid: break;
    }
    // Lengths are easier to compare than colours, while the cells are large enough for them.
    constexpr int mostRowsOfBars = 6;
    constexpr int mostColumnsOfBars = 10;
    const bool isSmall = block.shape->kind == ShapeKind::Table && block.shape->rows.count() <= mostRowsOfBars &&
                         block.shape->columns.count() <= mostColumnsOfBars;
    return isSmall ? barTableFigure(block, theme) : cellsFigure(block, theme);
}

}  // namespace vilab
