#include "plots/paper_figures.h"

#include <QObject>
#include <algorithm>
#include <cmath>

#include "methods/entry.h"
#include "support/words.h"

namespace vilab {
namespace {

/// A logarithmic scale of whole decades, with a lane above it for each method's failures.
struct ScaleWithLanes {
    int lowest;
    int highest;

    /// A share of 0 is the scale's foot, and 1 its top.
    [[nodiscard]] double at(double share) const { return std::pow(10.0, std::lerp(lowest, highest, share)); }
    [[nodiscard]] double laneOfIrqn() const { return at(1.34); }
    [[nodiscard]] double laneOfInm() const { return at(1.17); }
    [[nodiscard]] double edgeOfLanes() const { return at(1.085); }
    [[nodiscard]] double bottom() const { return at(-0.06); }
    [[nodiscard]] double top() const { return at(1.43); }
};

/// Residuals below this, zeros among them, are drawn here.
constexpr double leastDrawnResidual = 1e-16;

double drawnValue(const RunFigures& figures, PaperMeasure measure) {
    return std::max(valueOf(figures, measure), measure == PaperMeasure::Steps ? 1 : leastDrawnResidual);
}

/// It takes in our converged runs and the published ones.
ScaleWithLanes scaleFor(const std::vector<PaperInstance>& instances, PaperMeasure measure) {
    double least = infinity;
    double most = 0;
    for (const PaperInstance& instance : instances) {
        for (const Whose whose : {Whose::Ours, Whose::Published}) {
            for (const auto& figures : {instance.irqn.figures(whose), instance.inm.figures(whose)}) {
                if (figures && figures->converged) {
                    least = std::min(least, drawnValue(*figures, measure));
                    most = std::max(most, drawnValue(*figures, measure));
                }
            }
        }
    }
    if (least >= most) {
        return {0, 1};
    }
    return {static_cast<int>(std::floor(std::log10(least))), static_cast<int>(std::ceil(std::log10(most)))};
}

Axis axisWithLanes(const ScaleWithLanes& scale, PaperMeasure measure) {
    Axis axis{.logarithmic = true, .range = std::pair(scale.bottom(), scale.top())};
    constexpr int mostTicks = 5;
    const int stride = 1 + (scale.highest - scale.lowest) / mostTicks;
    for (int power = scale.lowest; power <= scale.highest; power += stride) {
        const double tick = std::pow(10.0, power);
        switch (measure) {
            case PaperMeasure::Steps: axis.ticks[tick] = number(tick); break;
            case PaperMeasure::Time: axis.ticks[tick] = duration(tick); break;
            default: axis.ticks[tick] = (power == scale.lowest ? "≤ " : "") + powerOfTen(power);
        }
    }
    axis.ticks[scale.laneOfIrqn()] = QObject::tr("IRQN fails");
    axis.ticks[scale.laneOfInm()] = QObject::tr("INM fails");
    return axis;
}

Series shadeOf(const QString& name, const QPointF& from, const QPointF& to, const QColor& fill) {
    // A QRectF would lose its lower edge to rounding on a scale of many decades.
    return {.name = name,
            .points = QPolygonF{from, {to.x(), from.y()}, to, {from.x(), to.y()}},
            .width = 0,
            .fill = fill,
            .role = Role::Marks};
}

/// Names each example under its instances, and shades every other one.
void markExamples(Figure& figure, const std::vector<PaperInstance>& instances, const ScaleWithLanes& scale,
                  const Theme& theme) {
    for (auto first = instances.begin(); first != instances.end();) {
        const int example = first->irqn.exampleNumber();
        const auto end = std::find_if(first, instances.end(), [&](const PaperInstance& other) {
            return other.irqn.example != first->irqn.example;
        });
        const double left = static_cast<double>(first - instances.begin()) - 0.5;
        const double right = static_cast<double>(end - instances.begin()) - 0.5;
        figure.x.ticks[(left + right) / 2] = QString::number(example);
        if (example % 2 == 0) {
            figure.series.push_back(shadeOf("example", QPointF(left, scale.bottom()), QPointF(right, scale.top()),
                                            withAlpha(theme.muted(), 0.1)));
        }
        first = end;
    }
}

/// Each series has a point for each instance, which is NaN where another series has it.
void addPaperRuns(Figure& figure, const std::vector<PaperInstance>& instances, PaperRun PaperInstance::*method,
                  Whose whose, const PaperChoice& choice, const Theme& theme) {
    const bool isIrqn = method == &PaperInstance::irqn;
    const ScaleWithLanes scale = scaleFor(instances, choice.measure);
    const Solver solver = solverOf({.method = isIrqn ? "irqn" : "inm"});
    Series solved{.name = qt(solver.name),
                  .points = QList<QPointF>(std::ssize(instances), {notANumber, notANumber}),
                  .colour = theme.category(solver.colour),
                  .width = 0,
                  .marker = isIrqn ? Marker::Disc : Marker::Square,
                  // The disc lies on the square, which still shows in a tie.
                  .markerSize = isIrqn ? 6.0 : 7.5};
    solved.tip = [instances, method](int index) { return paperRunWords(instances[index].*method); };
    solved.pick = [](int index) { return Pick{index}; };
    Series failed = solved;
    failed.name += " fails";
    failed.marker = Marker::Cross;
    failed.markerSize = 7.5;
    std::vector<Series> all{solved, failed, solved, failed};
    constexpr std::size_t firstMuted = 2;
    for (std::size_t i = firstMuted; i < all.size(); ++i) {
        all[i].name += ", muted";
        all[i].colour = withAlpha(all[i].colour, 0.2);
    }
    for (int index = 0; index < std::ssize(instances); ++index) {
        const auto figures = (instances[index].*method).figures(whose);
        if (!figures) {
            continue;
        }
        const bool isMuted = choice.claim && evidenceOf(*choice.claim, instances[index], whose) == Evidence::Irrelevant;
        const double lane = isIrqn ? scale.laneOfIrqn() : scale.laneOfInm();
        all[(isMuted ? firstMuted : 0) + (figures->converged ? 0 : 1)].points[index] =
            QPointF(index, figures->converged ? drawnValue(*figures, choice.measure) : lane);
    }
    figure.series.insert(figure.series.end(), all.begin(), all.end());
    figure.legend.insert(figure.legend.begin(), {solved.name, solved.colour, solved.marker});
}

QString paperFigureTitle(Whose whose, PaperMeasure measure) {
    const QString where = whose == Whose::Ours ? QObject::tr("here") : QObject::tr("as published");
    switch (measure) {
        case PaperMeasure::Steps: return QObject::tr("Steps, %1").arg(where);
        case PaperMeasure::Time: return QObject::tr("Time, %1").arg(where);
        default: return QObject::tr("Paper's residual at the end, %1").arg(where);
    }
}

}  // namespace

Figure paperFigure(const std::vector<PaperInstance>& instances, Whose whose, const PaperChoice& choice,
                   const Theme& theme) {
    const PaperChoice shown = theme.forExport ? PaperChoice{choice.measure} : choice;
    const ScaleWithLanes scale = scaleFor(instances, shown.measure);
    const double right = static_cast<double>(instances.size()) - 0.3;
    Figure figure{paperFigureTitle(whose, shown.measure),
                  {.label = QObject::tr("example"), .range = std::pair(-0.7, right)},
                  axisWithLanes(scale, shown.measure)};
    markExamples(figure, instances, scale, theme);
    figure.series.push_back(shadeOf("failures", QPointF(-0.7, scale.edgeOfLanes()), QPointF(right, scale.top()),
                                    withAlpha(theme.error(), 0.1)));
    if (shown.instance) {
        figure.series.push_back(shadeOf("chosen", QPointF(*shown.instance - 0.5, scale.bottom()),
                                        QPointF(*shown.instance + 0.5, scale.top()),
                                        withAlpha(theme.palette().color(QPalette::Highlight), 0.8)));
    }
    figure.legend.push_back({QObject::tr("fails"), theme.ink(), Marker::Cross});
    addPaperRuns(figure, instances, &PaperInstance::inm, whose, shown, theme);
    addPaperRuns(figure, instances, &PaperInstance::irqn, whose, shown, theme);
    return figure;
}

}  // namespace vilab
