// The arrows of −F and the merit's contours in a slice.
#pragma once

#include "plots/deferred.h"
#include "study/plane.h"

namespace vilab {

struct FieldRequest {
    std::shared_ptr<const Problem> problem;
    Slice slice;
    /// Of the merit function; nothing for the arrows alone.
    std::optional<double> alpha;
    /// Whether the slice is one of several simplices. The arrows then keep within it, and have one scale wherever the
    /// others stand.
    bool withinSimplex = false;

    [[nodiscard]] Backdrop compute(const std::stop_token& stop) const;

    bool operator==(const FieldRequest&) const = default;
};

/// Adds the latest that there is, unless that is of another frame. It may cover a part of `shown` only.
void addField(Figure& figure, Deferred<FieldRequest>& layer, const FieldRequest& request, const PlaneRange& shown,
              PlotWidget& plot, const Theme& theme);
/// The merit on a grid over the slice; null while it is being computed.
const PlaneGrid* meritGrid(Deferred<FieldRequest>& layer, const FieldRequest& request, PlotWidget& plot,
                           const Theme& theme);
/// `partly` if F has a part that is normal to the slice.
std::vector<LegendEntry> fieldLegend(bool partly, bool withContours, const Theme& theme);

}  // namespace vilab
