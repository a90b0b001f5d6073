#pragma once

#include "language/model_outline.h"
#include "panels/completion_list.h"
#include "panels/text_editor.h"

namespace vilab {

/// The text of a model, with numbered lines, each name in the colour of its kind, and completion.
///
/// Tab takes the first choice. Enter takes one only after the arrow keys have picked it, and else breaks the line.
class ModelEditor : public TextEditor {
    Q_OBJECT

public:
    ModelEditor();

    /// `members` are names that the text does not list itself, since they come from files.
    void showModel(const std::string& model, const std::vector<std::string>& members);
    [[nodiscard]] bool isCompleting() const { return !list_->isHidden(); }

signals:
    void completionEnded();

protected:
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;
    /// A data file that is dropped becomes its name in quotation marks.
    [[nodiscard]] bool canInsertFromMimeData(const QMimeData* source) const override;
    void insertFromMimeData(const QMimeData* source) override;

private:
    void offerCompletions(bool askedFor);
    void complete();
    /// Says whether the list has used the key.
    bool pressInList(const QKeyEvent& key);
    void placeLineNumbers();
    void paintLineNumbers();

    OutlinedNames names_;
    CompletionList* list_;
    int typed_ = 0;
    QWidget* lineNumbers_;
};

}  // namespace vilab
