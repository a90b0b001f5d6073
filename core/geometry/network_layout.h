// Where the nodes of a network are drawn.
#pragma once

#include <array>
#include <optional>
#include <stop_token>
#include <vector>

#include "geometry/frame.h"

namespace vilab {

struct Graph {
    /// One for each node: where it must be, if anywhere.
    std::vector<std::optional<std::array<double, 2>>> places;
    /// From a node to a node.
    std::vector<std::array<int, 2>> arcs;

    bool operator==(const Graph&) const = default;
};

/// Puts the nodes so that their distances are near the numbers of arcs between them, and most arcs point to the right.
/// Nothing in it is random. Throws Interrupted once `stop` is requested.
std::vector<PlanePoint> layOutNetwork(const Graph& graph, const std::stop_token& stop = {});

}  // namespace vilab
