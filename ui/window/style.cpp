#include "window/style.h"

#include <QApplication>
#include <QFontDatabase>
#include <QPainter>
#include <QProxyStyle>
#include <QStyleOption>

#include "plots/theme.h"

namespace vilab {
namespace {

/// Fusion outlines tick boxes and fields by darkening the window's colour, which leaves them unseen in a dark theme.
class LegibleFusion final : public QProxyStyle {
public:
    LegibleFusion() : QProxyStyle("Fusion") {}

    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override {
        QProxyStyle::drawPrimitive(element, option, painter, widget);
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
        QApplication::setFont(font);
    }
    QApplication::setPalette(Theme().palette());
}

}  // namespace vilab
