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

enum class Marker {
    None,
    Disc,
    Triangle,
    Square,
    Diamond,
    Cross,
    Plus,
    Star,
    Ring,
    InvertedTriangle,
    RightTriangle,
    /// A disc with its point's text in it.
    Badge,
    Arrow,
    QuestionMark,
    /// A ring with nothing in it, to go round another marker.
    Halo,
    /// A short upright line.
    Upright
};

/// What a series stands for. Zooming keeps runs in view, and exported data name the roles.
enum class Role {
    Data,
    Run,
    Set,
    Starts,
    Solutions,
    Marks,
    /// Unseen, and there only to hold the range still.
    Extent
};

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
    /// 0 is solid; see dashPattern.
    int dash = 0;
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
    /// Stands where the curve ends, or where it leaves the plot.
    QString endLabel{};
    Role role = Role::Data;
    /// Around each marker.
    QColor outline{};
    /// One for each point, or none.
    QStringList texts{};
    QList<QColor> colours{};
    /// Whether its badges or stars are outlines only, as for points that are off the plane.
    bool hollow = false;
};

/// A row of coloured cells along the x axis, between a name and an outcome.
struct Lane {
    struct Share {
        QColor colour;
        double share;
    };

    /// One step, or several with their shares stacked.
    struct Cell {
        double from;
        double to;
        std::vector<Share> shares;
        QString text{};
    };

    QString label;
    QColor colour;
    std::vector<Cell> cells{};
    /// What lies beyond the axis, as a bar of shares with a text on it.
    std::vector<Share> rest{};
    QString restText{};
    QString outcome{};
    QColor outcomeColour{};
    QString detail{};
    /// Whether a gap sets it off from the lane above.
    bool beginsGroup = false;
    /// It has a band behind it, and keeps its words where the lanes are too thin for all to have them.
    bool marked = false;
    /// At a value of x, which is infinite to the left and to the right of the axis.
    std::function<QString(double)> tip{};
    std::function<Pick(double)> pick{};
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
    /// Light on a plate of its colour, and further from its point.
    bool plate = false;
    /// If set, it stands on the side of its point that is turned away from this one.
    std::optional<QPointF> awayFrom{};
};

/// Words in a row or a cell. If they do not all have room in theirs, none is drawn.
struct Tag {
    QPointF position;
    /// In the plot's coordinates. A width of 0 sets no limit.
    QSizeF room;
    QString text;
    QColor colour;
    /// Which end of the words is at the position.
    Qt::Alignment alignment = Qt::AlignHCenter;
};

/// Arrows between named nodes. Their sizes are chosen as they are drawn, to suit the room between the nodes.
struct Network {
    struct Arc {
        int from;
        int to;
        /// Of the greatest width. At 0 it is dashed.
        double share;
        QColor colour;
        QString text;
        bool hasOpposite;
    };

    QPolygonF nodes;
    /// One for each node, or none.
    QStringList names;
    std::vector<Arc> arcs;
};

/// The numbers behind the picture of a model's block, for exported data.
struct DrawnValues {
    QString block;
    QString run;
    int step;
    bool isSolution;
    /// One of each for every element.
    QStringList names{};
    std::vector<double> values{};
    QStringList bounds{};
};

/// A filled polygon behind everything else. Patches that share an edge leave no seam.
struct Patch {
    QPolygonF corners;
    QColor fill;
};

/// What pointing at a cell of a figure's picture says, and what a click on it chooses.
struct CellHit {
    QString tip;
    Pick pick;
};

enum class AxesShown { Named, Unnamed, None };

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
    /// Whether those are the members of a set: of any number and length, and with no grid lines.
    bool ofMembers = false;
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
    int dash = 0;
    QColor outline{};
    /// Whether a lane's cell stands before the marker.
    bool cell = false;
    /// If set, a framed patch with this hatching stands in place of the marker.
    std::optional<Qt::BrushStyle> hatching{};
    /// If set, a lane's cell with this text stands in place of the marker.
    QString cellText{};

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
    /// In exported data. Without one, the plot's name serves.
    QString id{};
    /// A few quiet words at the right end of the title's line.
    QString note{};
    /// A legend on the title's line, whose entries the board's legend then leaves out.
    std::vector<LegendEntry> key{};
    /// From the top down. They take the place of the y axis.
    std::vector<Lane> lanes{};
    /// Whether there is a column for the lanes' rests.
    bool lanesGoOn = false;
    /// If set, zooming moves only the x axis, within these limits, and the y axis fits what is in view.
    std::optional<std::pair<double, double>> xLimits{};
    /// Whether the automatic range takes in the horizontal rules.
    bool rulesScale = true;
    AxesShown axesShown = AxesShown::Named;
    /// Whether dragging turns what it shows, and pans only with Shift.
    bool turns = false;
    std::vector<Patch> patches{};
    std::function<std::optional<CellHit>(QPointF)> cellAt{};
    /// What pointing says where no series has anything to say.
    std::function<QString(QPointF)> tipAt{};
    std::vector<Tag> tags{};
    Network network{};
    /// If set, it takes the place of the ink.
    QColor titleColour{};
    std::function<DrawnValues()> values{};
};

}  // namespace vilab
