#pragma once

#include <nlohmann/json.hpp>

#include "commands/command_clock.h"
#include "common/run_flags.h"
#include "io/text_table.h"
#include "support/errand.h"

namespace vilab {

/// A number that is not finite is written as null.
using Json = nlohmann::ordered_json;

// Each returns the exit status.
int listCommand(const Arguments& arguments);
int methodsCommand(const Arguments& arguments);
int solveCommand(const Arguments& arguments);
int checkCommand(const Arguments& arguments);
int tablesCommand(const Arguments& arguments);
int compareCommand(const Arguments& arguments);
int mapCommand(const Arguments& arguments);
int sweepCommand(const Arguments& arguments);

/// Thrown when a command is stopped before it has anything to show. It then writes no file.
struct StoppedEarly {
    Status status;
    /// What it was doing, such as "reading the problem".
    const char* phase;

    /// Says so on standard error, prints `json` if that was asked for, and returns the exit status.
    [[nodiscard]] int report(const Arguments& arguments, const Json& json) const;
};

/// Does `work` as an errand. Throws StoppedEarly.
template <typename Work>
auto inPhase(const char* phase, const CommandClock& clock, Work work) {
    try {
        return runErrand(std::move(work), clock.interrupt());
    } catch (const Interrupted& interrupted) {
        throw StoppedEarly{interrupted.status, phase};
    }
}

/// The problem and the run flags of a command. Warnings about its files go to standard error.
struct Setup {
    /// What the time limit is a limit on.
    enum class Limited { EachRun, Command };

    /// Throws InputError or StoppedEarly.
    Setup(const Arguments& arguments, CommandClock& clock, Limited limited = Limited::EachRun);

    /// For a command that takes one method only.
    [[nodiscard]] const Solver& onlyMethod() const;

    std::vector<MethodEntry> entries;
    SourcePointer source;
    Instance instance;
    /// Shared with errands.
    std::shared_ptr<const Problem> problem;
    /// For all entries.
    Settings settings;
    std::vector<Solver> methods;
    Vector start;
};

Json toJson(const Vector& vector);
/// A list with an object for each row.
Json toJson(const TextTable& table);
void printJson(const Json& json);

/// Refuses, before any long work, an output file that cannot be made.
void requireWritable(const Arguments& arguments, const std::string& flag);
/// Writes the file that `flag` names.
void writeOutput(const Arguments& arguments, const std::string& flag, std::string_view bytes);

}  // namespace vilab
