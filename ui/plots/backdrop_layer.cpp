#include "plots/backdrop_layer.h"

#include <algorithm>
#include <cmath>

#include "plots/step_geometry.h"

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
    double strongest = 0;
    for (const auto& [point, force] : backdrop.field) {
        strongest = std::max(strongest, force.stableNorm());
    }
    QPolygonF ends;
    for (const auto& [point, force] : backdrop.field) {
        const Eigen::Array2i place = ((point - PlanePoint(x0, y0)).array() / cell).cast<int>();
        if (place.x() % stride.x() != 0 || place.y() % stride.y() != 0) {
            continue;
        }
        const PlanePoint half =
            force.stableNormalized() * longest * (0.2 + 0.3 * std::sqrt(force.stableNorm() / strongest));
        ends << toQt(point - half) << toQt(point + half);
    }
    return ends;
}

QColor contourColour(const Theme& theme) {
    return withAlpha(theme.muted(), 0.28);
}

}  // namespace

void BackdropLayer::addTo(Figure& figure, const Request& request, PlotWidget& plot, const Theme& theme) {
    if (theme.forExport) {
        job_.cancel();
        if (computed_ != request) {
            backdrop_ = computeBackdrop(*request.problem, request.slice, request.alpha);
        }
        computed_ = requested_ = request;
    } else if (std::exchange(requested_, request) != request) {
        job_.start([this, request, &plot](Job::Context& context) {
            context.post([this, request, &plot,
                          backdrop = computeBackdrop(*request.problem, request.slice, request.alpha, context.stop())] {
                backdrop_ = backdrop;
                computed_ = request;
                plot.invalidate();
            });
        });
    }
    // Until the new one comes, the backdrop before stays: it moves with the plot, and so is right but for its edges.
    if (!computed_.problem || computed_.slice.axes != request.slice.axes) {
        return;
    }
    figure.segments.push_back({toQt(backdrop_.contours), contourColour(theme), 0.8});
    figure.segments.push_back({fieldArrows(backdrop_, plot.shownArea()), withAlpha(theme.muted(), 0.5), 0.9, true});
    if (!computed_.problem->set.isWhole()) {
        figure.series.insert(figure.series.begin(), setSeries(closed(backdrop_.set), theme));
        if (backdrop_.set.empty() && request.slice.base.size() > 2) {
            figure.title += " " + QObject::tr("(C not in view)");
        }
    }
}

std::vector<LegendEntry> BackdropLayer::legend(const Problem& problem, const Theme& theme) {
    std::vector<LegendEntry> entries;
    if (!problem.set.isWhole()) {
        entries.push_back(setLegend(theme));
    }
    entries.push_back({"−F", theme.muted(), Marker::Arrow});
    entries.push_back({QObject::tr("contours of the merit"), contourColour(theme)});
    return entries;
}

Series setSeries(const QPolygonF& outline, const Theme& theme) {
    return {.name = "C",
            .points = outline,
            .colour = theme.setEdge(),
            .width = 1.2,
            .fill = theme.setFill(),
            .role = Role::Set};
}

LegendEntry setLegend(const Theme& theme) {
    return {"C", withAlpha(theme.setEdge(), 0.4), Marker::Square};
}

}  // namespace vilab
