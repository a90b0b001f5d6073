#include <QObject>
#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include "plots/study_figures.h"
#include "support/words.h"

namespace vilab {
namespace {

/// One colour scale over the runs that converged; failures get the colour of their status.
class OutcomeColours {
public:
    /// `runs` has a list for each method, from whose items `outcomeOfItem` takes the outcome.
    template <typename Item, typename Projection = std::identity>
    OutcomeColours(Measure what, const std::vector<std::vector<Item>>& runs, Projection outcomeOfItem = {})
        : what_(what) {
        std::vector<double> values;
        for (const std::vector<Item>& ofMethod : runs) {
            for (const Item& item : ofMethod) {
                if (const Outcome& outcome = std::invoke(outcomeOfItem, item); isScaled(outcome)) {
                    values.push_back(measure(outcome, what));
                }
            }
        }
        // A few outliers must not flatten the rest of the picture.
        if (what != Measure::UnitShare && !values.empty()) {
            const auto high = values.begin() + static_cast<std::ptrdiff_t>(0.99 * static_cast<double>(values.size()));
            std::ranges::nth_element(values, high);
            low_ = std::max(*std::min_element(values.begin(), high + 1), what == Measure::NaturalResidual ? 1e-16 : 1);
            high_ = std::max(
                *high, low_ * (what == Measure::NaturalResidual ? 10 : 1) + (what == Measure::NaturalResidual ? 0 : 1));
            clipped_ = *std::max_element(high, values.end()) > high_;
            logarithmic_ = what == Measure::NaturalResidual || high_ > 8 * low_;
        }
    }

    QRgb of(const Outcome& outcome) {
        if (!isScaled(outcome)) {
            failures_.insert(outcome.status);
            return Theme::failure(outcome.status).rgb();
        }
        const double value = measure(outcome, what_);
        return Theme::scale(logarithmic_ ? std::log(value / low_) / std::log(high_ / low_)
                                         : (value - low_) / (high_ - low_))
            .rgb();
    }

    [[nodiscard]] LegendEntry scale() const {
        LegendEntry entry = Theme::scaleLegend(
            logarithmic_ ? QObject::tr("%1 (log)").arg(measureName(what_)) : measureName(what_), low_, high_);
        entry.high.prepend(clipped_ ? "≥ " : "");
        return entry;
    }

    void addFailures(std::vector<LegendEntry>& legend) const {
        for (const Status status : failures_) {
            legend.push_back({statusWords(status), Theme::failure(status), Marker::Square});
        }
    }

private:
    /// A residual says something of a failed run too.
    [[nodiscard]] bool isScaled(const Outcome& outcome) const {
        return outcome.converged() || (what_ == Measure::NaturalResidual && outcome.status == Status::StepLimit);
    }

