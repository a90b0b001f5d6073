#include "common/run_flags.h"

#include <fmt/format.h>

#include <algorithm>

#include "io/method_file.h"
#include "io/number_table.h"
#include "methods/registry.h"
#include "methods/settings.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

std::pair<std::string, std::string> splitAssignment(const std::string& text, std::string_view flag) {
    const auto equals = text.find('=');
    if (equals == std::string::npos) {
        throw InputError(fmt::format("{} takes NAME=VALUE, but was given {}", flag, inQuotes(text)));
    }
    return {std::string(trim(text.substr(0, equals))), std::string(trim(text.substr(equals + 1)))};
}

}  // namespace

std::string runFlagsHelp() {
    std::vector<std::string> compiled;
    std::vector<std::string> typed;
    for (const MethodPointer& method : registeredMethods()) {
        (method->iteration ? typed : compiled).push_back(method->id);
    }
    return fmt::format(R"(RUN:
  --method NAME[:OPTION=VALUE]...       such as irqn:gamma=0.9. NAME is a FILE.method, or one of
                        {},
                        {}
  --n N  --seed S       the size and the random data of the problem
  --param NAME=VALUE    a parameter of the problem
  --option NAME=VALUE   an option for every method that has it, such as start=project
  --stop paper|natural  which residual is compared with the tolerance
  --tol T  --max-steps K  --time-limit SECONDS
)",
                       join(compiled, ", "), join(typed, ", "));
}

std::vector<std::string> runFlags(const std::vector<std::string>& more) {
    std::vector<std::string> flags{"--method", "--n",   "--seed",      "--param",     "--option",
                                   "--stop",   "--tol", "--max-steps", "--time-limit"};
    flags.insert(flags.end(), more.begin(), more.end());
    return flags;
}

Instance readInstance(const Arguments& arguments, Instance instance) {
    if (arguments.has("--n")) {
        instance.n = arguments.integer("--n", 1, limits::size, 0);
    }
    instance.seed = arguments.integer("--seed", 0, limits::seed, static_cast<Index>(instance.seed));
    for (const std::string& text : arguments.all("--param")) {
        const auto [name, value] = splitAssignment(text, "--param");
        instance.parameters[name] = requireNumber(value, "the parameter " + inQuotes(name));
    }
    return instance;
}

Settings readSettings(const Arguments& arguments, Settings settings, const std::vector<MethodEntry>& entries) {
    for (const std::string& text : arguments.all("--option")) {
        const auto assignment = splitAssignment(text, "--option");
        const auto takesIt = [&](const MethodEntry& entry) { return entry.method->hasUsersParam(assignment.first); };
        const auto sharesIt = [&](const MethodEntry& entry) {
            return !takesIt(entry) && entry.method->findOption(assignment.first) != nullptr;
        };
        if (std::ranges::none_of(entries, takesIt) || std::ranges::any_of(entries, sharesIt)) {
            assignSetting(settings, assignment.first, assignment.second);
        }
    }
    for (const std::string flag : {"--stop", "--tol", "--max-steps", "--time-limit"}) {
        try {
            if (arguments.has(flag)) {
                assignSetting(settings, replaceAll(flag.substr(2), "-", "_"), arguments.required(flag));
            }
        } catch (const InputError& error) {
            throw InputError(flag + ": " + error.cause());
        }
    }
    return settings;
}

std::vector<MethodEntry> readMethods(const Arguments& arguments, std::vector<MethodEntry> methods) {
    const bool listed = arguments.has("--method");
    if (listed) {
        methods = parseEntries(arguments.required("--method"), methodFilesIn(""));
    }
    for (MethodEntry& entry : methods) {
        // --option stands over what a workspace has for single entries, and under what --method has.
        const MethodEntry given = listed ? entry : MethodEntry{entry.method};
        for (const std::string& text : arguments.all("--option")) {
            const auto [name, value] = splitAssignment(text, "--option");
            if (MethodEntry own = given; own.clearOption(name)) {
                continue;
            }
            entry.clearOption(name);
            if (entry.method->hasUsersParam(name)) {
                entry.setOption(name, value);
            }
        }
    }
    return methods;
}

std::optional<Vector> readStart(const Arguments& arguments, const Problem& problem) {
    arguments.forbidTogether("--start", "--start-index");
    if (arguments.has("--start")) {
        return parsePoint(arguments.required("--start"), problem.size(), "--start");
    }
    if (arguments.has("--start-index")) {
        return problem.starts[arguments.integer("--start-index", 1, std::ssize(problem.starts), 1) - 1];
    }
    return std::nullopt;
}

}  // namespace vilab
