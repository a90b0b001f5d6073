#include "study/start_map.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "methods/trusted_solutions.h"
#include "study/solution_report.h"
#include "study/start_comparison.h"
#include "support/limits.h"
#include "support/random.h"

namespace vilab {
namespace {

constexpr Index signatureSize = 16;

void requireUsable(const StartGrid& grid, Index n) {
    const Index i = grid.slice.frame.components.front();
    const Index j = grid.slice.frame.components.back();
    if (i < 0 || j >= n || i == j) {
        throw InputError(
            fmt::format("the axes must be two different components from 1 to {}, but are {} and {}", n, i + 1, j + 1));
    }
    const auto [x0, x1, y0, y1] = grid.slice.range;
    if (!(x0 < x1 && y0 < y1) || !std::isfinite(x1 - x0) || !std::isfinite(y1 - y0)) {
        throw InputError("the range must be finite, with X0 < X1 and Y0 < Y1");
    }
    if (grid.side < 1 || grid.side > largestMapSide) {
        throw InputError(fmt::format("the grid must have 1 to {} cells a side, but has {}", largestMapSide, grid.side));
    }
}

/// The end points of all cells, by which they are grouped. Large points are kept as their two plotted coordinates and
/// some random projections, which keep distances roughly.
class EndPoints {
public:
    EndPoints(const StartGrid& grid, Index count)
        : frame_(grid.slice.frame), signatures_(std::min(grid.slice.base.size(), signatureSize), count) {
        const Index n = grid.slice.base.size();
        if (n > signatureSize) {
            projection_ = Random(1).matrix(signatureSize, n, -1, 1) / std::sqrt(static_cast<double>(n));
            projection_.row(0) = frame_.combination(PlanePoint::UnitX(), n);
            projection_.row(1) = frame_.combination(PlanePoint::UnitY(), n);
            frame_ = {{0, 1}, Matrix::Identity(2, 2), frame_.slope(frame_.origin)};
        }
    }

    void keep(Index slot, const Vector& x) { signatures_.col(slot) = projection_.size() > 0 ? projection_ * x : x; }

