#include "panels/runs_table.h"

#include <QHeaderView>

#include "panels/controls.h"
#include "plots/theme.h"
#include "study/start_comparison.h"
#include "support/text.h"

namespace vilab {
namespace {

/// All that a run was set up with.
QString recipeWords(const RunRecipe& recipe) {
    QStringList parts;
    if (recipe.source->info().resizable) {
        parts << QString("n = %1").arg(recipe.start->size());
    }
    for (const auto& [name, value] : recipe.instance.parameters) {
        parts << qt(name) + " = " + number(value, 6);
    }
    for (const auto& [name, value] : recipe.settings.options) {
        parts << qt(name) + " = " + qt(value);
    }
    return (parts << qt(recipe.source->info().name)).join(", ");
}

TableModel::Entries runEntries(const RunsOnShow& shown, int index) {
    if (index >= std::ssize(shown.runs)) {
        return {};
    }
    const Run& run = shown.runs[index];
    const Step* step = run.stepAt(shown.revealed);
    TableModel::Entry status{step == nullptr ? QObject::tr("Waiting")
                                             : (shown.moving ? QObject::tr("Running") : QObject::tr("Paused"))};
    const bool ended = run.result && run.history.lastK() <= shown.revealed;
    if (!run.error.empty()) {
        status = {QObject::tr("Refused"), {}, qt(run.error)};
    } else if (ended) {
        const auto& warnings = run.result->warnings;
        status = {statusWords(run.result->status) + (warnings.empty() ? "" : " ⚠"),
                  {},
                  qt(run.result->message + "\n" + join(warnings, "\n")).trimmed()};
    }
    TableModel::Entries entries{
        {run.label(), {}, recipeWords(run.recipe), swatch(Theme::of(QPalette()).category(run.identity.colour))},
        status};
    if (step != nullptr) {
        const StepRecord& record = step->record;
        const double seconds = ended ? run.result->seconds : record.seconds;
        const auto evaluations = static_cast<double>(ended ? run.result->fEvaluations : record.fEvaluations);
        entries.insert(entries.end(), {numberEntry(record.k),
                                       numberEntry(record.residual),
                                       numberEntry(record.naturalResidual),
                                       {number(evaluations), evaluations,
                                        QObject::tr("and %1 of the Jacobian").arg(record.jacobianEvaluations)},
                                       {duration(seconds), seconds}});
    }
    entries.resize(7);
    entries.push_back({"  " + startText(run.recipe.start)});
    return entries;
}

}  // namespace

RunsTable::RunsTable(std::function<RunsOnShow()> onShow)
    : onShow_(std::move(onShow)),
      model_(new TableModel(
          {tr("Run"), tr("Status"), tr("Steps"), tr("Residual"), tr("Natural"), tr("F evals"), tr("Time"), tr("Start")},
          [this](int index) { return runEntries(onShow_(), index); }, this)),
      view_(table(tr("Runs"), model_)) {
    column(this, 0)->addWidget(view_);
    int position = 1;
    for (const char* widest : {"Converged 000", "000000", "0.00e−000", "0.00e−000", "0000000", "0.00 ms0"}) {
        view_->setColumnWidth(position++, fontMetrics().horizontalAdvance(widest) + 10);
    }
    connect(view_->selectionModel(), &QItemSelectionModel::currentRowChanged, this, [this](const QModelIndex& current) {
        if (current.isValid()) {
            emit selected(current.row());
        }
    });
}

void RunsTable::refresh() {
    const RunsOnShow shown = onShow_();
    model_->refresh(static_cast<int>(shown.runs.size()));
    int widest = fontMetrics().horizontalAdvance("0000000000");
    for (const Run& run : shown.runs) {
        widest = std::max(widest, fontMetrics().horizontalAdvance(run.label()));
    }
    constexpr int roomForSwatch = 32;
    view_->setColumnWidth(0, std::min(widest + roomForSwatch, 48 * fontMetrics().averageCharWidth()));
    if (view_->currentIndex().row() != shown.selected || !view_->selectionModel()->hasSelection()) {
        // The selection follows the document here, and must not be taken for the user's.
        const QSignalBlocker quiet(view_->selectionModel());
        view_->selectRow(shown.selected);
        view_->scrollTo(view_->currentIndex());
        view_->viewport()->update();
    }
}

TextTable runsAsTable(const std::vector<Run>& runs) {
    TextTable result{{"problem", "method", "start", "pinned"}};
    std::ranges::copy(outcomeHeader(), std::back_inserter(result.header));
    result.header.emplace_back("label");
    for (const Run& run : runs) {
        if (run.result) {
            Row& line = result.rows.emplace_back(Row{run.recipe.source->info().name, run.identity.spelling,
                                                     run.identity.position + 1.0, run.isPinned() ? 1.0 : 0.0});
            appendOutcome(line, outcomeOf(*run.result));
            line.emplace_back(run.label().toStdString());
        }
    }
    return result;
}

TextTable traceAsTable(const Run& run) {
    TextTable trace{traceHeader()};
    const Index shown = run.problem && run.problem->size() <= Run::mostComponentsReported ? run.problem->size() : 0;
    for (Index i = 0; i < shown; ++i) {
        trace.header.push_back("x_" + run.problem->variableName(i));
    }
    for (const Step& step : run.history.steps()) {
        Row& line = trace.rows.emplace_back(traceRow(step.record, run.method()));
        line.insert(line.end(), step.x.data(), step.x.data() + shown);
    }
    return trace;
}

}  // namespace vilab
