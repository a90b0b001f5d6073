#pragma once

#include <QCheckBox>

#include "methods/options.h"
#include "panels/controls.h"
#include "panels/field.h"

namespace vilab {

/// A tick for each method, and the settings that the ticked ones read. All of it derives from the library's tables.
class MethodsPanel : public QWidget {
    Q_OBJECT

public:
    explicit MethodsPanel(Workspace& workspace);

protected:
    void changeEvent(QEvent* event) override;

private:
    struct SettingRow {
        std::string name;
        /// Empty for a setting of every method.
        std::vector<std::string> methods;
        Field* field;
        QComboBox* box;
        QToolButton* reset;
        std::vector<QWidget*> widgets;
    };

    /// With `choices`, a drop-down whose items' data are the values; else a field.
    void addRow(const std::string& name, const QString& symbol, const QString& range, const QString& help,
                std::vector<std::string> methods, const std::vector<std::pair<QString, QString>>& choices);
    void assign(const std::string& name, const std::string& value);
    void resetRow(std::size_t index);
    void tickMethods();
    void showSettings(bool anew);
    void colourTicks();

    Workspace& workspace_;
    QGridLayout* grid_;
    std::vector<QCheckBox*> ticks_;
    std::vector<SettingRow> rows_;
};

}  // namespace vilab
