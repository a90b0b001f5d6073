#include "plots/run_figures.h"

#include <QObject>
#include <algorithm>

#include "plots/run_series.h"
#include "plots/step_axis.h"
#include "support/words.h"

namespace vilab {
namespace {

double quantityOf(const Step& step, Quantity quantity) {
    switch (quantity) {
        // At a solution the merit is a difference of equal numbers, whose rounding may fall on either side of zero.
        case Quantity::Merit: return step.record.merit > -1e-12 ? std::max(0.0, step.record.merit) : step.record.merit;
        case Quantity::NaturalResidual: return step.record.naturalResidual;
        case Quantity::Mu: return step.record.mu;
        case Quantity::StepLength: return step.record.stepLength;
        default: return step.distance;
    }
}

/// The whole of a run, unseen, so that the range holds still while playback reveals it.
void addExtent(Figure& figure, const Run& run, int revealed, const StepPosition& position) {
    if (revealed >= run.history.lastK()) {
        return;
    }
    Series extent{.width = 0, .role = Role::Extent};
    for (const Step& step : run.history.steps()) {
        extent.points << position(step);
    }
    figure.series.push_back(std::move(extent));
}

Figure valueFigure(const RunsOnShow& shown, const QString& title, const QString& symbol,
                   const std::function<double(const Step&)>& value, const Theme& theme) {
    Figure figure = overSteps(shown, title, theme);
    figure.y = {symbol, true};
    const RunLooks looks(shown, theme);
    figure.legend = looks.legend();
    const StepPosition position = [abscissa = shown.view.abscissa, value](const Step& step) {
        return QPointF(abscissaOf(step.record, abscissa), value(step));
    };
    const bool anyConverged = std::ranges::any_of(shown.runs, &Run::converged);
    for (const int index : looks.drawingOrder()) {
        const Run& run = shown.runs[index];
        Series series = runSeries(shown, index, looks[index], shown.revealed, position, theme);
        if (!looks[index].muted || shown.runs.size() <= RunLooks::mostInFullColour) {
            series.endLabel = looks[index].endLabel;
        }
        // A run that diverges would crush the others.
        series.scales = !anyConverged || !run.result || run.result->status != Status::Diverged;
        if (series.scales) {
            addExtent(figure, run, shown.revealed, position);
        }
        figure.series.push_back(std::move(series));
    }
    return figure;
}

}  // namespace

QString quantityName(Quantity quantity) {
    const QStringList names{QObject::tr("Merit"), capitalised(residualName(StopRule::Natural)),
                            QObject::tr("Regularisation"), QObject::tr("Step length"),
                            QObject::tr("Distance to solution")};
    return names[static_cast<int>(quantity)];
}

Figure residualFigure(const RunsOnShow& shown, const Theme& theme) {
    const Settings& settings = shown.settings;
    const bool paper = settings.stop == StopRule::Paper;
    Figure figure = valueFigure(
        shown, capitalised(residualName(settings.stop)), paper ? "r(x)" : "‖x − P(x − F)‖",
        [paper](const Step& step) { return paper ? step.record.residual : step.record.naturalResidual; }, theme);
    figure.id = "residual";
    if (figure.message.isEmpty()) {
        figure.rules.push_back({Qt::Horizontal, settings.tolerance, theme.muted(), QObject::tr("tolerance")});
    }
    return figure;
}

Figure quantityFigure(const RunsOnShow& shown, const Theme& theme) {
    const Quantity quantity = shown.view.quantity;
    const QStringList symbols{"f(x)", "‖x − P(x − F)‖", "μ", "‖x⁺ − x‖", "‖x − x*‖"};
    Figure figure = valueFigure(
        shown, quantityName(quantity), symbols[static_cast<int>(quantity)],
        [quantity](const Step& step) { return quantityOf(step, quantity); }, theme);
    figure.id = "merit";
    if (quantity == Quantity::Distance && shown.problem && shown.problem->solutions.empty()) {
        figure.message = QObject::tr("This problem lists no solution.");
    }
    return figure;
}

Figure componentsFigure(const RunsOnShow& shown, const Theme& theme) {
    constexpr Index mostDrawn = 12;
    const Run* run = shown.selectedRun();
    Figure figure = overSteps(
        shown, run != nullptr ? QObject::tr("Components of %1").arg(run->label()) : QObject::tr("Components"), theme);
    figure.y.label = shown.problem && shown.problem->model ? QObject::tr("value") : "xᵢ";
    figure.leftMargin = 0;
    figure.finish = nullptr;
    if (run == nullptr || run->history.empty()) {
        return figure;
    }
    const std::vector<Index> kept = keptComponents(run->problem->size());
    const Index count = std::min(std::ssize(kept), mostDrawn);
    for (Index line = 0; line < count; ++line) {
        const Index i = line * (std::ssize(kept) - 1) / std::max<Index>(count - 1, 1);
        const StepPosition position = [abscissa = shown.view.abscissa, i](const Step& step) {
            return QPointF(abscissaOf(step.record, abscissa), step.x[i]);
        };
        addExtent(figure, *run, shown.revealed, position);
        Series& series =
            figure.series.emplace_back(runSeries(shown, shown.selected, {}, shown.revealed, position, theme));
        series.name = series.endLabel = qt(run->problem->variableName(kept[i]));
        series.role = Role::Data;
        series.colour = Theme::scale((theme.dark ? 0.25 : 0) + 0.78 * static_cast<double>(line) /
                                                                   static_cast<double>(std::max<Index>(count - 1, 1)));
        series.width = 1.6;
    }
    // The other runs have no say in this axis.
    if (const double end = 1.025 * abscissaOf(run->history.steps().back().record, shown.view.abscissa);
        run->result && end > 0) {
        figure.xLimits = figure.x.range = std::pair(-0.025 * end, end);
    }
    return figure;
}

}  // namespace vilab