    /// Goes through the cells in their fixed order, so that the groups do not depend on the threads.
    void group(StartMaps& maps) const {
        const double tolerance = maps.methods.front().settings.tolerance;
        const Index count = std::ssize(maps.cells.front());
        std::vector<Index> founders;
        for (Index slot = 0; slot < signatures_.cols(); ++slot) {
            MapCell& cell = maps.cells[slot / count][slot % count];
            cell.solution = -1;
            if (!cell.outcome.solved()) {
                continue;
            }
            const auto point = signatures_.col(slot);
            const double reach = sameSolutionRadius(tolerance, point.norm());
            const auto near = std::ranges::find_if(
                founders, [&](Index other) { return (signatures_.col(other) - point).norm() <= reach; });
            if (near != founders.end() || founders.size() < mostSolutionsToldApart) {
                cell.solution = static_cast<int>(near - founders.begin());
                founders.resize(std::max<std::size_t>(founders.size(), cell.solution + 1), slot);
            }
        }
        list(maps, founders, sameSolutionRadius(tolerance, 0));
    }

private:
    void list(StartMaps& maps, const std::vector<Index>& founders, double radius) const {
        const auto rounded = [&](int group) {
            const Vector point = (signatures_.col(founders[group]) / (2 * radius)).array().round();
            return std::vector<double>(point.begin(), point.end());
        };
        std::vector<int> order(founders.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::stable_sort(order, {}, rounded);
        std::vector<int> rank(founders.size());
        maps.solutions.clear();
        for (const int group : order) {
            rank[group] = static_cast<int>(maps.solutions.size());
            const auto point = signatures_.col(founders[group]);
            const PlanePoint position = frame_.drop(point);
            maps.solutions.push_back({{position.x(), position.y()},
                                      projection_.size() > 0 ? Vector() : Vector(point),
                                      std::vector<double>(maps.methods.size())});
        }
        for (std::size_t method = 0; method < maps.methods.size(); ++method) {
            const auto solved = std::ranges::count_if(
                maps.cells[method], [](const MapCell& cell) { return cell.outcome.status != Status::Cancelled; });
            for (MapCell& cell : maps.cells[method]) {
                if (cell.solution >= 0) {
                    cell.solution = rank[cell.solution];
                    maps.solutions[cell.solution].shares[method] += 1;
                }
            }
            for (ReachedSolution& solution : maps.solutions) {
                solution.shares[method] /= static_cast<double>(std::max<Index>(solved, 1));
            }
        }
    }

    /// From a signature to the plotted coordinates.
    Frame frame_;
    Matrix projection_;
    Matrix signatures_;
};

/// The cells that a pass adds to those of the coarser passes.
std::vector<Index> cellsOfPass(Index side, Index stride, bool first) {
    std::vector<Index> cells;
    for (Index row = 0; row < side; row += stride) {
        for (Index column = 0; column < side; column += stride) {
            if (first || row % (2 * stride) != 0 || column % (2 * stride) != 0) {
                cells.push_back(row * side + column);
            }
        }
    }
    return cells;
}

std::vector<std::string> mapHeader() {
    return {"x",          "y",      "status",   "steps", "solution", "f_evaluations", "residual", "natural_residual",
            "unit_steps", "method", doubtColumn};
}

Row mapRow(const StartMaps& maps, std::size_t method, Index cell) {
    const auto& [outcome, solution] = maps.cells[method][cell];
    return {maps.grid.coordinate(cell, 0),
            maps.grid.coordinate(cell, 1),
            std::string(idOf(outcome.status)),
            static_cast<double>(outcome.steps),
            solution >= 0 ? Cell(solution + 1.0) : Cell(""),
            static_cast<double>(outcome.fEvaluations),
            outcome.residual,
            outcome.naturalResidual,
            static_cast<double>(outcome.unitSteps),
            maps.methods[method].spelling,
            doubtCell(outcome)};
}

}  // namespace

double StartGrid::coordinate(Index cell, int axis) const {
    const auto position = static_cast<double>(axis == 0 ? cell % side : cell / side);
    const PlaneRange& range = slice.range;
    const double low = axis == 0 ? range[0] : range[2];
    const double high = axis == 0 ? range[1] : range[3];
    return low + (position + 0.5) * (high - low) / static_cast<double>(side);
}

Vector StartGrid::start(Index cell) const {
    return slice.lift({coordinate(cell, 0), coordinate(cell, 1)});
}

std::optional<Index> StartGrid::cellAt(double x, double y) const {
    const PlaneRange& range = slice.range;
    const double across = (x - range[0]) / (range[1] - range[0]);
    const double up = (y - range[2]) / (range[3] - range[2]);
    if (!(across >= 0 && across < 1 && up >= 0 && up < 1)) {
        return std::nullopt;
    }
    return static_cast<Index>(up * static_cast<double>(side)) * side +
           static_cast<Index>(across * static_cast<double>(side));
}

Index StartMaps::representative(Index cell) const {
    return cell / grid.side / stride * stride * grid.side + cell % grid.side / stride * stride;
}

OutcomeGrid StartMaps::outcomes() const {
    return {methods.size(), grid.side * grid.side,
            [this](std::size_t method, Index cell) -> const Outcome& { return cells[method][cell].outcome; }};
}

StartMaps computeStartMaps(const Problem& problem, const StartGrid& grid, const std::vector<Solver>& methods,
                           const StudyControl& control, const std::function<void(const StartMaps&)>& afterPass) {
    requireUsable(grid, problem.size());
    const Index count = grid.side * grid.side;
    const Index methodCount = std::ssize(methods);
    requireMemory(static_cast<double>(count * methodCount) * (3 * sizeof(MapCell) + signatureSize * sizeof(double)),
                  "this map");
    StartMaps maps{grid, methods, {}, 1, {}};
    for (Index method = 0; method < methodCount; ++method) {
        maps.cells.emplace_back(count);
    }
    EndPoints ends(grid, count * methodCount);
    TrustedSolutions trusted;
    control.plan(count * methodCount);
    const auto coarsest = static_cast<Index>(std::bit_ceil(static_cast<std::size_t>((grid.side + 7) / 8)));
    for (Index stride = coarsest; stride >= 1 && !control.stop.stop_requested(); stride /= 2) {
        const std::vector<Index> cells = cellsOfPass(grid.side, stride, stride == coarsest);
        parallelFor(std::ssize(cells) * methodCount, control, [&](Index task, const std::stop_token& stop) {
            const Index method = task % methodCount;
            const Index cell = cells[task / methodCount];
            const Result result = methods[method].solve(problem, grid.start(cell), {.stop = stop}, &trusted);
            maps.cells[method][cell].outcome = outcomeOf(result);
            ends.keep(method * count + cell, result.x);
        });
        trusted.takeOffers();
        if (!control.stop.stop_requested()) {
            maps.stride = stride;
            if (afterPass && stride > 1) {
                ends.group(maps);
                afterPass(maps);
            }
        }
    }
    ends.group(maps);
    if (afterPass && !control.stop.stop_requested()) {
        afterPass(maps);
    }
    return maps;
}

TextTable mapTable(const StartMaps& maps) {
    TextTable table{mapHeader()};
    for (std::size_t method = 0; method < maps.methods.size(); ++method) {
        for (Index cell = 0; cell < std::ssize(maps.cells[method]); ++cell) {
            table.rows.push_back(mapRow(maps, method, cell));
        }
    }
    return table;
}

std::string mapCsv(const StartMaps& maps) {
    std::string text = TextTable{mapHeader()}.csv();
    for (std::size_t method = 0; method < maps.methods.size(); ++method) {
        for (Index cell = 0; cell < std::ssize(maps.cells[method]); ++cell) {
            appendCsv(text, mapRow(maps, method, cell));
        }
    }
    return text;
}

}  // namespace vilab
