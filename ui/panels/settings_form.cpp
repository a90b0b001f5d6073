#include "panels/settings_form.h"

#include <algorithm>
#include <utility>

#include "panels/column_parts.h"
#include "panels/controls.h"
#include "support/text.h"
#include "support/words.h"

namespace vilab {

SettingsForm::SettingsForm(const std::vector<Setting>& settings, Assign assign) : assign_(std::move(assign)) {
    QVBoxLayout* layout = column(this, 0);
    layout->setSpacing(2);
    for (const Setting& setting : settings) {
        addRow(*layout, setting);
    }
}

void SettingsForm::addRow(QVBoxLayout& layout, const Setting& setting) {
    const std::size_t index = rows_.size();
    SettingRow& added = rows_.emplace_back(SettingRow{setting});
    added.reset = new SmallLink(tr("Reset"), tr("Reset %1").arg(qt(setting.name)), [this, index] { reset(index); });
    added.reset->setObjectName(added.reset->toolTip());
    QWidget* input = nullptr;
    if (setting.choices.empty()) {
        input = added.field = makeField(index);
    } else {
        input = added.box = makeChoice(index);
    }
    auto* label = new SymbolLabel(setting.symbol, setting.gist);
    QHBoxLayout* line = row({label, added.reset, input});
    line->setStretch(0, 1);
    layout.addLayout(line);
    if (setting.scale) {
        added.slider = makeSlider(index, *setting.scale);
        layout.addWidget(added.slider);
    }
    if (added.field != nullptr) {
        layout.addWidget(added.field->errorLabel());
    }
    const QString range = added.field != nullptr ? "\n" + tr("Range: %1").arg(setting.range) : "";
    for (QWidget* widget : std::initializer_list<QWidget*>{label, input, added.slider}) {
        if (widget != nullptr) {
            widget->setToolTip(plainTip(qt(setting.name) + ": " + setting.meaning + range));
        }
    }
}

Field* SettingsForm::makeField(std::size_t index) {
    auto* field = new Field(qt(rows_[index].setting.name),
                            [this, index](const std::string& text) { assign(index, std::string(trim(text)), true); });
    field->setFixedWidth(fontMetrics().horizontalAdvance("0000000") + 2);
    field->shareUndo();
    connect(field, &Field::editingFinished, this, &SettingsForm::gestureEnded);
    return field;
}

QComboBox* SettingsForm::makeChoice(std::size_t index) {
    const Setting& setting = rows_[index].setting;
    QComboBox* box = choice(qt(setting.name), {});
    box->setFont(smallerFont(font()));
    for (const auto& [text, value] : setting.choices) {
        box->addItem(text, value);
    }
    // Most line up, and none may widen the column.
    const int letter = box->fontMetrics().horizontalAdvance('n');
    box->setFixedWidth(std::clamp(box->sizeHint().width(), 17 * letter, 20 * letter));
    connect(box, &QComboBox::activated, this,
            [this, box, index] { assign(index, box->currentData().toString().toStdString(), false); });
    return box;
}

ValueSlider* SettingsForm::makeSlider(std::size_t index, const SliderScale& scale) {
    auto* slider = new ValueSlider(qt(rows_[index].setting.name), scale);
    connect(slider, &ValueSlider::numberChosen, this, [this, index](double value) {
        Field& field = *rows_[index].field;
        field.resetTo(qt(exactText(value)));
        try {
            assign(index, exactText(value), true);
        } catch (const InputError& error) {
            field.setError(qt(error.cause()));
        }
    });
    connect(slider, &ValueSlider::gestureEnded, this, &SettingsForm::gestureEnded);
    return slider;
}

void SettingsForm::reset(std::size_t index) {
    const std::string usual = rows_[index].usual;
    if (Field* field = rows_[index].field) {
        field->resetTo(qt(usual));
    }
    assign(index, usual, false);
}

void SettingsForm::assign(std::size_t index, const std::string& value, bool continues) {
    rows_[index].shown.reset();
    assign_(rows_[index].setting, value, continues);
}

void SettingsForm::showValues(const Values& values, const Values& usual, bool anew) {
    for (SettingRow& line : rows_) {
        const std::string value = values(line.setting.name);
        line.usual = usual(line.setting.name);
        line.reset->setHidden(value == line.usual);
        if (std::exchange(line.shown, value) == value && !anew) {
            continue;
        }
        if (line.box != nullptr) {
            line.box->setCurrentIndex(line.box->findData(qt(value)));
        } else if (anew) {
            line.field->resetTo(qt(value));
        } else {
            line.field->showValue(qt(value));
        }
        if (line.slider != nullptr) {
            line.slider->showNumber(parseNumber(value).value_or(0));
        }
    }
}

}  // namespace vilab
