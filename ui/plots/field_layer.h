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

    [[nodiscard]] Backdrop compute(const std::stop_token& stop) const {
        return computeBackdrop(*problem, slice, alpha, stop);
    }

    bool operator==(const FieldRequest&) const = default;
};

/// Adds the latest that there is, unless that is of another frame.
void addField(Figure& figure, Deferred<FieldRequest>& layer, const FieldRequest& request, PlotWidget& plot,
              const Theme& theme);
/// The merit on a grid over the slice; null while it is being computed.
const PlaneGrid* meritGrid(Deferred<FieldRequest>& layer, const FieldRequest& request, PlotWidget& plot,
                           const Theme& theme);
/// `partly` if F has a part that is normal to the slice.
std::vector<LegendEntry> fieldLegend(bool partly, bool withContours, const Theme& theme);

}  // namespace vilab
