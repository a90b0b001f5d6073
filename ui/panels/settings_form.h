#pragma once

#include <QGridLayout>

#include "panels/controls.h"
#include "panels/field.h"

namespace vilab {

/// Rows of settings, each with its symbol, a field or a choice, and a button that resets it.
class SettingsForm : public QWidget {
    Q_OBJECT

public:
    struct Setting {
        std::string name;
        QString symbol;
        QString range;
        QString meaning;
        /// The words and the values of a choice; empty for a field.
        std::vector<std::pair<QString, QString>> choices{};
    };

    /// Throws InputError to refuse the value. `typed` if more keys may follow.
    using Assign = std::function<void(const Setting& setting, const std::string& value, bool typed)>;
    /// The text of a setting's value, by its name.
    using Values = std::function<std::string(const std::string&)>;

    SettingsForm(const std::vector<Setting>& settings, Assign assign);

    /// `usual` are what the buttons reset to. `anew` drops what is being typed.
    void showValues(const Values& values, const Values& usual, bool anew);

signals:
    void typingEnded();

private:
    struct SettingRow {
        Setting setting;
        Field* field = nullptr;
        QComboBox* box = nullptr;
        std::string usual{};
    };

    void addRow(QGridLayout& grid, const Setting& setting);

    Assign assign_;
    std::vector<SettingRow> rows_;
};

}  // namespace vilab
