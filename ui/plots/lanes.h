#pragma once

#include "plots/drawing.h"

namespace vilab {

/// The columns beside a figure's lanes: their labels on the left, and rests, outcomes and details on the right.
class LaneColumns {
public:
    LaneColumns() = default;
    /// In a narrow plot the details are left out.
    LaneColumns(const Figure& figure, const QFont& font, int width);

    [[nodiscard]] int left() const { return label_; }
    [[nodiscard]] int right() const { return rest_ + outcome_ + detail_; }

    void draw(QPainter& painter, const Figure& figure, const ToPixel& toPixel, const QRectF& area,
              const Theme& theme) const;

private:
    void drawWords(QPainter& painter, const Lane& lane, const QRectF& row, const Theme& theme) const;
    void drawRest(QPainter& painter, const Lane& lane, const QRectF& row, const Theme& theme) const;

    int label_ = 0;
    int rest_ = 0;
    int outcome_ = 0;
    int detail_ = 0;
};

/// The lane at this height, if there is one.
const Lane* laneAt(const Figure& figure, const QRectF& area, double y);

}  // namespace vilab
