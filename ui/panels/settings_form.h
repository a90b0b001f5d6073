#pragma once

#include <QBoxLayout>
#include <QComboBox>
#include <QToolButton>
#include <functional>
#include <optional>

#include "panels/field.h"
#include "panels/value_slider.h"

namespace vilab {

/// Rows of settings, each with its symbol, a few words, and a field or a choice. One that is not as usual can be reset.
class SettingsForm : public QWidget {
    Q_OBJECT

public:
    struct Setting {
        std::string name;
        QString symbol;
        /// What stands beside the symbol. The range and the whole meaning are in the tooltip.
        QString gist;
        QString range;
        QString meaning;
        /// The words and the values of a choice; empty for a field.
        std::vector<std::pair<QString, QString>> choices{};
        /// For a field with a slider below it.
        std::optional<SliderScale> scale{};
    };

    /// Throws InputError to refuse the value. `continues` if more keys, or more of a drag, may follow.
    using Assign = std::function<void(const Setting& setting, const std::string& value, bool continues)>;
    /// The text of a setting's value, by its name.
    using Values = std::function<std::string(const std::string&)>;

    SettingsForm(const std::vector<Setting>& settings, Assign assign);

    /// `usual` are what the settings are reset to. `anew` drops what is being typed.
    void showValues(const Values& values, const Values& usual, bool anew);

signals:
    void gestureEnded();

private:
    struct SettingRow {
        Setting setting;
        QToolButton* reset = nullptr;
        Field* field = nullptr;
        ValueSlider* slider = nullptr;
        QComboBox* box = nullptr;
        /// The value that the inputs show; nothing once the user has touched them.
        std::optional<std::string> shown{};
        std::string usual{};
    };

    void addRow(QVBoxLayout& layout, const Setting& setting);
    /// Each for the row at this index.
    Field* makeField(std::size_t index);
    QComboBox* makeChoice(std::size_t index);
    ValueSlider* makeSlider(std::size_t index, const SliderScale& scale);
    void reset(std::size_t index);
    void assign(std::size_t index, const std::string& value, bool continues);

    Assign assign_;
    std::vector<SettingRow> rows_;
};

}  // namespace vilab
