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
    void changeEvent(QEvent* event) override;

private:
    QSyntaxHighlighter* highlighter_;
};

}  // namespace vilab
