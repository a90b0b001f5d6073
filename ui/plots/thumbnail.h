// A small picture of a problem, from real runs of the methods that it opens with.
#pragma once

#include <QPainter>
#include <QPolygonF>
#include <stop_token>

#include "plots/block_figures.h"
#include "problem/problem_source.h"

namespace vilab {

struct Thumbnail {
    struct Curve {
        /// The iterates in the plane; or else the step, and log₁₀ of the residual that the run stops on.
        QPolygonF points{};
        /// The name of the method, and its place in the registry, which gives it one colour in all thumbnails.
        QString method;
        int colour = 0;
        bool converged = false;
    };

    /// The number of variables.
    Index size = 0;
    /// What the picture spans, with y pointing up.
    QRectF range{};
    QPolygonF set{};
    std::vector<Curve> curves{};
    /// In place of curves, where there can be none.
    QString note{};
    /// Of a model that is not drawn as bars: the first solution that a run reaches, which is then what is drawn.
    std::optional<BlockValues> solution{};
    std::vector<PlanePoint> nodes{};

    /// Whether the curves are paths in C, and not residuals.
    [[nodiscard]] bool inPlane() const { return size == 2; }
};

/// The width of a thumbnail over its height.
inline constexpr double thumbnailAspect = 4.0 / 3;

/// For a worker, since it builds the problem and solves it. Throws Interrupted once `stop` is requested.
Thumbnail computeThumbnail(const SourcePointer& source, const std::stop_token& stop = {});

void drawThumbnail(QPainter& painter, const QRectF& area, const Thumbnail& thumbnail, const Theme& theme);

}  // namespace vilab
