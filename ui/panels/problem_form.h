#pragma once

#include <QLabel>
#include <QPlainTextEdit>

#include "model/form_fields.h"
#include "support/job.h"

namespace vilab {

/// A problem file as a form. The text stays the one truth: a field rewrites its own keys in it and nothing else.
class ProblemForm : public QWidget {
    Q_OBJECT

public:
    /// What is typed in fields and cannot be written to the text, by their keys.
    using Unwritten = std::map<std::string, std::string>;

    ProblemForm();

    /// The fields follow once a worker has read the text. If it cannot be read, they are blank and disabled.
    void showText(const SharedText& content, const Unwritten& unwritten);
    void showNothing();
    [[nodiscard]] bool isReading() const { return reader_.isBusy(); }
    /// Underlines what the diagnosis blames, and what is typed but unwritten; nothing moves. Returns where the former
    /// is, as "F, line 2, column 7", or nothing if no field stands for it.
    QString showError(const Diagnosis& diagnosis);

signals:
    void filled();
    void edited(const std::string& content, const vilab::ProblemForm::Unwritten& unwritten, const QString& label);

private:
    struct Input {
        FormField field;
        QPlainTextEdit* edit;
        QLabel* label;

        [[nodiscard]] std::string key() const { return field.keys.first().toStdString(); }
    };

    void write(const Input& input);
    /// `kept` is the field that the user is typing in, if any.
    void fill(const std::vector<std::string>& contents, const Input* kept);
    static void flag(const Input& input, const std::optional<Span>& span);

    std::vector<Input> inputs_;
    /// What the fields show, or will show when the worker is done.
    std::optional<SharedText> content_;
    Unwritten unwritten_;
    const Input* typing_ = nullptr;
    Job reader_;
};

}  // namespace vilab
