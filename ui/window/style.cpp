#include "window/style.h"

#include <QApplication>
#include <QFontDatabase>
#include <QPainter>
#include <QProxyStyle>
#include <QStyleOption>

#include "plots/theme.h"

namespace vilab {
namespace {

bool isPrimary(const QWidget* widget) {
    return widget != nullptr && widget->property(primaryButton).toBool();
}

/// A word, with a bar of the accent colour below the current one.
void drawFlatTab(const QStyleOptionTab& tab, QPainter& painter) {
    const bool current = tab.state.testFlag(QStyle::State_Selected);
    const bool pointedAt = tab.state.testFlag(QStyle::State_MouseOver);
    QFont font = painter.font();
    font.setWeight(current ? QFont::DemiBold : QFont::Normal);
    font.setUnderline(tab.state.testFlag(QStyle::State_HasFocus) &&
                      tab.state.testFlag(QStyle::State_KeyboardFocusChange));
    painter.save();
    painter.setFont(font);
    painter.setPen(tab.palette.color(current || pointedAt ? QPalette::WindowText : QPalette::PlaceholderText));
    painter.drawText(tab.rect.adjusted(0, 0, 0, -2), Qt::AlignCenter | Qt::TextHideMnemonic, tab.text);
    if (current) {
        painter.fillRect(tab.rect.adjusted(8, tab.rect.height() - 3, -8, 0), tab.palette.link());
    }
    painter.restore();
}

/// Fusion, made flatter, with one accent colour.
class LegibleFusion final : public QProxyStyle {
public:
    LegibleFusion() : QProxyStyle("Fusion") {}

    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override {
        if (element == PE_FrameTabBarBase) {
            return;
        }
        QProxyStyle::drawPrimitive(element, option, painter, widget);
        // Fusion outlines tick boxes and fields by darkening the window's colour, which hides them in a dark theme.
        if (const Theme theme = Theme::of(option->palette); element == PE_IndicatorCheckBox && theme.dark) {
            painter->save();
            painter->setPen(theme.muted());
            painter->setBrush(Qt::NoBrush);
            painter->drawRect(option->rect.adjusted(0, 0, -1, -1));
            painter->restore();
        } else if (element == PE_FrameLineEdit && theme.dark && !option->state.testFlag(State_HasFocus)) {
            painter->save();
            painter->setRenderHint(QPainter::Antialiasing);
            painter->setPen(withAlpha(theme.muted(), 0.4));
            painter->setBrush(Qt::NoBrush);
            painter->drawRoundedRect(QRectF(option->rect).adjusted(0.5, 0.5, -0.5, -0.5), 2, 2);
            painter->restore();
        }
    }

    void drawControl(ControlElement element, const QStyleOption* option, QPainter* painter,
                     const QWidget* widget) const override {
        if (const auto* tab = qstyleoption_cast<const QStyleOptionTab*>(option);
            tab != nullptr && element == CE_TabBarTab) {
            drawFlatTab(*tab, *painter);
            return;
        }
        if (element == CE_MenuBarEmptyArea) {
            return;
        }
        // Fusion draws a line below the menus, which would end where they do.
        if (const auto* item = qstyleoption_cast<const QStyleOptionMenuItem*>(option);
            item != nullptr && element == CE_MenuBarItem) {
            const bool open = item->state.testFlag(State_Selected);
            painter->fillRect(item->rect, open ? item->palette.highlight() : item->palette.window());
            drawItemText(painter, item->rect, Qt::AlignCenter | Qt::TextShowMnemonic, item->palette, true, item->text,
                         QPalette::WindowText);
            return;
        }
        const auto* tool = qstyleoption_cast<const QStyleOptionToolButton*>(option);
        if (tool == nullptr || element != CE_ToolButtonLabel || widget == nullptr ||
            !tool->state.testFlag(State_Enabled)) {
            QProxyStyle::drawControl(element, option, painter, widget);
            return;
        }
        QStyleOptionToolButton coloured = *tool;
        if (isPrimary(widget)) {
            coloured.palette.setColor(QPalette::ButtonText, Theme::inkOn(tool->palette.link().color()));
            coloured.toolButtonStyle = Qt::ToolButtonTextOnly;
            coloured.font.setWeight(QFont::DemiBold);
        } else if (widget->foregroundRole() == QPalette::Link) {
            coloured.palette.setColor(QPalette::ButtonText, tool->palette.link().color());
        }
        QProxyStyle::drawControl(element, &coloured, painter, widget);
    }

    void drawComplexControl(ComplexControl control, const QStyleOptionComplex* option, QPainter* painter,
                            const QWidget* widget) const override {
        if (control == CC_ToolButton && isPrimary(widget)) {
            const QColor accent = option->palette.link().color();
            painter->save();
            painter->setRenderHint(QPainter::Antialiasing);
            painter->setPen(option->state.testFlag(State_HasFocus) ? QPen(option->palette.text(), 1.5)
                                                                   : QPen(Qt::NoPen));
            painter->setBrush(option->state.testFlag(State_MouseOver) ? accent.darker(115) : accent);
            painter->drawRoundedRect(QRectF(option->rect).adjusted(1, 1, -1, -1), 4, 4);
            painter->restore();
            drawControl(CE_ToolButtonLabel, option, painter, widget);
            return;
        }
        if (const auto* box = qstyleoption_cast<const QStyleOptionComboBox*>(option); box != nullptr && !box->frame) {
            QStyleOption arrow = *option;
            if (option->state.testFlag(State_MouseOver) || option->state.testFlag(State_HasFocus)) {
                painter->fillRect(option->rect, withAlpha(option->palette.text().color(), 0.07));
            }
            arrow.rect = QRect(option->rect.right() - 13, option->rect.center().y() - 4, 10, 10);
            drawPrimitive(PE_IndicatorArrowDown, &arrow, painter, widget);
            return;
        }
        QProxyStyle::drawComplexControl(control, option, painter, widget);
    }

    [[nodiscard]] QRect subControlRect(ComplexControl control, const QStyleOptionComplex* option, SubControl part,
                                       const QWidget* widget) const override {
        const auto* box = qstyleoption_cast<const QStyleOptionComboBox*>(option);
        if (box != nullptr && !box->frame && part == SC_ComboBoxEditField) {
            return option->rect.adjusted(3, 0, -13, 0);
        }
        return QProxyStyle::subControlRect(control, option, part, widget);
    }
};

}  // namespace

void installStyle() {
    if (dynamic_cast<LegibleFusion*>(QApplication::style()) == nullptr) {
        QApplication::setStyle(new LegibleFusion);
    }
    // The size stays the desktop's. Where Inter is missing, so does the family.
    if (const QString family = "Inter"; QFontDatabase::hasFamily(family)) {
        QFont font = QApplication::font();
        font.setFamily(family);
        // Inter's contextual forms would show 2x1 as 2×1.
        font.setStyleStrategy(QFont::PreferNoShaping);
        QApplication::setFont(font);
    }
    QApplication::setPalette(Theme().palette());
}

}  // namespace vilab
