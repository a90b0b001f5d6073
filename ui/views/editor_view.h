#pragma once

#include <QTabWidget>

#include "document/held_model.h"
#include "panels/derived_view.h"
#include "panels/editor_status.h"
#include "panels/model_editor.h"
#include "panels/problem_form.h"
#include "panels/problem_preview.h"
#include "panels/text_editor.h"
#include "views/runs_view.h"

namespace vilab {

/// The problem on show as a model or a form, and as the text of its file, beside its mathematics and a preview of its
/// runs. The text itself is the document's.
class EditorView : public RunsView {
    Q_OBJECT

public:
    EditorView(Document& document, LiveRuns& runs);

    /// Whether the form or the typeset problem has yet to catch up with the text.
    [[nodiscard]] bool isReading() const { return form_->isReading() || preview_->isReading(); }
    /// Adds a problem of the user's, and puts the cursor where they will type.
    void begin(const ProblemText& text);

signals:
    void helpWanted();

private:
    /// Which tabs a text has.
    enum class Tabs { FormAndText, ModelAndText, Model };

    void showEvent(QShowEvent* event) override;
    void changeEvent(QEvent* event) override;
    void layOut();
    void connectInputs();
    void showText();
    void showTabs(Tabs tabs);
    void showState();
    void showErrorOfFile();
    [[nodiscard]] Diagnosis diagnoseDraft() const;
    /// As the tab on show counts its lines.
    [[nodiscard]] QString placeWords(const Place& place) const;
    /// Underlines the draft's error in the texts and in the form, and returns its place and cause in words.
    QString markError(const Diagnosis& diagnosis);
    /// What there is to say of a problem without errors.
    [[nodiscard]] QString goodState() const;
    void declare(const QString& name, bool asVariable);
    /// One step of Undo, which a click has asked for. `changed` may throw InputError.
    void mend(const std::function<std::string(const std::string& content)>& changed, const QString& stepName);
    void edit(const std::string& content, const ProblemForm::Unwritten& unwritten, const QString& stepName);

    ModelEditor* model_;
    ProblemForm* form_;
    TextEditor* text_;
    QTabWidget* tabs_;
    EditorStatus* status_;
    ProblemPreview* preview_;
    DerivedView* derived_;
    /// What the widgets show; nothing if the problem cannot be edited here.
    std::optional<ProblemText> shown_;
    /// Why it cannot.
    QString whyNotShown_;
    /// The model in that text, if it has one and can be read so far.
    std::optional<HeldModel> held_;
    std::optional<Tabs> tabsShown_;
    SceneId sceneShown_ = 0;
    /// A pause in typing ends a step of the undo stack.
    QTimer pause_;
};

}  // namespace vilab
