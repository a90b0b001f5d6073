#pragma once

#include "plots/plot_widget.h"
#include "study/plane.h"
#include "support/job.h"

namespace vilab {

/// What lies behind the paths of one plot: C, the arrows of −F and the merit's contours. A worker thread computes it.
class BackdropLayer {
public:
    struct Request {
        std::shared_ptr<const Problem> problem;
        Slice slice;
        /// Of the merit function.
        double alpha = 0;

        bool operator==(const Request&) const = default;
    };

    /// Adds the latest that there is, and invalidates `plot` when the one asked for has come. For a file it waits.
    void addTo(Figure& figure, const Request& request, PlotWidget& plot, const Theme& theme);
    /// Null while it is being computed.
    [[nodiscard]] const PlaneGrid* merit() const { return computed_ == requested_ ? &backdrop_.merit : nullptr; }
    [[nodiscard]] static std::vector<LegendEntry> legend(const Problem& problem, const Theme& theme);

private:
    Request requested_;
    Request computed_;
    Backdrop backdrop_;
    Job job_;
};

/// C as every plot draws it.
Series setSeries(const QPolygonF& outline, const Theme& theme);
LegendEntry setLegend(const Theme& theme);

}  // namespace vilab
