#pragma once

#include <QTabWidget>

#include "panels/problem_form.h"
#include "panels/text_editor.h"
#include "views/runs_view.h"

namespace vilab {

/// The problem on show as a form and as text, beside a preview of its runs. The text itself is the document's.
class EditorView : public RunsView {
    Q_OBJECT

public:
    EditorView(Document& document, LiveRuns& runs);

    /// Whether the form has yet to catch up with the text.
    [[nodiscard]] bool isReading() const { return form_->isReading(); }

private:
    void showEvent(QShowEvent* event) override;
    QLayout* makeToolRow();
    void showText();
    void showState();
    void edit(const std::string& content, const ProblemForm::Unwritten& unwritten, const QString& stepName);

    TextEditor* text_;
    ProblemForm* form_;
    QTabWidget* tabs_;
    QLabel* state_;
    ErrorLabel* error_;
    /// What the widgets show; nothing if the problem cannot be edited here.
    std::optional<ProblemText> shown_;
    /// A pause in typing ends a step of the undo stack.
    QTimer pause_;
};

}  // namespace vilab
