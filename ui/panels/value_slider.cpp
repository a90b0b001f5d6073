#include "panels/value_slider.h"

#include <QMouseEvent>
#include <QPainter>
#include <algorithm>
#include <cmath>

#include "plots/theme.h"
#include "support/words.h"

namespace vilab {
namespace {

constexpr int handleRadius = 6;
/// The handle with its halo, which is the room at each end of the track.
constexpr int handleReach = 9;

}  // namespace

ValueSlider::ValueSlider(const QString& name, const SliderScale& scale) : QSlider(Qt::Horizontal), scale_(scale) {
    setRange(0, scale.steps);
    setObjectName(tr("Slider %1").arg(name));
    setAccessibleName(objectName());
    setToolTip(tr("From %1 to %2").arg(number(scale.low), number(scale.high)));
    // After a drag, the arrow keys should still step through the runs.
    setFocusPolicy(Qt::TabFocus);
    connect(this, &QSlider::valueChanged, this, [this](int position) { emit numberChosen(scale_.valueAt(position)); });
    connect(this, &QSlider::sliderPressed, this, &ValueSlider::gestureEnded);
    connect(this, &QSlider::sliderReleased, this, &ValueSlider::gestureEnded);
}

void ValueSlider::showNumber(double number) {
    if (scale_.valueAt(value()) != number) {
        const QSignalBlocker quiet(this);
        setValue(scale_.positionOf(number));
    }
}

double ValueSlider::handleX() const {
    return handleReach + (width() - 2.0 * handleReach) * value() / std::max(maximum(), 1);
}

void ValueSlider::paintEvent(QPaintEvent* /*event*/) {
    const QColor grey = Theme::of(palette()).muted();
    const QColor accent = isEnabled() ? palette().color(QPalette::Link) : grey;
    const QPointF handle(handleX(), height() / 2.0);
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(withAlpha(grey, 0.35), 4, Qt::SolidLine, Qt::RoundCap));
    painter.drawLine(QPointF(2, handle.y()), QPointF(width() - 2, handle.y()));
    painter.setPen(Qt::NoPen);
    if (hasFocus()) {
        painter.setBrush(withAlpha(accent, 0.3));
        painter.drawEllipse(handle, handleReach, handleReach);
    }
    painter.setBrush(accent);
    painter.drawEllipse(handle, handleRadius, handleRadius);
}

void ValueSlider::mousePressEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton) {
        event->ignore();
        return;
    }
    const double offset = event->position().x() - handleX();
    grip_ = std::abs(offset) <= handleRadius ? offset : 0;
    setSliderDown(true);
    mouseMoveEvent(event);
}

void ValueSlider::mouseMoveEvent(QMouseEvent* event) {
    if (isSliderDown()) {
        const double share = (event->position().x() - grip_ - handleReach) / std::max(1, width() - 2 * handleReach);
        setValue(qRound(maximum() * std::clamp(share, 0.0, 1.0)));
    }
}

void ValueSlider::mouseReleaseEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton) {
        setSliderDown(false);
    }
}

// The wheel is for scrolling the column.
void ValueSlider::wheelEvent(QWheelEvent* event) {
    event->ignore();
}

void ValueSlider::focusOutEvent(QFocusEvent* event) {
    emit gestureEnded();
    QSlider::focusOutEvent(event);
}

}  // namespace vilab
