#include "panels/instance_controls.h"

#include <cmath>

#include "model/math_text.h"
#include "support/limits.h"
#include "support/text.h"
#include "support/words.h"

namespace vilab {
namespace {

constexpr int sliderSteps = 300;

/// To about three digits of the slider's span.
double sliderValue(const Parameter& parameter, int position) {
    const double perUnit = std::pow(10.0, 2 - std::floor(std::log10(parameter.max - parameter.min)));
    const double value =
        std::round(std::lerp(parameter.min, parameter.max, 1.0 * position / sliderSteps) * perUnit) / perUnit;
    return std::isfinite(value) ? std::clamp(value + 0.0, parameter.min, parameter.max) : parameter.value;
}

}  // namespace

InstanceControls::InstanceControls(QWidget* before) : before_(before), layout_(column(this, 0)) {}

void InstanceControls::showInstance(const SourcePointer& source, const Instance& instance, bool anew) {
    instance_ = instance;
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

Field* InstanceControls::addField(QGridLayout& grid, const QString& label, const QString& name, const EditStep& step,
                                  const std::function<void(Instance&, const std::string&)>& change) {
    auto* field = new Field(
        name,
        [this, change, name, step](const std::string& text) {
            Instance instance = instance_;
            change(instance, text);
            lastEdited_ = controls_->findChild<Field*>(name);
            static_cast<void>(source_->complete(instance));
            emit edited(instance, step);
        },
        !step.continues);
    field->shareUndo();
    connect(field, &Field::editingFinished, this, &InstanceControls::gestureEnded);
    field->setFixedWidth(fontMetrics().horizontalAdvance("000000000"));
    const int line = grid.rowCount();
    grid.addWidget(new QLabel("<span>" + label + "</span>"), line, 0);
    grid.addWidget(field, line, 1);
    grid.addWidget(field->errorLabel(), line + 1, 0, 1, 3);
    return field;
}

void InstanceControls::addParameter(QGridLayout& grid, const Parameter& parameter) {
    const std::string& name = parameter.name;
    const EditStep step{tr("Change %1").arg(qt(name)), true};
    Field* field = addField(
        grid, mathHtml(name), tr("Parameter %1").arg(qt(name)), step,
        [name](Instance& instance, const std::string& text) { instance.parameters[name] = requireNumber(text, name); });
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setRange(0, sliderSteps);
    slider->setObjectName(tr("Slider %1").arg(qt(name)));
    slider->setAccessibleName(slider->objectName());
    slider->setToolTip(tr("From %1 to %2").arg(number(parameter.min), number(parameter.max)));
    grid.addWidget(slider, grid.rowCount() - 2, 2);
    connect(slider, &QSlider::valueChanged, this, [this, parameter, field, step](int position) {
        Instance instance = instance_;
        field->resetTo(qt(exactText(instance.parameters[parameter.name] = sliderValue(parameter, position))));
        lastEdited_ = field;
        emit edited(instance, step);
    });
    connect(slider, &QSlider::sliderPressed, this, &InstanceControls::gestureEnded);
    connect(slider, &QSlider::sliderReleased, this, &InstanceControls::gestureEnded);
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
    grid->setColumnStretch(2, 1);
    const ProblemInfo& info = source_->info();
    if (info.resizable) {
        size_ = addField(*grid, "n", tr("Size n"), {tr("Change n")}, [](Instance& instance, const std::string& text) {
            instance.n = requireInteger(text, "n", 1, limits::size);
        });
        size_->setToolTip(tr("The number of variables. Press Enter to apply."));
    }
    if (info.seeded) {
        seed_ = addField(*grid, tr("seed"), tr("Seed"), {tr("Change the seed")},
                         [](Instance& instance, const std::string& text) {
                             instance.seed = requireInteger(text, "the seed", 0, limits::seed);
                         });
        seed_->setToolTip(tr("Chooses the random data. Press Enter to apply."));
    }
    for (const Parameter& parameter : info.parameters) {
        addParameter(*grid, parameter);
    }
    controls_ = info.parameters.size() > 4 ? scrolled(content) : content;
    layout_->addWidget(controls_);
    followInTabOrder(before_, *content);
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
        if (sliderValue(parameter, slider->value()) != value) {
            const QSignalBlocker quiet(slider);
            slider->setValue(qRound(
                sliderSteps * std::fmin(1, std::fmax(0, (value - parameter.min) / (parameter.max - parameter.min)))));
        }
    }
}

}  // namespace vilab
