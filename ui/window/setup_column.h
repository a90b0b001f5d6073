#pragma once

#include <QLabel>
#include <QPen>
#include <QScrollArea>
#include <optional>

#include "model/document.h"
#include "panels/instance_controls.h"
#include "panels/methods_panel.h"
#include "panels/problem_card.h"
#include "panels/problem_picker.h"
#include "panels/starts_panel.h"
#include "panels/stopping_panel.h"

namespace vilab {

/// The panels for the problem, the starts and the methods, under one scroll bar. It gives each what it shows, and turns
/// what the user does there into edits of the document. Each panel redraws only what differs from before.
class SetupColumn : public QWidget {
    Q_OBJECT

public:
    explicit SetupColumn(Document& document);

    [[nodiscard]] ProblemPicker& picker() const { return *picker_; }

    /// The colours of the badges and the samples of the lines, by the places in the lists. Those beyond are grey.
    void showLooks(const std::vector<QColor>& ofStarts, const std::vector<QPen>& ofEntries);
    /// Marks the row and the card of a run that is pointed at elsewhere.
    void light(std::optional<int> start, std::optional<int> entry);

    [[nodiscard]] QSize sizeHint() const override;
    [[nodiscard]] QSize minimumSizeHint() const override;

signals:
    /// The pointer is over a start's row or an entry's card. Both are empty when it has left.
    void pointedAt(std::optional<int> start, std::optional<int> entry);
    /// A new typed method, and the lines of one that is listed.
    void typingWanted();
    void editWanted(int entry, bool asCopy);

protected:
    bool focusNextPrevChild(bool next) override;

private:
    void layOut();
    void connectPanels();
    /// Those that the scene on show does not list.
    [[nodiscard]] std::vector<MethodText> usersOtherMethods() const;
    void showProblems();
    /// Says so if what is on show is not what the user would take it for.
    void showNotice();
    /// `anew` drops what is being typed.
    void showScene(bool anew);
    void showCardAndInstance(bool anew);

    Document& document_;
    ProblemPicker* picker_;
    QLabel* notice_;
    ProblemCard* card_;
    InstanceControls* instance_;
    StartsPanel* starts_;
    MethodsPanel* methods_;
    StoppingPanel* stopping_;
    QScrollArea* scroller_ = nullptr;
    /// The page of a lesson goes when it is left, but what was typed there can still be added elsewhere.
    std::map<SceneId, std::vector<MethodText>> typedWhileBorrowed_;
};

}  // namespace vilab
