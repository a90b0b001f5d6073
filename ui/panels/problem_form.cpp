#include "panels/problem_form.h"

#include <QGridLayout>

#include "model/words.h"

namespace vilab {

ProblemForm::ProblemForm(std::function<std::string()> document) : document_(std::move(document)) {
    auto* grid = new QGridLayout(this);
    grid->setVerticalSpacing(3);
    for (FormField& field : formFields()) {
        auto* edit = new QPlainTextEdit;
        edit->setObjectName("Form " + field.keys.first());
        edit->setAccessibleName(field.label);
        edit->setPlaceholderText(field.hint);
        edit->setToolTip(plainTip(field.hint));
        edit->setTabChangesFocus(true);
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

std::vector<std::string> ProblemForm::contents(const ProblemDefinition& definition) {
    std::vector<std::string> texts;
    for (const FormField& field : formFields()) {
        texts.push_back(field.read(definition));
    }
    return texts;
}

void ProblemForm::flag(Input& input, const QString& cause) {
    input.error->setError(cause);
    flagInput(*input.edit, !cause.isEmpty());
}

void ProblemForm::write(Input& input) {
    try {
        const std::string document = input.field.write(document_(), input.edit->toPlainText().toStdString());
        input.unwritten.clear();
        flag(input, "");
        emit edited(document);
    } catch (const InputError& error) {
        flag(input, input.unwritten = qt(error.cause()));
        emit refused();
    }
}

void ProblemForm::showContents(const std::vector<std::string>& contents) {
    for (std::size_t i = 0; i < inputs_.size(); ++i) {
        const QSignalBlocker quiet(inputs_[i].edit);
        inputs_[i].edit->setPlainText(i < contents.size() ? qt(contents[i]) : "");
        inputs_[i].unwritten.clear();
        flag(inputs_[i], "");
    }
}

QString ProblemForm::unwrittenError() const {
    const auto first = std::ranges::find_if(inputs_, [](const Input& input) { return !input.unwritten.isEmpty(); });
    return first != inputs_.end() ? first->field.label + ": " + first->unwritten : "";
}

bool ProblemForm::showError(const QString& key, const QString& cause) {
    bool found = false;
    for (Input& input : inputs_) {
        const bool mine = std::ranges::any_of(
            input.field.keys, [&](const QString& own) { return own.endsWith('.') ? key.startsWith(own) : key == own; });
        if (input.unwritten.isEmpty()) {
            flag(input, mine ? cause : "");
        }
        found = found || mine;
    }
    return found;
}

}  // namespace vilab
