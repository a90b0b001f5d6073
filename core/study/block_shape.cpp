#include "study/block_shape.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>

namespace vilab {
namespace {

/// Up to so many numbers are as good as names, as those of three firms are. More make a range.
constexpr std::size_t mostNumbersAsNames = 6;
/// More bars are thinner than a pixel or two, and more curves have no colours of their own.
constexpr Index mostBars = 300;
constexpr int mostCurves = 10;

using AxisList = std::vector<std::size_t>;

ShapeSide sideOf(const Block& block, const AxisList& axes) {
    ShapeSide side{{"", {""}}, std::vector<int>(block.size)};
    if (axes.size() == 1) {
        static_cast<BlockAxis&>(side) = *block.axes[axes.front()];
        for (Index element = 0; element < block.size; ++element) {
            side.positions[element] = static_cast<int>(block.position(element, axes.front()));
        }
        return side;
    }
    // Each index in turn splits the combinations so far.
    for (const std::size_t axis : axes) {
        const std::string comma = axis == axes.front() ? "" : ", ";
        std::unordered_map<Index, int> seen;
        std::vector<std::string> labels;
        for (Index element = 0; element < block.size; ++element) {
            int& position = side.positions[element];
            const Index key = position * std::ssize(block.axes[axis]->labels) + block.position(element, axis);
            const auto [entry, isNew] = seen.emplace(key, static_cast<int>(labels.size()));
            if (isNew) {
                labels.push_back(side.labels[position] + comma + block.label(element, axis));
            }
            position = entry->second;
        }
        side.labels = std::move(labels);
        side.name += comma + block.axes[axis]->name;
    }
    return side;
}

AxisList axesBut(const Block& block, const AxisList& taken) {
    AxisList others;
    for (std::size_t axis = 0; axis < block.axes.size(); ++axis) {
        if (std::ranges::count(taken, axis) == 0) {
            others.push_back(axis);
        }
    }
    return others;
}

/// The ends of the arcs in a block such as flow[Roads, Goods].
AxisList axesOfPairs(const Block& block) {
    for (std::size_t axis = 1; block.axes.size() > 2 && !block.positions.empty() && axis < block.axes.size(); ++axis) {
        if (block.axes[axis - 1] == block.axes[axis]) {
            return {axis - 1, axis};
        }
    }
    return {};
}

ShapeSide rowForEachElement(const BlockGroup& group) {
    ShapeSide side{{group.isOfScalars() ? "" : group.front().axes.front()->name, {}}};
    for (int element = 0; element < group.size(); ++element) {
        side.labels.push_back(group.isOfScalars() ? group.elementName(element) : group.front().label(element, 0));
        side.positions.push_back(element);
    }
    return side;
}

CellMap cellsOf(const BlockShape& shape) {
    constexpr Index mostPixels = 2048;
    // Plots are wider than they are high, by about this much.
    constexpr double aspect = 1.4;
    const Index tiles = shape.tiles.count();
    const Index across = shape.columns.count();
    const Index down = shape.rows.count();
    // The gap above a tile is for its name.
    const Index gap = tiles > 1 ? std::max<Index>(2, down / 4) : 0;
    const double balanced = std::sqrt(aspect * static_cast<double>(tiles * (down + gap)) / static_cast<double>(across));
    const Index inRow = std::clamp<Index>(std::lround(balanced), 1, tiles);
    CellMap cells{inRow * (across + gap / 2) - gap / 2, (tiles + inRow - 1) / inRow * (down + gap)};
    for (Index tile = 0; tile < tiles; ++tile) {
        cells.corners.push_back({tile % inRow * (across + gap / 2), tile / inRow * (down + gap) + gap});
    }
    cells.width = static_cast<int>(std::min(cells.columns, mostPixels));
    cells.height = static_cast<int>(std::min(cells.rows, mostPixels));
    cells.elements.assign(static_cast<Index>(cells.width) * cells.height, -1);
    for (int element = 0; element < shape.group.size(); ++element) {
        const auto [left, top] = cells.corners[shape.tiles.positions[element]];
        const int row = shape.rows.positions[element];
        const Index x = (left + shape.columns.positions[element]) * cells.width / cells.columns;
        const Index y = (top + (shape.kind == ShapeKind::Grid ? down - 1 - row : row)) * cells.height / cells.rows;
        cells.elements[y * cells.width + x] = element;
    }
    return cells;
}

Graph graphOf(const BlockShape& shape) {
    Graph graph;
    const auto& places = shape.group.model->places;
    for (const std::string& node : shape.rows.labels) {
        const auto place = places.find(node);
        graph.places.push_back(place != places.end() ? std::optional(place->second) : std::nullopt);
    }
    for (Index element = 0; element < shape.group.size(); ++element) {
        graph.arcs.push_back({shape.rows.positions[element], shape.columns.positions[element]});
    }
    return graph;
}

}  // namespace

bool ShapeSide::isConsecutive() const {
    return !numbers.empty() && std::ranges::adjacent_find(
                                   numbers, [](double one, double next) { return next != one + 1; }) == numbers.end();
}

BlockShape shapeOf(const BlockGroup& group) {
    const Block& block = group.front();
    if (group.size() == 0) {
        return {group};
    }
    if (block.isOverPairs) {
        BlockShape shape{group, ShapeKind::Network, sideOf(block, {0}), sideOf(block, {1})};
        shape.graph = graphOf(shape);
        return shape;
    }
    const AxisList plain = axesBut(block, axesOfPairs(block));
    AxisList ranges = plain;
    std::erase_if(ranges, [&](std::size_t axis) { return block.axes[axis]->numbers.size() <= mostNumbersAsNames; });
    if (group.isOfScalars() || (block.axes.size() == 1 && ranges.empty() && block.size <= mostBars)) {
        return {group, ShapeKind::Bars, rowForEachElement(group)};
    }
    BlockShape shape{group};
    if (ranges.size() >= 2) {
        const std::size_t across = ranges[ranges.size() - 2];
        const std::size_t up = ranges.back();
        shape = {group, ShapeKind::Grid, sideOf(block, {up}), sideOf(block, {across}),
                 sideOf(block, axesBut(block, {across, up}))};
    } else {
        const std::size_t across = ranges.empty() ? plain.back() : ranges.front();
        shape = {group, ShapeKind::Table, sideOf(block, axesBut(block, {across})), sideOf(block, {across}),
                 sideOf(block, {})};
        if (block.axes.size() == 1 || (!ranges.empty() && shape.rows.count() <= mostCurves)) {
            shape.kind = ShapeKind::Curves;
            return shape;
        }
    }
    shape.cells = cellsOf(shape);
    return shape;
}

}  // namespace vilab
