#pragma once

#include <QSplitter>

#include "model/document.h"
#include "panels/instance_controls.h"
#include "panels/methods_panel.h"
#include "panels/problem_card.h"
#include "panels/problem_picker.h"
#include "panels/starts_panel.h"

namespace vilab {

/// The panels for the problem, the starts and the methods. It gives each what it shows, and turns what the user does
/// there into edits of the document.
class SetupColumn : public QSplitter {
    Q_OBJECT

public:
    explicit SetupColumn(Document& document);

    [[nodiscard]] ProblemPicker& picker() const { return *picker_; }

private:
    void showProblems();
    /// `anew` drops what is being typed.
    void showScene(bool anew);
    void showCardAndInstance(bool anew);

    Document& document_;
    ProblemPicker* picker_;
    ProblemCard* card_;
    InstanceControls* instance_;
    StartsPanel* starts_;
    MethodsPanel* methods_;
};

}  // namespace vilab
