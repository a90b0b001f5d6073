#include <QObject>
#include <QtMath>
#include <algorithm>
#include <cmath>

#include "plots/block_figures.h"
#include "plots/run_figures.h"
#include "support/words.h"

namespace vilab {
namespace {

QColor shaded(const QColor& colour, const BlockValues& block) {
    const int grey = qGray(colour.rgb());
    return block.isGrey ? QColor(grey, grey, grey) : colour;
}

/// The picture of a table or a grid, and what is drawn over it. Pixels count from the top left.
class CellPainter {
public:
    CellPainter(const BlockValues& block, const PlaneRange& range, const Theme& theme)
        : block_(block),
          cells_(block.shape->cells),
          range_(range),
          theme_(theme),
          image_(cells_.width, cells_.height, QImage::Format_RGB32),
          contacts_(cells_.elements.size()) {
        constexpr int shades = 256;
        std::vector<QRgb> palette(shades);
        for (int i = 0; i < shades; ++i) {
            palette[i] = shaded(Theme::scale(i / (shades - 1.0)), block).rgb();
        }
        const bool isTable = block.shape->kind == ShapeKind::Table;
        const QRgb paper = theme.paper().rgb();
        for (int y = 0; y < cells_.height; ++y) {
            auto* line = reinterpret_cast<QRgb*>(image_.scanLine(y));
            for (int x = 0; x < cells_.width; ++x) {
                const int element = cells_.at(x, y);
                const double value = element >= 0 ? block.value(element) : notANumber;
                if (std::isnan(value)) {
                    line[x] = paper;
                    continue;
                }
                const double share =
                    std::clamp((value - block.span.low) / (block.span.high - block.span.low), 0.0, 1.0);
                line[x] = palette[share > 0 ? std::lround((shades - 1) * share) : 0];
                if (const ActiveBound side = block.active(element);
                    side == ActiveBound::Lower || side == ActiveBound::Upper) {
                    contacts_[y * cells_.width + x] = side;
                    line[x] = isTable ? colourAtBound(side == ActiveBound::Lower, theme).rgb() : line[x];
                }
            }
        }
    }

    [[nodiscard]] const QImage& image() const { return image_; }

    /// The centres of the cells that are at a bound. Only exported data show them as points.
    [[nodiscard]] Series contact() const {
        Series centres{.name = "contact", .colour = theme_.ink(), .width = 0, .role = Role::Marks};
        for (int y = 0; y < cells_.height; ++y) {
            for (int x = 0; x < cells_.width; ++x) {
                if (contacts_[y * cells_.width + x] != ActiveBound::None) {
                    centres.points << pointAt(x + 0.5, y + 0.5);
                }
            }
        }
        return centres;
    }

    /// A number in each cell, and lines between the cells, if they are few.
    void addNumbers(Figure& figure) const {
        constexpr std::size_t mostNumbered = 1500;
        constexpr int mostRuled = 40;
        if (cells_.elements.size() > mostNumbered) {
            return;
        }
        for (int y = 0; y < cells_.height; ++y) {
            for (int x = 0; x < cells_.width; ++x) {
                if (const int element = cells_.at(x, y); element >= 0) {
                    figure.tags.push_back(
                        {pointAt(x + 0.5, y + 0.5), {1, 1}, block_.text(element), Theme::inkOn(image_.pixel(x, y))});
                }
            }
        }
        Segments lines{.colour = theme_.paper(), .width = 1.5};
        for (int x = 1; x < cells_.width && cells_.width <= mostRuled; ++x) {
            lines.ends << pointAt(x, 0) << pointAt(x, cells_.height);
        }
        for (int y = 1; y < cells_.height && cells_.height <= mostRuled; ++y) {
            lines.ends << pointAt(0, y) << pointAt(cells_.width, y);
        }
        figure.segments.push_back(std::move(lines));
    }

