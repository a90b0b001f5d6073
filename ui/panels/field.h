#pragma once

#include <QLabel>
#include <QLineEdit>
#include <optional>

namespace vilab {

/// Says, in plain text and in the colour of errors, what is wrong. It takes no room while nothing is.
class ErrorLabel : public QLabel {
    Q_OBJECT

public:
    ErrorLabel();

    void setError(const QString& cause);

protected:
    void changeEvent(QEvent* event) override;
};

/// Tints the background of an input that holds a bad value.
void flagInput(QWidget& input, bool flagged);

/// A line of input that is applied as it is typed. A bad value stays in it, flagged, and the value from before the
/// typing in force.
class Field : public QLineEdit {
    Q_OBJECT

public:
    /// `apply` throws InputError to refuse the text. A `slow` field applies only on Enter or on leaving it.
    Field(const QString& name, std::function<void(const std::string&)> apply, bool slow = false);

    /// For the layout to place near the field.
    [[nodiscard]] ErrorLabel* errorLabel() const { return error_; }
    void setError(const QString& cause);
    /// For a field whose edits are steps of the window's undo stack.
    void shareUndo();
    /// Shows the value in force, unless the user is typing here or has a bad value here to mend.
    void showValue(const QString& value);
    /// Shows it whatever the field holds.
    void resetTo(const QString& value);

private:
    void applyText();

    std::function<void(const std::string&)> apply_;
    ErrorLabel* error_;
    QString inForce_;
    /// What was in force when the typing began; nothing between such spells.
    std::optional<QString> beforeTyping_;
    bool slow_;
    bool applying_ = false;
};

}  // namespace vilab
