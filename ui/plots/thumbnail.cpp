#include "plots/thumbnail.h"

#include <QObject>
#include <algorithm>
#include <cmath>
#include <utility>

#include "document/scene.h"
#include "geometry/slice.h"
#include "plots/drawing.h"
#include "plots/network_drawing.h"
#include "plots/ranges.h"
#include "support/interrupt.h"
#include "support/words.h"

namespace vilab {
namespace {

/// These bound the work, so that one of the user's problems cannot hold up the pictures of the others.
constexpr Index largestInThumbnail = 2000;
constexpr double secondsOfThumbnailRun = 2;
constexpr int stepsOfThumbnailRun = 1000;
constexpr std::size_t startsInThumbnail = 3;
constexpr std::size_t entriesInThumbnail = 4;

Thumbnail::Curve thumbnailCurve(const Problem& problem, Solver solver, const Vector& start, const std::stop_token& stop,
                                ModelPointPointer& solution) {
    solver.settings.timeLimit = std::min(solver.settings.timeLimit, secondsOfThumbnailRun);
    solver.settings.maxSteps = std::min(solver.settings.maxSteps, stepsOfThumbnailRun);
    Thumbnail::Curve curve{.method = qt(solver.method->name), .colour = solver.colour};
    // A residual may be 0, so the picture has a floor, two decades below the tolerance.
    const double lowest = solver.settings.tolerance / 100;
    const auto observer = [&](const StepView& step) {
        const StepRecord& record = step.record;
        const double residual = solver.settings.stop == StopRule::Paper ? record.residual : record.naturalResidual;
        const QPointF point = problem.size() == 2 ? QPointF(step.x[0], step.x[1])
                                                  : QPointF(record.k, std::log10(std::max(residual, lowest)));
        if (std::isfinite(point.x()) && std::isfinite(point.y())) {
            curve.points << point;
        }
    };
    const Result result = solver.solve(problem, start, {observer, stop});
    curve.converged = result.solved();
    if (curve.converged && !curve.points.isEmpty() && problem.model && !solution) {
        solution = modelPoint(problem, result.steps, result.x, result.f);
    }
    return curve;
}

/// Bars say little without their words, so those models keep their residuals.
void addShapeOfSolution(Thumbnail& thumbnail, const ProblemInfo& info, const std::shared_ptr<const Problem>& problem,
                        const ModelPointPointer& solution, const std::stop_token& stop) {
    const auto shape = std::make_shared<const BlockShape>(shapeOf(chooseGroup(problem->model, {info.block})));
    if (shape->kind == ShapeKind::Bars) {
        return;
    }
    PointHistory alone;
    alone.add(solution);
    thumbnail.solution = {problem, shape, solution, steadySpan(shape->group, alone, false, info.solver.tolerance)};
    thumbnail.nodes = layOutNetwork(shape->graph, stop);
}

/// Around the starts, the solutions and the corners of a box that are near those, unless the problem says where.
PlaneRange thumbnailPlane(const ProblemInfo& info, const Problem& problem,
                          const std::vector<Thumbnail::Curve>& curves) {
    if (info.range) {
        return *info.range;
    }
    QPolygonF points;
    QPolygonF others;
    for (const Thumbnail::Curve& curve : curves) {
        points << curve.points.first();
        if (curve.converged) {
            points << curve.points.last();
        }
        others << curve.points;
    }
    for (const Vector* corner : {&problem.set.polyhedron().lower, &problem.set.polyhedron().upper}) {
        if (corner->allFinite()) {
            others << QPointF((*corner)[0], (*corner)[1]);
        }
    }
    const auto [left, right, bottom, top] = rangeAround(points, 1);
    const QRectF near(QPointF(left, bottom), QPointF(right, top));
    for (const QPointF& point : std::as_const(others)) {
        if (near.contains(point)) {
            points << point;
        }
    }
    return rangeAround(points, 0.1);
}

/// The steps follow the runs that converge, so that a stalled one runs off the edge and does not crush them.
QRectF thumbnailResidualRange(const std::vector<Thumbnail::Curve>& curves) {
    QPolygonF all;
    double longestConverged = 0;
    for (const Thumbnail::Curve& curve : curves) {
        all << curve.points;
        if (curve.converged) {
            longestConverged = std::max(longestConverged, curve.points.last().x());
        }
    }
    const QRectF bounds = all.boundingRect();
    const double steps = std::max(longestConverged > 0 ? longestConverged : bounds.right(), 1.0);
    const double margin = 0.14 * std::max(bounds.height(), 1.0);
    // The room below is for the words.
    return {QPointF(-0.06 * steps, bounds.top() - 3 * margin), QPointF(1.14 * steps, bounds.bottom() + margin)};
}

Thumbnail thumbnailOfRuns(const SourcePointer& source, const std::stop_token& stop) {
    const auto built = std::make_shared<const Problem>(source->build({}, stop));
    const Problem& problem = *built;
    ModelPointPointer solution;
    const std::vector<Solver> solvers = sceneFor(source).tickedSolvers();
    Thumbnail thumbnail{.size = problem.size()};
    for (std::size_t entry = 0; entry < std::min(solvers.size(), entriesInThumbnail); ++entry) {
        for (std::size_t start = 0; start < std::min(problem.starts.size(), startsInThumbnail); ++start) {
            Thumbnail::Curve curve = thumbnailCurve(problem, solvers[entry], problem.starts[start], stop, solution);
            if (stop.stop_requested()) {
                throw Interrupted{Status::Cancelled};
            }
            if (!curve.points.isEmpty()) {
                thumbnail.curves.push_back(std::move(curve));
            }
        }
    }
    if (thumbnail.curves.empty()) {
        return {.note = QObject::tr("no run to show")};
    }
    if (!thumbnail.inPlane()) {
        thumbnail.range = thumbnailResidualRange(thumbnail.curves);
        if (solution) {
            addShapeOfSolution(thumbnail, source->info(), built, solution, stop);
        }
        return thumbnail;
    }
    const PlaneRange range =
        withEqualScale(thumbnailPlane(source->info(), problem, thumbnail.curves), {thumbnailAspect * 100, 100});
    thumbnail.range = {QPointF(range[0], range[2]), QPointF(range[1], range[3])};
    for (const PlanePoint& corner : sliceOfSet(problem.set, {.base = Vector::Zero(2), .range = range})) {
        thumbnail.set << QPointF(corner.x(), corner.y());
    }
    return thumbnail;
}

/// In pixels. A point far outside is drawn in along its ray, since the painter cannot cope with a run that diverges.
QPolygonF thumbnailPixels(const QPolygonF& points, const QRectF& range, const QRectF& area) {
    constexpr double farthest = 100;
    QPolygonF pixels;
    for (const QPointF& point : points) {
        QPointF share((point.x() - range.center().x()) / range.width(),
                      (range.center().y() - point.y()) / range.height());
        share /= std::max(1.0, share.manhattanLength() / farthest);
        if (std::isfinite(share.manhattanLength())) {
            pixels << area.center() + QPointF(share.x() * area.width(), share.y() * area.height());
        }
    }
    return pixels;
}

/// They keep a residual from being taken for a path.
void drawResidualAxes(QPainter& painter, const QRectF& area, Index size, const Theme& theme) {
    const QRectF inside = area.adjusted(4, 4, -4, -4);
    painter.setPen(QPen(withAlpha(theme.muted(), 0.6), 1));
    painter.drawPolyline(QPolygonF{inside.topLeft(), inside.bottomLeft(), inside.bottomRight()});
    painter.setPen(theme.muted());
    painter.drawText(inside.adjusted(4, 0, 0, -1), Qt::AlignLeft | Qt::AlignBottom, QString("n = %1").arg(size));
}

/// Without axes or words.
void drawShapeOfSolution(QPainter& painter, const QRectF& area, const Thumbnail& thumbnail, const Theme& theme) {
    BlockValues block = *thumbnail.solution;
    block.colour = theme.category(std::ranges::find(thumbnail.curves, true, &Thumbnail::Curve::converged)->colour);
    Figure figure = blockFigure(block, thumbnail.nodes, theme);
    const PlaneRange range = figure.equalScale || figure.square ? withEqualScale(automaticRange(figure), area.size())
                                                                : automaticRange(figure);
    if (figure.finish) {
        figure.finish(figure, range);
    }
    const QRectF span(QPointF(range[0], range[2]), QPointF(range[1], range[3]));
    const ToPixel toPixel = [&](QPointF point) { return thumbnailPixels(QPolygonF() << point, span, area).value(0); };
    drawBehindCurves(painter, figure, toPixel, area, 0.5);
    for (const Series& series : figure.series) {
        if (series.width > 0) {
            painter.setPen(QPen(series.colour, 0.75 * series.width));
            painter.drawPolyline(thumbnailPixels(series.points, span, area));
        }
    }
    figure.network.names.clear();
    for (Network::Arc& arc : figure.network.arcs) {
        arc.text.clear();
    }
    drawNetwork(painter, figure.network, toPixel, area, theme);
}

}  // namespace

Thumbnail computeThumbnail(const SourcePointer& source, const std::stop_token& stop) {
    if (source->info().n > largestInThumbnail) {
        return {.note = QObject::tr("too large for a picture")};
    }
    try {
        return thumbnailOfRuns(source, stop);
    } catch (const InputError&) {
        // The cause is told when the problem is opened.
        return {.note = QObject::tr("cannot be run")};
    }
}

void drawThumbnail(QPainter& painter, const QRectF& area, const Thumbnail& thumbnail, const Theme& theme) {
    constexpr double lineWidth = 1.5;
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setClipRect(area, Qt::IntersectClip);
    painter.fillRect(area, theme.paper());
    if (thumbnail.solution) {
        drawShapeOfSolution(painter, area, thumbnail, theme);
        painter.restore();
        return;
    }
    painter.setPen(theme.muted());
    painter.drawText(area.adjusted(4, 0, -4, 0), Qt::AlignCenter | Qt::TextWordWrap, thumbnail.note);
    painter.setPen(QPen(theme.setEdge(), 1));
    painter.setBrush(theme.setFill());
    painter.drawPolygon(thumbnailPixels(thumbnail.set, thumbnail.range, area));
    if (!thumbnail.curves.empty() && !thumbnail.inPlane()) {
        drawResidualAxes(painter, area, thumbnail.size, theme);
    }
    QPolygonF starts;
    QPolygonF ends;
    for (const Thumbnail::Curve& curve : thumbnail.curves) {
        const QPolygonF pixels = thumbnailPixels(curve.points, thumbnail.range, area);
        painter.setPen(QPen(theme.category(curve.colour), lineWidth, Qt::SolidLine, Qt::FlatCap, Qt::RoundJoin));
        painter.drawPolyline(pixels);
        if (thumbnail.inPlane() && !pixels.isEmpty()) {
            starts << pixels.first();
        }
        if (curve.converged && !pixels.isEmpty()) {
            ends << pixels.last();
        }
    }
    // Methods often take the same path. Dashes of the first over the others let both be seen there.
    for (const Thumbnail::Curve& curve : thumbnail.curves) {
        if (curve.colour == thumbnail.curves.front().colour) {
            QPen dashes(theme.category(curve.colour), lineWidth, Qt::CustomDashLine, Qt::FlatCap, Qt::RoundJoin);
            dashes.setDashPattern({4, 3});
            painter.setPen(dashes);
            painter.drawPolyline(thumbnailPixels(curve.points, thumbnail.range, area));
        }
    }
    for (const QPointF& start : std::as_const(starts)) {
        drawMarker(painter, Marker::Ring, start, 4.5, theme.ink(), theme);
    }
    for (const QPointF& end : std::as_const(ends)) {
        drawMarker(painter, Marker::Star, end, thumbnail.inPlane() ? 9 : 7, theme.ink(), theme);
    }
    painter.restore();
}

}  // namespace vilab