    /// The colours go on showing the values there, so the region is hatched, and has a line round it.
    void addContactRegion(Figure& figure) const {
        // With more edges the region is dust, which they would hide.
        constexpr qsizetype mostEnds = 40'000;
        std::array hatching{Segments{.colour = withAlpha(Theme().ink(), 0.6)},
                            Segments{.colour = withAlpha(Theme().paper(), 0.75)}};
        addHatching(hatching, ActiveBound::Lower);
        addHatching(hatching, ActiveBound::Upper);
        figure.segments.insert(figure.segments.end(), hatching.begin(), hatching.end());
        if (const QPolygonF edges = edgesOfContact(); edges.size() <= mostEnds) {
            figure.segments.push_back({edges, Theme().paper(), 3});
            figure.segments.push_back({edges, Theme().ink(), 1.3});
        }
    }

private:
    [[nodiscard]] QPointF pointAt(double x, double y) const {
        return {std::lerp(range_[0], range_[1], x / cells_.width), std::lerp(range_[3], range_[2], y / cells_.height)};
    }

    [[nodiscard]] ActiveBound contactAt(int x, int y) const {
        return cells_.at(x, y) >= 0 ? contacts_[y * cells_.width + x] : ActiveBound::None;
    }

    /// Lines that rise over a lower bound, and fall over an upper one: dark on light cells, and light on dark ones.
    void addHatching(std::array<Segments, 2>& hatching, ActiveBound side) const {
        constexpr int linesPerSide = 36;
        constexpr int lightGrey = 85;
        constexpr int steps = 720;
        for (int line = -linesPerSide; line < linesPerSide; ++line) {
            const auto along = [&](double step) {
                const double x = step / steps;
                const double y = x + (line + 0.5) / linesPerSide;
                return QPointF(x * cells_.width, (side == ActiveBound::Lower ? 1 - y : y) * cells_.height);
            };
            int drawing = -1;
            for (int step = 0; step <= steps; ++step) {
                const QPoint pixel(qFloor(along(step + 0.5).x()), qFloor(along(step + 0.5).y()));
                int pen = -1;
                if (contactAt(pixel.x(), pixel.y()) == side) {
                    pen = qGray(image_.pixel(pixel)) > lightGrey ? 0 : 1;
                }
                for (const int changing : {drawing, pen}) {
                    if (pen != drawing && changing >= 0) {
                        hatching.at(changing).ends << pointAt(along(step).x(), along(step).y());
                    }
                }
                drawing = pen;
            }
        }
    }

    [[nodiscard]] QPolygonF edgesOfContact() const {
        QPolygonF ends;
        for (int y = 0; y <= cells_.height; ++y) {
            for (int x = 0; x <= cells_.width; ++x) {
                const ActiveBound here = contactAt(x, y);
                if (here != contactAt(x - 1, y)) {
                    ends << pointAt(x, y) << pointAt(x, y + 1);
                }
                if (here != contactAt(x, y - 1)) {
                    ends << pointAt(x, y) << pointAt(x + 1, y);
                }
            }
        }
        return ends;
    }

