#include "plots/field_layer.h"

#include <algorithm>
#include <cmath>

#include "geometry/flat.h"
#include "plots/set_layer.h"

namespace vilab {
namespace {

/// The arrows of −F, with lengths that grow slowly with ‖F‖ so that weak parts of the field stay visible. In a small
/// plot, every other row or column is left out.
QPolygonF fieldArrows(const Backdrop& backdrop, QSizeF area) {
    constexpr double leastGapInPixels = 19;
    const auto [x0, x1, y0, y1] = backdrop.slice.range;
    const Eigen::Array2d cell = Eigen::Array2d(x1 - x0, y1 - y0) / Backdrop::arrowsPerSide;
    const auto strideIn = [](double pixels) { return pixels / Backdrop::arrowsPerSide < leastGapInPixels ? 2 : 1; };
    const Eigen::Array2i stride(strideIn(area.width()), strideIn(area.height()));
    const double longest = 0.8 * (cell * stride.cast<double>()).minCoeff();
    double strongest = backdrop.fullStrength;
    for (const auto& [point, force] : backdrop.field) {
        strongest = std::max(strongest, force.stableNorm());
    }
    QPolygonF ends;
    for (const auto& [point, force] : backdrop.field) {
        const Eigen::Array2i place = ((point - PlanePoint(x0, y0)).array() / cell).cast<int>();
        if (place.x() % stride.x() != 0 || place.y() % stride.y() != 0) {
            continue;
        }
        const double weight = std::sqrt(force.stableNorm() / strongest);
        const double share = backdrop.fullStrength > 0 ? 0.6 * weight : 0.2 + 0.3 * weight;
        constexpr double leastShareSeen = 0.06;
        if (share >= leastShareSeen) {
            const PlanePoint half = force.stableNormalized() * longest * share;
            ends << toQt(point - half) << toQt(point + half);
        }
    }
    return ends;
}

/// The strongest field in the middle of one simplex, with each of the others in turn at each of its corners.
double strengthAgainstCorners(const Problem& problem, const Frame& frame) {
    const Flat flat(problem.set);
    Vector middle = problem.set.anchor();
    for (const Simplex& simplex : flat.simplices()) {
        middle(simplex.components) = simplex.corners.rowwise().mean();
    }
    double strongest = 0;
    Vector f(problem.size());
    for (const Simplex& simplex : flat.simplices()) {
        Vector x = middle;
        for (const auto& corner : simplex.corners.colwise()) {
            x(simplex.components) = corner;
            problem.f->evaluate(x, f);
            if (f.allFinite() && simplex.components != frame.components) {
                strongest = std::max(strongest, frame.slope(f).stableNorm());
            }
        }
    }
    return strongest;
}

QColor contourColour(const Theme& theme) {
    return withAlpha(theme.muted(), 0.28);
}

}  // namespace

Backdrop FieldRequest::compute(const std::stop_token& stop) const {
    Backdrop backdrop = computeBackdrop(*problem, slice, alpha, stop);
    if (withinSimplex) {
        backdrop.fullStrength = strengthAgainstCorners(*problem, slice.frame);
        std::erase_if(backdrop.field, [&](const auto& arrow) {
            const Vector aboveBounds = slice.lift(arrow.first) - problem->set.polyhedron().lower;
            return aboveBounds(slice.frame.components).minCoeff() < 0;
        });
    }
    return backdrop;
}

void addField(Figure& figure, Deferred<FieldRequest>& layer, const FieldRequest& request, const PlaneRange& shown,
              PlotWidget& plot, const Theme& theme) {
    const auto* answer = layer.ask(request, plot, theme);
    if (answer != nullptr && answer->request.slice.frame == request.slice.frame) {
        figure.segments.push_back({toQt(answer->value.contours), contourColour(theme), 0.8});
        const auto [x0, x1, y0, y1] = request.slice.range;
        const QSizeF area(plot.shownArea().width() * (x1 - x0) / (shown[1] - shown[0]),
                          plot.shownArea().height() * (y1 - y0) / (shown[3] - shown[2]));
        figure.segments.push_back({fieldArrows(answer->value, area), withAlpha(theme.muted(), 0.5), 0.9, true});
    }
}

const PlaneGrid* meritGrid(Deferred<FieldRequest>& layer, const FieldRequest& request, PlotWidget& plot,
                           const Theme& theme) {
    const auto* answer = layer.ask(request, plot, theme);
    return layer.isCurrent() ? &answer->value.merit : nullptr;
}

std::vector<LegendEntry> fieldLegend(bool partly, bool withContours, const Theme& theme) {
    std::vector<LegendEntry> entries{{partly ? QObject::tr("−F along the plane") : "−F", theme.muted(), Marker::Arrow}};
    if (withContours) {
        entries.push_back({QObject::tr("contours of the merit"), contourColour(theme)});
    }
    return entries;
}

}  // namespace vilab
