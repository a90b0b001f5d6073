#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "commands/commands.h"
#include "examples/catalogue.h"
#include "io/file_bytes.h"
#include "methods/registry.h"
#include "support/text.h"

namespace vilab {
namespace {

void printProblemWarnings(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) {
        fmt::print(stderr, "warning: {}\n", warning);
    }
}

SourcePointer openNamedProblem(const Arguments& arguments, const std::vector<MethodEntry>& entries, CommandClock& clock,
                               Setup::Limited limited) {
    if (arguments.positional().empty()) {
        throw InputError("name a problem: a file, or an id from 'vilab-cli list'");
    }
    if (namesMethodFile(arguments.positional().front())) {
        throw InputError(fmt::format("{} is a method: name a problem, and give the method after --method",
                                     inQuotes(arguments.positional().front())));
    }
    if (limited == Setup::Limited::Command) {
        clock.limitTo(readSettings(arguments, {}, entries).timeLimit);
    }
    SourcePointer source =
        inPhase("reading the problem", clock, [name = arguments.positional().front()] { return openProblem(name); });
    printProblemWarnings(source->info().warnings);
    // The problem's own limit is known only now.
    if (limited == Setup::Limited::Command) {
        clock.limitTo(readSettings(arguments, source->info().solver, entries).timeLimit);
    }
    return source;
}

Instance readInstanceOf(const Arguments& arguments, const ProblemInfo& info, const std::vector<MethodEntry>& entries) {
    Instance instance = readInstance(arguments);
    for (const auto& parameter : instance.parameters) {
        const auto hasIt = [&](const MethodEntry& entry) { return entry.method->hasUsersParam(parameter.first); };
        if (std::ranges::count(info.parameters, parameter.first, &Parameter::name) == 0 &&
            std::ranges::any_of(entries, hasIt)) {
            throw InputError(
                fmt::format("--param is for the problem; a method's param is set by --option {}=…", parameter.first));
        }
    }
    return instance;
}

std::shared_ptr<const Problem> buildNamedProblem(const SourcePointer& source, const Instance& instance,
                                                 const CommandClock& clock) {
    return inPhase("building the problem and checking its set", clock, [source, instance, stop = clock.stop()] {
        return std::make_shared<const Problem>(source->build(instance, stop));
    });
}

Json cellJson(const Cell& cell) {
    if (const auto* text = std::get_if<std::string>(&cell)) {
        return *text;
    }
    const double value = std::get<double>(cell);
    return value == std::floor(value) && std::abs(value) < 1e15 ? Json(static_cast<std::int64_t>(value)) : Json(value);
}

}  // namespace

int StoppedEarly::report(const Arguments& arguments, const Json& json) const {
    fmt::print(stderr, "vilab-cli: cancelled while {}\n", phase);
    if (arguments.has("--json")) {
        printJson(json);
    }
    return 1;
}

Setup::Setup(const Arguments& arguments, CommandClock& clock, Limited limited)
    : entries(readMethods(arguments, {})),
      source(openNamedProblem(arguments, entries, clock, limited)),
      instance(readInstanceOf(arguments, source->info(), entries)),
      problem(buildNamedProblem(source, instance, clock)),
      settings(readSettings(arguments, source->info().solver, entries)),
      start(readStart(arguments, *problem).value_or(problem->starts.front())) {
    if (entries.empty()) {
        entries = {{findMethod(settings.method)}};
    }
    methods = solversOf(entries, settings, source->info().solver);
    printProblemWarnings(problem->warnings);
}

const Solver& Setup::onlyMethod() const {
    if (methods.size() != 1) {
        throw InputError("--method takes one method here; 'compare' takes a list");
    }
    return methods.front();
}

Json toJson(const Vector& vector) {
    return std::vector<double>(vector.begin(), vector.end());
}

Json toJson(const TextTable& table) {
    Json rows = Json::array();
    for (const Row& row : table.rows) {
        Json& object = rows.emplace_back(Json::object());
        for (std::size_t column = 0; column < row.size(); ++column) {
            object[table.header[column]] = cellJson(row[column]);
        }
    }
    return rows;
}

void printJson(const Json& json) {
    fmt::print("{}\n", json.dump(-1, ' ', false, Json::error_handler_t::replace));
}

void requireWritable(const Arguments& arguments, const std::string& flag) {
    if (!arguments.has(flag)) {
        return;
    }
    const std::filesystem::path path = arguments.required(flag);
    const std::filesystem::path folder = path.has_parent_path() ? path.parent_path() : ".";
    if (access(path.c_str(), W_OK) != 0 && access(folder.c_str(), W_OK) != 0) {
        throw InputError("cannot write the file: " + std::generic_category().message(errno), {path});
    }
}

void writeOutput(const Arguments& arguments, const std::string& flag, std::string_view bytes) {
    // A pipe can keep the program waiting for ever.
    if (isStream(arguments.required(flag))) {
        StopSignal::release();
    }
    writeFileAtomically(arguments.required(flag), bytes);
}

}  // namespace vilab
