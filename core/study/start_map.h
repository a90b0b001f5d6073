#pragma once

#include "geometry/slice.h"
#include "io/text_table.h"
#include "methods/entry.h"
#include "problem/problem_source.h"
#include "study/parallel.h"
#include "study/standings.h"

namespace vilab {

/// A plane of starts: the centres of side × side cells that tile the slice.
struct StartGrid {
    Slice slice;
    Index side = 1;

    /// Cells are numbered along x first, from the lower left.
    [[nodiscard]] Vector start(Index cell) const;
    /// Along axis 0 or 1.
    [[nodiscard]] double coordinate(Index cell, int axis) const;
    [[nodiscard]] std::optional<Index> cellAt(double x, double y) const;
};

struct MapCell {
    Outcome outcome;
    /// Among StartMaps::solutions; −1 for a failure, a doubted end, or a solution beyond those that are told apart.
    int solution = -1;
};

struct ReachedSolution {
    /// In the frame of the grid.
    std::array<double, 2> position;
    /// The whole point up to n = 16; else empty.
    Vector x;
    /// For each method, the share of the solved cells that lead here.
    std::vector<double> shares;
};

struct StartMaps {
    StartGrid grid;
    std::vector<Solver> methods;
    /// For each method.
    std::vector<std::vector<MapCell>> cells;
    /// Only every stride-th cell of every stride-th row is solved so far; 1 at the end.
    Index stride = 1;
    /// In the order of their coordinates.
    std::vector<ReachedSolution> solutions;

    /// The solved cell that stands in for `cell` at the current stride.
    [[nodiscard]] Index representative(Index cell) const;
    /// With a case for each cell. Those that are not solved yet count as cancelled.
    [[nodiscard]] OutcomeGrid outcomes() const;
};

inline constexpr Index largestMapSide = 2048;
inline constexpr std::size_t mostSolutionsToldApart = 32;

/// Solves from coarse to fine, and calls `afterPass` with each whole picture. Throws InputError for a bad grid.
StartMaps computeStartMaps(const Problem& problem, const StartGrid& grid, const std::vector<Solver>& methods,
                           const StudyControl& control, const std::function<void(const StartMaps&)>& afterPass = {});

/// A row for each cell of each method.
TextTable mapTable(const StartMaps& maps);
/// mapTable(maps).csv(), without the gigabytes that the cells of a large map would take.
std::string mapCsv(const StartMaps& maps);

}  // namespace vilab
