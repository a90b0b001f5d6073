#pragma once

#include <QPlainTextEdit>
#include <QSyntaxHighlighter>

namespace vilab {

/// A problem file's text with TOML highlighted and an error marked at its place.
class TextEditor : public QPlainTextEdit {
    Q_OBJECT

public:
    TextEditor();

    /// Unlike toPlainText(), this keeps non-breaking spaces, so that saving changes nothing.
    [[nodiscard]] std::string text() const;
    /// Line 0 clears the mark.
    void markError(int line, int column);
    void goToError();

protected:
    void changeEvent(QEvent* event) override;

private:
    QSyntaxHighlighter* highlighter_;
};

}  // namespace vilab
