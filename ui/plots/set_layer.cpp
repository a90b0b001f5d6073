#include "plots/set_layer.h"

#include <algorithm>

#include "support/words.h"

namespace vilab {
namespace {

QColor sliceFill(const Theme& theme) {
    return withAlpha(theme.setEdge(), 0.22);
}

}  // namespace

SetOutlines SetRequest::compute(const std::stop_token& stop) const {
    SetOutlines outlines;
    if (shown != SetShown::Shadow) {
        outlines.slice = sliceOfSet(problem->set, slice, {stop, infinity});
    }
    if (shown != SetShown::Whole) {
        outlines.shadow = shadowOfSet(problem->set, slice.frame, slice.window(), {slice.base, reach}, stop);
    }
    return outlines;
}

void addSet(Figure& figure, Deferred<SetRequest>& layer, const SetRequest& request, PlotWidget& plot,
            const Theme& theme) {
    if (request.problem->set.isWhole()) {
        return;
    }
    // Until the new one comes, the one before stays: it moves with the plot, and so is right but for its edges.
    const auto* answer = layer.ask(request, plot, theme);
    if (answer == nullptr || answer->request.slice.frame != request.slice.frame ||
        answer->request.shown != request.shown) {
        return;
    }
    const auto& [slice, shadow] = answer->value;
    if (request.shown == SetShown::SliceAndShadow) {
        Series cut = setSeries(closed(slice), theme);
        cut.name = "C in the plane";
        cut.fill = sliceFill(theme);
        cut.role = Role::Marks;
        figure.series.insert(figure.series.begin(), cut);
    }
    Series outline = setSeries(closed(request.shown == SetShown::Whole ? slice : shadow.shape), theme);
    outline.dash = request.shown == SetShown::SliceAndShadow ? 1 : 0;
    figure.series.insert(figure.series.begin(), outline);
    if (!shadow.tight) {
        figure.title += " " + looseShadowWords();
    }
}

void nameCorners(Figure& figure, const Problem& problem, const Flat& flat, const Frame& frame, const Theme& theme) {
    constexpr Index mostNamed = 8;
    const std::vector<Simplex>& simplices = flat.simplices();
    for (const Simplex& simplex : simplices) {
        const bool isAlone = simplices.size() == 1 && std::ranges::includes(frame.components, simplex.components);
        if ((!isAlone && frame.components != simplex.components) || simplex.corners.cols() > mostNamed) {
            continue;
        }
        QPolygonF corners;
        QPointF centre;
        Vector x = problem.set.anchor();
        for (const auto& corner : simplex.corners.colwise()) {
            x(simplex.components) = corner;
            corners << toQt(frame.drop(x));
            centre += corners.last() / static_cast<double>(simplex.corners.cols());
        }
        for (Index j = 0; j < corners.size(); ++j) {
            figure.labels.push_back({.position = corners[j],
                                     .text = qt(problem.variableName(simplex.components[j])),
                                     .colour = theme.ink(),
                                     .awayFrom = centre});
        }
    }
}

Series setSeries(const QPolygonF& outline, const Theme& theme) {
    return {.name = "C",
            .points = outline,
            .colour = theme.setEdge(),
            .width = 1.2,
            .fill = theme.setFill(),
            .role = Role::Set};
}

std::vector<LegendEntry> setLegend(SetShown shown, const Theme& theme) {
    const QString shadow = QObject::tr("shadow of C");
    if (shown == SetShown::SliceAndShadow) {
        return {{QObject::tr("C in this plane"), withAlpha(theme.setEdge(), 0.5), Marker::Square},
                {shadow, withAlpha(theme.setEdge(), 0.2), Marker::Square}};
    }
    return {{shown == SetShown::Whole ? "C" : shadow, withAlpha(theme.setEdge(), 0.4), Marker::Square}};
}

QString looseShadowWords() {
    return QObject::tr("(the shadow of C may be smaller)");
}

QPolygonF toQt(const Polygon& points) {
    QPolygonF converted;
    for (const PlanePoint& point : points) {
        converted << toQt(point);
    }
    return converted;
}

QPolygonF closed(const Polygon& polygon) {
    return polygon.empty() ? QPolygonF() : toQt(polygon) << toQt(polygon.front());
}

}  // namespace vilab
