#include "panels/runs_table.h"

#include <QHeaderView>

#include "model/starts_model.h"
#include "panels/controls.h"
#include "plots/theme.h"
#include "study/start_comparison.h"
#include "support/text.h"

namespace vilab {
namespace {

/// What a pinned run was set up with, since the panels no longer say.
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

TableModel::Entries runEntries(const Bench& bench, int index) {
    if (index >= std::ssize(bench.runner.runs())) {
        return {};
    }
    const Run& run = bench.runner.runs()[index];
    const Step* step = run.stepAt(bench.playback.revealed());
    TableModel::Entry status{step == nullptr ? QObject::tr("Waiting")
                                             : (bench.isMoving() ? QObject::tr("Running") : QObject::tr("Paused"))};
    const bool ended = run.result && run.history.lastK() <= bench.playback.revealed();
    if (!run.error.empty()) {
        status = {QObject::tr("Refused"), {}, qt(run.error)};
    } else if (ended) {
        const auto& warnings = run.result->warnings;
        status = {statusWords(run.result->status) + (warnings.empty() ? "" : " ⚠"),
                  {},
                  qt(run.result->message + "\n" + join(warnings, "\n")).trimmed()};
    }
    TableModel::Entries entries{
        {run.label(), {}, recipeWords(run.recipe), swatch(Theme::of(QPalette()).method(run.method()))}, status};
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
    entries.push_back({"  " + startText(run.recipe.start) + (run.pinned ? " · " + recipeWords(run.recipe) : "")});
    return entries;
}

}  // namespace

QTableView* makeRunsTable(Bench& bench) {
    auto* model = new TableModel(
        {QObject::tr("Run"), QObject::tr("Status"), QObject::tr("Steps"), QObject::tr("Residual"),
         QObject::tr("Natural"), QObject::tr("F evals"), QObject::tr("Time"), QObject::tr("Start")},
        [&bench](int index) { return runEntries(bench, index); }, nullptr);
    QTableView* view = table(QObject::tr("Runs"), model);
    model->setParent(view);
    int position = 0;
    for (const char* widest :
         {"Extragradient 0000", "Converged 000", "000000", "0.00e−000", "0.00e−000", "0000000", "0.00 ms0"}) {
        view->setColumnWidth(position++, view->fontMetrics().horizontalAdvance(widest) + 10);
    }
    const auto refresh = [&bench, model, view] {
        model->refresh(static_cast<int>(bench.runner.runs().size()));
        if (view->currentIndex().row() != bench.selectedIndex() || !view->selectionModel()->hasSelection()) {
            // The selection follows the bench here, and must not be taken for the user's.
            const QSignalBlocker quiet(view->selectionModel());
            view->selectRow(bench.selectedIndex());
            view->scrollTo(view->currentIndex());
            view->viewport()->update();
        }
    };
    QObject::connect(&bench.playback, &Playback::moved, view, refresh);
    QObject::connect(&bench.playback, &Playback::playingChanged, view, refresh);
    QObject::connect(&bench.workspace, &Workspace::viewChanged, view, refresh);
    QObject::connect(view->selectionModel(), &QItemSelectionModel::currentRowChanged, view,
                     [&bench](const QModelIndex& current) {
                         if (current.isValid()) {
                             bench.select(current.row());
                         }
                     });
    return view;
}

TextTable runsAsTable(const std::vector<Run>& runs) {
    TextTable result{{"problem", "method", "start", "pinned"}};
    std::ranges::copy(outcomeHeader(), std::back_inserter(result.header));
    for (const Run& run : runs) {
        if (run.result) {
            appendOutcome(result.rows.emplace_back(Row{run.recipe.source->info().name, run.method(), run.position + 1.0,
                                                       run.pinned ? 1.0 : 0.0}),
                          outcomeOf(*run.result));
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
        Row& line = trace.rows.emplace_back(traceRow(step.record));
        line.insert(line.end(), step.x.data(), step.x.data() + shown);
    }
    return trace;
}

}  // namespace vilab
