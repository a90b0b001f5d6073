#pragma once

#include <string>
#include <variant>
#include <vector>

#include "methods/descriptor.h"

namespace vilab {

/// Text stays text in every format: a spreadsheet will not run it as a formula, nor Markdown or LaTeX as markup.
using Cell = std::variant<std::string, double>;
using Row = std::vector<Cell>;

struct TextTable {
    std::vector<std::string> header;
    std::vector<Row> rows{};

    /// Numbers at full precision.
    [[nodiscard]] std::string csv() const;
    /// Numbers to three digits, whole ones in full.
    [[nodiscard]] std::string markdown() const;
    [[nodiscard]] std::string latex() const;
    [[nodiscard]] std::string plain() const;
};

/// One line of TextTable::csv(), for a table that is too long to hold as cells.
void appendCsv(std::string& text, const Row& row);

/// The columns of a trace, and one record in them. What a step does not have is NaN.
std::vector<std::string> traceHeader();
Row traceRow(const StepRecord& record, const MethodDescriptor& method);

}  // namespace vilab
