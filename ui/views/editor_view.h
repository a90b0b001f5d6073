#pragma once

#include <QTabWidget>

#include "panels/problem_form.h"
#include "panels/text_editor.h"
#include "views/run_view.h"

namespace vilab {

/// The user's problem as a form and as text, beside a preview of its runs. Each good version of the text becomes the
/// workspace's problem; while the text has an error, the last good one stays.
class EditorView : public BenchView {
    Q_OBJECT

public:
    explicit EditorView(Bench& bench);

    /// Replaces the document. `path` is its file, if it has one. `source` is the problem that the workspace
    /// has just opened, if the text came with one.
    void load(const std::string& text, const QString& path, DataFiles embedded = {}, SourcePointer source = {},
              Warnings warnings = {});
    /// Throws InputError. The text's data files stay reachable from its new folder.
    void saveAs(const QString& path);

    [[nodiscard]] std::string text() const { return oversized_.empty() ? text_->text() : oversized_; }
    [[nodiscard]] const QString& path() const { return path_; }
    /// The last good version; null if there has been none.
    [[nodiscard]] const SourcePointer& source() const { return source_; }
    [[nodiscard]] bool isModified() const { return text_->document()->isModified(); }
    void setModified(bool modified) { text_->document()->setModified(modified); }
    /// Why the text lacks something that was typed in the form; empty if it does not.
    [[nodiscard]] QString formError() const { return form_->unwrittenError(); }
    [[nodiscard]] bool isCompiling() const { return typing_.isActive() || compiler_.isBusy(); }

signals:
    void documentChanged();
    void templateWanted(const std::string& text);
    void copyWanted();

private:
    QLayout* makeToolRow();
    void compile();
    void accept(const SourcePointer& source, const ProblemPointer& problem);
    void showError(const InputError& error);
    void showState();

    TextEditor* text_;
    ProblemForm* form_;
    QTabWidget* tabs_;
    QLabel* state_;
    ErrorLabel* error_;
    /// Of the text, with its place.
    QString textError_;
    QString path_;
    DataFiles embedded_;
    Warnings fileWarnings_;
    SourcePointer source_;
    /// A text that is too long for the widget is kept here.
    std::string oversized_;
    /// The document is new, so its first good version gets a fresh scene.
    bool fresh_ = false;
    /// The text came with a scene, which it must not displace until it is edited.
    bool onlyChecks_ = false;
    /// The form shows the text as it is, since the latest change came from the form.
    bool formIsCurrent_ = false;
    QTimer typing_;
    Job compiler_;
};

}  // namespace vilab
