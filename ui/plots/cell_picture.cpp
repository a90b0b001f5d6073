#include "plots/cell_picture.h"

#include <QObject>
#include <QStringList>
#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "plots/outcome_colours.h"
#include "run/study_words.h"

namespace vilab {
namespace {

constexpr int hatchLinesPerSide = 30;
/// A line is followed in steps that are shorter than a cell of the finest map.
constexpr int hatchStepsPerSide = 1024;

/// Runs that used up their allowance rise, those that stalled fall, and those that broke down do both.
Qt::BrushStyle hatchingOf(Status status) {
    switch (status) {
        case Status::Converged:
        case Status::Cancelled: return Qt::NoBrush;
        case Status::StepLimit:
        case Status::TimeLimit: return Qt::BDiagPattern;
        case Status::Stalled: return Qt::FDiagPattern;
        case Status::Diverged:
        case Status::NotFinite:
        case Status::NoSolution: break;
    }
    return Qt::DiagCrossPattern;
}

/// The pieces of the lines in one direction that lie over cells which are hatched that way.
void addHatching(CellPicture& picture, const std::vector<Qt::BrushStyle>& styles, Qt::BrushStyle direction) {
    const QSize cells = picture.image.size();
    const auto isHatched = [&](QPointF point) {
        if (point.x() < 0 || point.x() >= 1 || point.y() < 0 || point.y() >= 1) {
            return false;
        }
        const auto row = static_cast<Index>(point.y() * cells.height());
        const Qt::BrushStyle style = styles[row * cells.width() + static_cast<Index>(point.x() * cells.width())];
        return style == direction || (style == Qt::DiagCrossPattern && direction != Qt::HorPattern);
    };
    for (int line = -hatchLinesPerSide; line < hatchLinesPerSide; ++line) {
        const auto along = [&](double step) {
            const double x = step / hatchStepsPerSide;
            const double y = (direction == Qt::HorPattern ? 0 : x) + (line + 0.5) / hatchLinesPerSide;
            return QPointF(x, direction == Qt::BDiagPattern ? y : 1 - y);
        };
        bool drawing = false;
        for (int step = 0; step <= hatchStepsPerSide; ++step) {
            if (isHatched(along(step + 0.5)) != drawing) {
                drawing = !drawing;
                picture.hatching << along(step);
            }
        }
    }
}

}  // namespace

void CellPicture::addTo(Figure& figure, const PlaneRange& range, const Theme& theme) const {
    const auto along = [](const Axis& axis, double share, double low, double high) {
        return axis.logarithmic ? std::exp(std::lerp(std::log(low), std::log(high), share))
                                : std::lerp(low, high, share);
    };
    const auto placed = [&](QPointF point) {
        return QPointF(along(figure.x, point.x(), range[0], range[1]), along(figure.y, point.y(), range[2], range[3]));
    };
    figure.x.range = {range[0], range[1]};
    figure.y.range = {range[2], range[3]};
    figure.picture = image;
    figure.pictureRange = range;
    // On the screen it fills its room, whatever shape that has.
    figure.square = theme.forExport;
    Segments lines{.colour = withAlpha(theme.ink(), 0.22), .width = 0.8};
    for (const QPointF& point : hatching) {
        lines.ends << placed(point);
    }
    figure.segments.push_back(lines);
    for (Label label : labels) {
        label.position = placed(label.position);
        figure.labels.push_back(label);
    }
    figure.legend.insert(figure.legend.end(), legend.begin(), legend.end());
}

CellPicture paintCells(Index columns, Index rows, const std::function<CellLook(Index)>& look, const Theme& theme) {
    CellPicture picture{QImage(static_cast<int>(columns), static_cast<int>(rows), QImage::Format_RGB32)};
    std::vector<Qt::BrushStyle> styles;
    std::set<Status> statuses;
    for (Index cell = 0; cell < columns * rows; ++cell) {
        const auto [colour, status, doubted] = look(cell);
        picture.image.setPixel(static_cast<int>(cell % columns), static_cast<int>(rows - 1 - cell / columns), colour);
        styles.push_back(doubted ? Qt::HorPattern : hatchingOf(status));
        statuses.insert(status);
    }
    for (const Status status : statuses) {
        if (hatchingOf(status) != Qt::NoBrush) {
            picture.legend.push_back({.text = failureWords(status),
                                      .colour = failureColour(0.5, theme),
                                      .marker = Marker::Square,
                                      .hatching = hatchingOf(status)});
        }
    }
    if (!picture.legend.empty()) {
        addHatching(picture, styles, Qt::BDiagPattern);
        addHatching(picture, styles, Qt::FDiagPattern);
    }
    if (std::ranges::count(styles, Qt::HorPattern) > 0) {
        picture.legend.push_back({.text = QObject::tr("in doubt"),
                                  .colour = doubtColour(theme),
                                  .marker = Marker::Square,
                                  .hatching = Qt::HorPattern});
        addHatching(picture, styles, Qt::HorPattern);
    }
    return picture;
}

void nameRegions(CellPicture& picture, const QStringList& names, const std::function<int(Index)>& regionOf,
                 const Theme& theme) {
    const Index columns = picture.image.width();
    const Index rows = picture.image.height();
    // For each cell, the side of the largest square of its region that has it in the upper right corner.
    std::vector<Index> sides(columns * rows, 1);
    std::vector<int> regions(columns * rows);
    std::map<int, Index> roomiest;
    for (Index cell = 0; cell < columns * rows; ++cell) {
        const int region = regions[cell] = regionOf(cell);
        const Index left = cell - 1;
        const Index below = cell - columns;
        if (cell % columns > 0 && below >= 0 && regions[left] == region && regions[below] == region &&
            regions[below - 1] == region) {
            sides[cell] = 1 + std::min({sides[left], sides[below], sides[below - 1]});
        }
        if (region >= 0 && (!roomiest.contains(region) || sides[cell] > sides[roomiest[region]])) {
            roomiest[region] = cell;
        }
    }
    constexpr double leastRoom = 0.1;
    for (const auto& [region, cell] : roomiest) {
        const auto side = static_cast<double>(sides[cell]);
        const Index row = cell / columns;
        // A label stands to the right of its point.
        const QPointF position((static_cast<double>(cell % columns + 1) - 0.75 * side) / static_cast<double>(columns),
                               (static_cast<double>(row + 1) - 0.6 * side) / static_cast<double>(rows));
        if (side >= leastRoom * static_cast<double>(columns)) {
            picture.labels.push_back({.position = position, .text = names[region], .colour = theme.ink()});
        }
    }
}

}  // namespace vilab
