#include "panels/underline.h"

#include <algorithm>

#include "plots/theme.h"

namespace vilab {

void underlineError(QPlainTextEdit& input, const std::optional<Span>& span) {
    if (!span) {
        input.setExtraSelections({});
        return;
    }
    const QByteArray text = input.document()->toRawText().replace(QChar::ParagraphSeparator, '\n').toUtf8();
    const auto positionOf = [&](std::size_t byte) {
        return static_cast<int>(QString::fromUtf8(text.left(static_cast<qsizetype>(byte))).size());
    };
    const int end = positionOf(span->end);
    QTextEdit::ExtraSelection mark{QTextCursor(input.document()), {}};
    mark.cursor.setPosition(std::max(0, std::min(positionOf(span->begin), end - 1)));
    mark.cursor.setPosition(end, QTextCursor::KeepAnchor);
    const QColor colour = Theme::of(input.palette()).error();
    mark.format.setUnderlineStyle(QTextCharFormat::SingleUnderline);
    mark.format.setUnderlineColor(colour);
    mark.format.setForeground(colour);
    mark.format.setBackground(withAlpha(colour, 0.14));
    input.setExtraSelections({mark});
}

}  // namespace vilab
