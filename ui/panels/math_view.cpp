#include "panels/math_view.h"

#include <QAction>
#include <QClipboard>
#include <QEvent>
#include <QGuiApplication>
#include <QPainter>
#include <cmath>
#include <utility>

#include "support/math_layout.h"
#include "support/words.h"

namespace vilab {

MathView::MathView(const QString& name) {
    setObjectName(name);
    setAccessibleName(name);
    QSizePolicy policy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    policy.setHeightForWidth(true);
    setSizePolicy(policy);
    setContextMenuPolicy(Qt::ActionsContextMenu);
    addAction(tr("Copy as text"), this, [this] { QGuiApplication::clipboard()->setText(text()); });
}

void MathView::setMath(Math math) {
    if (math != math_) {
        math_ = std::move(math);
        setAccessibleDescription(text());
        layOutAgain();
    }
}

void MathView::setMostLines(int lines) {
    if (std::exchange(mostLines_, lines) != lines) {
        layOutAgain();
    }
}

QString MathView::text() const {
    return qt(linearText(math_));
}

void MathView::layOutAgain() {
    boxes_.clear();
    updateGeometry();
    update();
}

const MathBox& MathView::boxFor(int width) const {
    constexpr std::size_t mostKept = 8;
    if (!boxes_.contains(width)) {
        if (boxes_.size() == mostKept) {
            boxes_.clear();
        }
        boxes_[width] = layOutMath(math_, {static_cast<double>(width), mathSizeBeside(font()), mostLines_});
    }
    return boxes_.at(width);
}

int MathView::heightForWidth(int width) const {
    return static_cast<int>(std::ceil(boxFor(width).height()));
}

QSize MathView::sizeHint() const {
    constexpr int usualWidth = 250;
    // Once it is on show, a layout for another width would be work for nothing.
    return {usualWidth, heightForWidth(isVisible() ? width() : usualWidth)};
}

void MathView::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    boxFor(width()).paint(painter, {}, palette().color(QPalette::WindowText));
}

void MathView::changeEvent(QEvent* event) {
    if (event->type() == QEvent::FontChange) {
        layOutAgain();
    }
    QWidget::changeEvent(event);
}

}  // namespace vilab
