// The files that hold a problem's numbers: tables, Matrix Market and NumPy's .npy.
#pragma once

#include <filesystem>
#include <string_view>

#include "io/number_table.h"
#include "problem/problem_text.h"
#include "support/shared.h"
#include "vilab/problem.h"

namespace vilab {

/// The decoded text of a data file, or the bytes of a .npy. Throws InputError.
std::string readDataFile(const std::filesystem::path& path, Warnings& warnings);

/// Adds the file of this name to `files`, unless it is there. Throws InputError.
void loadDataFile(const std::string& name, const DataLocation& location, DataFiles& files, Warnings& warnings);

/// In whichever format the content is. The result is to be given to fitTable. Throws InputError.
DataTable parseData(std::string_view content, const std::string& name, const TableRequest& request, Warnings& warnings);

/// For a workspace, which is text: a .npy becomes Matrix Market with the same numbers, and text stays as it is.
SharedText dataAsText(const SharedText& content, const std::string& name);

struct ReadPoints {
    std::vector<Vector> points;
    /// For people: the table's shape, and what was skipped.
    std::string reading;
};

/// A list of starts for a problem, a row for each. `what` is one of them in messages. Both throw InputError.
ReadPoints parsePoints(std::string_view content, const std::string& name, const Problem& problem,
                       const std::string& what, Warnings& warnings);
ReadPoints readPointsFile(const std::filesystem::path& path, const Problem& problem, Warnings& warnings);

}  // namespace vilab
