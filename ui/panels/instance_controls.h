#pragma once

#include <QGridLayout>
#include <span>

#include "model/edit_step.h"
#include "panels/controls.h"
#include "panels/field.h"
#include "panels/value_slider.h"
#include "problem/problem_source.h"

namespace vilab {

/// A problem's n, seed and parameters.
class InstanceControls : public QWidget {
    Q_OBJECT

public:
    InstanceControls();

    /// `source` may be null. `anew` drops what is being typed.
    void showInstance(const SourcePointer& source, const Instance& instance, bool anew);
    /// Flags the input of the latest edit.
    void showRefusal(const QString& cause);

signals:
    void edited(const vilab::Instance& instance, const vilab::EditStep& step);
    void gestureEnded();

private:
    struct ParameterRow {
        Parameter parameter;
        Field* field;
        /// Null for one that is only typed.
        ValueSlider* slider;
    };

    void makeControls();
    /// At the end of the last row. It applies each key if `step` continues, and else waits for Enter.
    Field* addField(QGridLayout& grid, const QString& name, const EditStep& step,
                    const std::function<void(Instance&, const std::string&)>& change);
    void addParameter(QGridLayout& grid, const Parameter& parameter);
    void addFolded(QGridLayout& grid, std::span<const Parameter> parameters);
    void showValues(bool anew);

    SourcePointer source_;
    Instance instance_;
    /// Whether the inputs show `instance_`, so that showing it again can be spared.
    bool upToDate_ = false;
    bool isUnfolded_ = false;
    QVBoxLayout* layout_;
    QWidget* controls_ = nullptr;
    Field* size_ = nullptr;
    Field* seed_ = nullptr;
    Field* lastEdited_ = nullptr;
    std::vector<ParameterRow> parameters_;
};

}  // namespace vilab
