#include "panels/field.h"

#include <QEvent>
#include <QScopedValueRollback>

#include "panels/controls.h"
#include "plots/theme.h"
#include "support/words.h"

namespace vilab {

ErrorLabel::ErrorLabel() {
    setTextFormat(Qt::PlainText);
    setTextInteractionFlags(Qt::TextSelectableByMouse);
    setWordWrap(true);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    hide();
}

void ErrorLabel::setError(const QString& cause) {
    QPalette colours;
    colours.setColor(QPalette::WindowText, Theme::of(colours).error());
    setPalette(colours);
    setText(cause);
    setHidden(cause.isEmpty());
}

void ErrorLabel::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange &&
        palette().color(QPalette::WindowText) != Theme::of(QPalette()).error()) {
        setError(text());
    }
    QLabel::changeEvent(event);
}

void flagInput(QWidget& input, bool flagged) {
    QPalette colours;
    if (flagged) {
        colours.setColor(QPalette::Base, QColor(230, 60, 60, 60));
    }
    input.setPalette(colours);
}

Field::Field(const QString& name, std::function<void(const std::string&)> apply, bool slow)
    : apply_(std::move(apply)), error_(new ErrorLabel), slow_(slow) {
    setObjectName(name);
    setAccessibleName(name);
    error_->setParent(this);
    if (slow) {
        connect(this, &QLineEdit::editingFinished, this, &Field::applyText);
    } else {
        connect(this, &QLineEdit::textEdited, this, &Field::applyText);
        connect(this, &QLineEdit::editingFinished, this, [this] { beforeTyping_.reset(); });
    }
}

void Field::applyText() {
    if (!isModified()) {
        return;
    }
    const QScopedValueRollback applying(applying_, true);
    const QString before = beforeTyping_.value_or(inForce_);
    if (!slow_) {
        beforeTyping_ = before;
    }
    try {
        apply_(text().toStdString());
        setModified(!slow_);
        setError("");
    } catch (const InputError& error) {
        setError(qt(error.cause()));
        // The 1 of "1,5e-8" was a good value when it was typed, but is not what the user means.
        if (inForce_ != before) {
            apply_(before.toStdString());
        }
    }
}

void Field::setError(const QString& cause) {
    error_->setError(cause);
    flagInput(*this, !cause.isEmpty());
    setAccessibleDescription(cause);
}

void Field::shareUndo() {
    leaveUndoToWindow(*this, {[this] { return !error_->text().isEmpty() || (slow_ && isModified()); },
                              [this] { resetTo(inForce_); }});
}

void Field::showValue(const QString& value) {
    inForce_ = value;
    if (!applying_ && error_->text().isEmpty() && !(hasFocus() && isModified())) {
        resetTo(value);
    }
}

void Field::resetTo(const QString& value) {
    beforeTyping_.reset();
    inForce_ = value;
    setText(value);
    setCursorPosition(0);
    setError("");
}

}  // namespace vilab
