#include "plots/ranges.h"

#include <QObject>
#include <algorithm>
#include <cmath>

namespace vilab {
namespace {

/// Beyond this, QCustomPlot's own arithmetic overflows.
constexpr double largestDrawn = 1e200;

struct Extent {
    double low = infinity;
    double high = -infinity;

    void include(double value) {
        low = std::fmin(low, value);
        high = std::fmax(high, value);
    }
};

std::pair<double, double> paddedRange(const Axis& axis, Extent extent) {
    if (axis.range) {
        return *axis.range;
    }
    if (extent.low > extent.high) {
        return axis.logarithmic ? std::pair(1e-6, 1.0) : std::pair(0.0, 1.0);
    }
    if (axis.logarithmic) {
        const double factor = std::pow(10.0, std::max(0.15, 0.05 * (std::log10(extent.high) - std::log10(extent.low))));
        return {extent.low / factor, extent.high * factor};
    }
    const double span = extent.high - extent.low;
    const double margin = span > 1e-12 * std::abs(extent.high) ? 0.04 * span : std::max(0.5, std::abs(extent.high) / 2);
    return {extent.low - margin, extent.high + margin};
}

}  // namespace

void makeDrawable(Figure& figure, const QColor& floorColour) {
    const auto drawable = [](double value, const Axis& axis) {
        return std::abs(value) < largestDrawn && (!axis.logarithmic || value > 1 / largestDrawn);
    };
    double smallest = infinity;
    for (const Series& series : figure.series) {
        for (const QPointF& point : series.points) {
            smallest = drawable(point.y(), figure.y) ? std::min(smallest, point.y()) : smallest;
        }
    }
    for (const Rule& rule : figure.rules) {
        smallest = rule.orientation == Qt::Horizontal ? std::min(smallest, rule.position) : smallest;
    }
    const double floor = smallest < infinity ? std::pow(10.0, std::floor(std::log10(smallest)) - 2) : 1e-16;
    bool floored = false;
    bool negative = false;
    bool huge = false;
    for (Series& series : figure.series) {
        for (QPointF& point : series.points) {
            if (figure.y.logarithmic && point.y() >= 0 && point.y() <= 1 / largestDrawn) {
                point.setY(floor);
                floored = true;
            } else if (!drawable(point.y(), figure.y) || !drawable(point.x(), figure.x)) {
                negative = negative || (figure.y.logarithmic && point.y() < 0);
                huge = huge || std::abs(point.y()) >= largestDrawn;
                point = {notANumber, notANumber};
            }
        }
    }
    if (floored) {
        figure.rules.push_back({Qt::Horizontal, floor, floorColour, QObject::tr("zero")});
    }
    if (negative || huge) {
        figure.title += " " + (huge ? QObject::tr("(gaps: not finite)") : QObject::tr("(gaps: negative)"));
    }
}

PlaneRange automaticRange(const Figure& figure) {
    Extent x;
    Extent y;
    const auto [from, to] = figure.xLimits && figure.x.range ? *figure.x.range : std::pair(-infinity, infinity);
    for (const Series& series : figure.series) {
        const QPolygonF& points = series.points;
        for (qsizetype i = 0; series.scales && i < points.size(); ++i) {
            // A point beyond the range counts if its line reaches in.
            const bool beyond = points[i].x() > to && (i == 0 || points[i - 1].x() >= to);
            const bool before = points[i].x() < from && (i + 1 == points.size() || points[i + 1].x() <= from);
            if (!beyond && !before) {
                x.include(points[i].x());
                y.include(points[i].y());
            }
        }
    }
    for (const Rule& rule : figure.rules) {
        if (rule.orientation == Qt::Horizontal && figure.rulesScale) {
            y.include(rule.position);
        }
    }
    const auto [left, right] = paddedRange(figure.x, x);
    auto [bottom, top] = paddedRange(figure.y, y);
    // Falling curves end at the bottom, where their labels need room.
    if (figure.y.logarithmic && !figure.y.range &&
        std::ranges::any_of(figure.series, [](const Series& series) { return !series.endLabel.isEmpty(); })) {
        bottom /= std::pow(10.0, 0.05 * (std::log10(top) - std::log10(bottom)));
    }
    return {left, right, bottom, top};
}

PlaneRange withEqualScale(const PlaneRange& range, QSizeF area) {
    const auto [x0, x1, y0, y1] = range;
    const QSizeF half = area * std::max((x1 - x0) / area.width(), (y1 - y0) / area.height()) / 2;
    return {(x0 + x1) / 2 - half.width(), (x0 + x1) / 2 + half.width(), (y0 + y1) / 2 - half.height(),
            (y0 + y1) / 2 + half.height()};
}

PlaneRange rangeAround(const QPolygonF& points, double margin) {
    Extent x;
    Extent y;
    for (const QPointF& point : points) {
        if (std::abs(point.x()) + std::abs(point.y()) < largestDrawn) {
            x.include(point.x());
            y.include(point.y());
        }
    }
    if (x.low > x.high) {
        return {-1, 1, -1, 1};
    }
    const double side = std::max(x.high - x.low, y.high - y.low);
    const double size = std::abs(x.high) + std::abs(y.high);
    const double pad = side > 0 ? std::max(margin * side, 1e-12 * size) : std::max(1.0, size / 2);
    return {x.low - pad, x.high + pad, y.low - pad, y.high + pad};
}

}  // namespace vilab
