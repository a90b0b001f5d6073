#include "panels/instance_controls.h"

#include <algorithm>
#include <utility>

#include "model/math_text.h"
#include "panels/column_parts.h"
#include "support/limits.h"
#include "support/text.h"
#include "support/words.h"

namespace vilab {
namespace {

QGridLayout* gridOfControls(QWidget* content) {
    auto* grid = new QGridLayout(content);
    grid->setContentsMargins(0, 0, 0, 0);
    grid->setVerticalSpacing(2);
    grid->setHorizontalSpacing(8);
    grid->setColumnStretch(1, 1);
    return grid;
}

}  // namespace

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
    label->setMaximumWidth(fontMetrics().averageCharWidth() * (parameter.hasSlider ? 12 : 20));
    label->setToolTip(plainTip(qt(name)));
    grid.addWidget(label, line, 0, 1, parameter.hasSlider ? 1 : 2);
    // A size waits for Enter, since on the way to 300 it would be 3 and 30, and each would reset the starts.
    Field* field = addField(
        grid, tr("Parameter %1").arg(qt(name)), {step.name, !parameter.isWhole},
        [name](Instance& instance, const std::string& text) { instance.parameters[name] = requireNumber(text, name); });
    field->setFixedWidth(fontMetrics().horizontalAdvance("000000") + 6);
    field->setToolTip(parameter.isWhole ? tr("Press Enter to apply.") : "");
    parameters_.push_back({parameter, field, nullptr});
    if (!parameter.hasSlider) {
        return;
    }
    auto* slider = parameters_.back().slider = new ValueSlider(qt(name), SliderScale::of(parameter));
    grid.addWidget(slider, line, 1);
    connect(slider, &ValueSlider::numberChosen, this, [this, name, field, step](double value) {
        Instance instance = instance_;
        instance.parameters[name] = value;
        field->resetTo(qt(exactText(value)));
        lastEdited_ = field;
        upToDate_ = false;
        emit edited(instance, step);
    });
    connect(slider, &ValueSlider::gestureEnded, this, &InstanceControls::gestureEnded);
}

void InstanceControls::addFolded(QGridLayout& grid, std::span<const Parameter> parameters) {
    auto* folded = new QWidget;
    QGridLayout* inner = gridOfControls(folded);
    for (const Parameter& parameter : parameters) {
        addParameter(*inner, parameter);
    }
    auto* unfold = new SmallLink(tr("%1 more parameters").arg(parameters.size()),
                                 tr("Show or hide the other parameters"), [this, folded] {
                                     isUnfolded_ = !isUnfolded_;
                                     folded->setVisible(isUnfolded_);
                                 });
    unfold->setObjectName("More parameters");
    unfold->setCheckable(true);
    unfold->setChecked(isUnfolded_);
    grid.addWidget(unfold, grid.rowCount(), 0, 1, 3, Qt::AlignLeft);
    grid.addWidget(folded, grid.rowCount(), 0, 1, 3);
    folded->setVisible(isUnfolded_);
}

void InstanceControls::makeControls() {
    delete std::exchange(controls_, nullptr);
    size_ = seed_ = lastEdited_ = nullptr;
    parameters_.clear();
    if (!source_) {
        return;
    }
    auto* content = new QWidget;
    QGridLayout* grid = gridOfControls(content);
    const ProblemInfo& info = source_->info();
    if (info.resizable && !info.isModel()) {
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
    // Sliders were asked for, and come first. Of the plain numbers, sizes are the likeliest to be changed.
    std::vector<Parameter> parameters = info.parameters;
    std::ranges::stable_sort(parameters, {},
                             [](const Parameter& one) { return one.hasSlider ? 0 : (one.isWhole ? 1 : 2); });
    constexpr std::ptrdiff_t mostPlainUnfolded = 3;
    const std::ptrdiff_t plain = std::ranges::count(parameters, false, &Parameter::hasSlider);
    const std::size_t folded = plain > mostPlainUnfolded ? plain - mostPlainUnfolded + 1 : 0;
    for (const Parameter& parameter : std::span(parameters).first(parameters.size() - folded)) {
        addParameter(*grid, parameter);
    }
    if (folded > 0) {
        addFolded(*grid, std::span(parameters).last(folded));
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
        if (slider != nullptr) {
            slider->showNumber(value);
        }
    }
}

}  // namespace vilab
