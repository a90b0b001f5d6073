#pragma once

#include <QLabel>

namespace vilab {

/// The computed sentence that heads a view. It is plain text on one line, so that nothing below it moves when it
/// changes: what does not fit is set smaller, and then cut short and given whole in the tooltip.
class Headline : public QLabel {
    Q_OBJECT

public:
    explicit Headline(const QString& name);

    [[nodiscard]] QSize sizeHint() const override { return minimumSizeHint(); }
    [[nodiscard]] QSize minimumSizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    [[nodiscard]] QFont scaledFont(double factor) const;
};

}  // namespace vilab
