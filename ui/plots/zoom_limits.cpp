#include "plots/zoom_limits.h"

#include <algorithm>
#include <cmath>

#include "plots/strokes.h"

namespace vilab {

std::pair<double, double> withinLimits(const Figure& figure, std::pair<double, double> wanted) {
    const auto [low, high] = figure.xLimits.value_or(wanted);
    const double narrowest = std::min(high - low, figure.x.whole ? 3 : 1e-4 * (high - low));
    const double width = std::clamp(wanted.second - wanted.first, narrowest, high - low);
    const double left = std::max(low, std::min((wanted.first + wanted.second - width) / 2, high - width));
    return {left, left + width};
}

std::optional<QRectF> keepingRunsInView(const Canvas& canvas, QRectF wanted) {
    constexpr double rim = 0.08;
    const QRectF inner =
        wanted.adjusted(rim * wanted.width(), rim * wanted.height(), -rim * wanted.width(), -rim * wanted.height());
    QPolygonF all;
    bool seen = false;
    for (const Series& series : canvas.figure().series) {
        QPointF previous(notANumber, notANumber);
        for (const QPointF& point : series.role == Role::Run ? series.points : QPolygonF()) {
            const QPointF pixel = canvas.toPixel(point);
            if (std::isfinite(pixel.x() + pixel.y())) {
                all << pixel;
                seen = seen || inner.contains(pixel) || clipped({previous, pixel}, inner);
            }
            previous = pixel;
        }
    }
    if (all.isEmpty()) {
        return wanted;
    }
    constexpr double fewestPixels = 16;
    const QSizeF size = all.boundingRect().size();
    const double shrinking = wanted.width() / canvas.area().width();
    if (shrinking > 1.01 && !size.isNull() && std::max(size.width(), size.height()) / shrinking < fewestPixels) {
        return std::nullopt;
    }
    if (seen) {
        return wanted;
    }
    const auto outside = [&](QPointF pixel) {
        return pixel - QPointF(std::clamp(pixel.x(), inner.left(), inner.right()),
                               std::clamp(pixel.y(), inner.top(), inner.bottom()));
    };
    const QPointF nearest = std::ranges::min(all, {}, [&](QPointF pixel) { return outside(pixel).manhattanLength(); });
    return wanted.translated(outside(nearest));
}

}  // namespace vilab
