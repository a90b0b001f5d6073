#pragma once

#include <QSlider>

#include "panels/controls.h"
#include "panels/field.h"

namespace vilab {

/// The picker, the problem's card, and its n, seed and parameters.
class ProblemPanel : public QWidget {
    Q_OBJECT

public:
    explicit ProblemPanel(Workspace& workspace);

signals:
    void copyWanted();

private:
    struct ParameterRow {
        Parameter parameter;
        Field* field;
        QSlider* slider;
    };

    void follow(Workspace::Change change);
    void fillPicker();
    void makeControls();
    Field* addField(QGridLayout& grid, const QString& label, const QString& name,
                    const std::function<void(Instance&, const std::string&)>& change, bool slow);
    void addParameter(QGridLayout& grid, const Parameter& parameter);
    void showValues();
    void check();

    Workspace& workspace_;
    QComboBox* picker_;
    /// For each item of the picker; null for a heading.
    std::vector<SourcePointer> sources_;
    std::vector<SourcePointer> own_;
    SourcePointer shown_;
    QLabel* statement_;
    QLabel* findings_;
    QVBoxLayout* layout_;
    QWidget* controls_ = nullptr;
    Field* size_ = nullptr;
    Field* seed_ = nullptr;
    Field* lastEdited_ = nullptr;
    std::vector<ParameterRow> parameters_;
    Job checker_;
};

}  // namespace vilab
