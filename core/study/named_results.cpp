#include "study/named_results.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace vilab {
namespace {

Cell labelCell(const Block& block, Index element, std::size_t axis) {
    const std::vector<double>& numbers = block.axes[axis]->numbers;
    return numbers.empty() ? Cell(block.label(element, axis)) : Cell(numbers[block.position(element, axis)]);
}

/// A problem that is no model has a block for each variable.
std::vector<Block> blocksOfAny(const Problem& problem) {
    if (problem.model) {
        return problem.model->blocks;
    }
    std::vector<Block> blocks;
    blocks.reserve(problem.size());
    for (Index i = 0; i < problem.size(); ++i) {
        blocks.push_back({.name = problem.variableName(i), .first = i});
    }
    return blocks;
}

}  // namespace

std::string_view wordFor(ActiveBound bound) {
    switch (bound) {
        case ActiveBound::Lower: return "lower";
        case ActiveBound::Upper: return "upper";
        case ActiveBound::Fixed: return "fixed";
        case ActiveBound::None: break;
    }
    return "";
}

ActiveBound activeBound(const FeasibleSet& set, Index i, double value, double f) {
    const double lower = set.polyhedron().lower[i];
    const double upper = set.polyhedron().upper[i];
    if (lower == upper) {
        return ActiveBound::Fixed;
    }
    // Rounding in a projection, and what the usual tolerances leave.
    constexpr double shareByRounding = 1e-12;
    constexpr double shareByTolerance = 1e-5;
    const auto restsOn = [](double bound, double gap, double push) {
        const double size = std::max(1.0, std::abs(bound));
        return std::isfinite(bound) && (std::abs(gap) <= shareByRounding * size ||
                                        (std::abs(gap) <= shareByTolerance * size && 100 * std::abs(gap) < push));
    };
    if (restsOn(lower, value - lower, f)) {
        return ActiveBound::Lower;
    }
    return restsOn(upper, upper - value, -f) ? ActiveBound::Upper : ActiveBound::None;
}

NamedPoint namedPoint(const Problem& problem, const Vector& x, const Vector& f) {
    return {problem.model ? problem.model->values(x) : x, f};
}

TextTable blockTable(const Problem& problem, const Block& block, const NamedPoint& point, Index most) {
    TextTable table;
    for (const auto& axis : block.axes) {
        table.header.push_back(axis->name);
    }
    if (block.isOverPairs) {
        table.header = {"from", "to"};
    }
    table.header.push_back(block.name);
    if (block.isVariable) {
        table.header.insert(table.header.end(), {"F", "bound"});
    }
    for (Index element = 0; element < std::min(block.size, most); ++element) {
        Row& row = table.rows.emplace_back();
        for (std::size_t axis = 0; axis < block.axes.size(); ++axis) {
            row.emplace_back(block.label(element, axis));
        }
        const Index i = block.first + element;
        row.emplace_back(point.values[i]);
        if (block.isVariable) {
            row.emplace_back(point.f[i]);
            row.emplace_back(std::string(wordFor(activeBound(problem.set, i, point.values[i], point.f[i]))));
        }
    }
    return table;
}

std::string resultsCsv(const Problem& problem, const NamedPoint& point) {
    const std::vector<Block> blocks = blocksOfAny(problem);
    TextTable heading{{"name", "kind", "block", "value", "F", "lower", "upper", "bound"}};
    const std::size_t fixedColumns = heading.header.size();
    for (const Block& block : blocks) {
        while (heading.header.size() < fixedColumns + block.axes.size()) {
            heading.header.push_back(fmt::format("index{}", heading.header.size() - fixedColumns + 1));
        }
    }
    std::string text = heading.csv();
    const Polyhedron& bounds = problem.set.polyhedron();
    for (const Block& block : blocks) {
        for (Index element = 0; element < block.size; ++element) {
            const Index i = block.first + element;
            Row row{block.elementName(element), block.isVariable ? "var" : "let", block.name, point.values[i]};
            if (block.isVariable) {
                const ActiveBound bound = activeBound(problem.set, i, point.values[i], point.f[i]);
                row.insert(row.end(), {point.f[i], bounds.lower[i], bounds.upper[i], std::string(wordFor(bound))});
            }
            row.resize(fixedColumns);
            for (std::size_t axis = 0; axis < block.axes.size(); ++axis) {
                row.push_back(labelCell(block, element, axis));
            }
            row.resize(heading.header.size());
            appendCsv(text, row);
        }
    }
    return text;
}

}  // namespace vilab
