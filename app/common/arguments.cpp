#include "common/arguments.h"

#include <fmt/format.h>

#include <algorithm>

#include "io/number_table.h"
#include "methods/method.h"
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

const char* const runFlagsHelp = R"(RUN:
  --method NAME         irqn, inm, hybrid, extragradient or projection
  --n N  --seed S       the size and the random data of the problem
  --param NAME=VALUE    a parameter of the problem
  --option NAME=VALUE   an option of the method, such as gamma=0.9 or start=project
  --stop paper|natural  which residual is compared with the tolerance
  --tol T  --max-steps K  --time-limit SECONDS
)";

Arguments::Arguments(const std::vector<std::string>& words, const std::vector<std::string>& valued,
                     std::vector<std::string> switches) {
    switches.insert(switches.end(), {"--help", "--version"});
    for (auto word = words.begin(); word != words.end(); ++word) {
        if (*word == "--") {
            positional_.insert(positional_.end(), word + 1, words.end());
            break;
        }
        if (!word->starts_with('-')) {
            positional_.push_back(*word);
            continue;
        }
        const auto equals = word->find('=');
        const std::string flag = *word == "-h" ? "--help" : word->substr(0, equals);
        if (std::ranges::count(switches, flag) > 0) {
            if (equals != std::string::npos) {
                throw InputError(flag + " takes no value");
            }
            values_[flag].emplace_back();
        } else if (std::ranges::count(valued, flag) == 0) {
            switches.insert(switches.end(), valued.begin(), valued.end());
            throw InputError(fmt::format("unknown flag {}{}", inQuotes(flag), suggestion(flag, switches)));
        } else if (equals != std::string::npos) {
            values_[flag].push_back(word->substr(equals + 1));
        } else if (word + 1 == words.end() || word[1].starts_with("--")) {
            throw InputError(flag + " needs a value");
        } else {
            values_[flag].push_back(*++word);
        }
    }
}

std::vector<std::string> Arguments::all(const std::string& flag) const {
    return has(flag) ? values_.at(flag) : std::vector<std::string>();
}

const std::string& Arguments::required(const std::string& flag) const {
    if (!has(flag)) {
        throw InputError(flag + " is missing");
    }
    return values_.at(flag).back();
}

Index Arguments::integer(const std::string& flag, Index least, Index most, Index otherwise) const {
    return has(flag) ? requireInteger(required(flag), flag, least, most) : otherwise;
}

std::vector<double> Arguments::numbers(const std::string& flag, std::size_t count) const {
    std::vector<double> values;
    for (const std::string_view part : split(required(flag), ',')) {
        values.push_back(requireNumber(part, "each part of " + flag));
    }
    if (values.size() != count) {
        throw InputError(
            fmt::format("{} takes {} numbers between commas, but was given {}", flag, count, values.size()));
    }
    return values;
}

void Arguments::forbidTogether(const std::string& flag, const std::string& other) const {
    if (has(flag) && has(other)) {
        throw InputError(fmt::format("give {} or {}, not both", flag, other));
    }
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

Settings readSettings(const Arguments& arguments, Settings settings) {
    for (const std::string& text : arguments.all("--option")) {
        const auto [name, value] = splitAssignment(text, "--option");
        assignSetting(settings, name, value);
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

std::vector<std::string> readMethods(const Arguments& arguments, std::vector<std::string> methods) {
    if (arguments.has("--method")) {
        methods.clear();
        for (const std::string_view id : split(arguments.required("--method"), ',')) {
            methods.push_back(findMethod(std::string(trim(id))).id);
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
