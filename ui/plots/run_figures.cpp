#include "plots/run_figures.h"

#include <QFontMetrics>
#include <QObject>
#include <algorithm>
#include <cmath>

#include "plots/run_series.h"
#include "support/words.h"

namespace vilab {
namespace {

double abscissaOf(const StepRecord& record, Abscissa abscissa) {
    switch (abscissa) {
        case Abscissa::Steps: return record.k;
        case Abscissa::Evaluations: return static_cast<double>(record.fEvaluations);
        default: return record.seconds;
    }
}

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

/// Shorter than the run's label, which the legend and the table have. Its end, which tells runs apart, is kept.
QString laneLabel(const Run& run) {
    constexpr int longest = 16;
    QString label = run.isPinned() ? QObject::tr("pin %1").arg(run.identity.position + 1) : run.label();
    label.replace(" = ", "=").replace(QObject::tr(", start "), " #");
    return label.size() <= longest ? label : label.left(4) + "…" + label.right(longest - 5);
}

/// In digits' widths. The plots above the lanes take it too, so that their steps line up.
int marginForLanes(const std::vector<Run>& runs) {
    const QFontMetrics metrics{QFont()};
    int margin = 6;
    for (const Run& run : runs) {
        margin = std::max(margin, metrics.horizontalAdvance(laneLabel(run)) / metrics.horizontalAdvance('0'));
    }
    return margin;
}

/// A figure with the shared x axis and the cursor. The axis grows in doublings as steps are revealed, so that the first
/// ones are not squeezed by a long run.
Figure overSteps(const RunsOnShow& shown, const QString& title, const Theme& theme) {
    const Abscissa abscissa = shown.view.abscissa;
    const QStringList labels{QObject::tr("step k"), QObject::tr("evaluations of F"), QObject::tr("time in seconds")};
    int horizon = 25;
    while (horizon < shown.revealed && horizon < 1'000'000'000) {
        horizon *= 2;
    }
    double end = abscissa == Abscissa::Time ? 1e-6 : 1;
    for (const Run& run : shown.runs) {
        if (const Step* step = run.stepAt(horizon)) {
            end = std::max(end, abscissaOf(step->record, abscissa));
        }
    }
    Figure figure{
        title,
        {labels[static_cast<int>(abscissa)], false, abscissa != Abscissa::Time, std::pair(-0.025 * end, 1.025 * end)}};
    figure.leftMargin = marginForLanes(shown.runs);
    figure.message = shown.message;
    const Run* selected = shown.selectedRun();
    if (const Step* step = selected != nullptr ? selected->stepAt(shown.cursor) : nullptr;
        step != nullptr && !shown.staysAtEnd) {
        figure.rules.push_back({Qt::Vertical,
                                abscissa == Abscissa::Steps ? shown.cursor : abscissaOf(step->record, abscissa),
                                theme.muted()});
    }
    return figure;
}

Figure valueFigure(const RunsOnShow& shown, const QString& title, const QString& symbol,
                   const std::function<double(const Step&)>& value, const Theme& theme) {
    Figure figure = overSteps(shown, title, theme);
    figure.y = {symbol, true};
    addMethodLegend(figure, shown, theme);
    const StepPosition position = [abscissa = shown.view.abscissa, value](const Step& step) {
        return QPointF(abscissaOf(step.record, abscissa), value(step));
    };
    for (const int run : drawingOrder(shown)) {
        figure.series.push_back(runSeries(shown, run, shown.revealed, position, theme));
    }
    if (const Run* run = shown.selectedRun()) {
        addKindMarkers(figure, *run, shown.revealed, position, theme.category(run->identity.colour), 5.5, theme);
    }
    return figure;
}

}  // namespace

QString quantityName(Quantity quantity) {
    const QStringList names{QObject::tr("Merit"), QObject::tr("Natural residual"), QObject::tr("Regularisation"),
                            QObject::tr("Step length"), QObject::tr("Distance to solution")};
    return names[static_cast<int>(quantity)];
}

Figure residualFigure(const RunsOnShow& shown, const Theme& theme) {
    const Settings& settings = shown.settings;
    const bool paper = settings.stop == StopRule::Paper;
    Figure figure = valueFigure(
        shown, paper ? QObject::tr("Residual (the paper's)") : QObject::tr("Residual (natural)"),
        paper ? "r(x)" : QObject::tr("residual"),
        [paper](const Step& step) { return paper ? step.record.residual : step.record.naturalResidual; }, theme);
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
    if (quantity == Quantity::Distance && shown.problem && shown.problem->solutions.empty()) {
        figure.message = QObject::tr("This problem lists no solution.");
    }
    return figure;
}

Figure stepKindsFigure(const RunsOnShow& shown, const Theme& theme) {
    Figure figure = overSteps(shown, QObject::tr("Kind of each step"), theme);
    const auto& runs = shown.runs;
    figure.y.label = runs.empty() ? QObject::tr("run") : "";
    figure.y.range = {0.4 - static_cast<double>(std::max<std::size_t>(runs.size(), 1)), 0.6};
    addMethodLegend(figure, shown, theme);
    for (const int index : drawingOrder(shown)) {
        const Run& run = runs[index];
        const double lane = -index;
        const StepPosition position = [abscissa = shown.view.abscissa, lane](const Step& step) {
            return QPointF(abscissaOf(step.record, abscissa), lane);
        };
        figure.y.ticks[lane] = laneLabel(run);
        if (index == shown.selected && runs.size() > 1 && figure.x.range) {
            const QRectF band(figure.x.range->first, lane - 0.5, figure.x.range->second - figure.x.range->first, 1);
            figure.series.push_back({"selected",
                                     band,
                                     {},
                                     0,
                                     false,
                                     Marker::None,
                                     0,
                                     withAlpha(theme.category(run.identity.colour), 0.14)});
        }
        figure.series.push_back(runSeries(shown, index, shown.revealed, position, theme));
        figure.series.back().width = 0;
        // Unit steps stand out by their full colour too, for when the markers are too dense to tell by shape.
        const std::size_t first = figure.series.size();
        addKindMarkers(figure, run, shown.revealed, position, theme.category(run.identity.colour), 6, theme);
        for (std::size_t i = first; i < figure.series.size(); ++i) {
            Series& markers = figure.series[i];
            markers.colour = withAlpha(markers.colour, markers.marker == Marker::Disc ? 1 : 0.55);
        }
    }
    return figure;
}

Figure componentsFigure(const RunsOnShow& shown, const Theme& theme) {
    constexpr Index mostDrawn = 12;
    const Run* run = shown.selectedRun();
    Figure figure = overSteps(
        shown, run != nullptr ? QObject::tr("Components of %1").arg(run->label()) : QObject::tr("Components"), theme);
    figure.y.label = "xᵢ";
    figure.leftMargin = 0;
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
        Series& series = figure.series.emplace_back(runSeries(shown, shown.selected, shown.revealed, position, theme));
        series.name = qt(run->problem->variableName(kept[i]));
        series.colour = Theme::scale((theme.dark ? 0.25 : 0) + 0.78 * static_cast<double>(line) /
                                                                   static_cast<double>(std::max<Index>(count - 1, 1)));
        series.width = 1.6;
        figure.legend.push_back({series.name, series.colour});
    }
    if (figure.x.range && run->result) {
        const double end = std::min(figure.x.range->second,
                                    1.025 * abscissaOf(run->history.steps().back().record, shown.view.abscissa));
        figure.x.range = end > 0 ? std::pair(-0.025 * end, end) : figure.x.range;
    }
    return figure;
}

}  // namespace vilab
