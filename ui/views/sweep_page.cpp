#include "views/sweep_page.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "methods/registry.h"
#include "model/swept_run.h"
#include "plots/sweep_figures.h"
#include "run/study_words.h"
#include "support/words.h"

namespace vilab {
namespace {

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

}  // namespace

SweepPage::SweepPage(Document& document, LiveRuns& runs)
    : StudyPage(tr("Sweep"), document, runs),
      measure_(choice(tr("What the sweep shows"), {})),
      scales_(scalesChoice(document, tr("Colour scales of the sweep"))) {
    for (const Measure what : {Measure::Steps, Measure::Evaluations, Measure::NaturalResidual, Measure::UnitShare}) {
        measure_->addItem(measureName(what), static_cast<int>(what));
    }
    auto* controls = new QGridLayout;
    controls->setContentsMargins(0, 0, 0, 0);
    controls->setVerticalSpacing(2);
    for (int axis = 0; axis < 2; ++axis) {
        controls->addLayout(makeRow(axis), axis, 0);
    }
    controls->addWidget(worded(tr("Show"), measure_), 0, 1, Qt::AlignRight);
    controls->addWidget(scales_, 1, 1, Qt::AlignRight);
    controls->setColumnStretch(0, 1);
    arrange(controls);
    connect(measure_, &QComboBox::activated, this, [this] {
        board().resetRanges();
        summarise();
    });
    connect(&board(), &Board::picked, this, [this](const Pick& pick) { open(pick.item, pick.step.value_or(0)); });
    connect(&document, &Document::viewChanged, &board(), &Board::invalidate);
    connect(&document, &Document::buildingChanged, this, &SweepPage::finishOpening);
    connect(&document, &Document::changed, this, [this](Document::Change change) {
        if (change == Document::Change::Scene || change == Document::Change::Problem ||
            (change == Document::Change::Settings && tickedMethods() != offeredFor_)) {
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
    if (!sweep_ || (sweep_->axes.size() > 1 && index >= sweep_->methods.size())) {
        return placeholder();
    }
    const auto what = chosenIn<Measure>(*measure_);
    Figure made;
    if (sweep_->axes.size() > 1) {
        made = sweepMap(*sweep_, index, what, document().view().scales.value_or(ColourScales::Shared), theme);
    } else {
        made = index == 0 ? sweepCurves(*sweep_, what, theme) : sweepFailures(*sweep_, theme);
    }
    // Nothing else in an exported figure says what the runs have in common.
    if (theme.forExport) {
        made.legend.push_back({.text = conditions(), .colour = Qt::transparent, .marker = Marker::Square});
    }
    return made;
}

QString SweepPage::conditions() const {
    const Settings& settings = sweep_->methods.front().settings;
    return tr("From (%1), to a %2 of %3.")
        .arg(startText(sweptStart_), residualName(settings.stop), number(settings.tolerance));
}

void SweepPage::addPlot() {
    const std::size_t index = plots_.size();
    PlotWidget* plot = plots_.emplace_back(board().addPlot(
        tr("Sweep %1").arg(index + 1), [this, index](const Theme& theme) { return figure(index, theme); }));
    connect(plot, &PlotWidget::hovered, this,
            [this, index](const std::optional<QPointF>& place) { hover(index, place); });
    connect(plot, &PlotWidget::clicked, this, [this, index](QPointF place) {
        if (const auto point = sweep_ ? sweptPointAt(*sweep_, place) : std::nullopt) {
            open(index, *point);
        }
    });
}

void SweepPage::show(std::shared_ptr<const Sweep> sweep, const Vector& start) {
    if (standingsOf(outcomeGrid(sweep->outcomes), Measure::Steps).cases == 0) {
        return;
    }
    if (noteDelivery()) {
        board().resetRanges();
    }
    sweep_ = std::move(sweep);
    sweptStart_ = start;
    summarise();
}

void SweepPage::summarise() {
    const std::size_t maps = sweep_ && sweep_->axes.size() > 1 ? sweep_->methods.size() : 0;
    while (plots_.size() < std::max<std::size_t>(maps, 2)) {
        addPlot();
    }
    scales_->setVisible(maps > 1);
    hover(0, std::nullopt);
    board().invalidate();
    if (!sweep_) {
        setSummary({});
        board().showTiles(1);
        return;
    }
    const OutcomeGrid grid = outcomeGrid(sweep_->outcomes);
    const Standings standings = standingsOf(grid, chosenIn<Measure>(*measure_));
    Summary summary{sweepSentence(*sweep_, standings.what)};
    if (standings.cases < grid.cases) {
        summary.part = tr("%1 of %2 values").arg(countText(standings.cases), countText(grid.cases));
    }
    setSummary(summary);
    if (maps > 0) {
        board().showTiles(static_cast<int>(maps));
        return;
    }
    std::vector<PlotWidget*> shown;
    if (standings.unsolved < standings.cases) {
        shown.push_back(plots_[0]);
    }
    if (std::ranges::any_of(standings.tallies,
                            [&](const MethodTally& tally) { return tally.converged < standings.cases; })) {
        shown.push_back(plots_[1]);
    }
    // So wide that one stands above the other, and their parameters line up.
    constexpr double stackedAspect = 10;
    board().showTiles(shown, stackedAspect);
}

void SweepPage::hover(std::size_t method, const std::optional<QPointF>& place) {
    if (!sweep_) {
        setReadout("");
    } else if (const auto point = place ? sweptPointAt(*sweep_, *place) : std::nullopt;
               point && method < sweep_->methods.size()) {
        setReadout(tr("%1 at %2: %3")
                       .arg(qt(sweep_->methods[method].name), sweptValues(*sweep_, *point),
                            outcomeWords(sweep_->outcomes[method][*point])));
    } else {
        setReadout(
            conditions() + " " +
            (sweep_->axes.size() > 1 ? tr("Click a cell to open its run.") : tr("Click a point to open its run.")));
    }
}

void SweepPage::open(std::size_t method, Index point) {
    if (!isCurrent() || document().isBuilding() || method >= sweep_->methods.size()) {
        return;
    }
    const Instance instance = sweep_->instanceAt(point, document().scene().instance);
    const SharedVector start = sweptStart_;
    const EditStep step{tr("Open the run at %1").arg(sweptValues(*sweep_, point))};
    if (const auto entry = setUpRun(document(), instance, sweep_->solverAt(point, method), start, step)) {
        opening_ = {document().shownId(), document().requestedInstance(), start, *entry};
        finishOpening();
    }
}

void SweepPage::finishOpening() {
    if (!opening_ || document().isBuilding()) {
        return;
    }
    const auto [scene, instance, start, entry] = *opening_;
    opening_.reset();
    // The building may have been stopped, or the user may have gone on to something else.
    if (document().shownId() == scene && document().scene().instance == instance) {
        runs().openRun(start, entry);
    }
}

QLayout* SweepPage::makeRow(std::size_t axis) {
    AxisRow& made = rows_.at(axis) = {choice(tr("Swept parameter %1").arg(axis + 1), {}),
                                      {new QLineEdit, new QLineEdit, new QLineEdit},
                                      new QCheckBox(tr("log scale")),
                                      new QWidget};
    const QStringList names{tr("from"), tr("to"), tr("values")};
    QHBoxLayout* range = controlsRow({});
    for (int i = 0; i < 3; ++i) {
        QLineEdit* edit = made.numbers.at(i);
        edit->setAccessibleName(names[i]);
        edit->setMaximumWidth(fontMetrics().horizontalAdvance("00000000"));
        range->addWidget(worded(names[i], edit));
        connect(edit, &QLineEdit::editingFinished, this, &SweepPage::takeAxes);
    }
    range->addWidget(made.logarithmic);
    made.range->setLayout(range);
    QHBoxLayout* layout = controlsRow({worded(axis == 0 ? tr("Vary") : tr("and"), made.name), made.range, nullptr});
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

std::vector<MethodPointer> SweepPage::tickedMethods() const {
    std::vector<MethodPointer> methods;
    for (const MethodEntry& entry : document().scene().methods) {
        if (entry.ticked) {
            methods.push_back(entry.method);
        }
    }
    return methods;
}

void SweepPage::offerParameters() {
    offeredFor_ = tickedMethods();
    for (const AxisRow& offered : rows_) {
        offered.name->clear();
        if (&offered != rows_.data()) {
            offered.name->addItem(tr("nothing else"), "");
        }
        const SourcePointer& source = document().scene().source;
        for (const auto& [name, value, min, max, hasSlider, isWhole] :
             source ? source->info().parameters : std::vector<Parameter>()) {
            offered.name->addItem(tr("%1 (problem)").arg(qt(name)), qt(fmt::format("{}={},{},41", name, min, max)));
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

std::vector<std::string> SweepPage::axisTexts() const {
    if (!document().view().sweep.empty()) {
        return document().view().sweep;
    }
    // Until the user chooses: a param of their own, or else the first slider of the methods.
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
        }
        shown.logarithmic->setChecked(parts.value(3) == "log");
        shown.range->setVisible(!text.isEmpty());
    }
}

void SweepPage::takeAxes() {
    std::vector<std::string> texts;
    for (const auto& [name, numbers, logarithmic, range] : rows_) {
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
        request.axes.back().tidy = true;
    }
    request.methods = solversForSweep(scene.methods, scene.settings, scene.usualSettings(), request.axes);
    return [this, source = scene.source, instance = scene.instance, start = plannedStart_,
            request](Job::Context& context) {
        const auto deliver = [&](Sweep part) {
            context.post([this, start, done = std::make_shared<const Sweep>(std::move(part))] { show(done, start); });
        };
        deliver(computeSweep(*source, instance, start, request, context.control(), deliver));
    };
}

void SweepPage::clear() {
    sweep_.reset();
    board().resetRanges();
    summarise();
}

}  // namespace vilab