    const BlockValues& block_;
    const CellMap& cells_;
    PlaneRange range_;
    Theme theme_;
    QImage image_;
    /// For each pixel.
    std::vector<ActiveBound> contacts_;
};

Axis axisOfCells(const ShapeSide& side, int step) {
    // A few numbers all get their ticks, as names do.
    constexpr int mostListed = 12;
    if (step < 0 || side.count() <= mostListed || !side.isConsecutive()) {
        return axisOfMembers(side, step);
    }
    return {qt(side.name), false, true, std::pair(side.numbers.front() - 0.5, side.numbers.back() + 0.5)};
}

Figure frameOfCells(const BlockShape& shape, const Theme& theme) {
    const CellMap& cells = shape.cells;
    const bool isGrid = shape.kind == ShapeKind::Grid;
    Figure figure{.x = axisOfCells(shape.columns, 1), .y = axisOfCells(shape.rows, isGrid ? 1 : -1)};
    if (shape.rows.name == shape.columns.name) {
        const bool ofTwo = shape.group.front().axes.size() == 2;
        (isGrid ? figure.x : figure.y).label += ofTwo ? QObject::tr(" (first index)") : QObject::tr(" (earlier index)");
        (isGrid ? figure.y : figure.x).label += ofTwo ? QObject::tr(" (second index)") : QObject::tr(" (later index)");
    }
    if (shape.tiles.count() == 1) {
        constexpr double nearlySquare = 0.2;
        figure.square =
            isGrid && std::abs(cells.columns - cells.rows) <= nearlySquare * static_cast<double>(cells.rows);
        return figure;
    }
    figure.legend.push_back(
        {QObject::tr("%1 to the right, %2 upwards").arg(figure.x.label, figure.y.label), theme.muted(), Marker::Arrow});
    figure.axesShown = AxesShown::None;
    figure.equalScale = true;
    figure.x.range = {0, static_cast<double>(cells.columns)};
    figure.y.range = {static_cast<double>(-cells.rows), 0};
    const auto gap = static_cast<double>(cells.corners.front()[1]);
    const double width = shape.columns.count();
    for (int tile = 0; tile < shape.tiles.count(); ++tile) {
        const auto [left, top] = cells.corners[tile];
        const QString member = qt(shape.tiles.labels[tile]);
        figure.tags.push_back({{static_cast<double>(left) + width / 2, gap / 2 - static_cast<double>(top)},
                               {width, gap},
                               shape.tiles.numbers.empty() ? member : qt(shape.tiles.name) + " " + member,
                               theme.ink()});
    }
    return figure;
}

}  // namespace

Figure axesOfCells(const BlockValues& block, const Theme& theme) {
    Figure figure = frameOfCells(*block.shape, theme);
    const auto [left, right] = figure.x.range.value_or(std::pair(0.0, 1.0));
    const auto [bottom, top] = figure.y.range.value_or(std::pair(0.0, 1.0));
    figure.pictureRange = {left, right, bottom, top};
    figure.tipAt = [block, range = figure.pictureRange](QPointF point) {
        const CellMap& cells = block.shape->cells;
        const auto pixel = [](double share, int side) { return qFloor(std::clamp(share, -1.0, 1.0) * side); };
        const int element = cells.at(pixel((point.x() - range[0]) / (range[1] - range[0]), cells.width),
                                     pixel((range[3] - point.y()) / (range[3] - range[2]), cells.height));
        return element >= 0 ? block.tip(element) : "";
    };
    return figure;
}

Figure cellsFigure(const BlockValues& block, const Theme& theme) {
    const BlockShape& shape = *block.shape;
    const bool isGrid = shape.kind == ShapeKind::Grid;
    Figure figure = axesOfCells(block, theme);
    const CellPainter painter(block, figure.pictureRange, theme);
    figure.picture = painter.image();
    figure.series.push_back(painter.contact());
    figure.legend.push_back(colourScale(block.name(), number(block.span.low), number(block.span.high)));
    for (QColor& colour : figure.legend.back().gradient) {
        colour = shaded(colour, block);
    }
    bool isBounded = false;
    for (const ActiveBound side : {ActiveBound::Lower, ActiveBound::Upper}) {
        if (!block.hasBounds(side)) {
            continue;
        }
        isBounded = true;
        const bool isLower = side == ActiveBound::Lower;
        LegendEntry entry{boundWords(side), colourAtBound(isLower, theme), Marker::Square};
        if (isGrid) {
            entry.colour = theme.paper();
            entry.hatching = isLower ? Qt::BDiagPattern : Qt::FDiagPattern;
        }
        figure.legend.push_back(entry);
    }
    if (!isGrid) {
        painter.addNumbers(figure);
    } else if (isBounded) {
        painter.addContactRegion(figure);
    }
    return figure;
}

}  // namespace vilab
