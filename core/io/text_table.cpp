#include "io/text_table.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "support/text.h"

namespace vilab {
namespace {

using TextRows = std::vector<std::vector<std::string>>;
using Escape = std::string (*)(const std::string&);

std::string shortNumber(double value) {
    if (std::isnan(value)) {
        return "";
    }
    return value == std::floor(value) && std::abs(value) < 1e15 ? fmt::format("{:.0f}", value)
                                                                : fmt::format("{:.3g}", value);
}

std::string escapeCsv(const std::string& text) {
    const bool looksLikeFormula = !text.empty() && std::string_view("=+-@\t\r").find(text[0]) != std::string_view::npos;
    const std::string guarded = looksLikeFormula ? "'" + text : text;
    return guarded.find_first_of(",;\"\t\r\n") == std::string::npos ? guarded
                                                                    : '"' + replaceAll(guarded, "\"", "\"\"") + '"';
}

std::string escapeMarkdown(const std::string& text) {
    std::string escaped;
    for (const char letter : text) {
        escaped += std::string_view("\\|*_`<[").find(letter) != std::string_view::npos ? "\\" : "";
        escaped += letter == '\n' ? ' ' : letter;
    }
    return escaped;
}

/// The header, then the rows.
TextRows render(const TextTable& table, Escape escape, std::string (*number)(double)) {
    TextRows lines(1);
    std::ranges::transform(table.header, std::back_inserter(lines[0]), escape);
    for (const Row& row : table.rows) {
        auto& line = lines.emplace_back();
        for (const Cell& cell : row) {
            const auto* text = std::get_if<std::string>(&cell);
            line.push_back(text != nullptr ? escape(*text) : number(std::get<double>(cell)));
        }
    }
    return lines;
}

bool isNumberColumn(const TextTable& table, std::size_t column) {
    return !table.rows.empty() && std::holds_alternative<double>(table.rows[0][column]);
}

}  // namespace

void appendCsv(std::string& text, const Row& row) {
    for (const Cell& cell : row) {
        if (&cell != row.data()) {
            text += ',';
        }
        const auto* words = std::get_if<std::string>(&cell);
        text += words != nullptr ? escapeCsv(*words) : exactText(std::get<double>(cell));
    }
    text += '\n';
}

std::string TextTable::csv() const {
    std::string text;
    appendCsv(text, {header.begin(), header.end()});
    for (const Row& row : rows) {
        appendCsv(text, row);
    }
    return text;
}

std::string TextTable::markdown() const {
    TextRows lines = render(*this, escapeMarkdown, shortNumber);
    auto& rule = *lines.emplace(lines.begin() + 1);
    for (std::size_t column = 0; column < header.size(); ++column) {
        rule.emplace_back(isNumberColumn(*this, column) ? "---:" : "---");
    }
    std::string text;
    for (const auto& line : lines) {
        text += "| " + join(line, " | ") + " |\n";
    }
    return text;
}

std::string TextTable::plain() const {
    const TextRows lines = render(
        *this, [](const std::string& text) { return text; }, shortNumber);
    std::vector<int> widths(header.size());
    for (const auto& line : lines) {
        for (std::size_t column = 0; column < line.size(); ++column) {
            widths[column] = std::max(widths[column], characterCount(line[column]));
        }
    }
    std::string text;
    for (const auto& line : lines) {
        for (std::size_t column = 0; column < line.size(); ++column) {
            const std::string padding(widths[column] - characterCount(line[column]), ' ');
            text += (isNumberColumn(*this, column) ? padding + line[column] : line[column] + padding) + "  ";
        }
        text.erase(text.find_last_not_of(' ') + 1) += '\n';
    }
    return text;
}

std::vector<std::string> traceHeader() {
    std::vector<std::string> header{"k",
                                    "kind",
                                    "residual",
                                    "natural_residual",
                                    "merit",
                                    "mu",
                                    "extra_shift",
                                    "step_length",
                                    "step_size",
                                    "backtracks",
                                    "inner_iterations",
                                    "b_updated",
                                    "f_evaluations",
                                    "jacobian_evaluations",
                                    "seconds"};
    for (const std::string test : {"unit", "hyperplane", "linesearch", "curvature", "error_norm", "error_product"}) {
        header.insert(header.end(), {test + "_left", test + "_right"});
    }
    return header;
}

Row traceRow(const StepRecord& record, const MethodDescriptor& method) {
    const auto number = [](auto value) { return static_cast<double>(value); };
    Row row{number(record.k),
            method.stepKind(record.kind).id,
            record.residual,
            record.naturalResidual,
            record.merit,
            record.mu,
            record.extraShift,
            record.stepLength,
            record.stepSize,
            number(record.backtracks),
            number(record.innerIterations),
            number(record.matrixUpdated),
            number(record.fEvaluations),
            number(record.jacobianEvaluations),
            record.seconds};
    for (const Comparison& test : {record.unitTest, record.hyperplaneTest, record.lineSearchTest, record.curvatureTest,
                                   record.errorNormTest, record.errorProductTest}) {
        row.emplace_back(test.left);
        row.emplace_back(test.right);
    }
    return row;
}

}  // namespace vilab
