#include "methods/settings.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <optional>

#include "methods/registry.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

constexpr std::array<std::string_view, 5> generalSettings{"method", "stop", "tol", "max_steps", "time_limit"};

double requirePositive(double value, std::string_view name, bool allowInfinity) {
    if (!(value > 0) || (value == infinity && !allowInfinity)) {
        throw InputError(fmt::format("{} must be a positive number, but is {}", name, value));
    }
    return value;
}

/// Two methods may give one name different ranges, so any one that takes the value will do.
void requireOptionOfSomeMethod(const std::string& name, const std::string& value,
                               const MethodDescriptor* inUse = nullptr) {
    std::optional<InputError> refusal;
    for (const MethodPointer& method : registeredMethods()) {
        if (const OptionSpec* spec = method->findOption(name)) {
            try {
                static_cast<void>(spec->parse(value));
                return;
            } catch (const InputError& error) {
                refusal = refusal.value_or(error);
            }
        }
    }
    if (refusal) {
        throw InputError(refusal->cause());
    }
    std::vector<std::string> known;
    if (inUse != nullptr && inUse->isUsers()) {
        std::ranges::transform(inUse->options, std::back_inserter(known), &OptionSpec::name);
    }
    std::ranges::transform(allOptions(), std::back_inserter(known), &OptionSpec::name);
    known.insert(known.end(), generalSettings.begin(), generalSettings.end());
    std::erase(known, name);
    throw InputError(fmt::format("there is no option {}{}", inQuotes(name), suggestion(name, known)));
}

}  // namespace

Options resolveOptions(const MethodDescriptor& method, const Settings& settings) {
    requirePositive(settings.tolerance, "tol", false);
    requirePositive(settings.timeLimit, "the time limit", true);
    if (settings.maxSteps < 0) {
        throw InputError(fmt::format("the step limit must not be negative, but is {}", settings.maxSteps));
    }
    Options options = method.defaults;
    for (const auto& [name, value] : settings.options) {
        if (const OptionSpec* spec = method.findOption(name)) {
            spec->assign(options, spec->parse(value));
        } else {
            requireOptionOfSomeMethod(name, value, &method);
        }
    }
    return options;
}

bool isGeneralSetting(const std::string& name) {
    return std::ranges::count(generalSettings, name) > 0;
}

void assignSetting(Settings& settings, const std::string& name, const std::string& value) {
    if (name == "method") {
        settings.method = findMethod(value)->id;
    } else if (name == "stop") {
        if (value != "paper" && value != "natural") {
            throw InputError(fmt::format("stop must be paper or natural, but is {}", inQuotes(value)));
        }
        settings.stop = value == "paper" ? StopRule::Paper : StopRule::Natural;
    } else if (name == "tol") {
        settings.tolerance = requirePositive(requireNumber(value, name), name, false);
    } else if (name == "max_steps") {
        settings.maxSteps = static_cast<int>(requireInteger(value, "the step limit", 0, limits::steps));
    } else if (name == "time_limit") {
        settings.timeLimit = requirePositive(requireNumber(value, "the time limit"), "the time limit", true);
    } else {
        requireOptionOfSomeMethod(name, value);
        settings.options[name] = value;
    }
}

std::string settingText(const Settings& settings, const std::string& name) {
    if (name == "method") {
        return settings.method;
    }
    if (name == "stop") {
        return std::string(idOf(settings.stop));
    }
    if (name == "max_steps") {
        return std::to_string(settings.maxSteps);
    }
    return exactText(name == "tol" ? settings.tolerance : settings.timeLimit);
}

std::string_view idOf(StopRule rule) {
    return rule == StopRule::Paper ? "paper" : "natural";
}

}  // namespace vilab
