#include "panels/editor_status.h"

#include <QGridLayout>

#include "panels/controls.h"
#include "support/words.h"

namespace vilab {

EditorStatus::EditorStatus(const QString& owner, int lines)
    : error_(new ErrorLabel),
      state_(new QLabel),
      aside_(controlWord("")),
      slider_(button(tr("Add a slider"), tr("Add a slider"), [this] { emit sliderWanted(unknownName_); })),
      variable_(
          button(tr("Make it a variable"), tr("Make it a variable"), [this] { emit variableWanted(unknownName_); })),
      removal_(button(tr("Remove them"), tr("Remove them from the file"), [this] { emit removalWanted(misfitKey_); })) {
    error_->setObjectName(owner + " error");
    state_->setObjectName(owner + " state");
    state_->setTextFormat(Qt::PlainText);
    state_->setWordWrap(true);
    aside_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    aside_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(8, 4, 8, 0);
    grid->setSpacing(4);
    // The two share their cell, and one of them is always hidden.
    for (QLabel* label : {static_cast<QLabel*>(error_), state_}) {
        label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
        label->setAlignment(Qt::AlignTop | Qt::AlignLeft);
        label->setFixedHeight(lines * fontMetrics().lineSpacing() + 2);
        grid->addWidget(label, 0, 0, 1, 3);
    }
    grid->addWidget(slider_, 1, 0);
    grid->addWidget(variable_, 1, 1);
    grid->addWidget(removal_, 1, 0, 1, 2, Qt::AlignLeft);
    grid->addWidget(aside_, 1, 2);
    grid->setColumnStretch(2, 1);
    for (QWidget* widget : findChildren<QWidget*>()) {
        QSizePolicy policy = widget->sizePolicy();
        policy.setRetainSizeWhenHidden(true);
        widget->setSizePolicy(policy);
    }
    // A click leaves the cursor in the formula.
    slider_->setFocusPolicy(Qt::TabFocus);
    variable_->setFocusPolicy(Qt::TabFocus);
    removal_->setFocusPolicy(Qt::TabFocus);
    setFixedHeight(grid->minimumSize().height());
    offer("", false);
}

void EditorStatus::showError(const QString& cause, const QString& aside) {
    state_->clear();
    state_->hide();
    error_->setError(cause);
    // The lines may not hold all of it.
    error_->setToolTip(plainTip(cause));
    aside_->setText(aside);
}

void EditorStatus::showState(const QString& text, const QString& aside) {
    // Playback says the same at every frame.
    if (state_->text() == text) {
        return;
    }
    showError("", aside);
    offer("", false);
    state_->setText(text);
    state_->setToolTip(plainTip(text));
    if (const auto lines = text.count('\n') + 1; lines > 1) {
        aside_->setText(tr("%1 warnings: point at them to read all.").arg(lines));
    }
    state_->show();
}

void EditorStatus::offerToRemove(const QString& key) {
    misfitKey_ = key;
    removal_->setText(tr("Remove the %1").arg(key));
    removal_->setVisible(!key.isEmpty());
}

void EditorStatus::offer(const QString& name, bool canBeVariable) {
    offerToRemove("");
    unknownName_ = name;
    slider_->setVisible(!name.isEmpty());
    slider_->setToolTip(plainTip(tr("Make %1 a parameter, with a slider in the left panel").arg(name)));
    variable_->setVisible(!name.isEmpty() && canBeVariable);
    variable_->setToolTip(plainTip(tr("Make %1 one of the unknowns that are solved for").arg(name)));
}

}  // namespace vilab
