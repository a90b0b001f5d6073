#pragma once

#include <QLabel>
#include <QTimer>

namespace vilab {

/// One line of plain text that takes whatever room there is. What is cut short is whole in the tooltip.
class StatusLine : public QLabel {
    Q_OBJECT

public:
    StatusLine();

    /// Shown whenever no announcement is.
    void setState(const QString& text);
    /// For a few seconds.
    void announce(const QString& text);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    void display(const QString& text);

    QString state_;
    QTimer announcing_;
};

}  // namespace vilab
