#include "views/sweep_page.h"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "methods/registry.h"
#include "plots/study_figures.h"
#include "support/words.h"

namespace vilab {
namespace {

/// A first range for an option: most of a bounded one, or some decades around the default.
std::string usualSweep(const OptionSpec& spec, const NumberOption& range) {
    const double usual = spec.usual;
    if (range.whole || range.high == 1) {
        return fmt::format("option.{}={}", spec.name, range.whole ? "1,20,20" : "0.05,0.95,37");
    }
    if (usual <= 0) {
        return fmt::format("option.{}={:g},{:g},41", spec.name, usual,
                           std::midpoint(usual, std::min(range.high, usual + 2)));
    }
    return fmt::format("option.{}={:g},{:g},41,log", spec.name,
                       std::max(usual / 100, std::lerp(range.low, usual, 0.01)),
                       std::min(usual * 100, std::lerp(usual, std::min(range.high, 1e300), 0.99)));
}

}  // namespace

SweepPage::SweepPage(Document& document, LiveRuns& runs)
    : StudyPage(document, runs), measure_(choice(tr("What the sweep shows"), {})) {
    for (const Measure what : {Measure::Steps, Measure::Evaluations, Measure::NaturalResidual, Measure::UnitShare}) {
        measure_->addItem(measureName(what), static_cast<int>(what));
    }
    auto* controls = new QGridLayout;
    controls->setContentsMargins(0, 0, 0, 0);
    controls->setVerticalSpacing(2);
    for (int axis = 0; axis < 2; ++axis) {
        controls->addWidget(new QLabel(axis == 0 ? tr("Vary") : tr("and")), axis, 0);
        controls->addLayout(makeRow(axis), axis, 1);
    }
    controls->addWidget(measure_, 0, 2);
    arrange(controls, nullptr);
    connect(measure_, &QComboBox::activated, &board(), &Board::resetRanges);
    connect(measure_, &QComboBox::activated, &board(), &Board::invalidate);
    connect(&document, &Document::changed, this, [this](Document::Change change) {
        if (change == Document::Change::Scene || change == Document::Change::Problem) {
            offerParameters();
        }
    });
    const auto follow = [this] {
        if (plannedStart_.size() > 0 && this->document().problem() &&
            (planned_ != axisTexts() || plannedStart_.size() != this->document().problem()->size() ||
             plannedStart_ != this->runs().onShow().selectedStart())) {
            plannedStart_ = {};
            outdate();
        }
    };
    connect(&document, &Document::viewChanged, this, follow);
    connect(&document, &Document::changed, this, follow);
    clear();
}

Figure SweepPage::figure(std::size_t index, const Theme& theme) const {
    if (!sweep_ || index >= sweep_->methods.size()) {
        return placeholder();
    }
    Figure made = sweepFigure(*sweep_, index, chosenIn<Measure>(*measure_), theme);
    made.title +=
        sweep_->methods[index].settings.stop == StopRule::Natural ? " " + tr("(stopped on the natural residual)") : "";
    made.legend.push_back({tr("start: %1").arg(startText(sweptStart_)), theme.ink(), Marker::Ring});
    return made;
}

void SweepPage::showPlots(std::size_t count) {
    for (; plotCount_ < count; ++plotCount_) {
        board().addPlot(
            tr("Sweep %1").arg(plotCount_ + 1),
            [this, index = plotCount_](const Theme& theme) { return figure(index, theme); }, 0,
            static_cast<int>(plotCount_));
    }
    board().showTiles(static_cast<int>(count));
}

QLayout* SweepPage::makeRow(std::size_t axis) {
    AxisRow& made = rows_.at(axis) = {choice(tr("Swept parameter %1").arg(axis + 1), {}),
                                      {new QLineEdit, new QLineEdit, new QLineEdit},
                                      new QCheckBox(tr("log scale"))};
    const QStringList names{tr("from"), tr("to"), tr("values")};
    QHBoxLayout* layout = row({made.name});
    for (int i = 0; i < 3; ++i) {
        QLineEdit* edit = made.numbers.at(i);
        edit->setAccessibleName(names[i]);
        edit->setMaximumWidth(fontMetrics().horizontalAdvance("000000000"));
        layout->addWidget(new QLabel(names[i]));
        layout->addWidget(edit);
        connect(edit, &QLineEdit::editingFinished, this, &SweepPage::takeAxes);
    }
    layout->addWidget(made.logarithmic);
    layout->addStretch();
    connect(made.logarithmic, &QCheckBox::clicked, this, &SweepPage::takeAxes);
    connect(made.name, &QComboBox::activated, this, [this, axis] {
        std::vector<std::string> texts = axisTexts();
        texts.resize(2);
        texts[axis] = rows_.at(axis).name->currentData().toString().toStdString();
        std::erase(texts, "");
        document().changeView([&](ViewSettings& view) { view.sweep = texts; });
        showAxes();
    });
    return layout;
}

void SweepPage::offerParameters() {
    for (const AxisRow& offered : rows_) {
        offered.name->clear();
        if (&offered != rows_.data()) {
            offered.name->addItem(tr("nothing else"), "");
        }
        const SourcePointer& source = document().scene().source;
        for (const auto& [name, value, min, max] : source ? source->info().parameters : std::vector<Parameter>()) {
            offered.name->addItem(tr("%1 (problem)").arg(qt(name)), qt(fmt::format("{}={},{},41", name, min, max)));
        }
        for (const OptionSpec* option : allOptions()) {
            const OptionSpec& spec = *option;
            if (const auto* range = std::get_if<NumberOption>(&spec.kind)) {
                offered.name->addItem(qt(spec.symbol == spec.name ? spec.name : spec.symbol + "  " + spec.name),
                                      qt(usualSweep(spec, *range)));
            }
        }
    }
    showAxes();
}

std::vector<std::string> SweepPage::axisTexts() const {
    const auto& chosen = document().view().sweep;
    return chosen.empty() ? std::vector<std::string>{"option.gamma=0.05,0.95,37"} : chosen;
}

void SweepPage::showAxes() {
    const std::vector<std::string> texts = axisTexts();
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
            shown.numbers.at(i)->setEnabled(!text.isEmpty());
        }
        shown.logarithmic->setChecked(parts.value(3) == "log");
        shown.logarithmic->setEnabled(!text.isEmpty());
    }
}

