#include "plots/map_figures.h"

#include <QObject>
#include <algorithm>
#include <set>

#include "plots/legend.h"
#include "plots/outcome_colours.h"
#include "support/words.h"

namespace vilab {
namespace {

constexpr int mostSolutionsInLegend = 8;

/// By their coordinates where those are few and differ, since a number would be taken for that of a start.
QStringList basinNames(const StartMaps& maps) {
    constexpr Index mostCoordinates = 3;
    QStringList byPlace;
    QStringList byNumber;
    for (const ReachedSolution& solution : maps.solutions) {
        if (solution.x.size() > 0 && solution.x.size() <= mostCoordinates) {
            byPlace << QObject::tr("to (%1)").arg(placeText(solution));
        }
        byNumber << QObject::tr("to solution %1").arg(byNumber.size() + 1);
    }
    byPlace.removeDuplicates();
    return byPlace.size() == byNumber.size() ? byPlace : byNumber;
}

CellPicture basinsPicture(const StartMaps& maps, std::size_t method, const OutcomeColours& colours,
                          const Theme& theme) {
    const auto cellAt = [&](Index position) -> const MapCell& {
        return maps.cells[method][maps.representative(position)];
    };
    const auto look = [&](Index position) -> CellLook {
        const auto& [outcome, solution] = cellAt(position);
        if (!outcome.solved()) {
            return {colours.of(outcome), outcome.status, outcome.doubted};
        }
        // The shade shows the steps, which brings out the structure within a basin.
        const QColor shaded = solutionColour(solution, theme).darker(92 + 60 * outcome.steps / (outcome.steps + 25));
        return {asSuccess(shaded, theme).rgb(), outcome.status};
    };
    CellPicture picture = paintCells(maps.grid.side, maps.grid.side, look, theme);
    if (const QStringList names = basinNames(maps); names.size() > 1) {
        nameRegions(
            picture, names, [&](Index position) { return cellAt(position).solution; }, theme);
    }
    return picture;
}

std::vector<LegendEntry> solutionsLegend(const StartMaps& maps, const Theme& theme) {
    std::vector<LegendEntry> legend;
    const QStringList names = basinNames(maps);
    for (int i = 0; i < std::min<Index>(mostSolutionsInLegend, names.size()); ++i) {
        legend.push_back({.text = names[i], .colour = solutionColour(i, theme), .marker = Marker::Square});
    }
    return legend;
}

}  // namespace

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

QColor solutionColour(int solution, const Theme& theme) {
    return asSuccess(solution >= 0 ? theme.category(solution) : theme.muted(), theme);
}

QString placeText(const ReachedSolution& solution) {
    const Vector shown = solution.x.size() > 0 ? solution.x : Vector{{solution.position[0], solution.position[1]}};
    // The points of one group differ in the later digits.
    return startText((1e3 * shown).array().round() / 1e3);
}

std::vector<CellPicture> colourMaps(const StartMaps& maps, Colouring colouring, ColourScales scales,
                                    const Theme& theme) {
    const bool separate = scales == ColourScales::Separate && maps.methods.size() > 1;
    const auto fitted = [&](std::size_t method) {
        return OutcomeColours(maps.outcomes(), separate ? std::optional(method) : std::nullopt, measureOf(colouring),
                              theme);
    };
    OutcomeColours colours = fitted(0);
    std::vector<CellPicture> pictures;
    for (std::size_t method = 0; method < maps.methods.size(); ++method) {
        if (separate && method > 0) {
            colours = fitted(method);
        }
        const QString owner = separate ? qt(maps.methods[method].name) : "";
        const auto look = [&](Index position) -> CellLook {
            const Outcome& outcome = maps.cells[method][maps.representative(position)].outcome;
            return {colours.of(outcome), outcome.status, outcome.doubted};
        };
        std::vector<LegendEntry> legend;
        if (colouring == Colouring::Solution) {
            pictures.push_back(basinsPicture(maps, method, colours, theme));
            legend = solutionsLegend(maps, theme);
        } else {
            pictures.push_back(paintCells(maps.grid.side, maps.grid.side, look, theme));
            colours.addSuccessScale(legend, owner);
        }
        colours.addFailureScale(legend, owner);
        pictures.back().legend.insert(pictures.back().legend.begin(), legend.begin(), legend.end());
    }
    // The kinds of hatching then follow their scale, whichever map has them.
    for (std::size_t method = 1; method < pictures.size() && !separate; ++method) {
        mergeLegend(pictures.front().legend, pictures[method].legend);
    }
    return pictures;
}

CellPicture colourWinners(const StartMaps& maps, Measure cost, const Theme& theme) {
    const OutcomeGrid grid = maps.outcomes();
    // A tie follows the methods.
    const auto tie = static_cast<int>(maps.methods.size());
    QStringList names;
    QList<QColor> colours;
    for (const Solver& solver : maps.methods) {
        names << QObject::tr("%1 wins").arg(qt(solver.name));
        colours << gradedSuccess(theme.category(solver.colour), static_cast<double>(colours.size()) / tie, theme);
    }
    names << QObject::tr("tie");
    colours << gradedSuccess(theme.muted(), 1, theme);
    std::vector<int> winners;
    for (Index position = 0; position < grid.cases; ++position) {
        const int winner = grid.winner(maps.representative(position), cost);
        winners.push_back(winner == OutcomeGrid::tie ? tie : winner);
    }
    const auto look = [&](Index position) -> CellLook {
        if (winners[position] == OutcomeGrid::nobody) {
            return {failureColour(1, theme).rgb(), Status::Cancelled};
        }
        return {colours[winners[position]].rgb(), Status::Converged};
    };
    CellPicture picture = paintCells(maps.grid.side, maps.grid.side, look, theme);
    nameRegions(
        picture, names, [&](Index position) { return winners[position]; }, theme);
    const std::set seen(winners.begin(), winners.end());
    for (const int winner : seen) {
        if (winner != OutcomeGrid::nobody) {
            picture.legend.push_back({.text = names[winner], .colour = colours[winner], .marker = Marker::Square});
        }
    }
    if (seen.contains(OutcomeGrid::nobody)) {
        picture.legend.push_back({.text = QObject::tr("all fail"),
                                  .colour = failureColour(1, theme),
                                  .marker = Marker::Square,
                                  .hatching = Qt::NoBrush});
    }
    return picture;
}

}  // namespace vilab
