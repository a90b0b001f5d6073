#include "plots/map_plane.h"

#include <QObject>
#include <algorithm>

#include "plots/ranges.h"
#include "plots/sight.h"
#include "study/start_samples.h"
#include "support/words.h"

namespace vilab {
namespace {

QString chosenStartsText(const ViewSettings& view) {
    const auto [first, second, third] = view.mapStarts;
    return QObject::tr("starts %1, %2 and %3").arg(first + 1).arg(second + 1).arg(third + 1);
}

Slice sliceAlongAxes(const RunsOnShow& shown) {
    const ViewSettings& view = shown.view;
    Slice slice{shown.selectedStart(), {view.axes[0], view.axes[1]}};
    if (shown.suggestedRange && slice.frame == Frame(0, 1) && shown.problem->size() == 2) {
        slice.range = *shown.suggestedRange;
        return slice;
    }
    auto [lower, upper] = regionAroundStarts(*shown.problem);
    for (const Start& start : shown.starts) {
        if (start.ticked && shown.problem->size() > 2) {
            lower = lower.cwiseMin(*start.x);
            upper = upper.cwiseMax(*start.x);
        }
    }
    for (std::size_t axis = 0; axis < 2; ++axis) {
        const Index i = view.axes.at(axis);
        const double margin = upper[i] > lower[i] ? 0.06 * (upper[i] - lower[i]) : 1;
        slice.range.at(2 * axis) = lower[i] - margin;
        slice.range.at(2 * axis + 1) = upper[i] + margin;
    }
    return slice;
}

/// The first start is at the origin and the second to its right; the third lies above them.
Slice sliceThroughStarts(const RunsOnShow& shown) {
    const auto& rows = shown.view.mapStarts;
    if (std::ranges::max(rows) >= std::ssize(shown.starts)) {
        throw InputError(QObject::tr("This map goes through %1, but there are only %2.")
                             .arg(chosenStartsText(shown.view), QString::number(shown.starts.size()))
                             .toStdString());
    }
    const Vector& first = shown.starts[rows[0]].x;
    Orthonormaliser sides(first.size(), 2);
    sides.offer(*shown.starts[rows[1]].x - first);
    sides.offer(*shown.starts[rows[2]].x - first);
    if (!sides.isFull()) {
        throw InputError(QObject::tr("%1 lie on one line, and so span no plane. Choose or add another.")
                             .arg(capitalised(chosenStartsText(shown.view)))
                             .toStdString());
    }
    Slice slice{first, {allComponents(first.size()), sides.columns(), first}};
    QPolygonF points;
    for (const Index row : rows) {
        points << toQt(slice.frame.drop(shown.starts[row].x));
    }
    slice.range = rangeAround(points, 0.25);
    return slice;
}

/// It covers C if that is bounded, and the starts and the solutions.
Slice sliceWithinSet(const RunsOnShow& shown) {
    const Problem& problem = *shown.problem;
    const Flat& flat = shown.outlook.flat(shown);
    const std::vector<Frame> frames = mapPlanesOfSet(shown);
    Slice slice{flat.nearest(shown.selectedStart()),
                frames[std::min<std::size_t>(shown.view.mapPart, frames.size() - 1)]};
    if (flat.dimension() == 2) {
        slice.base = flat.nearest(Vector::Zero(problem.size()));
    }
    Eigen::AlignedBox2d box;
    for (const auto* points : {&problem.starts, &problem.solutions}) {
        for (const Vector& x : *points) {
            box.extend(slice.frame.drop(x));
        }
    }
    for (const Start& start : shown.starts) {
        if (start.ticked) {
            box.extend(slice.frame.drop(start.x));
        }
    }
    const Matrix extent = (Matrix(2, 2) << box.min(), box.max()).finished();
    constexpr double limitOfSet = 100;
    const Matrix whole = withSetIfModest(extent, shown, slice.frame, flat.simplices().empty() ? limitOfSet : infinity);
    slice.range = rangeAround(cornersOfExtent(whole), whole == extent && flat.simplices().empty() ? 0.5 : 0.1);
    return slice;
}

}  // namespace

std::vector<Frame> mapPlanesOfSet(const RunsOnShow& shown) {
    const Flat& flat = shown.outlook.flat(shown);
    if (!flat.isProper() || flat.dimension() < 2) {
        return {};
    }
    std::vector<Frame> frames = flat.ownPlanes();
    // Those of segments leave the equalities.
    std::erase_if(frames, [](const Frame& frame) { return frame.components.size() < 3; });
    return frames.empty() ? std::vector{flat.leadingFrame(2)} : frames;
}

MapPlane mapPlaneOf(const RunsOnShow& shown) {
    const MapPlane wanted = shown.view.mapPlane.value_or(MapPlane::Set);
    if (!shown.problem || shown.problem->size() <= 2 || (wanted == MapPlane::Set && mapPlanesOfSet(shown).empty())) {
        return MapPlane::Axes;
    }
    return wanted;
}

Slice sliceOfMap(const RunsOnShow& shown) {
    Slice slice;
    switch (mapPlaneOf(shown)) {
        case MapPlane::Axes: slice = sliceAlongAxes(shown); break;
        case MapPlane::Starts: slice = sliceThroughStarts(shown); break;
        case MapPlane::Set: slice = sliceWithinSet(shown); break;
    }
    slice.range = shown.view.mapRange.value_or(slice.range);
    return slice;
}

SetShown setShownOnMap(const RunsOnShow& shown, const Slice& slice) {
    const bool holdsSet = mapPlaneOf(shown) == MapPlane::Set && shown.outlook.flat(shown).dimension() == 2;
    return slice.base.size() == 2 || holdsSet ? SetShown::Whole : SetShown::SliceAndShadow;
}

void addEdgesOfSet(Figure& figure, const SetOutlines& outlines, SetShown shown, const Theme& theme) {
    const auto add = [&](const Polygon& polygon, const QString& name, const QString& words, int dash, Role role) {
        if (polygon.empty()) {
            return;
        }
        figure.series.push_back({.name = name + " outline",
                                 .points = closed(polygon),
                                 .colour = withAlpha(theme.paper(), dash == 0 ? 0.8 : 0.5),
                                 .width = 3,
                                 .role = Role::Marks});
        figure.series.push_back(
            {.name = name, .points = closed(polygon), .colour = theme.ink(), .dash = dash, .role = role});
        figure.legend.push_back({.text = words, .colour = theme.ink(), .dash = dash});
    };
    if (shown == SetShown::Whole) {
        add(outlines.slice, "C", QObject::tr("edge of C"), 0, Role::Set);
        return;
    }
    const QString shadow = QObject::tr("edge of C's shadow");
    add(outlines.shadow.shape, "C", outlines.shadow.tight ? shadow : shadow + " " + looseShadowWords(), 1, Role::Set);
    add(outlines.slice, "C in the plane", QObject::tr("edge of C in this plane"), 0, Role::Marks);
}

void describeMapPlane(Figure& figure, const RunsOnShow& shown, const Slice& slice, const Theme& theme) {
    const Problem& problem = *shown.problem;
    figure.x.label = directionName(problem, slice.frame, 0, QObject::tr("direction 1"));
    figure.y.label = directionName(problem, slice.frame, 1, QObject::tr("direction 2"));
    if (problem.size() <= 2) {
        return;
    }
    const Flat& flat = shown.outlook.flat(shown);
    const MapPlane plane = mapPlaneOf(shown);
    figure.note = QObject::tr("a slice through the selected start");
    if (plane == MapPlane::Starts) {
        const auto& rows = shown.view.mapStarts;
        figure.note = QObject::tr("through %1").arg(chosenStartsText(shown.view));
        figure.x.label = QObject::tr("from start %1 towards start %2").arg(rows[0] + 1).arg(rows[1] + 1);
        figure.y.label = QObject::tr("across, towards start %1").arg(rows[2] + 1);
    } else if (plane == MapPlane::Set) {
        figure.note = flat.dimension() == 2 ? QObject::tr("C in its own plane") : figure.note;
        if (!flat.simplices().empty() && slice.frame.components.size() == 3) {
            nameCorners(figure, problem, flat, slice.frame, theme);
            figure.equalScale = true;
            figure.axesShown = AxesShown::None;
        }
    }
}

}  // namespace vilab
