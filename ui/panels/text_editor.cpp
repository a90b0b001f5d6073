#include "panels/text_editor.h"

#include <QFontDatabase>
#include <QRegularExpression>

#include "panels/controls.h"
#include "plots/theme.h"

namespace vilab {
namespace {

class TomlHighlighter final : public QSyntaxHighlighter {
public:
    using QSyntaxHighlighter::QSyntaxHighlighter;

protected:
    void highlightBlock(const QString& text) override {
        // The groups: a comment, a string, a section or a key, a number.
        static const QRegularExpression token(
            R"re((#.*)|("(?:[^"\\]|\\.)*+"?|'[^']*'?)|(^\s*\[[A-Za-z][\w.]*\]\s*$|[A-Za-z_]\w*(?=\s*=))|([-+]?\b(?:\d[\d_.]*(?:[eE][-+]?\d+)?|inf)\b))re");
        const Theme theme = Theme::of(QPalette());
        const std::array colours{theme.muted(), theme.good(), theme.category(0), theme.category(1)};
        constexpr int longestHighlighted = 5000;
        for (const QRegularExpressionMatch& match : token.globalMatch(text.left(longestHighlighted))) {
            setFormat(static_cast<int>(match.capturedStart()), static_cast<int>(match.capturedLength()),
                      colours.at(match.lastCapturedIndex() - 1));
        }
    }
};

}  // namespace

QFont typingFont() {
    QFont fixed;
    fixed.setFamilies({"DejaVu Sans Mono", QFontDatabase::systemFont(QFontDatabase::FixedFont).family()});
    return fixed;
}

TextEditor::TextEditor() : highlighter_(new TomlHighlighter(document())) {
    setFont(typingFont());
    setObjectName("Problem text");
    setAccessibleName(tr("Problem text"));
    setTabChangesFocus(true);
    setUndoRedoEnabled(false);
    leaveUndoToWindow(*this);
}

std::string TextEditor::text() const {
    return document()
        ->toRawText()
        .replace(QChar::ParagraphSeparator, '\n')
        .replace(QChar::LineSeparator, '\n')
        .toStdString();
}

void TextEditor::goToError() {
    if (!extraSelections().isEmpty()) {
        QTextCursor cursor = extraSelections().first().cursor;
        cursor.setPosition(cursor.selectionStart());
        setTextCursor(cursor);
    }
}

void TextEditor::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) {
        const QSignalBlocker quiet(this);
        highlighter_->rehighlight();
    }
    QPlainTextEdit::changeEvent(event);
}

}  // namespace vilab
