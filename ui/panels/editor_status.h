#pragma once

#include <QLabel>
#include <QToolButton>

#include "panels/field.h"

namespace vilab {

/// The strip in which the editor says what is wrong, or that nothing is, and offers to mend an unknown name. Neither
/// it nor anything in it ever changes its size or its place with what it says.
class EditorStatus : public QWidget {
    Q_OBJECT

public:
    /// `owner` names its labels. It has room for so many lines of words.
    explicit EditorStatus(const QString& owner = "Editor", int lines = 2);

    /// `aside` is a few quiet words under the cause.
    void showError(const QString& cause, const QString& aside);
    /// Several lines are several warnings.
    void showState(const QString& text, const QString& aside = "");
    /// An empty name takes the offers back.
    void offer(const QString& name, bool canBeVariable);
    /// For a key of a problem file that no longer fits its model. An empty key takes the offer back.
    void offerToRemove(const QString& key);

signals:
    void removalWanted(const QString& key);
    void variableWanted(const QString& name);
    void sliderWanted(const QString& name);

private:
    ErrorLabel* error_;
    QLabel* state_;
    QLabel* aside_;
    QToolButton* slider_;
    QToolButton* variable_;
    QToolButton* removal_;
    QString unknownName_;
    QString misfitKey_;
};

}  // namespace vilab
