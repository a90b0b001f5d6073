#include "views/sweep_controls.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "methods/registry.h"
#include "run/study_words.h"
#include "study/result_choice.h"
#include "support/text.h"
#include "support/words.h"
#include "views/study_page.h"

namespace vilab {
namespace {

/// Its place among the data of the list of what is shown, whose other items are measures.
constexpr int showsResults = -1;

/// A first range for an option: most of a bounded one, or some decades around the default.
std::string usualSweep(const OptionSpec& spec, const NumberOption& range) {
    const double usual = spec.usual;
    if (range.whole) {
        return fmt::format("option.{}=1,20,20", spec.name);
    }
    if (std::isfinite(range.high - range.low)) {
        return fmt::format("option.{}={:g},{:g},37", spec.name, std::lerp(range.low, range.high, 0.05),
                           std::lerp(range.low, range.high, 0.95));
    }
    if (usual <= 0) {
        return fmt::format("option.{}={:g},{:g},41", spec.name, usual == range.high ? usual - 1 : usual,
                           std::midpoint(usual, std::min(range.high, usual + 2)));
    }
    return fmt::format("option.{}={:g},{:g},41,log", spec.name,
                       std::max(usual / 100, std::lerp(std::max(range.low, 0.0), usual, 0.01)),
                       std::min(usual * 100, std::lerp(usual, std::min(range.high, 1e300), 0.99)));
}

/// Over its slider. A count takes each whole value, or fewer if they are many, since it may be the size of a model.
std::string usualSweep(const Parameter& parameter) {
    if (!parameter.isWhole) {
        return fmt::format("{}={},{},41", parameter.name, parameter.min, parameter.max);
    }
    constexpr double mostValues = 41;
    const double from = std::ceil(parameter.min);
    const double to = std::floor(parameter.max);
    return fmt::format("{}={},{},{}", parameter.name, from, to, std::clamp(to - from + 1, 2.0, mostValues));
}

}  // namespace

SweepControls::SweepControls(Document& document)
    : document_(document),
      shown_(choice(tr("What the sweep shows"), {})),
      results_(choice(tr("Results of the sweep"), {})),
      resultsHolder_(worded(tr("Results"), results_)),
      scales_(scalesChoice(document, tr("Colour scales of the sweep"))) {
    for (const Measure what : {Measure::Steps, Measure::Evaluations, Measure::NaturalResidual, Measure::UnitShare}) {
        shown_->addItem(measureName(what), static_cast<int>(what));
    }
    shown_->addItem(tr("results"), showsResults);
    results_->setEditable(true);
    results_->lineEdit()->setAccessibleName(tr("Names of the results"));
    results_->setFrame(true);
    results_->setInsertPolicy(QComboBox::NoInsert);
    // A completer would turn q into the first list that begins with it.
    results_->setCompleter(nullptr);
    results_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    results_->setMinimumContentsLength(28);
    results_->setToolTip(
        tr("Variables and lets, between commas: price, q, q[2], or the sum, mean, min or max of a block, as sum(q)"));
    setContentsMargins(0, 0, 0, 0);
    setVerticalSpacing(2);
    for (int axis = 0; axis < 2; ++axis) {
        addLayout(makeRow(axis), axis, 0);
    }
    addWidget(worded(tr("Show"), shown_), 0, 1, Qt::AlignRight);
    addLayout(row({nullptr, resultsHolder_, scales_}), 1, 1);
    setColumnStretch(0, 1);
    resultsHolder_->hide();
    connect(shown_, &QComboBox::activated, this, &SweepControls::chooseWhatIsShown);
    connect(results_, &QComboBox::activated, this, &SweepControls::takeResults);
    connect(results_->lineEdit(), &QLineEdit::editingFinished, this, &SweepControls::takeResults);
    connect(&document, &Document::changed, this, [this](Document::Change change) {
        if (change == Document::Change::Scene || change == Document::Change::Problem) {
            offerParameters();
            offerResults();
        } else if (change == Document::Change::Settings && tickedMethods() != offeredFor_) {
            offerParameters();
        }
    });
    connect(&document, &Document::viewChanged, this, [this] {
        if (axisTexts() != shownAxes_) {
            showAxes();
        }
        if (resultNames() != shownResults_) {
            showResults();
        }
    });
}

QLayout* SweepControls::makeRow(std::size_t axis) {
    AxisRow& made = rows_.at(axis) = {choice(tr("Swept parameter %1").arg(axis + 1), {}),
                                      {new QLineEdit, new QLineEdit, new QLineEdit},
                                      new QCheckBox(tr("log scale")),
                                      new QWidget};
    const QStringList names{tr("from"), tr("to"), tr("values")};
    QHBoxLayout* range = controlsRow({});
    for (int i = 0; i < 3; ++i) {
        QLineEdit* edit = made.numbers.at(i);
        edit->setAccessibleName(names[i]);
        edit->setMaximumWidth(edit->fontMetrics().horizontalAdvance("00000000"));
        range->addWidget(worded(names[i], edit));
        connect(edit, &QLineEdit::editingFinished, this, &SweepControls::takeAxes);
    }
    range->addWidget(made.logarithmic);
    made.range->setLayout(range);
    QHBoxLayout* layout = controlsRow({worded(axis == 0 ? tr("Vary") : tr("and"), made.name), made.range, nullptr});
    connect(made.logarithmic, &QCheckBox::clicked, this, &SweepControls::takeAxes);
    connect(made.name, &QComboBox::activated, this, [this, axis] { chooseAxis(axis); });
    return layout;
}

std::vector<MethodPointer> SweepControls::tickedMethods() const {
    std::vector<MethodPointer> methods;
    for (const MethodEntry& entry : document_.scene().methods) {
        if (entry.ticked) {
            methods.push_back(entry.method);
        }
    }
    return methods;
}

void SweepControls::offerParameters() {
    offeredFor_ = tickedMethods();
    for (const AxisRow& offered : rows_) {
        offered.name->clear();
        if (&offered != rows_.data()) {
            offered.name->addItem(tr("nothing else"), "");
        }
        const SourcePointer& source = document_.scene().source;
        for (const Parameter& parameter : source ? source->info().parameters : std::vector<Parameter>()) {
            offered.name->addItem(tr("%1 (problem)").arg(qt(parameter.name)), qt(usualSweep(parameter)));
        }
        for (const OptionSpec* option : allOptions(offeredFor_)) {
            const OptionSpec& spec = *option;
            if (const auto* range = std::get_if<NumberOption>(&spec.kind)) {
                offered.name->addItem(qt(spec.symbol == spec.name ? spec.name : spec.symbol + "  " + spec.name),
                                      qt(usualSweep(spec, *range)));
            }
        }
    }
    showAxes();
}

std::vector<std::string> SweepControls::axisTexts() const {
    if (!document_.view().sweep.empty()) {
        return document_.view().sweep;
    }
    // Until the user chooses: a parameter for the results, or else a param of their own method, or a method's slider.
    if (const Parameter* parameter = firstParameter(); parameter != nullptr && !resultNames().empty()) {
        return {usualSweep(*parameter)};
    }
    std::vector<MethodPointer> methods = tickedMethods();
    std::stable_partition(methods.begin(), methods.end(), std::mem_fn(&MethodDescriptor::isUsers));
    for (const MethodPointer& method : methods) {
        for (const OptionSpec& spec : method->options) {
            if (const auto* range = std::get_if<NumberOption>(&spec.kind); range != nullptr && spec.prominent) {
                return {usualSweep(spec, *range)};
            }
        }
    }
    return {"option.gamma=0.05,0.95,37"};
}

void SweepControls::showAxes() {
    const std::vector<std::string>& texts = shownAxes_ = axisTexts();
    for (std::size_t axis = 0; axis < rows_.size(); ++axis) {
        const AxisRow& shown = rows_.at(axis);
        const QString text = axis < texts.size() ? qt(texts[axis]) : "";
        const QStringList parts = text.section('=', 1).split(',');
        const QString name = text.section('=', 0, 0) + "=";
        const int exact = shown.name->findData(name, Qt::UserRole, Qt::MatchStartsWith | Qt::MatchCaseSensitive);
        shown.name->setCurrentIndex(std::max(
            0, exact >= 0 ? exact : shown.name->findData("option." + name, Qt::UserRole, Qt::MatchStartsWith)));
        for (int i = 0; i < 3; ++i) {
            shown.numbers.at(i)->setText(parts.value(i));
        }
        shown.logarithmic->setChecked(parts.value(3) == "log");
        shown.range->setVisible(!text.isEmpty());
    }
}

void SweepControls::takeAxes() {
    std::vector<std::string> texts;
    for (const auto& [name, numbers, logarithmic, range] : rows_) {
        if (const QString key = name->currentData().toString().section('=', 0, 0); !key.isEmpty()) {
            texts.push_back(QString("%1=%2,%3,%4%5")
                                .arg(key, numbers[0]->text(), numbers[1]->text(), numbers[2]->text(),
                                     logarithmic->isChecked() ? ",log" : "")
                                .toStdString());
        }
    }
    setSweep(texts, resultNames());
}

void SweepControls::chooseAxis(std::size_t axis) {
    std::vector<std::string> texts = axisTexts();
    texts.resize(2);
    texts[axis] = rows_.at(axis).name->currentData().toString().toStdString();
    std::erase(texts, "");
    // A method's options change the way to a solution, so the runs are what there is to see.
    setSweep(texts, variesProblem(texts) ? resultNames() : std::vector<std::string>());
}

const Parameter* SweepControls::firstParameter() const {
    const SourcePointer& source = document_.scene().source;
    if (!source || source->info().parameters.empty()) {
        return nullptr;
    }
    return &*std::ranges::min_element(source->info().parameters, {}, [](const Parameter& parameter) {
        return std::pair(!parameter.hasSlider, parameter.isWhole);
    });
}

bool SweepControls::variesProblem(const std::vector<std::string>& axes) const {
    const SourcePointer& source = document_.scene().source;
    return source && std::ranges::any_of(axes, [&](const std::string& text) {
               return std::ranges::count(source->info().parameters, trim(split(text, '=').front()), &Parameter::name) >
                      0;
           });
}

std::vector<std::string> SweepControls::resultNames() const {
    const ViewSettings& view = document_.view();
    const bool isUnchosenModel =
        view.sweep.empty() && view.sweepResults.empty() && document_.problem() && document_.problem()->model;
    return isUnchosenModel && firstParameter() != nullptr ? usualResults(*document_.problem()) : view.sweepResults;
}

void SweepControls::offerResults() {
    results_->clear();
    for (const std::string& list :
         document_.problem() ? offeredResults(*document_.problem()) : std::vector<std::string>()) {
        results_->addItem(qt(list));
    }
    showResults();
}

void SweepControls::showResults() {
    shownResults_ = resultNames();
    shown_->setCurrentIndex(shown_->findData(shownResults_.empty() ? static_cast<int>(measure_) : showsResults));
    const QString list = qt(join(shownResults_, ", "));
    results_->setCurrentIndex(results_->findText(list));
    results_->setEditText(list);
    results_->lineEdit()->setCursorPosition(0);
    resultsHolder_->setVisible(!shownResults_.empty());
}

void SweepControls::chooseWhatIsShown() {
    if (shown_->currentData().toInt() != showsResults) {
        measure_ = chosenIn<Measure>(*shown_);
        if (!resultNames().empty()) {
            setSweep(axisTexts(), {});
        }
        emit measureChosen();
    } else if (resultNames().empty() && document_.problem()) {
        const Parameter* parameter = firstParameter();
        setSweep(parameter == nullptr || variesProblem(axisTexts()) ? axisTexts() : std::vector{usualSweep(*parameter)},
                 usualResults(*document_.problem()));
    }
    showResults();
}

void SweepControls::takeResults() {
    const std::vector<std::string> names = splitResultNames(results_->currentText().toStdString());
    if (!names.empty() && !shownResults_.empty() && names != shownResults_) {
        setSweep(axisTexts(), names);
    }
    showResults();
}

void SweepControls::setSweep(const std::vector<std::string>& axes, const std::vector<std::string>& results) {
    document_.changeView([&](ViewSettings& view) {
        view.sweep = axes;
        view.sweepResults = results;
    });
    showAxes();
}

}  // namespace vilab
