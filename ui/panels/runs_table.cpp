#include "panels/runs_table.h"

#include <QHeaderView>
#include <QMouseEvent>
#include <QPainter>
#include <QStyledItemDelegate>

#include "panels/controls.h"
#include "plots/run_looks.h"
#include "plots/strokes.h"
#include "study/start_comparison.h"
#include "support/text.h"

namespace vilab {
namespace {

/// Tints the rows of the runs that the pointer is on, here or elsewhere.
class PointedRows final : public QStyledItemDelegate {
public:
    PointedRows(std::function<RunsOnShow()> onShow, QObject* parent)
        : QStyledItemDelegate(parent), onShow_(std::move(onShow)) {}

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        QStyledItemDelegate::paint(painter, option, index);
        const RunsOnShow shown = onShow_();
        if (index.row() < std::ssize(shown.runs) && shown.pointing.takesIn(shown.runs[index.row()])) {
            painter->fillRect(option.rect,
                              withAlpha(RunLooks(shown, Theme::of(option.palette))[index.row()].colour, 0.2));
        }
    }

private:
    std::function<RunsOnShow()> onShow_;
};

constexpr int sampleWidth = 26;

QPixmap lineSample(const RunLook& look) {
    QPixmap sample(2 * sampleWidth, 16);
    sample.setDevicePixelRatio(2);
    sample.fill(Qt::transparent);
    QPainter painter(&sample);
    painter.setPen(dashedPen(look.colour, 2, look.dash, 0.8));
    painter.drawLine(0, 4, sampleWidth, 4);
    return sample;
}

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
        status = {run.stoppedUnbegun ? QObject::tr("Not begun") : QObject::tr("Refused"), {}, qt(run.error)};
    } else if (ended) {
        const auto& warnings = run.result->warnings;
        status = {statusWords(run.result->status, run.isDoubted()) + (warnings.empty() ? "" : " ⚠"),
                  {},
                  withPowersOfTen(run.result->message + "\n" + join(warnings, "\n")).trimmed()};
    }
    TableModel::Entries entries{
        {run.label(), {}, recipeWords(run.recipe), lineSample(RunLooks(shown, Theme::of(QPalette()))[index])}, status};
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
          {tr("Run"), tr("Status"), tr("Steps"), capitalised(residualName(StopRule::Paper)),
           capitalised(residualName(StopRule::Natural)), tr("F evals"), tr("Time"), tr("Start")},
          [this](int index) { return runEntries(onShow_(), index); }, this)),
      view_(table(tr("Runs"), model_)) {
    column(this, 0)->addWidget(view_);
    view_->setItemDelegate(new PointedRows(onShow_, this));
    view_->setMouseTracking(true);
    view_->viewport()->installEventFilter(this);
    int position = 1;
    for (const char* widest :
         {"Converged 000", "000000", "Natural residual0", "Natural residual0", "0000000", "0.00 ms0"}) {
        view_->setColumnWidth(position++, fontMetrics().horizontalAdvance(widest) + 10);
    }
    connect(view_->selectionModel(), &QItemSelectionModel::currentRowChanged, this, [this](const QModelIndex& current) {
        if (current.isValid()) {
            emit selected(current.row());
        }
    });
}

bool RunsTable::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::MouseMove) {
        const int row = view_->rowAt(static_cast<QMouseEvent*>(event)->position().toPoint().y());
        emit pointedAt(row >= 0 ? std::optional(row) : std::nullopt);
    } else if (event->type() == QEvent::Leave) {
        emit pointedAt(std::nullopt);
    }
    return false;
}

void RunsTable::refresh() {
    const RunsOnShow shown = onShow_();
    model_->refresh(static_cast<int>(shown.runs.size()));
    int widest = fontMetrics().horizontalAdvance("0000000000");
    for (const Run& run : shown.runs) {
        widest = std::max(widest, fontMetrics().horizontalAdvance(run.label()));
    }
    view_->setColumnWidth(0, std::min(widest + sampleWidth + 20, 48 * fontMetrics().averageCharWidth()));
    if (view_->currentIndex().row() != shown.selected || !view_->selectionModel()->hasSelection()) {
        // The selection follows the document here, and must not be taken for the user's.
        const QSignalBlocker quiet(view_->selectionModel());
        view_->selectRow(shown.selected);
        view_->scrollTo(view_->currentIndex());
    }
    view_->viewport()->update();
}

TextTable runsAsTable(const std::vector<Run>& runs) {
    TextTable result{{"problem", "method", "start", "pinned"}};
    std::ranges::copy(outcomeHeader(), std::back_inserter(result.header));
    result.header.emplace_back("label");
    result.header.emplace_back(doubtColumn);
    for (const Run& run : runs) {
        if (run.result) {
            Row& line = result.rows.emplace_back(Row{run.recipe.source->info().name, run.identity.spelling,
                                                     run.identity.position + 1.0, run.isPinned() ? 1.0 : 0.0});
            appendOutcome(line, outcomeOf(*run.result));
            line.emplace_back(run.label().toStdString());
            line.push_back(doubtCell(outcomeOf(*run.result)));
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
