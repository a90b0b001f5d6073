#pragma once

#include "plots/block_figures.h"
#include "plots/deferred.h"
#include "run/point_on_show.h"

namespace vilab {

/// The selected run at the cursor, as a block of its model in its own shape. It remembers what stays the same from one
/// step to the next.
class ShapePicture {
public:
    /// `plot` is invalidated when a worker has laid out a large network.
    Figure compose(const RunsOnShow& shown, PlotWidget& plot, const Theme& theme);

private:
    struct LayoutRequest {
        Graph graph;

        [[nodiscard]] std::vector<PlanePoint> compute(const std::stop_token& stop) const {
            return layOutNetwork(graph, stop);
        }

        bool operator==(const LayoutRequest&) const = default;
    };

    /// Nothing while a worker is at it.
    std::optional<std::vector<PlanePoint>> nodes(PlotWidget& plot, const Theme& theme);

    std::shared_ptr<const BlockShape> shape_;
    Deferred<LayoutRequest> layout_;
};

/// For the words that say what a point is.
QColor colourOfStanding(PointStanding standing, const Theme& theme);

}  // namespace vilab
