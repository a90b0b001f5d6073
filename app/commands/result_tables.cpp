#include "commands/result_tables.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "problem/model_parts.h"
#include "study/named_results.h"
#include "support/text.h"

namespace vilab {
namespace {

/// A table of up to so many rows is printed whole, and of a longer one so many.
constexpr Index longestWholeTable = 30;
constexpr Index rowsOfCutTable = 10;

Index rowsToPrint(Index rows) {
    return rows <= longestWholeTable ? rows : rowsOfCutTable;
}

/// `whole` is the number of rows before the cut.
std::string printedTable(const TextTable& table, Index whole) {
    constexpr int digits = 7;
    if (whole == 0) {
        return "";
    }
    const Index left = whole - std::ssize(table.rows);
    return "\n" + plainWithDigits(table, digits) +
           (left > 0 ? fmt::format("… and {} more rows; --out FILE.csv writes them all\n", left) : "");
}

/// The variables without an index share a table. `places` are theirs in x.
std::string singleVariables(const Problem& problem, const NamedPoint& point, const std::vector<Index>& places) {
    TextTable table{{"variable", "value", "F", "bound"}};
    for (Index row = 0; row < rowsToPrint(std::ssize(places)); ++row) {
        const Index i = places[row];
        table.rows.push_back({problem.variableName(i), point.values[i], point.f[i],
                              std::string(wordFor(activeBound(problem.set, i, point.values[i], point.f[i])))});
    }
    return printedTable(table, std::ssize(places));
}

}  // namespace

bool hasNames(const Problem& problem) {
    for (Index i = 0; i < std::ssize(problem.variables); ++i) {
        if (problem.variables[i] != fmt::format("x{}", i + 1)) {
            return true;
        }
    }
    return problem.model != nullptr;
}

std::string plainWithDigits(TextTable table, int digits) {
    for (std::size_t column = 0; column < table.header.size(); ++column) {
        if (table.rows.empty() || !std::holds_alternative<double>(table.rows[0][column])) {
            continue;
        }
        std::vector<std::string> texts{table.header[column]};
        for (const Row& row : table.rows) {
            // Adding 0 turns −0 into 0.
            const double value = std::get<double>(row[column]) + 0.0;
            // What is next to nothing is mostly rounding, whose digits say nothing.
            constexpr double nextToNothing = 1e-6;
            constexpr int fewDigits = 2;
            texts.push_back(std::isnan(value)
                                ? "nan"
                                : fmt::format("{:.{}g}", value, std::abs(value) < nextToNothing ? fewDigits : digits));
        }
        const int width = characterCount(std::ranges::max(texts, {}, characterCount));
        const auto padded = [&](const std::string& text) {
            return std::string(width - characterCount(text), ' ') + text;
        };
        table.header[column] = padded(texts[0]);
        for (std::size_t row = 0; row < table.rows.size(); ++row) {
            table.rows[row][column] = padded(texts[row + 1]);
        }
    }
    return table.plain();
}

std::string resultTables(const Problem& problem, const Result& result) {
    const NamedPoint point = namedPoint(problem, result.x, result.f);
    std::vector<Index> singles;
    if (!problem.model) {
        for (Index i = 0; i < problem.size(); ++i) {
            singles.push_back(i);
        }
        return singleVariables(problem, point, singles);
    }
    std::string variables;
    std::string lets;
    TextTable singleLets{{"let", "value"}};
    for (const Block& block : problem.model->blocks) {
        if (!block.axes.empty()) {
            (block.isVariable ? variables : lets) +=
                printedTable(blockTable(problem, block, point, rowsToPrint(block.size)), block.size);
        } else if (block.isVariable) {
            singles.push_back(block.first);
        } else {
            singleLets.rows.push_back({block.name, point.values[block.first]});
        }
    }
    const Index count = std::ssize(singleLets.rows);
    singleLets.rows.resize(rowsToPrint(count));
    return singleVariables(problem, point, singles) + variables + lets + printedTable(singleLets, count);
}

Json letsJson(const ModelParts& model, const Vector& x) {
    const Vector values = model.values(x);
    // The names differ, and putting each in by its key would search all those before it.
    Json::object_t lets;
    lets.reserve(values.size() - x.size());
    for (const Block& block : model.blocks) {
        for (Index element = 0; element < block.size && !block.isVariable; ++element) {
            lets.emplace_back(block.elementName(element), values[block.first + element]);
        }
    }
    return lets;
}

std::string describeBlocks(const ModelParts& model) {
    constexpr std::size_t mostListed = 20;
    const auto list = [&](bool ofVariables) {
        std::vector<std::string> names;
        for (const Block& block : model.blocks) {
            if (block.isVariable == ofVariables) {
                names.push_back(block.axes.empty() ? block.name : fmt::format("{} ({})", block.name, block.size));
            }
        }
        if (names.size() > mostListed) {
            names.resize(mostListed);
            names.emplace_back("…");
        }
        return join(names, ", ");
    };
    const std::string lets = list(false);
    return fmt::format("Variables: {}.{}{}", list(true), lets.empty() ? "" : fmt::format(" Lets: {}.", lets),
                       model.players.empty() ? "" : fmt::format(" {}.", counted(std::ssize(model.players), "player")));
}

}  // namespace vilab
