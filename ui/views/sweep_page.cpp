#include "views/sweep_page.h"

#include <fmt/format.h>

#include "methods/method.h"
#include "model/starts_model.h"
#include "model/words.h"
#include "plots/study_figures.h"

namespace vilab {
namespace {

/// A first range for an option: most of a bounded one, or some decades around the default.
std::string usualSweep(const OptionSpec& spec, const NumberOption& range) {
    const double usual = Options().*range.field;
    if (range.whole || range.high == 1) {
        return fmt::format("option.{}={}", spec.name, range.whole ? "1,20,20" : "0.05,0.95,37");
    }
    return fmt::format("option.{}={:g},{:g},41,log", spec.name, usual / 100, usual * 100);
}

}  // namespace

SweepPage::SweepPage(Bench& bench) : StudyPage(bench), measure_(choice(tr("What the sweep shows"), {})) {
    for (const Measure what : {Measure::Steps, Measure::Evaluations, Measure::NaturalResidual, Measure::UnitShare}) {
        measure_->addItem(measureName(what));
    }
    for (std::size_t i = 0; i < methodSpecs().size(); ++i) {
        board().addPlot(
            tr("Sweep %1").arg(i + 1),
            [this, i](const Theme& theme) {
                if (!sweep_ || i >= sweep_->methods.size()) {
                    return placeholder();
                }
                Figure figure = sweepFigure(*sweep_, i, static_cast<Measure>(measure_->currentIndex()), theme);
                figure.title +=
                    sweep_->methods[i].stop == StopRule::Natural ? " " + tr("(stopped on the natural residual)") : "";
                figure.legend.push_back({tr("start: %1").arg(startText(sweptStart_)), theme.ink(), Marker::Ring});
                return figure;
            },
            0, static_cast<int>(i));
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
    connect(&bench.workspace, &Workspace::changed, this, [this](Workspace::Change change) {
        if (change == Workspace::Change::Scene || change == Workspace::Change::Problem) {
            offerParameters();
        }
    });
    const auto follow = [this] {
        if (plannedStart_.size() > 0 &&
            (planned_ != axisTexts() || plannedStart_.size() != workspace().problem()->size() ||
             plannedStart_ != this->bench().selectedStart())) {
            plannedStart_ = {};
            outdate();
        }
    };
    connect(&bench.workspace, &Workspace::viewChanged, this, follow);
    connect(&bench.workspace, &Workspace::changed, this, follow);
    clear();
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
        workspace().changeView([&](ViewSettings& view) { view.sweep = texts; });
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
        for (const auto& [name, value, min, max] : workspace().scene().source->info().parameters) {
            offered.name->addItem(tr("%1 (problem)").arg(qt(name)), qt(fmt::format("{}={},{},41", name, min, max)));
        }
        for (const OptionSpec& spec : optionSpecs()) {
            if (const auto* range = std::get_if<NumberOption>(&spec.kind)) {
                offered.name->addItem(qt(spec.symbol == spec.name ? spec.name : spec.symbol + "  " + spec.name),
                                      qt(usualSweep(spec, *range)));
            }
        }
    }
    showAxes();
}

std::vector<std::string> SweepPage::axisTexts() const {
    const auto& chosen = workspace().view().sweep;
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
    workspace().changeView([&](ViewSettings& view) { view.sweep = texts; });
}

StudyPage::Work SweepPage::plan() {
    const Scene& scene = workspace().scene();
    plannedStart_ = bench().selectedStart();
    planned_ = axisTexts();
    Sweep request{{}, workspace().settingsOfMethods()};
    for (const std::string& text : planned_) {
        request.axes.push_back(parseSweepAxis(text, scene.source->info()));
    }
    return [this, source = scene.source, instance = scene.instance, start = plannedStart_,
            request](Job::Context& context) {
        context.post(
            [this, start,
             done = std::make_shared<const Sweep>(computeSweep(*source, instance, start, request, context.control()))] {
                clear();
                sweep_ = done;
                sweptStart_ = start;
                board().showTiles(done->axes.size() == 1 ? 1 : static_cast<int>(done->methods.size()));
            });
    };
}

void SweepPage::clear() {
    sweep_.reset();
    board().showTiles(1);
    board().resetRanges();
    board().invalidate();
}

}  // namespace vilab
