#include "panels/settings_form.h"

#include "support/text.h"
#include "support/words.h"

namespace vilab {

SettingsForm::SettingsForm(const std::vector<Setting>& settings, Assign assign) : assign_(std::move(assign)) {
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(0, 0, 2, 0);
    grid->setVerticalSpacing(1);
    grid->setColumnStretch(1, 1);
    // The same in every form, so that those above each other line up.
    grid->setColumnMinimumWidth(0, fontMetrics().horizontalAdvance("regularization"));
    grid->setColumnMinimumWidth(2, fontMetrics().horizontalAdvance("0, 1, …"));
    for (const Setting& setting : settings) {
        addRow(*grid, setting);
    }
}

void SettingsForm::addRow(QGridLayout& grid, const Setting& setting) {
    const int line = grid.rowCount();
    const auto addLabel = [&](const QString& text, int column) {
        auto* label = new QLabel(text);
        label->setTextFormat(Qt::PlainText);
        grid.addWidget(label, line, column);
        return label;
    };
    SettingRow added{setting};
    std::vector<QWidget*> widgets{addLabel(setting.symbol, 0)};
    if (setting.choices.empty()) {
        added.field = new Field(qt(setting.name), [this, setting](const std::string& text) {
            assign_(setting, std::string(trim(text)), true);
        });
        added.field->setMinimumWidth(40);
        added.field->shareUndo();
        connect(added.field, &Field::editingFinished, this, &SettingsForm::typingEnded);
        grid.addWidget(added.field, line, 1);
        widgets.insert(widgets.end(), {added.field, addLabel(setting.range, 2)});
        widgets.back()->setForegroundRole(QPalette::PlaceholderText);
        grid.addWidget(added.field->errorLabel(), line + 1, 0, 1, 4);
    } else {
        QComboBox* box = added.box = choice(qt(setting.name), {});
        for (const auto& [text, value] : setting.choices) {
            box->addItem(text, value);
        }
        connect(box, &QComboBox::activated, this,
                [this, box, setting] { assign_(setting, box->currentData().toString().toStdString(), false); });
        widgets.push_back(box);
        grid.addWidget(box, line, 1, 1, 2);
    }
    for (QWidget* widget : widgets) {
        widget->setToolTip(plainTip(qt(setting.name) + ": " + setting.meaning));
    }
    QToolButton* reset = button("↺", tr("Reset %1").arg(qt(setting.name)), [this, index = rows_.size()] {
        const SettingRow shown = rows_[index];
        if (shown.field != nullptr) {
            shown.field->resetTo(qt(shown.usual));
        }
        assign_(shown.setting, shown.usual, false);
    });
    reset->setObjectName(reset->toolTip());
    reset->setAutoRaise(true);
    grid.addWidget(reset, line, 3);
    rows_.push_back(std::move(added));
}

void SettingsForm::showValues(const Values& values, const Values& usual, bool anew) {
    for (SettingRow& shown : rows_) {
        const QString text = qt(values(shown.setting.name));
        shown.usual = usual(shown.setting.name);
        if (shown.box != nullptr) {
            shown.box->setCurrentIndex(shown.box->findData(text));
        } else if (anew) {
            shown.field->resetTo(text);
        } else {
            shown.field->showValue(text);
        }
    }
}

}  // namespace vilab
