#include "panels/entry_header.h"

#include <QKeyEvent>
#include <QPainter>
#include <utility>

#include "panels/column_parts.h"
#include "plots/theme.h"

namespace vilab {

EntryHeader::EntryHeader() {
    setCheckable(true);
    setFocusPolicy(Qt::TabFocus);
    setCursor(Qt::PointingHandCursor);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
}

void EntryHeader::showName(const QString& name, bool ticked) {
    if (name != name_ || ticked != ticked_) {
        name_ = name;
        ticked_ = ticked;
        setAccessibleName(name);
        update();
    }
}

void EntryHeader::showLine(const std::optional<QPen>& line) {
    if (std::exchange(line_, line) != line) {
        update();
    }
}

void EntryHeader::paintEvent(QPaintEvent* /*event*/) {
    constexpr int sampleWidth = 28;
    constexpr int gap = 8;
    constexpr int arrowWidth = 14;
    const Theme theme = Theme::of(palette());
    const double middle = height() / 2.0;
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    if (hasFocus()) {
        painter.fillRect(rect().adjusted(0, 2, 0, -2), litColour(palette()));
    }
    QPen line = ticked_ && line_ ? *line_ : QPen(withAlpha(theme.muted(), ticked_ ? 1 : 0.4));
    line.setCosmetic(false);
    line.setWidthF(2);
    line.setCapStyle(Qt::FlatCap);
    painter.setPen(line);
    painter.drawLine(QPointF(0, middle), QPointF(sampleWidth, middle));

    QFont bold = font();
    bold.setBold(true);
    painter.setFont(bold);
    painter.setPen(ticked_ ? palette().color(QPalette::WindowText) : theme.muted());
    const QRect room = rect().adjusted(sampleWidth + gap, 0, -arrowWidth, 0);
    painter.drawText(room, Qt::AlignVCenter | Qt::TextSingleLine,
                     painter.fontMetrics().elidedText(name_, Qt::ElideRight, room.width()));
    drawFoldArrow(painter, {width() - arrowWidth / 2.0, middle}, isChecked(), theme.muted());
}

void EntryHeader::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_F2) {
        emit renameWanted();
    } else if (event->matches(QKeySequence::Delete)) {
        emit removeWanted();
    } else {
        QAbstractButton::keyPressEvent(event);
    }
}

void EntryHeader::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
    emit renameWanted();
}

}  // namespace vilab
