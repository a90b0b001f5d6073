#include "panels/headline.h"

#include <QPainter>

#include "support/words.h"

namespace vilab {
namespace {

constexpr double largestHeadline = 1.2;

}  // namespace

Headline::Headline(const QString& name) {
    setObjectName(name);
    setTextFormat(Qt::PlainText);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
}

QFont Headline::scaledFont(double factor) const {
    QFont scaled = font();
    scaled.setPointSizeF(factor * scaled.pointSizeF());
    scaled.setWeight(QFont::DemiBold);
    return scaled;
}

QSize Headline::minimumSizeHint() const {
    return {1, QFontMetrics(scaledFont(largestHeadline)).height() + 6};
}

void Headline::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    for (const double factor : {largestHeadline, 1.1, 1.0, 0.92}) {
        painter.setFont(scaledFont(factor));
        if (painter.fontMetrics().horizontalAdvance(text()) <= width()) {
            break;
        }
    }
    const QString shown = painter.fontMetrics().elidedText(text(), Qt::ElideRight, width());
    setToolTip(shown == text() ? "" : plainTip(text()));
    painter.drawText(rect(), Qt::AlignVCenter, shown);
}

}  // namespace vilab
