#include "panels/text_editor.h"

#include <QFontDatabase>
#include <QMimeData>
#include <QRegularExpression>
#include <QUrl>

#include "panels/controls.h"
#include "plots/theme.h"

namespace vilab {
namespace {

/// Its groups are a comment, a string or a keyword, a name that is being given a value, and a number.
QRegularExpression tokensOf(TextEditor::Language language) {
    if (language == TextEditor::Language::Method) {
        return QRegularExpression(
            R"re((#.*)|(^\s*(?:param|start|let)\b(?!\s*=)|\b(?:in|and|or|not|if)\b)|(\b[^\W\d]\w*(?=\s*=))|(\b\d[\d.]*(?:[eE][-+]?\d+)?|\binf\b))re",
            QRegularExpression::UseUnicodePropertiesOption);
    }
    return QRegularExpression(
        R"re((#.*)|("(?:[^"\\]|\\.)*+"?|'[^']*'?)|(^\s*\[[A-Za-z][\w.]*\]\s*$|[A-Za-z_]\w*(?=\s*=))|([-+]?\b(?:\d[\d_.]*(?:[eE][-+]?\d+)?|inf)\b))re");
}

class TokenHighlighter final : public QSyntaxHighlighter {
public:
    TokenHighlighter(QTextDocument* document, TextEditor::Language language)
        : QSyntaxHighlighter(document), tokens_(tokensOf(language)) {}

protected:
    void highlightBlock(const QString& text) override {
        const Theme theme = Theme::of(QPalette());
        const std::array colours{theme.muted(), theme.good(), theme.category(0), theme.category(1)};
        constexpr int longestHighlighted = 5000;
        for (const QRegularExpressionMatch& match : tokens_.globalMatch(text.left(longestHighlighted))) {
            setFormat(static_cast<int>(match.capturedStart()), static_cast<int>(match.capturedLength()),
                      colours.at(match.lastCapturedIndex() - 1));
        }
    }

private:
    QRegularExpression tokens_;
};

}  // namespace

QFont typingFont() {
    QFont fixed;
    fixed.setFamilies({"DejaVu Sans Mono", QFontDatabase::systemFont(QFontDatabase::FixedFont).family()});
    return fixed;
}

TextEditor::TextEditor(Language language)
    : TextEditor(language == Language::Method ? "Method text" : "Problem text",
                 language == Language::Method ? tr("Method text") : tr("Problem text")) {
    highlighter_ = new TokenHighlighter(document(), language);
}

TextEditor::TextEditor(const QString& name, const QString& accessibleName) {
    setFont(typingFont());
    setObjectName(name);
    setAccessibleName(accessibleName);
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

bool TextEditor::canInsertFromMimeData(const QMimeData* source) const {
    return !source->urls().value(0).isLocalFile() && QPlainTextEdit::canInsertFromMimeData(source);
}

void TextEditor::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange && highlighter_ != nullptr) {
        const QSignalBlocker quiet(this);
        highlighter_->rehighlight();
    }
    QPlainTextEdit::changeEvent(event);
}

}  // namespace vilab
