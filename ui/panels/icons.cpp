#include "panels/icons.h"

#include <QIconEngine>
#include <QPainter>
#include <QPalette>

namespace vilab {
namespace {

/// On a square of side 16.
std::vector<QPolygonF> shapesOf(Symbol symbol) {
    const auto triangle = [](double base, double tip) { return QPolygonF{{base, 3}, {tip, 8}, {base, 13}}; };
    const auto bar = [](double left, double width) { return QPolygonF(QRectF(left, 3, width, 10)); };
    switch (symbol) {
        case Symbol::Play: return {triangle(4, 13)};
        case Symbol::Pause: return {bar(4, 3), bar(9, 3)};
        case Symbol::Stop: return {bar(3, 10)};
        case Symbol::ToStart: return {bar(2, 2), triangle(9, 4), triangle(14, 9)};
        case Symbol::StepBack: return {triangle(9, 2), bar(11, 2)};
        case Symbol::StepOn: return {bar(3, 2), triangle(7, 14)};
        default: return {triangle(2, 7), triangle(7, 12), bar(12, 2)};
    }
}

class SymbolEngine final : public QIconEngine {
public:
    explicit SymbolEngine(Symbol symbol) : symbol_(symbol) {}

    [[nodiscard]] QIconEngine* clone() const override { return new SymbolEngine(symbol_); }

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State /*state*/) override {
        painter->save();
        painter->setRenderHint(QPainter::Antialiasing);
        painter->translate(rect.topLeft());
        painter->scale(rect.width() / 16.0, rect.height() / 16.0);
        painter->setPen(Qt::NoPen);
        painter->setBrush(
            QPalette().color(mode == QIcon::Disabled ? QPalette::Disabled : QPalette::Active, QPalette::ButtonText));
        for (const QPolygonF& shape : shapesOf(symbol_)) {
            painter->drawPolygon(shape);
        }
        painter->restore();
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
        QPixmap drawn(size);
        drawn.fill(Qt::transparent);
        QPainter painter(&drawn);
        paint(&painter, drawn.rect(), mode, state);
        return drawn;
    }

private:
    Symbol symbol_;
};

}  // namespace

QIcon symbolIcon(Symbol symbol) {
    return QIcon(new SymbolEngine(symbol));
}

}  // namespace vilab