void SweepPage::takeAxes() {
    std::vector<std::string> texts;
    for (const auto& [name, numbers, logarithmic] : rows_) {
        if (const QString key = name->currentData().toString().section('=', 0, 0); !key.isEmpty()) {
            texts.push_back(QString("%1=%2,%3,%4%5")
                                .arg(key, numbers[0]->text(), numbers[1]->text(), numbers[2]->text(),
                                     logarithmic->isChecked() ? ",log" : "")
                                .toStdString());
        }
    }
    document().changeView([&](ViewSettings& view) { view.sweep = texts; });
}

StudyPage::Work SweepPage::plan() {
    const Scene& scene = document().scene();
    plannedStart_ = runs().onShow().selectedStart();
    planned_ = axisTexts();
    Sweep request;
    for (const std::string& text : planned_) {
        request.axes.push_back(parseSweepAxis(text, scene.source->info()));
    }
    request.methods = solversForSweep(scene.methods, scene.settings, scene.usualSettings(), request.axes);
    return [this, source = scene.source, instance = scene.instance, start = plannedStart_,
            request](Job::Context& context) {
        context.post(
            [this, start,
             done = std::make_shared<const Sweep>(computeSweep(*source, instance, start, request, context.control()))] {
                clear();
                sweep_ = done;
                sweptStart_ = start;
                showPlots(done->axes.size() == 1 ? 1 : done->methods.size());
            });
    };
}

void SweepPage::clear() {
    sweep_.reset();
    showPlots(1);
    board().resetRanges();
    board().invalidate();
}

}  // namespace vilab
