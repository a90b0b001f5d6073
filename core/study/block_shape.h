// The picture that a block's indices ask for, and where each element goes in it.
#pragma once

#include <vector>

#include "geometry/network_layout.h"
#include "study/block_group.h"

namespace vilab {

enum class ShapeKind {
    /// A row for each element.
    Bars,
    /// A curve for each row, along the columns.
    Curves,
    /// Cells with names on their rows or columns, the first row at the top.
    Table,
    /// Cells over two ranges, the first row at the bottom. Further indices choose a tile.
    Grid,
    /// An arc for each element, from the node of its row to that of its column.
    Network
};

/// One direction of a picture: one index, or the combinations of several that occur, or none.
struct ShapeSide : BlockAxis {
    /// For each element, its place among the labels.
    std::vector<int> positions{};

    [[nodiscard]] int count() const { return static_cast<int>(labels.size()); }
    /// Whether its numbers go up by one.
    [[nodiscard]] bool isConsecutive() const;
};

/// A table or a grid as pixels, from the top left. Each shows one element.
struct CellMap {
    /// In cells, the gaps between tiles included.
    Index columns = 0;
    Index rows = 0;
    /// In pixels, which are fewer than the cells if those are more than any screen shows.
    int width = 0;
    int height = 0;
    /// −1 where there is none.
    std::vector<int> elements{};
    /// The column and the row at which each tile begins.
    std::vector<std::array<Index, 2>> corners{};

    /// −1 outside.
    [[nodiscard]] int at(int x, int y) const {
        return x < 0 || x >= width || y < 0 || y >= height ? -1 : elements[static_cast<Index>(y) * width + x];
    }
};

struct BlockShape {
    BlockGroup group;
    ShapeKind kind = ShapeKind::Bars;
    ShapeSide rows{};
    ShapeSide columns{};
    ShapeSide tiles{};
    /// Of a table or a grid.
    CellMap cells{};
    /// Of a network.
    Graph graph{};
};

BlockShape shapeOf(const BlockGroup& group);

}  // namespace vilab
