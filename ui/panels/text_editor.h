#pragma once

#include <QPlainTextEdit>
#include <QSyntaxHighlighter>

namespace vilab {

/// Of fixed width, for formulas as they are typed. The window's own font would show 2x1 as 2×1.
QFont typingFont();

/// The text of a problem file or of a typed method, highlighted.
class TextEditor : public QPlainTextEdit {
    Q_OBJECT

public:
    enum class Language { Toml, Method };

    explicit TextEditor(Language language = Language::Toml);

    /// Unlike toPlainText(), this keeps non-breaking spaces, so that saving changes nothing.
    [[nodiscard]] std::string text() const;
    /// Puts the cursor where the underline begins, if there is one.
    void goToError();

protected:
    /// For an editor that brings its own highlighter.
    TextEditor(const QString& name, const QString& accessibleName);

    void changeEvent(QEvent* event) override;
    /// Not a file that is dropped, which is for the window to open.
    [[nodiscard]] bool canInsertFromMimeData(const QMimeData* source) const override;

    QSyntaxHighlighter* highlighter_ = nullptr;
};

}  // namespace vilab