    Measure what_;
    double low_ = 0;
    double high_ = 1;
    bool clipped_ = false;
    bool logarithmic_ = false;
    std::set<Status> failures_;
};

/// Cells count along x first, from the lower left.
QImage paintCells(Index columns, Index rows, const std::function<QRgb(Index)>& colour) {
    QImage image(static_cast<int>(columns), static_cast<int>(rows), QImage::Format_RGB32);
    for (Index cell = 0; cell < columns * rows; ++cell) {
        image.setPixel(static_cast<int>(cell % columns), static_cast<int>(rows - 1 - cell / columns), colour(cell));
    }
    return image;
}

ColouredCells colourWinners(const StartMaps& maps, Measure cost, const Theme& theme) {
    const QColor tie = theme.dark ? 0x565C66 : 0xF1EBDD;
    const QColor nobody = theme.dark ? 0x000000 : 0x3A3D42;
    std::vector<QRgb> colours{tie.rgb(), nobody.rgb()};
    std::vector<LegendEntry> entries{{QObject::tr("tie"), tie, Marker::Square},
                                     {QObject::tr("all fail"), nobody, Marker::Square}};
    for (const Solver& solver : maps.methods) {
        colours.push_back(theme.category(solver.colour).rgb());
        entries.push_back({QObject::tr("%1 wins").arg(qt(solver.name)), colours.back(), Marker::Square});
    }
    std::set<int> seen;
    ColouredCells winners{paintCells(maps.grid.side, maps.grid.side, [&](Index cell) {
        return colours[*seen.insert(maps.winner(maps.representative(cell), cost) + 2).first];
    })};
    std::for_each(seen.rbegin(), seen.rend(), [&](int index) { winners.legend.push_back(entries[index]); });
    return winners;
}

Measure measureOf(Colouring colouring) {
    switch (colouring) {
        case Colouring::Evaluations: return Measure::Evaluations;
        case Colouring::Residual: return Measure::NaturalResidual;
        case Colouring::UnitShare: return Measure::UnitShare;
        case Colouring::Steps:
        case Colouring::Solution: break;
    }
    return Measure::Steps;
}

Axis sweptAxis(const SweepAxis& axis) {
    return {qt(axis.name), axis.logarithmic};
}

/// Half a cell beyond the first and the last value.
std::pair<double, double> cellEdges(const SweepAxis& axis) {
    const double half = 0.5 / static_cast<double>(axis.count - 1);
    const double factor = std::pow(axis.to / axis.from, half);
    return axis.logarithmic ? std::pair(axis.from / factor, axis.to * factor)
                            : std::pair(std::lerp(axis.from, axis.to, -half), std::lerp(axis.from, axis.to, 1 + half));
}

Figure sweepCurves(const Sweep& sweep, Measure what, const Theme& theme) {
    Figure figure{
        measureName(what), sweptAxis(sweep.axes[0]), {measureName(what).toLower(), what != Measure::UnitShare}};
    for (std::size_t method = 0; method < sweep.methods.size(); ++method) {
        const QString name = qt(sweep.methods[method].name);
        const QColor colour = theme.category(sweep.methods[method].colour);
        Series solved{name, {}, colour, 1.8, 0, Marker::Disc, 5};
        Series failed{name + " failed", {}, colour, 0, 0, Marker::Cross, 7};
        for (Index i = 0; i < sweep.axes[0].count; ++i) {
            const Outcome& outcome = sweep.outcomes[method][i];
            const QPointF point(sweep.axes[0].value(i), measure(outcome, what));
            solved.points << (outcome.converged() ? point : QPointF(notANumber, notANumber));
            failed.points << (outcome.converged() ? QPointF(notANumber, notANumber) : point);
        }
        solved.tip = failed.tip = [&sweep, method, name](int i) {
            return QString("%1, %2 = %3\n%4")
                .arg(name, qt(sweep.axes[0].name), number(sweep.axes[0].value(i), 4),
                     outcomeWords(sweep.outcomes[method][i]));
        };
        figure.series.insert(figure.series.end(), {solved, failed});
        figure.legend.push_back({name, colour});
    }
    figure.legend.push_back({QObject::tr("did not converge"), theme.muted(), Marker::Cross});
    return figure;
}

}  // namespace

QString measureName(Measure what) {
    const QStringList names{QObject::tr("Steps"), QObject::tr("Evaluations"), QObject::tr("Final natural residual"),
                            QObject::tr("Share of unit steps")};
    return names[static_cast<int>(what)];
}

QString outcomeWords(const Outcome& outcome) {
    return QObject::tr("%1; steps %2 (%3 unit), evaluations %4, natural residual %5")
        .arg(statusWords(outcome.status), number(outcome.steps), number(outcome.unitSteps),
             QString::number(outcome.fEvaluations), number(outcome.naturalResidual));
}

std::vector<ColouredCells> colourMaps(const StartMaps& maps, Colouring colouring, const Theme& theme) {
    const bool bySolution = colouring == Colouring::Solution;
    const Measure what = measureOf(colouring);
    OutcomeColours colours(what, maps.cells, &MapCell::outcome);
    std::vector<ColouredCells> pictures;
    for (const auto& cells : maps.cells) {
        pictures.push_back({paintCells(maps.grid.side, maps.grid.side, [&](Index position) {
            const MapCell& cell = cells[maps.representative(position)];
            if (!bySolution || !cell.outcome.converged()) {
                return colours.of(cell.outcome);
            }
            // The shade shows the steps, which brings out the structure within a basin.
            const QColor colour = cell.solution >= 0 ? theme.category(cell.solution) : theme.muted();
            return colour.darker(92 + 60 * cell.outcome.steps / (cell.outcome.steps + 25)).rgb();
        })});
    }
    std::vector<LegendEntry>& legend = pictures.front().legend;
    if (!bySolution) {
        legend.push_back(colours.scale());
    }
    for (int i = 0; bySolution && i < std::min<int>(8, static_cast<int>(maps.solutions.size())); ++i) {
        legend.push_back({QObject::tr("solution %1").arg(i + 1), theme.category(i), Marker::Square});
    }
    colours.addFailures(legend);
    if (maps.methods.size() > 1) {
        pictures.push_back(colourWinners(maps, what == Measure::Evaluations ? what : Measure::Steps, theme));
    }
    return pictures;
}

Figure sweepFigure(const Sweep& sweep, std::size_t method, Measure what, const Theme& theme) {
    if (sweep.axes.size() == 1) {
        return sweepCurves(sweep, what, theme);
    }
    OutcomeColours colours(what, sweep.outcomes);
    Figure figure{qt(sweep.methods[method].name), sweptAxis(sweep.axes[0]), sweptAxis(sweep.axes[1])};
    const auto [x0, x1] = figure.x.range.emplace(cellEdges(sweep.axes[0]));
    const auto [y0, y1] = figure.y.range.emplace(cellEdges(sweep.axes[1]));
    figure.pictureRange = {x0, x1, y0, y1};
    Series& centres = figure.series.emplace_back(Series{.name = "cells", .width = 0});
    figure.picture = paintCells(sweep.axes[0].count, sweep.axes[1].count, [&](Index point) {
        centres.points << QPointF(sweep.axes[0].value(sweep.position(point, 0)),
                                  sweep.axes[1].value(sweep.position(point, 1)));
        return colours.of(sweep.outcomes[method][point]);
    });
    centres.tip = [&sweep, method, points = centres.points](int i) {
        return QString("%1 = %2, %3 = %4\n%5")
            .arg(qt(sweep.axes[0].name), number(points[i].x(), 4), qt(sweep.axes[1].name), number(points[i].y(), 4),
                 outcomeWords(sweep.outcomes[method][i]));
    };
    figure.legend.push_back(colours.scale());
    colours.addFailures(figure.legend);
    return figure;
}

}  // namespace vilab
