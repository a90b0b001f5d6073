#include "panels/problem_form.h"

#include <QGridLayout>
#include <QScopedValueRollback>

#include "io/text_file.h"
#include "panels/controls.h"
#include "panels/text_editor.h"
#include "panels/underline.h"
#include "plots/theme.h"
#include "support/words.h"

namespace vilab {

ProblemForm::ProblemForm() {
    auto* grid = new QGridLayout(this);
    grid->setVerticalSpacing(4);
    for (FormField& field : formFields()) {
        auto* edit = new QPlainTextEdit;
        edit->setObjectName("Form " + field.keys.first());
        if (!field.standsFor("name")) {
            edit->setFont(typingFont());
        }
        edit->setAccessibleName(field.label);
        edit->setPlaceholderText(field.hint);
        edit->setToolTip(plainTip(field.hint));
        edit->setTabChangesFocus(true);
        edit->setUndoRedoEnabled(false);
        leaveUndoToWindow(*edit);
        edit->setMinimumHeight(field.lines * edit->fontMetrics().lineSpacing() + 12);
        const bool grows = field.lines > 1 && !field.isRare;
        edit->setMaximumHeight(edit->minimumHeight() * (grows ? 3 : 1));
        edit->setSizePolicy(QSizePolicy::Expanding, grows ? QSizePolicy::Ignored : QSizePolicy::Fixed);
        edit->setVerticalScrollBarPolicy(field.lines > 1 ? Qt::ScrollBarAsNeeded : Qt::ScrollBarAlwaysOff);
        auto* label = new QLabel(field.label);
        label->setContentsMargins(0, 5, 0, 0);
        const int line = grid->rowCount();
        grid->addWidget(label, line, 0, Qt::AlignTop);
        grid->addWidget(edit, line, 1);
        grid->setRowStretch(line, grows ? 10 * field.lines : 0);
        if (field.isRare) {
            label->hide();
            edit->hide();
        }
        if (field.standsFor("F")) {
            setFocusProxy(edit);
        }
        inputs_.push_back({std::move(field), edit, label});
        connect(edit, &QPlainTextEdit::textChanged, this,
                [this, index = inputs_.size() - 1] { write(inputs_[index]); });
    }
    grid->setRowStretch(grid->rowCount(), 1);
}

void ProblemForm::flag(const Input& input, const std::optional<Span>& span) {
    underlineError(*input.edit, span);
    QPalette colours;
    if (span) {
        colours.setColor(QPalette::WindowText, Theme::of(colours).error());
    }
    input.label->setPalette(colours);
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
            const ProblemDefinition definition = context.errand([content] { return readProblemOutline(content); });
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
        if (input.field.isRare && !contents.empty()) {
            const bool isUsed = !input.edit->document()->isEmpty() || input.edit->hasFocus();
            input.label->setVisible(isUsed);
            input.edit->setVisible(isUsed);
        }
    }
    emit filled();
}

QString ProblemForm::showError(const Diagnosis& diagnosis) {
    QString where;
    for (const Input& input : inputs_) {
        if (const auto unwritten = unwritten_.find(input.key()); unwritten != unwritten_.end()) {
            flag(input, whyUnwritten(input.field, content_.value_or(SharedText()), unwritten->second).span);
        } else if (input.field.standsFor(diagnosis.key)) {
            const std::string typed = input.edit->toPlainText().toStdString();
            const Span span = spanInField(typed, diagnosis);
            flag(input, span);
            where = input.field.label;
            if (diagnosis.inItem) {
                const Place place = placeAfter({"", 1, 1}, std::string_view(typed).substr(0, span.begin));
                where += typed.find('\n') != std::string::npos ? tr(", line %1").arg(place.line) : "";
                where += tr(", column %1").arg(place.column);
            }
        } else {
            flag(input, std::nullopt);
        }
    }
    return where;
}

}  // namespace vilab
