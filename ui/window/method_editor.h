#pragma once

#include <QTimer>

#include "model/document.h"
#include "panels/editor_status.h"
#include "panels/entry_card.h"
#include "panels/text_editor.h"

namespace vilab {

/// The lines of one of the user's typed methods, over its sliders. Each keystroke is an edit of the document, so every
/// view follows. It closes when the scene on show no longer lists the method.
class MethodEditor : public QWidget {
    Q_OBJECT

public:
    explicit MethodEditor(Document& document);

    void typeNew();
    void editEntry(int entry, bool asCopy);
    void openText(const MethodText& file);
    /// The samples of the entries' lines, by their places.
    void showLines(const std::vector<QPen>& lines);

    [[nodiscard]] QSize sizeHint() const override;

signals:
    void opened();
    void closed();
    void saveWanted(const QString& suggestion, const std::string& text);

private:
    void layOut();
    /// `near` is the entry to show, of several that have the method.
    void begin(const std::string& id, int near = 0);
    void selectItsRun();
    void end();
    /// Null if it is closed.
    [[nodiscard]] const MethodEntry* entry() const;
    /// `anew` drops what is being typed beside the sliders.
    void refresh(bool anew);
    [[nodiscard]] QString stateWords(const MethodEntry& shown) const;
    void save();
    void showFault(const MethodEntry& shown);
    void edit(const std::string& text, bool continues);

    Document& document_;
    TextEditor* text_;
    EditorStatus* status_;
    EntryCard* card_;
    std::string id_;
    int position_ = -1;
    bool isFilling_ = false;
    /// A pause in the typing ends a step of the undo stack.
    QTimer pause_;
};

}  // namespace vilab
