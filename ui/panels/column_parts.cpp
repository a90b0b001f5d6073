#include "panels/column_parts.h"

#include <QAbstractItemView>
#include <QCoreApplication>
#include <QKeyEvent>
#include <QMenu>
#include <QScrollArea>
#include <QSlider>
#include <algorithm>
#include <utility>

#include "plots/theme.h"

namespace vilab {
namespace {

constexpr int linkPadding = 3;

class KeyKeeper final : public QObject {
public:
    using QObject::QObject;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override {
        const bool keeps = event->type() == QEvent::ShortcutOverride &&
                           focusNeeds(*static_cast<QWidget*>(watched), *static_cast<QKeyEvent*>(event));
        if (keeps) {
            event->accept();
        }
        return keeps;
    }

private:
    static bool focusNeeds(const QWidget& column, const QKeyEvent& key) {
        const QWidget* focused = column.focusWidget();
        // A button may have the focus merely for being the first in the window.
        const bool isChosenButton = qobject_cast<const QAbstractButton*>(focused) != nullptr &&
                                    column.window()->testAttribute(Qt::WA_KeyboardFocusChange);
        if ((key.modifiers() & ~Qt::KeypadModifier) != Qt::NoModifier) {
            return false;
        }
        switch (key.key()) {
            case Qt::Key_Space: return qobject_cast<const QAbstractItemView*>(focused) != nullptr || isChosenButton;
            case Qt::Key_Left:
            case Qt::Key_Right:
            case Qt::Key_Home:
            case Qt::Key_End:
            case Qt::Key_PageUp:
            case Qt::Key_PageDown: return qobject_cast<const QSlider*>(focused) != nullptr;
            default: return false;
        }
    }
};

}  // namespace

void keepKeysForInputs(QWidget& column) {
    column.installEventFilter(new KeyKeeper(&column));
}

QFont smallerFont(const QFont& font) {
    QFont smaller = font;
    if (font.pointSizeF() > 0) {
        smaller.setPointSizeF(font.pointSizeF() * 0.92);
    }
    return smaller;
}

QLabel* sectionTitle(const QString& text) {
    auto* label = new QLabel(text);
    label->setTextFormat(Qt::PlainText);
    label->setForegroundRole(QPalette::PlaceholderText);
    QFont font = smallerFont(label->font());
    font.setBold(true);
    font.setCapitalization(QFont::AllUppercase);
    label->setFont(font);
    return label;
}

void drawFoldArrow(QPainter& painter, QPointF centre, bool open, const QColor& colour) {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(colour);
    painter.translate(centre);
    painter.rotate(open ? 90 : 0);
    painter.drawPolygon(QPolygonF{{-2, -3.2}, {3, 0}, {-2, 3.2}});
    painter.restore();
}

void drawSheet(QPainter& painter, const QRect& area, const QPalette& palette, bool lit) {
    const QRectF sheet = QRectF(area).adjusted(0.5, 0.5, -0.5, -0.5);
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setBrush(palette.color(QPalette::Base));
    painter.setPen(lit ? palette.color(QPalette::Link) : withAlpha(Theme::of(palette).muted(), 0.3));
    painter.drawRoundedRect(sheet, sheetRadius, sheetRadius);
    painter.restore();
}

QColor litColour(const QPalette& palette) {
    return withAlpha(palette.color(QPalette::Link), 0.14);
}

void scrollIntoView(const QWidget& widget, const QRect& part) {
    for (QWidget* holder = widget.parentWidget(); holder != nullptr; holder = holder->parentWidget()) {
        if (auto* area = qobject_cast<QScrollArea*>(holder)) {
            // The layouts may have yet to make room for it, and each asks the one around it in turn.
            for (const QWidget* inner = &widget; inner != area->parentWidget(); inner = inner->parentWidget()) {
                QCoreApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
            }
            const QRect wanted = part.isNull() ? widget.rect() : part;
            const QPoint centre = widget.mapTo(area->widget(), wanted.center());
            area->ensureVisible(0, centre.y(), 0, std::min(wanted.height(), area->viewport()->height()) / 2 + 4);
            return;
        }
    }
}

QWidget* tabAlongLayout(QWidget* previous, const QLayout& layout) {
    for (int i = 0; i < layout.count(); ++i) {
        QLayoutItem* item = layout.itemAt(i);
        QWidget* widget = item->widget();
        if (const QLayout* inner = widget != nullptr ? widget->layout() : item->layout()) {
            previous = tabAlongLayout(previous, *inner);
        } else if (widget != nullptr && (widget->focusPolicy() & Qt::TabFocus) != 0) {
            QWidget::setTabOrder(std::exchange(previous, widget), widget);
        }
    }
    return previous;
}

SmallLink::SmallLink(const QString& text, const QString& tip, const std::function<void()>& action) {
    setText(text);
    setObjectName(text);
    setToolTip(tip);
    setAccessibleName(tip);
    setFont(smallerFont(font()));
    setCursor(Qt::PointingHandCursor);
    setAttribute(Qt::WA_Hover);
    setForegroundRole(QPalette::Link);
    if (action) {
        connect(this, &QToolButton::clicked, this, action);
    } else {
        setMenu(new QMenu(this));
        setPopupMode(InstantPopup);
    }
}

int SmallLink::arrowWidth() const {
    return menu() != nullptr || isCheckable() ? 11 : 0;
}

QSize SmallLink::sizeHint() const {
    return {fontMetrics().horizontalAdvance(text()) + 1 + 2 * linkPadding + arrowWidth(), fontMetrics().height() + 8};
}

QSize SmallLink::minimumSizeHint() const {
    return sizeHint();
}

void SmallLink::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    if (isEnabled() && (underMouse() || hasFocus())) {
        painter.setPen(hasFocus() ? QPen(palette().color(QPalette::Link)) : QPen(Qt::NoPen));
        painter.setBrush(litColour(palette()));
        painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4);
    }
    const QColor colour = palette().color(isEnabled() ? foregroundRole() : QPalette::WindowText);
    const QRect room = rect().adjusted(linkPadding, 0, -linkPadding - arrowWidth(), 0);
    painter.setPen(colour);
    QRect written;
    painter.drawText(room, Qt::AlignVCenter, fontMetrics().elidedText(text(), Qt::ElideRight, room.width() + 1),
                     &written);
    if (arrowWidth() > 0) {
        drawFoldArrow(painter, {written.right() + 8.0, height() / 2.0}, menu() != nullptr || isChecked(), colour);
    }
}

SymbolLabel::SymbolLabel(QString symbol, QString words) : symbol_(std::move(symbol)), words_(std::move(words)) {
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    setAccessibleName(symbol_ + " " + words_);
}

QSize SymbolLabel::sizeHint() const {
    return {fontMetrics().horizontalAdvance(symbol_ + "  " + words_), fontMetrics().height() + 2};
}

void SymbolLabel::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.drawText(rect(), Qt::AlignVCenter, fontMetrics().elidedText(symbol_, Qt::ElideRight, width()));
    // The words after single letters line up.
    const int indent = std::max(fontMetrics().horizontalAdvance(symbol_), fontMetrics().horizontalAdvance('M')) + 6;
    painter.setFont(smallerFont(font()));
    painter.setPen(palette().color(QPalette::PlaceholderText));
    painter.drawText(rect().adjusted(indent, 0, 0, 0), Qt::AlignVCenter,
                     painter.fontMetrics().elidedText(words_, Qt::ElideRight, width() - indent));
}

}  // namespace vilab
