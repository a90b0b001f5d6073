// What a plot shows, as plain data. Each plot is a function that makes a Figure; PlotWidget draws any Figure.
#pragma once

#include <QColor>
#include <QImage>
#include <QMap>
#include <QPolygonF>
#include <functional>
#include <optional>

#include "problem/problem_source.h"

namespace vilab {

enum class Marker { None, Disc, Triangle, Square, Diamond, Cross, Plus, Star, Ring, InvertedTriangle, RightTriangle };

/// What a click on a point chooses: a run or a row, and perhaps one of its steps.
struct Pick {
    int item;
    std::optional<int> step{};
};

/// A curve, some markers, or both. On a logarithmic axis 0 is drawn at a marked floor, and other bad values are gaps.
struct Series {
    /// For tests and for screen readers.
    QString name;
    QPolygonF points;
    QColor colour;
    /// 0 for no line.
    double width = 1.3;
    bool dashed = false;
    Marker marker = Marker::None;
    double markerSize = 7;
    /// Fills the polygon of the points.
    QColor fill{};
    /// Whether the automatic range takes it in.
    bool scales = true;
    /// What hovering over a point says, and what a click on it chooses.
    std::function<QString(int)> tip{};
    std::function<Pick(int)> pick{};
    bool draggable = false;
};

/// Pairs of points, drawn behind the series.
struct Segments {
    QPolygonF ends;
    QColor colour;
    double width = 1;
    bool arrows = false;
};

struct Label {
    QPointF position;
    QString text;
    QColor colour;
};

/// A line across the whole plot.
struct Rule {
    Qt::Orientation orientation;
    double position;
    QColor colour;
    QString text{};
};

struct Axis {
    QString label;
    bool logarithmic = false;
    bool whole = false;
    /// Fixes the range until the user zooms.
    std::optional<std::pair<double, double>> range{};
    /// Names in place of numbers.
    QMap<double, QString> ticks{};
};

struct LegendEntry {
    QString text;
    QColor colour;
    /// None for a line.
    Marker marker = Marker::None;
    /// If set, a colour scale whose ends are named.
    QList<QColor> gradient{};
    QString low{};
    QString high{};

    bool operator==(const LegendEntry&) const = default;
};

struct Figure {
    QString title;
    Axis x;
    Axis y;
    bool equalScale = false;
    /// Makes the plotting area square, whatever the ranges.
    bool square = false;
    /// The least width of the left margin, in characters, by which stacked plots line up.
    int leftMargin = 0;
    QImage picture{};
    PlaneRange pictureRange{};
    std::vector<Segments> segments{};
    std::vector<Series> series{};
    std::vector<Rule> rules{};
    std::vector<Label> labels{};
    std::vector<LegendEntry> legend{};
    /// Shown across a plot that has nothing else to show.
    QString message{};
    /// Adds what depends on the visible range, once that is known.
    std::function<void(Figure&, const PlaneRange&)> finish{};
};

}  // namespace vilab
