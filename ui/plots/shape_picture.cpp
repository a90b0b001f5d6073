#include "plots/shape_picture.h"

#include <QObject>
#include <cmath>

#include "plots/run_looks.h"
#include "run/study_words.h"
#include "support/words.h"

namespace vilab {
namespace {

QString noteOnShape(const BlockValues& block, const Run& run) {
    Index atBounds = 0;
    Index offScale = 0;
    // A value that rounding puts beyond the scale is still on it.
    const double slack = 1e-9 * block.span.magnitude();
    for (Index element = 0; element < block.size(); ++element) {
        const ActiveBound side = block.active(element);
        const double value = block.value(element);
        atBounds += side == ActiveBound::Lower || side == ActiveBound::Upper ? 1 : 0;
        offScale += value >= block.span.low - slack && value <= block.span.high + slack ? 0 : 1;
    }
    QStringList parts;
    if (offScale > 0) {
        parts << QObject::tr("%1 off the scale").arg(countText(offScale));
    }
    if (run.points.stride() > 1) {
        parts << QObject::tr("1 step in %1 is kept").arg(run.points.stride());
    }
    if (const CellMap& cells = block.shape->cells; cells.width < cells.columns || cells.height < cells.rows) {
        parts << QObject::tr("sampled");
    }
    if (atBounds > 0) {
        parts << QObject::tr("%1 of %2 at a bound").arg(countText(atBounds), countText(block.size()));
    }
    return parts.join("; ");
}

DrawnValues valuesDrawn(const BlockValues& block, const QString& run, bool isSolution) {
    DrawnValues drawn{block.name(), run, block.point->k, isSolution};
    for (Index element = 0; element < block.size(); ++element) {
        drawn.names << qt(block.shape->group.elementName(element));
        drawn.values.push_back(block.value(element));
        drawn.bounds << qt(wordFor(block.active(element)));
    }
    return drawn;
}

}  // namespace

QColor colourOfStanding(PointStanding standing, const Theme& theme) {
    if (standing == PointStanding::NoSolution) {
        return theme.error();
    }
    return standing == PointStanding::Doubtful ? theme.doubt() : theme.ink();
}

std::optional<std::vector<PlanePoint>> ShapePicture::nodes(PlotWidget& plot, const Theme& theme) {
    // So few take about a millisecond.
    constexpr std::size_t mostLaidOutAtOnce = 25;
    if (shape_->graph.places.size() <= mostLaidOutAtOnce) {
        return layOutNetwork(shape_->graph);
    }
    const auto* answer = layout_.ask({shape_->graph}, plot, theme);
    return layout_.isCurrent() ? std::optional(answer->value) : std::nullopt;
}

Figure ShapePicture::compose(const RunsOnShow& shown, PlotWidget& plot, const Theme& theme) {
    const std::optional<PointOnShow> current = pointOnShow(shown);
    const std::optional<BlockGroup> group = groupOnShow(shown);
    if (!current || !group) {
        return {.title = group ? qt(group->name()) : "", .message = whyNoPoint(shown), .axesShown = AxesShown::None};
    }
    if (!shape_ || shape_->group != *group) {
        shape_ = std::make_shared<const BlockShape>(shapeOf(*group));
    }
    const Run& run = current->run;
    const PointStanding standing = current->standing();
    const bool diverges =
        run.result && (run.result->status == Status::Diverged || run.result->status == Status::NotFinite);
    const bool hasFailed = standing == PointStanding::NoSolution;
    const BlockValues block{run.problem,
                            shape_,
                            current->point,
                            steadySpan(*group, run.points, diverges, run.recipe.settings.tolerance),
                            hasFailed ? theme.faded(theme.ink()) : RunLooks(shown, theme)[shown.selected].colour,
                            hasFailed};
    const std::optional<std::vector<PlanePoint>> places = nodes(plot, theme);
    Figure figure = places ? blockFigure(block, *places, theme)
                           : Figure{.message = QObject::tr("Laying out the network…"), .axesShown = AxesShown::None};
    figure.title = block.name() + " · " + current->words();
    figure.titleColour = colourOfStanding(standing, theme);
    figure.note = noteOnShape(block, run);
    figure.values = [block, label = run.label(), standing] {
        return valuesDrawn(block, label, standing == PointStanding::Solution);
    };
    return figure;
}

}  // namespace vilab
