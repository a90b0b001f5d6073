// C in a plane, as every plot draws it.
#pragma once

#include "geometry/flat.h"
#include "geometry/shadow.h"
#include "geometry/slice.h"
#include "plots/deferred.h"

namespace vilab {

/// What a plane shows of C.
enum class SetShown {
    /// C lies in the plane.
    Whole,
    Shadow,
    /// The shadow holds every feasible point that is drawn, and the slice those in the plane.
    SliceAndShadow
};

struct SetOutlines {
    Polygon slice;
    Shadow<Polygon> shadow;
};

struct SetRequest {
    std::shared_ptr<const Problem> problem;
    Slice slice;
    SetShown shown = SetShown::Whole;
    /// As Surroundings has it, about the slice's base.
    double reach = 0;

    [[nodiscard]] SetOutlines compute(const std::stop_token& stop) const;
    bool operator==(const SetRequest&) const = default;
};

/// Puts the latest outlines that there are behind the figure's series.
void addSet(Figure& figure, Deferred<SetRequest>& layer, const SetRequest& request, PlotWidget& plot,
            const Theme& theme);

/// Names the corners of the simplices of C that lie wholly within the frame's components.
void nameCorners(Figure& figure, const Problem& problem, const Flat& flat, const Frame& frame, const Theme& theme);

Series setSeries(const QPolygonF& outline, const Theme& theme);
std::vector<LegendEntry> setLegend(SetShown shown, const Theme& theme);
/// For a title, when the shadow could not be found in full.
QString looseShadowWords();

inline QPointF toQt(const PlanePoint& point) {
    return {point.x(), point.y()};
}

QPolygonF toQt(const Polygon& points);
/// With its first point again at the end.
QPolygonF closed(const Polygon& polygon);

}  // namespace vilab
