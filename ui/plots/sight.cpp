#include "plots/sight.h"

#include <QObject>
#include <algorithm>
#include <cmath>

#include "plots/ranges.h"
#include "run/paths_in_view.h"
#include "run/study_words.h"
#include "support/words.h"

namespace vilab {
namespace {

/// For n = 1 the second coordinate is 0.
Vector coordinatesIn(const Frame& frame, const Vector& x) {
    return x.size() == 1 ? Vector(PlanePoint(x[0], 0)) : frame.coordinates(x);
}

QString principalWords(const RunsOnShow& shown, const QString& name, double share) {
    constexpr double allButRounding = 0.9995;
    const Index n = shown.problem->size();
    const QString percent = percentText(share > allButRounding ? 1 : share);
    if (n > mostKeptComponents) {
        return QObject::tr("%1 of %2 sampled components: %3 of their spread")
            .arg(name, QString::number(mostKeptComponents), percent);
    }
    return QObject::tr("%1: %2 of the paths' spread").arg(name, percent);
}

QString ownPlaneWords(const std::vector<Frame>& planes, const Frame& frame) {
    if (planes.size() == 1) {
        return QObject::tr("C in its own plane");
    }
    return QObject::tr("simplex %1 of %2")
        .arg(std::ranges::find(planes, frame) - planes.begin() + 1)
        .arg(planes.size());
}

}  // namespace

std::vector<Frame> framesOf(const RunsOnShow& shown) {
    const Index n = shown.problem->size();
    const ViewSettings& view = shown.view;
    switch (modeOf(shown)) {
        case IteratesMode::OwnPlane: return shown.outlook.flat(shown).ownPlanes();
        case IteratesMode::PrincipalSpace: return {shown.outlook.principal(shown).frame};
        case IteratesMode::Space:
            return {Frame::ofAxes(n == 3 ? allComponents(3)
                                         : std::vector{view.axes[0], view.axes[1], view.freeThirdAxis()})};
        case IteratesMode::Principal: {
            const Frame& space = shown.outlook.principal(shown).frame;
            return {Frame(space.components, space.directions.leftCols(2))};
        }
        case IteratesMode::Pairs: {
            std::vector<Frame> pairs;
            for (Index across = 0; across < n; ++across) {
                for (Index up = across + 1; up < n; ++up) {
                    pairs.emplace_back(across, up);
                }
            }
            return pairs;
        }
        default: return {Frame(view.axes[0], view.axes[1])};
    }
}

Matrix extentOfPaths(const RunsOnShow& shown, const Frame& frame) {
    Matrix extent = Eigen::RowVector2d(infinity, -infinity).replicate(frame.dimension(), 1);
    const auto include = [&](const Vector& x) {
        if (const Vector point = coordinatesIn(frame, x); point.allFinite()) {
            extent.col(0) = extent.col(0).cwiseMin(point);
            extent.col(1) = extent.col(1).cwiseMax(point);
        }
    };
    std::ranges::for_each(shown.problem->solutions, include);
    for (const Start& start : shown.starts) {
        if (start.ticked) {
            include(start.x);
        }
    }
    for (const Path& path : pathsInView(shown.runs, shown.problem->size())) {
        for (const Vector* x : path) {
            include(*x);
        }
    }
    if (!extent.allFinite()) {
        include(shown.selectedStart());
    }
    return extent;
}

QPolygonF cornersOfExtent(const Matrix& extent) {
    return QPolygonF{{extent(0, 0), extent(1, 0)}, {extent(0, 1), extent(1, 1)}};
}

Matrix withSetIfModest(const Matrix& extent, const RunsOnShow& shown, const Frame& frame, double limit) {
    const auto size = [](const Matrix& ends) { return (ends.col(1) - ends.col(0)).maxCoeff(); };
    Matrix both = shown.outlook.extentOfSet(shown, frame);
    both.col(0) = both.col(0).cwiseMin(extent.col(0));
    both.col(1) = both.col(1).cwiseMax(extent.col(1));
    // A single point has no size to go by, but has its distance from the origin.
    const double own = size(extent) > 0 ? size(extent) : std::max(1.0, extent.cwiseAbs().maxCoeff());
    return both.allFinite() && size(both) <= limit * own ? both : extent;
}

PlaneRange wholePicture(const RunsOnShow& shown, const Frame& frame) {
    // With C in it, the paths still span this fraction of the picture. A round set is harder to know from a part.
    const double limitOfSet = shown.problem->set.curved().empty() ? 2.2 : 4;
    constexpr double margin = 0.1;
    const Problem& problem = *shown.problem;
    const IteratesMode mode = modeOf(shown);
    const bool isSuggested = shown.suggestedRange && mode == IteratesMode::Plane && frame == Frame(0, 1);
    if (isSuggested && problem.size() <= 2) {
        return *shown.suggestedRange;
    }
    const Matrix paths = extentOfPaths(shown, frame);
    if (isSuggested) {
        const auto [x0, x1, y0, y1] = *shown.suggestedRange;
        const auto [left, right, bottom, top] = rangeAround(cornersOfExtent(paths), margin / 2);
        return {std::min(x0, left), std::max(x1, right), std::min(y0, bottom), std::max(y1, top)};
    }
    if (mode == IteratesMode::Pairs) {
        // Each variable has its own scale, and the same one in every pair.
        const auto padded = [&](Index axis) {
            const auto [low, high, bottom, top] =
                rangeAround(QPolygonF{{paths(axis, 0), 0}, {paths(axis, 1), 0}}, 1.5 * margin);
            return std::pair(low, high);
        };
        return {padded(0).first, padded(0).second, padded(1).first, padded(1).second};
    }
    if (problem.size() > 2) {
        const bool isSimplex = mode == IteratesMode::OwnPlane && !shown.outlook.flat(shown).simplices().empty();
        return rangeAround(cornersOfExtent(withSetIfModest(paths, shown, frame, isSimplex ? infinity : limitOfSet)),
                           margin);
    }
    QPolygonF points = cornersOfExtent(paths);
    const auto [x0, x1, y0, y1] = rangeAround(points, 1.5);
    for (const Vector* bound : {&problem.set.polyhedron().lower, &problem.set.polyhedron().upper}) {
        const Vector corner = coordinatesIn(frame, *bound);
        if (corner[0] >= x0 && corner[0] <= x1 && corner[1] >= y0 && corner[1] <= y1) {
            points << QPointF(corner[0], corner[1]);
        }
    }
    return rangeAround(points, 0.12);
}

double reachOfPaths(const RunsOnShow& shown, const Vector& base) {
    const Vector kept = base(keptComponents(shown.problem->size()));
    double reach = 0;
    for (const Path& path : pathsInView(shown.runs, shown.problem->size())) {
        if (!path.empty()) {
            reach = std::max({reach, (*path.front() - kept).norm(), (*path.back() - kept).norm()});
        }
    }
    return reach > 0 ? std::pow(10.0, std::ceil(std::log10(reach))) : 0;
}

QString directionName(const Problem& problem, const Frame& frame, Index direction, const QString& otherwise) {
    constexpr std::size_t mostTerms = 3;
    constexpr double leastShareNamed = 0.7;
    constexpr double leastWeight = 0.005;
    if (const Index axis = frame.axis(direction); axis >= 0) {
        return qt(problem.variableName(axis));
    }
    const Vector weights = frame.directions.col(direction);
    std::vector<Index> rows = allComponents(weights.size());
    std::erase_if(rows, [&](Index row) { return std::abs(weights[row]) < leastWeight; });
    std::ranges::stable_sort(rows, std::greater(), [&](Index row) { return std::round(100 * std::abs(weights[row])); });
    const bool more = rows.size() > mostTerms;
    rows.resize(std::min(rows.size(), mostTerms));
    if (weights(rows).squaredNorm() < leastShareNamed) {
        return otherwise;
    }
    QString name;
    for (const Index row : rows) {
        const QString sign = weights[row] < 0 ? "−" : "+";
        name += name.isEmpty() ? QString(sign).remove('+') : " " + sign + " ";
        name += QString::number(std::abs(weights[row]), 'f', 2) + " " + qt(problem.variableName(frame.components[row]));
    }
    return more ? name + " …" : name;
}

QString axisName(const RunsOnShow& shown, const Frame& frame, Index direction) {
    const QString plain =
        isPrincipal(modeOf(shown)) ? QObject::tr("principal direction %1") : QObject::tr("direction %1");
    return directionName(*shown.problem, frame, direction, plain.arg(direction + 1));
}

QString sightWords(const RunsOnShow& shown, const Frame& frame) {
    const Index n = shown.problem->size();
    const IteratesMode mode = modeOf(shown);
    switch (n > 2 ? mode : IteratesMode::Components) {
        case IteratesMode::Principal:
            return principalWords(shown, modeName(mode, shown), shown.outlook.principal(shown).shareOfPlane);
        case IteratesMode::PrincipalSpace:
            return principalWords(shown, modeName(mode, shown), shown.outlook.principal(shown).shareOfSpace);
        case IteratesMode::Coordinates: return QObject::tr("projected on 2 of the %1 coordinates").arg(n);
        case IteratesMode::Space:
            return n == 3 ? QObject::tr("all three variables")
                          : QObject::tr("projected on 3 of the %1 coordinates").arg(n);
        case IteratesMode::Plane: return QObject::tr("a slice, with the paths projected on it");
        case IteratesMode::OwnPlane: return ownPlaneWords(framesOf(shown), frame);
        default: return "";
    }
}

QString modeName(IteratesMode mode, const RunsOnShow& shown) {
    const Index n = shown.problem ? shown.problem->size() : 0;
    switch (mode) {
        case IteratesMode::Plane: return n > 2 ? QObject::tr("slice") : QObject::tr("plane");
        case IteratesMode::Components: return QObject::tr("components");
        case IteratesMode::Profile: return QObject::tr("profile");
        case IteratesMode::Principal: return QObject::tr("principal plane");
        case IteratesMode::Coordinates: return QObject::tr("two coordinates");
        case IteratesMode::Pairs: return QObject::tr("all pairs");
        case IteratesMode::Space: return n > 3 ? QObject::tr("three coordinates") : QObject::tr("space");
        case IteratesMode::PrincipalSpace: return QObject::tr("principal space");
        case IteratesMode::HeatMap: return QObject::tr("heat map");
        case IteratesMode::Shape: return QObject::tr("own shape");
        case IteratesMode::OwnPlane: break;
    }
    return shown.outlook.flat(shown).ownPlanes().size() > 1 ? QObject::tr("simplices") : QObject::tr("plane of C");
}

}  // namespace vilab
