#pragma once

#include <QTabWidget>

#include "panels/editor_status.h"
#include "panels/problem_form.h"
#include "panels/problem_preview.h"
#include "panels/text_editor.h"
#include "views/runs_view.h"

namespace vilab {

/// The problem on show as a form and as text, beside its typeset F and C and a preview of its runs. The text
/// itself is the document's.
class EditorView : public RunsView {
    Q_OBJECT

public:
    EditorView(Document& document, LiveRuns& runs);

    /// Whether the form or the typeset problem has yet to catch up with the text.
    [[nodiscard]] bool isReading() const { return form_->isReading() || preview_->isReading(); }
    /// Puts the cursor where an empty problem begins.
    void focusOnF();

private:
    void showEvent(QShowEvent* event) override;
    void changeEvent(QEvent* event) override;
    QWidget* makeTemplatesButton();
    void showText();
    void showState();
    /// Underlines the draft's error in the text and in the form, and returns its place and cause in words.
    QString markError(const Diagnosis& diagnosis);
    /// What there is to say of a problem without errors.
    [[nodiscard]] QString goodState() const;
    /// `declared` is withVariable or withSlider.
    void declare(std::string (*declared)(const std::string&, const std::string&), const QString& name,
                 const QString& stepName);
    void edit(const std::string& content, const ProblemForm::Unwritten& unwritten, const QString& stepName);

    TextEditor* text_;
    ProblemForm* form_;
    QTabWidget* tabs_;
    EditorStatus* status_;
    ProblemPreview* preview_;
    /// What the widgets show; nothing if the problem cannot be edited here.
    std::optional<ProblemText> shown_;
    /// Why it cannot.
    QString whyNotShown_;
    /// A pause in typing ends a step of the undo stack.
    QTimer pause_;
};

}  // namespace vilab
