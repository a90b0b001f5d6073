#include "panels/problem_panel.h"

#include <QStandardItemModel>
#include <cmath>

#include "examples/catalogue.h"
#include "model/math_text.h"
#include "model/words.h"
#include "study/problem_check.h"
#include "support/limits.h"
#include "support/text.h"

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

QString cardHtml(const ProblemInfo& info) {
    const auto note = [](const QString& label, const std::string& text) {
        return text.empty() ? QString()
                            : "<p style='margin:4px 0'>" + label + html(text).replace('\n', "<br>") + "</p>";
    };
    QString text =
        note("", info.description) + statementHtml(info) + note("<i>" + QObject::tr("Note:") + "</i> ", info.notes);
    for (const std::string& warning : info.warnings) {
        text += note("⚠ ", warning);
    }
    return text + note("<i>" + QObject::tr("Source:") + "</i> ", info.source);
}

}  // namespace

ProblemPanel::ProblemPanel(Workspace& workspace)
    : workspace_(workspace),
      picker_(choice(tr("Problem"), {})),
      statement_(paragraph()),
      findings_(paragraph()),
      layout_(column(this, 6)) {
    picker_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    picker_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    picker_->setMaxVisibleItems(34);
    statement_->setObjectName("Card");
    findings_->setObjectName("Findings");
    auto* card = new QWidget;
    QVBoxLayout* cardLayout = column(card, 5);
    cardLayout->addWidget(statement_);
    cardLayout->addWidget(findings_, 1);
    QScrollArea* area = scrolled(card);
    area->setFrameShape(QFrame::StyledPanel);
    card->setBackgroundRole(QPalette::Base);
    layout_->addLayout(row({picker_, button(tr("Edit"), tr("Edit this problem, or a copy of an example"),
                                            [this] { emit copyWanted(); })}));
    layout_->addWidget(area, 1);
    fillPicker();

    connect(picker_, &QComboBox::activated, this, [this](int index) { workspace_.choose(sources_[index]); });
    connect(&workspace, &Workspace::changed, this, &ProblemPanel::follow);
    connect(&workspace, &Workspace::instanceRefused, this, [this](const QString& cause) {
        if (lastEdited_ != nullptr) {
            lastEdited_->setError(cause);
        }
    });
    connect(&checker_, &Job::failed, findings_,
            [this](const InputError& error) { findings_->setText(html(error.what())); });
}

void ProblemPanel::fillPicker() {
    picker_->clear();
    sources_.clear();
    std::vector<SourcePointer> all = catalogue();
    all.insert(all.begin(), own_.begin(), own_.end());
    for (const SourcePointer& source : all) {
        const std::string& group = source->info().group;
        if (sources_.empty() || sources_.back()->info().group != group) {
            picker_->addItem(group.empty() ? tr("Your problem")
                                           : (group == "paper" ? tr("The paper's examples") : tr("Gallery")));
            static_cast<QStandardItemModel*>(picker_->model())->item(picker_->count() - 1)->setEnabled(false);
            sources_.emplace_back();
        }
        picker_->addItem("  " + (source->info().name.empty() ? tr("Untitled") : qt(source->info().name).left(80)));
        sources_.push_back(source);
    }
}

void ProblemPanel::follow(Workspace::Change change) {
    if (change != Workspace::Change::Scene && change != Workspace::Change::Problem) {
        return;
    }
    const SourcePointer& source = workspace_.scene().source;
    if (const auto own = workspace_.ownProblems(); std::exchange(own_, own) != own) {
        fillPicker();
    }
    picker_->setCurrentIndex(static_cast<int>(std::ranges::find(sources_, source) - sources_.begin()));
    if (std::exchange(shown_, source) != source || change == Workspace::Change::Scene) {
        statement_->setText(cardHtml(source->info()));
        findings_->clear();
        makeControls();
    }
    showValues();
    check();
}

Field* ProblemPanel::addField(QGridLayout& grid, const QString& label, const QString& name,
                              const std::function<void(Instance&, const std::string&)>& change, bool slow) {
    auto* field = new Field(
        name,
        [this, change, name](const std::string& text) {
            Instance instance = workspace_.requestedInstance();
            change(instance, text);
            lastEdited_ = controls_->findChild<Field*>(name);
            workspace_.setInstance(instance);
        },
        slow);
    field->setFixedWidth(fontMetrics().horizontalAdvance("000000000"));
    const int line = grid.rowCount();
    grid.addWidget(new QLabel("<span>" + label + "</span>"), line, 0);
    grid.addWidget(field, line, 1);
    grid.addWidget(field->errorLabel(), line + 1, 0, 1, 3);
    return field;
}

