#include "views/sweep_page.h"

#include <QHeaderView>
#include <algorithm>

#include "model/swept_run.h"
#include "plots/result_sweep_figures.h"
#include "plots/sweep_figures.h"
#include "run/result_trend.h"
#include "run/study_words.h"
#include "support/words.h"

namespace vilab {
namespace {

/// So wide that one plot stands above the other, and their parameters line up.
constexpr double stackedAspect = 10;

}  // namespace

SweepPage::SweepPage(Document& document, LiveRuns& runs)
    : StudyPage(tr("Sweep"), document, runs), controls_(new SweepControls(document)) {
    arrange(controls_);
    table_ = makeTable();
    tableLink_ = offerTable(tr("Table of results"), table_);
    connect(controls_, &SweepControls::measureChosen, this, [this] {
        board().resetRanges();
        summarise();
    });
    connect(&board(), &Board::picked, this, [this](const Pick& pick) { open(pick.item, pick.step.value_or(0)); });
    connect(&document, &Document::viewChanged, &board(), &Board::invalidate);
    connect(&document, &Document::buildingChanged, this, &SweepPage::finishOpening);
    const auto follow = [this] {
        if (plannedStart_.size() > 0 && this->document().problem() &&
            (plannedAxes_ != controls_->axisTexts() || plannedResults_ != controls_->resultNames() ||
             plannedStart_.size() != this->document().problem()->size() ||
             plannedStart_ != this->runs().onShow().selectedStart())) {
            plannedStart_ = {};
            outdate();
        }
    };
    connect(&document, &Document::viewChanged, this, follow);
    connect(&document, &Document::changed, this, follow);
    clear();
}

std::size_t SweepPage::plotCount() const {
    if (!sweep_) {
        return 0;
    }
    if (showsResults()) {
        return sweep_->axes.size() > 1 ? mapped_.size() : resultGroups(*sweep_).size();
    }
    return sweep_->axes.size() > 1 ? sweep_->methods.size() : 2;
}

Figure SweepPage::figure(std::size_t index, const Theme& theme) const {
    if (index >= plotCount()) {
        Figure empty = placeholder();
        empty.message = showsResults() ? tr("There is no result yet.") : empty.message;
        return empty;
    }
    const Measure what = controls_->measure();
    Figure made;
    if (showsResults()) {
        made = sweep_->axes.size() > 1 ? resultMap(*sweep_, mapped_[index], theme)
                                       : resultCurves(*sweep_, resultGroups(*sweep_)[index], theme);
    } else if (sweep_->axes.size() > 1) {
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
    if (showsResults()) {
        return tr("By %1, each solve from the last, to a %2 of %3.")
            .arg(qt(sweep_->methods.front().name), residualName(settings.stop), number(settings.tolerance));
    }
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
            open(showsResults() ? 0 : index, *point);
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
    mapped_ = mappedResults(*sweep_);
    summarise();
}

void SweepPage::summarise() {
    const bool hasMaps = sweep_ && sweep_->axes.size() > 1;
    while (plots_.size() < std::max<std::size_t>(plotCount(), 2)) {
        addPlot();
    }
    controls_->offerScales(hasMaps && !showsResults() && plotCount() > 1);
    hover(0, std::nullopt);
    fillTable();
    board().invalidate();
    if (!sweep_) {
        setSummary({});
        board().showTiles(1);
        return;
    }
    const OutcomeGrid grid = outcomeGrid(sweep_->outcomes);
    const Standings standings = standingsOf(grid, controls_->measure());
    Summary summary{showsResults() ? resultsSentence(*sweep_) : sweepSentence(*sweep_, standings.what)};
    if (standings.cases < grid.cases) {
        summary.part = tr("%1 of %2 values").arg(countText(standings.cases), countText(grid.cases));
    }
    setSummary(summary);
    if (hasMaps || showsResults()) {
        const auto count = static_cast<Index>(std::max<std::size_t>(plotCount(), 1));
        board().showTiles({plots_.begin(), plots_.begin() + count}, hasMaps ? 1 : stackedAspect);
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
    board().showTiles(shown, stackedAspect);
}

void SweepPage::hover(std::size_t plot, const std::optional<QPointF>& place) {
    if (!sweep_) {
        setReadout("");
        return;
    }
    const std::optional<Index> point = place && plot < plotCount() ? sweptPointAt(*sweep_, *place) : std::nullopt;
    // A gap in a curve has no point that could tell of its run.
    const std::optional<Index> gap = place && showsResults() ? sweptGapAt(*sweep_, *place) : std::nullopt;
    if (gap) {
        setReadout(tr("At %1: %2").arg(sweptValues(*sweep_, *gap), sweptRunWords(*sweep_, *gap)));
    } else if (point && showsResults()) {
        setReadout(tr("%1 = %2 at %3: %4")
                       .arg(qt(sweep_->columns[mapped_[plot]].name), resultText(*sweep_, *point, mapped_[plot], 6),
                            sweptValues(*sweep_, *point), sweptRunWords(*sweep_, *point)));
    } else if (point) {
        setReadout(tr("%1 at %2: %3")
                       .arg(qt(sweep_->methods[plot].name), sweptValues(*sweep_, *point),
                            outcomeWords(sweep_->outcomes[plot][*point])));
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
    const SharedVector start = sweep_->runs.empty() ? SharedVector(sweptStart_) : sweep_->runs[method][point].start;
    if (start->size() == 0) {
        setReadout(tr("That run cannot be opened: it was never begun, or its start was too long to keep."));
        return;
    }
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

QTableView* SweepPage::makeTable() {
    rows_ = new TableModel(
        {}, [this](int point) { return entriesAt(point); }, this);
    rows_->alignHeaderWithRows();
    QTableView* view = table(tr("Results at each value"), rows_);
    view->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    view->horizontalHeader()->setMinimumSectionSize(fontMetrics().horizontalAdvance("000000000000"));
    connect(view, &QTableView::activated, this, [this](const QModelIndex& index) { open(0, index.row()); });
    return view;
}

TableModel::Entries SweepPage::entriesAt(int point) const {
    constexpr int digits = 6;
    TableModel::Entries entries;
    if (!showsResults()) {
        return entries;
    }
    for (std::size_t axis = 0; axis < sweep_->axes.size(); ++axis) {
        entries.push_back({number(sweep_->value(point, axis), digits), sweep_->value(point, axis)});
    }
    for (Index column = 0; column < std::ssize(sweep_->columns); ++column) {
        entries.push_back({resultText(*sweep_, point, column, digits), sweep_->values[0](point, column)});
    }
    const Outcome& outcome = sweep_->outcomes[0][point];
    const bool ended = outcome.status != Status::Cancelled;
    entries.push_back({ended ? countText(outcome.steps) : "", outcome.steps});
    entries.push_back({ended ? sweptRunWords(*sweep_, point) : ""});
    return entries;
}

void SweepPage::fillTable() {
    QStringList header;
    if (showsResults()) {
        for (const SweepAxis& axis : sweep_->axes) {
            header << sweptName(axis);
        }
        for (const ChosenResult& column : sweep_->columns) {
            header << qt(column.name);
        }
        header << tr("Steps") << tr("Status");
    } else if (!table_->isHidden() && controls_->resultNames().empty()) {
        tableLink_->click();
    }
    rows_->refresh(0);
    rows_->setHeader(header);
    rows_->refresh(showsResults() ? static_cast<int>(sweep_->outcomes[0].size()) : 0);
    tableLink_->setVisible(showsResults());
}

StudyPage::Work SweepPage::plan() {
    const Scene& scene = document().scene();
    plannedStart_ = runs().onShow().selectedStart();
    plannedAxes_ = controls_->axisTexts();
    plannedResults_ = controls_->resultNames();
    Sweep request{.results = plannedResults_};
    for (const std::string& text : plannedAxes_) {
        request.axes.push_back(parseSweepAxis(text, scene.source->info()));
        request.axes.back().tidy = true;
    }
    request.methods = solversForSweep(scene.methods, scene.settings, scene.usualSettings(), request.axes);
    // The results are the problem's, so one method serves: if it is ticked, the one that others turn to.
    if (request.followsResults()) {
        std::stable_partition(request.methods.begin(), request.methods.end(),
                              [](const Solver& solver) { return solver.method->remedy.empty(); });
        request.methods.resize(1);
    }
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
