#pragma once

#include <QPlainTextEdit>

#include "model/form_fields.h"
#include "panels/field.h"

namespace vilab {

/// The problem file as a form. The text stays the one truth: a field rewrites its own keys in it and nothing else.
class ProblemForm : public QWidget {
    Q_OBJECT

public:
    /// `document` gives the current text.
    explicit ProblemForm(std::function<std::string()> document);

    /// What each field should show of a definition. Any thread may call it.
    static std::vector<std::string> contents(const ProblemDefinition& definition);

    void showContents(const std::vector<std::string>& contents);
    /// Flags the field that stands for `key`, and says whether there is one. An empty cause clears the flag.
    bool showError(const QString& key, const QString& cause);
    /// The label and the error of the first field that could not be written to the text; empty if there is none.
    [[nodiscard]] QString unwrittenError() const;

signals:
    void edited(const std::string& document);
    void refused();

private:
    struct Input {
        FormField field;
        QPlainTextEdit* edit;
        ErrorLabel* error;
        /// Why what is typed here could not be written to the text, if it could not.
        QString unwritten{};
    };

    void write(Input& input);
    static void flag(Input& input, const QString& cause);

    std::function<std::string()> document_;
    std::vector<Input> inputs_;
};

}  // namespace vilab
