#include "window/status_line.h"

#include <QPainter>

#include "support/words.h"

namespace vilab {

StatusLine::StatusLine() {
    constexpr int millisecondsAnnounced = 4000;
    setObjectName("Status");
    setTextFormat(Qt::PlainText);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    announcing_.setSingleShot(true);
    announcing_.setInterval(millisecondsAnnounced);
    connect(&announcing_, &QTimer::timeout, this, [this] { display(state_); });
}

void StatusLine::display(const QString& text) {
    setText(text);
    setToolTip(plainTip(text));
}

void StatusLine::setState(const QString& text) {
    state_ = text;
    if (!announcing_.isActive()) {
        display(text);
    }
}

void StatusLine::announce(const QString& text) {
    display(text);
    announcing_.start();
}

void StatusLine::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setPen(palette().color(announcing_.isActive() ? QPalette::WindowText : QPalette::PlaceholderText));
    const QRect room = rect().adjusted(8, 0, -8, 0);
    painter.drawText(room, Qt::AlignVCenter | Qt::AlignRight,
                     fontMetrics().elidedText(text(), Qt::ElideRight, room.width()));
}

}  // namespace vilab
