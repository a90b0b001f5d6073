#include <fmt/format.h>
#include <unistd.h>

#include <cmath>
#include <filesystem>

#include "commands/commands.h"
#include "examples/catalogue.h"
#include "methods/registry.h"

namespace vilab {
namespace {

void printProblemWarnings(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) {
        fmt::print(stderr, "warning: {}\n", warning);
    }
}

SourcePointer openNamedProblem(const Arguments& arguments) {
    if (arguments.positional().empty()) {
        throw InputError("name a problem: a file, or an id from 'vilab-cli list'");
    }
    SourcePointer source = openProblem(arguments.positional().front());
    printProblemWarnings(source->info().warnings);
    return source;
}

Json toJson(const Cell& cell) {
    if (const auto* text = std::get_if<std::string>(&cell)) {
        return *text;
    }
    const double value = std::get<double>(cell);
    return value == std::floor(value) && std::abs(value) < 1e15 ? Json(static_cast<std::int64_t>(value)) : Json(value);
}

}  // namespace

Setup::Setup(const Arguments& arguments)
    : source(openNamedProblem(arguments)),
      instance(readInstance(arguments)),
      problem(source->build(instance)),
      settings(readSettings(arguments, source->info().solver)),
      entries(readMethods(arguments, {{findMethod(settings.method)}})),
      methods(solversOf(entries, settings, source->info().solver)),
      start(readStart(arguments, problem).value_or(problem.starts.front())) {
    printProblemWarnings(problem.warnings);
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
            object[table.header[column]] = toJson(row[column]);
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

}  // namespace vilab
