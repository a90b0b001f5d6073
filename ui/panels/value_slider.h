#pragma once

#include <QSlider>

#include "model/slider_scale.h"

namespace vilab {

/// A slider for a number. Its handle goes straight to where it is pressed.
class ValueSlider : public QSlider {
    Q_OBJECT

public:
    /// `name` is that of the number.
    ValueSlider(const QString& name, const SliderScale& scale);

    /// Emits nothing.
    void showNumber(double number);

    [[nodiscard]] QSize sizeHint() const override { return {100, 18}; }
    [[nodiscard]] QSize minimumSizeHint() const override { return {40, 18}; }

signals:
    void numberChosen(double number);
    /// Before and after a drag, and when the keyboard leaves.
    void gestureEnded();

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;

private:
    [[nodiscard]] double handleX() const;

    SliderScale scale_;
    /// From the handle's centre to where it was taken hold of, so that a mere click on it changes nothing.
    double grip_ = 0;
};

}  // namespace vilab
