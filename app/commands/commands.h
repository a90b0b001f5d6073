#pragma once

#include <nlohmann/json.hpp>

#include "common/run_flags.h"
#include "io/text_table.h"

namespace vilab {

// Each returns the exit status.
int listCommand(const Arguments& arguments);
int methodsCommand(const Arguments& arguments);
int solveCommand(const Arguments& arguments);
int checkCommand(const Arguments& arguments);
int tablesCommand(const Arguments& arguments);
int compareCommand(const Arguments& arguments);
int mapCommand(const Arguments& arguments);
int sweepCommand(const Arguments& arguments);

/// The problem and the run flags of a command. Warnings about its files go to standard error.
struct Setup {
    explicit Setup(const Arguments& arguments);

    /// For a command that takes one method only.
    [[nodiscard]] const Solver& onlyMethod() const;

    SourcePointer source;
    Instance instance;
    Problem problem;
    /// For all entries.
    Settings settings;
    std::vector<MethodEntry> entries;
    std::vector<Solver> methods;
    Vector start;
};

/// A number that is not finite is written as null.
using Json = nlohmann::ordered_json;

Json toJson(const Vector& vector);
/// A list with an object for each row.
Json toJson(const TextTable& table);
void printJson(const Json& json);

/// Refuses, before any long work, an output file that cannot be made.
void requireWritable(const Arguments& arguments, const std::string& flag);

}  // namespace vilab