void ProblemPanel::addParameter(QGridLayout& grid, const Parameter& parameter) {
    const std::string& name = parameter.name;
    Field* field = addField(
        grid, mathHtml(name), tr("Parameter %1").arg(qt(name)),
        [name](Instance& instance, const std::string& text) { instance.parameters[name] = requireNumber(text, name); },
        false);
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setRange(0, sliderSteps);
    slider->setObjectName(tr("Slider %1").arg(qt(name)));
    slider->setAccessibleName(slider->objectName());
    slider->setToolTip(tr("From %1 to %2").arg(number(parameter.min), number(parameter.max)));
    grid.addWidget(slider, grid.rowCount() - 2, 2);
    connect(slider, &QSlider::valueChanged, this, [this, parameter, field](int position) {
        Instance instance = workspace_.requestedInstance();
        field->resetTo(qt(exactText(instance.parameters[parameter.name] = sliderValue(parameter, position))));
        lastEdited_ = field;
        workspace_.setInstance(instance);
    });
    parameters_.push_back({parameter, field, slider});
}

void ProblemPanel::makeControls() {
    delete controls_;
    size_ = seed_ = lastEdited_ = nullptr;
    parameters_.clear();
    auto* content = new QWidget;
    auto* grid = new QGridLayout(content);
    grid->setContentsMargins(0, 0, 0, 0);
    grid->setVerticalSpacing(2);
    grid->setColumnStretch(2, 1);
    const ProblemInfo& info = shown_->info();
    if (info.resizable) {
        size_ = addField(
            *grid, "n", tr("Size n"),
            [](Instance& instance, const std::string& text) {
                instance.n = requireInteger(text, "n", 1, limits::size);
            },
            true);
        size_->setToolTip(tr("The number of variables. Press Enter to apply."));
    }
    if (info.seeded) {
        seed_ = addField(
            *grid, tr("seed"), tr("Seed"),
            [](Instance& instance, const std::string& text) {
                instance.seed = requireInteger(text, "the seed", 0, limits::seed);
            },
            true);
        seed_->setToolTip(tr("Chooses the random data. Press Enter to apply."));
    }
    for (const Parameter& parameter : info.parameters) {
        addParameter(*grid, parameter);
    }
    controls_ = info.parameters.size() > 4 ? scrolled(content) : content;
    layout_->addWidget(controls_);
    QWidget* previous = findChild<QToolButton*>();
    for (QWidget* input : content->findChildren<QWidget*>(Qt::FindDirectChildrenOnly)) {
        if ((input->focusPolicy() & Qt::TabFocus) != 0) {
            setTabOrder(std::exchange(previous, input), input);
        }
    }
}

void ProblemPanel::showValues() {
    const Instance instance = shown_->complete(workspace_.requestedInstance());
    if (size_ != nullptr) {
        size_->showValue(QString::number(instance.n.value_or(0)));
    }
    if (seed_ != nullptr) {
        seed_->showValue(QString::number(instance.seed));
    }
    for (const auto& [parameter, field, slider] : parameters_) {
        const double value = instance.parameters.at(parameter.name);
        field->showValue(qt(exactText(value)));
        if (sliderValue(parameter, slider->value()) != value) {
            const QSignalBlocker quiet(slider);
            slider->setValue(qRound(
                sliderSteps * std::fmin(1, std::fmax(0, (value - parameter.min) / (parameter.max - parameter.min)))));
        }
    }
}

void ProblemPanel::check() {
    constexpr Index largestChecked = 2000;
    if (workspace_.problem()->size() > largestChecked) {
        checker_.cancel();
        findings_->setText(tr("Above n = %1, use vilab-cli check for structure and monotonicity.").arg(largestChecked));
        return;
    }
    checker_.start([this, problem = workspace_.problem()](Job::Context& context) {
        context.post(
            [this, sentences = checkProblem(*problem).sentences()] { findings_->setText(html(join(sentences, " "))); });
    });
}

}  // namespace vilab
