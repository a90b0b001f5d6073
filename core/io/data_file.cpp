#include "io/data_file.h"

#include <fmt/format.h>

#include <iterator>

#include "io/file_bytes.h"
#include "io/foreign_formats.h"
#include "io/matrix_market.h"
#include "io/npy_file.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {

std::string readDataFile(const std::filesystem::path& path, Warnings& warnings) {
    std::string bytes = readFileBytes(path, limits::dataFileBytes);
    if (isNpy(bytes)) {
        return bytes;
    }
    refuseForeignFormat(bytes, path);
    return decodeText(std::move(bytes), path, warnings);
}

void loadDataFile(const std::string& name, const DataLocation& location, DataFiles& files, Warnings& warnings) {
    const std::filesystem::path path = location.folder.value_or("") / name;
    if (const auto embedded = location.embedded.find(name); embedded != location.embedded.end()) {
        files.insert(*embedded);
    } else if (!location.folder || (!location.takesPipes && isStream(path))) {
        throw InputError(fmt::format("the data file {} is not here", inQuotes(name)));
    } else if (!files.contains(name)) {
        files[name] = readDataFile(path, warnings);
    }
}

DataTable parseData(std::string_view content, const std::string& name, const TableRequest& request,
                    Warnings& warnings) {
    if (!isNpy(content) && !isMatrixMarket(content, name)) {
        return readNumberTable(content, name, request, warnings);
    }
    DataTable table{.name = name};
    if (isNpy(content)) {
        table.values = parseNpy(content, name).sparseView();
    } else {
        table.values = parseMatrixMarket(content, name, warnings);
    }
    // NumPy's arrays of one dimension come as rows, but the starts of one variable are a column.
    if (request.shape == TableShape::Vector && table.values.rows() == 1) {
        table.values = SparseMatrix(table.values.transpose());
    }
    return table;
}

SharedText dataAsText(const SharedText& content, const std::string& name) {
    if (!isNpy(*content)) {
        return content;
    }
    const Matrix values = parseNpy(*content, name);
    std::string text = fmt::format("%%MatrixMarket matrix array real general\n{} {}\n", values.rows(), values.cols());
    for (const double value : values.reshaped()) {
        fmt::format_to(std::back_inserter(text), "{}\n", value);
    }
    return text;
}

ReadPoints parsePoints(std::string_view content, const std::string& name, const Problem& problem,
                       const std::string& what, Warnings& warnings) {
    const Index n = problem.size();
    DataTable table =
        parseData(content, name, {n == 1 ? TableShape::Vector : TableShape::Any, problem.variables}, warnings);
    fitTable(table, {.kind = TableUse::Kind::Points, .n = n, .variables = problem.variables}, warnings);
    requireMemory(static_cast<double>(table.values.rows() * table.values.cols()) * sizeof(double), "these starts");
    return {tableToPoints(table.values, n, what, {name}), table.reading()};
}

ReadPoints readPointsFile(const std::filesystem::path& path, const Problem& problem, Warnings& warnings) {
    return parsePoints(readDataFile(path, warnings), path, problem, "a start", warnings);
}

}  // namespace vilab
