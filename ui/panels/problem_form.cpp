#include "panels/problem_form.h"

#include <QGridLayout>
#include <QScopedValueRollback>

#include "panels/controls.h"
#include "support/words.h"

namespace vilab {

ProblemForm::ProblemForm() {
    auto* grid = new QGridLayout(this);
    grid->setVerticalSpacing(3);
    for (FormField& field : formFields()) {
        auto* edit = new QPlainTextEdit;
        edit->setObjectName("Form " + field.keys.first());
        edit->setAccessibleName(field.label);
        edit->setPlaceholderText(field.hint);
        edit->setToolTip(plainTip(field.hint));
        edit->setTabChangesFocus(true);
        edit->setUndoRedoEnabled(false);
        leaveUndoToWindow(*edit);
        edit->setMinimumHeight(field.lines * fontMetrics().lineSpacing() + 12);
        edit->setMaximumHeight(edit->minimumHeight() * (field.lines > 1 ? 3 : 1));
        edit->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Ignored);
        edit->setVerticalScrollBarPolicy(field.lines > 1 ? Qt::ScrollBarAsNeeded : Qt::ScrollBarAlwaysOff);
        auto* label = new QLabel(field.label);
        label->setContentsMargins(0, 5, 0, 0);
        const int line = grid->rowCount();
        grid->addWidget(label, line, 0, Qt::AlignTop);
        grid->addWidget(edit, line, 1);
        grid->setRowStretch(line, field.lines > 1 ? 10 * field.lines : 0);
        grid->addWidget(inputs_.emplace_back(Input{std::move(field), edit, new ErrorLabel}).error, line + 1, 1);
        connect(edit, &QPlainTextEdit::textChanged, this,
                [this, index = inputs_.size() - 1] { write(inputs_[index]); });
    }
    grid->setRowStretch(grid->rowCount(), 1);
}

void ProblemForm::flag(const Input& input, const QString& cause) {
    input.error->setError(cause);
    flagInput(*input.edit, !cause.isEmpty());
}

void ProblemForm::write(const Input& input) {
    const std::string typed = input.edit->toPlainText().toStdString();
    SharedText content = content_.value_or(SharedText());
    Unwritten unwritten = unwritten_;
    try {
        content = input.field.write(content, typed);
        unwritten.erase(input.key());
    } catch (const InputError&) {
        unwritten[input.key()] = typed;
    }
    // Unless the fields are behind, they show this text already.
    content_ = isReading() ? std::nullopt : std::optional(content);
    unwritten_ = unwritten;
    const QScopedValueRollback typing(typing_, &input);
    emit edited(content, unwritten, input.field.label);
}

void ProblemForm::showText(const SharedText& content, const Unwritten& unwritten) {
    const bool current = content_ == content && unwritten_ == unwritten;
    content_ = content;
    unwritten_ = unwritten;
    if (current) {
        return;
    }
    reader_.start([this, content, kept = typing_](Job::Context& context) {
        std::vector<std::string> contents;
        try {
            const ProblemDefinition definition = readProblemOutline(content);
            for (const FormField& field : formFields()) {
                contents.push_back(field.read(definition));
            }
        } catch (const InputError&) {
            // With no contents, the form is disabled.
        }
        context.post([this, contents, kept] { fill(contents, kept); });
    });
}

void ProblemForm::showNothing() {
    reader_.cancel();
    content_.reset();
    unwritten_.clear();
    fill({}, nullptr);
}

void ProblemForm::fill(const std::vector<std::string>& contents, const Input* kept) {
    setEnabled(!contents.empty());
    for (std::size_t i = 0; i < inputs_.size(); ++i) {
        const Input& input = inputs_[i];
        const auto unwritten = unwritten_.find(input.key());
        if (&input != kept) {
            const QSignalBlocker quiet(input.edit);
            replaceWhatDiffers(*input.edit, qt(unwritten != unwritten_.end() ? unwritten->second
                                                                             : (contents.empty() ? "" : contents[i])));
        }
    }
    emit filled();
}

void ProblemForm::showError(const QString& key, const QString& cause) {
    for (const Input& input : inputs_) {
        const bool mine = std::ranges::any_of(
            input.field.keys, [&](const QString& own) { return own.endsWith('.') ? key.startsWith(own) : key == own; });
        if (const auto unwritten = unwritten_.find(input.key()); unwritten != unwritten_.end()) {
            flag(input, whyUnwritten(input.field, content_.value_or(SharedText()), unwritten->second));
        } else {
            flag(input, mine ? cause : "");
        }
    }
}

}  // namespace vilab
