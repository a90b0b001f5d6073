#include "panels/instance_controls.h"

#include <utility>

#include "model/math_text.h"
#include "panels/column_parts.h"
#include "support/limits.h"
#include "support/text.h"
#include "support/words.h"

namespace vilab {

InstanceControls::InstanceControls() : layout_(column(this, 0)) {}

void InstanceControls::showInstance(const SourcePointer& source, const Instance& instance, bool anew) {
    if (upToDate_ && !anew && source == source_ && instance == instance_) {
        return;
    }
    instance_ = instance;
    upToDate_ = true;
    if (std::exchange(source_, source) != source) {
        makeControls();
    }
    if (source) {
        showValues(anew);
    }
}

void InstanceControls::showRefusal(const QString& cause) {
    if (lastEdited_ != nullptr) {
        lastEdited_->setError(cause);
    }
}

Field* InstanceControls::addField(QGridLayout& grid, const QString& name, const EditStep& step,
                                  const std::function<void(Instance&, const std::string&)>& change) {
    auto* field = new Field(
        name,
        [this, change, name, step](const std::string& text) {
            Instance instance = instance_;
            change(instance, text);
            lastEdited_ = controls_->findChild<Field*>(name);
            static_cast<void>(source_->complete(instance));
            upToDate_ = false;
            emit edited(instance, step);
        },
        !step.continues);
    field->shareUndo();
    connect(field, &Field::editingFinished, this, &InstanceControls::gestureEnded);
    field->setFixedWidth(fontMetrics().horizontalAdvance(step.continues ? "000000" : "00000000") + 6);
    const int line = grid.rowCount() - 1;
    grid.addWidget(field, line, 2, Qt::AlignRight);
    grid.addWidget(field->errorLabel(), line + 1, 0, 1, 3);
    return field;
}

void InstanceControls::addParameter(QGridLayout& grid, const Parameter& parameter) {
    const std::string& name = parameter.name;
    const EditStep step{tr("Change %1").arg(qt(name)), true};
    const int line = grid.rowCount();
    auto* label = new QLabel("<span>" + mathHtml(name) + "</span>");
    // A long name must not widen the column.
    label->setMaximumWidth(fontMetrics().averageCharWidth() * 12);
    label->setToolTip(plainTip(qt(name)));
    auto* slider = new ValueSlider(qt(name), SliderScale::of(parameter));
    grid.addWidget(label, line, 0);
    grid.addWidget(slider, line, 1);
    Field* field = addField(
        grid, tr("Parameter %1").arg(qt(name)), step,
        [name](Instance& instance, const std::string& text) { instance.parameters[name] = requireNumber(text, name); });
    connect(slider, &ValueSlider::numberChosen, this, [this, name, field, step](double value) {
        Instance instance = instance_;
        instance.parameters[name] = value;
        field->resetTo(qt(exactText(value)));
        lastEdited_ = field;
        upToDate_ = false;
        emit edited(instance, step);
    });
    connect(slider, &ValueSlider::gestureEnded, this, &InstanceControls::gestureEnded);
    parameters_.push_back({parameter, field, slider});
}

void InstanceControls::makeControls() {
    delete std::exchange(controls_, nullptr);
    size_ = seed_ = lastEdited_ = nullptr;
    parameters_.clear();
    if (!source_) {
        return;
    }
    auto* content = new QWidget;
    auto* grid = new QGridLayout(content);
    grid->setContentsMargins(0, 0, 0, 0);
    grid->setVerticalSpacing(2);
    grid->setHorizontalSpacing(8);
    grid->setColumnStretch(1, 1);
    const ProblemInfo& info = source_->info();
    if (info.resizable) {
        grid->addWidget(new SymbolLabel("n", tr("variables")), grid->rowCount(), 0, 1, 2);
        size_ = addField(*grid, tr("Size n"), {tr("Change n")}, [](Instance& instance, const std::string& text) {
            instance.n = requireInteger(text, "n", 1, limits::size);
        });
        size_->setToolTip(tr("The number of variables. Press Enter to apply."));
    }
    if (info.seeded) {
        grid->addWidget(new SymbolLabel(tr("seed"), tr("of the random data")), grid->rowCount(), 0, 1, 2);
        seed_ = addField(*grid, tr("Seed"), {tr("Change the seed")}, [](Instance& instance, const std::string& text) {
            instance.seed = requireInteger(text, "the seed", 0, limits::seed);
        });
        seed_->setToolTip(tr("Chooses the random data. Press Enter to apply."));
    }
    for (const Parameter& parameter : info.parameters) {
        addParameter(*grid, parameter);
    }
    controls_ = content;
    layout_->addWidget(controls_);
}

void InstanceControls::showValues(bool anew) {
    const auto show = anew ? &Field::resetTo : &Field::showValue;
    const Instance instance = source_->complete(instance_);
    if (size_ != nullptr) {
        (size_->*show)(QString::number(instance.n.value_or(0)));
    }
    if (seed_ != nullptr) {
        (seed_->*show)(QString::number(instance.seed));
    }
    for (const auto& [parameter, field, slider] : parameters_) {
        const double value = instance.parameters.at(parameter.name);
        (field->*show)(qt(exactText(value)));
        slider->showNumber(value);
    }
}

}  // namespace vilab
