#include "panels/completion_list.h"

#include <QMouseEvent>
#include <QPainter>
#include <algorithm>
#include <utility>

#include "panels/column_parts.h"
#include "plots/theme.h"

namespace vilab {
namespace {

constexpr int completionPadding = 6;

QString completionKeyName(bool isEntered) {
    return isEntered ? CompletionList::tr("Enter") : CompletionList::tr("Tab");
}

}  // namespace

CompletionList::CompletionList(QWidget* editor) : QWidget(editor) {
    setObjectName("Completions");
    setAccessibleName(tr("Completions"));
    setCursor(Qt::ArrowCursor);
    hide();
}

int CompletionList::rowHeight() const {
    return fontMetrics().height() + 4;
}

void CompletionList::showChoices(std::vector<Completion> choices, const QRect& word) {
    choices_ = std::move(choices);
    current_ = 0;
    isEntered_ = false;
    const QRect room = parentWidget()->rect();
    const int below = room.bottom() - word.bottom();
    const auto fitting = static_cast<std::size_t>(std::max(1, (std::max(below, word.top()) - 4) / rowHeight()));
    choices_.resize(std::min(choices_.size(), fitting));
    wordWidth_ = 0;
    int meaningWidth = 0;
    for (const Completion& choice : choices_) {
        wordWidth_ = std::max(wordWidth_, fontMetrics().horizontalAdvance(choice.word));
        meaningWidth = std::max(meaningWidth, QFontMetrics(smallerFont(font())).horizontalAdvance(choice.meaning));
    }
    const int keyWidth = fontMetrics().horizontalAdvance(completionKeyName(true));
    const QSize size(std::min(room.width(), wordWidth_ + meaningWidth + keyWidth + 6 * completionPadding),
                     static_cast<int>(choices_.size()) * rowHeight() + 2);
    setGeometry({QPoint(std::clamp(word.left() - completionPadding, 0, room.width() - size.width()),
                        size.height() < below ? word.bottom() + 2 : word.top() - size.height() - 1),
                 size});
    setAccessibleDescription(choices_.empty() ? "" : current().word);
    setVisible(!choices_.empty());
    raise();
    update();
}

void CompletionList::step(int direction) {
    const auto count = static_cast<int>(choices_.size());
    current_ = std::exchange(isEntered_, true) ? (current_ + direction + count) % count : 0;
    setAccessibleDescription(current().word);
    update();
}

void CompletionList::paintEvent(QPaintEvent* /*event*/) {
    const Theme theme = Theme::of(palette());
    QPainter painter(this);
    painter.setPen(withAlpha(theme.muted(), 0.6));
    painter.setBrush(palette().window());
    painter.drawRect(rect().adjusted(0, 0, -1, -1));
    for (int row = 0; row < std::ssize(choices_); ++row) {
        const QRect line(1, 1 + row * rowHeight(), width() - 2, rowHeight());
        const QRect words = line.adjusted(completionPadding - 1, 0, -completionPadding, 0);
        if (row == current_) {
            painter.fillRect(line, withAlpha(palette().color(QPalette::Link), isEntered_ ? 0.3 : 0.12));
        }
        painter.setFont(font());
        painter.setPen(theme.ink());
        painter.drawText(words, Qt::AlignVCenter, choices_[row].word);
        painter.setFont(smallerFont(font()));
        painter.setPen(theme.muted());
        painter.drawText(words.adjusted(wordWidth_ + 2 * completionPadding, 0, 0, 0), Qt::AlignVCenter,
                         choices_[row].meaning);
        if (row == current_) {
            painter.setPen(palette().color(QPalette::Link));
            painter.drawText(words, Qt::AlignVCenter | Qt::AlignRight, completionKeyName(isEntered_));
        }
    }
}

void CompletionList::mousePressEvent(QMouseEvent* event) {
    current_ = std::clamp((event->pos().y() - 1) / rowHeight(), 0, static_cast<int>(choices_.size()) - 1);
    emit clicked();
}

}  // namespace vilab
