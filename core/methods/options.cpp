#include "methods/options.h"

#include <fmt/format.h>

#include <cmath>

#include "methods/method.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

std::vector<OptionSpec> declareOptions() {
    const std::vector<std::string> irqn{"irqn"};
    const std::vector<std::string> paper{"irqn", "inm"};
    const std::vector<std::string> newton{"irqn", "inm", "hybrid"};
    const std::vector<std::string> baselines{"extragradient", "projection"};
    const std::vector<std::string> all{"irqn", "inm", "hybrid", "extragradient", "projection"};
    return {
        {"alpha", "α", "Scale of the merit function and of the paper's residual.", all,
         NumberOption{&Options::alpha, 0, infinity}},
        {"gamma", "γ", "A unit step must bring the merit down to this fraction.", newton,
         NumberOption{&Options::gamma, 0, 1}},
        {"lambda", "λ", "How much separation the line search demands.", newton, NumberOption{&Options::lambda, 0, 1}},
        {"eta", "η", "The model error up to which the hyperplane is taken without a line search.", newton,
         NumberOption{&Options::eta, 0, 1}},
        {"beta", "β", "Each backtrack shortens the step by this factor.", newton, NumberOption{&Options::beta, 0, 1}},
        {"h", "h", "BFGS is updated only if the curvature is at least h·μ^r.", irqn,
         NumberOption{&Options::h, 0, infinity}},
        {"r", "r", "The exponent of μ in the curvature test.", irqn, NumberOption{&Options::r, 0, infinity}},
        {"rho", "ρ", "How inexactly the subproblem may be solved; 0 solves it exactly.", newton,
         NumberOption{&Options::rho, 0, 1, true}},
        {"memory", "memory", "The number of BFGS pairs kept; 0 keeps all.", irqn,
         NumberOption{&Options::memory, 0, 100000, true, true}},
        {"memory_budget", "budget", "Megabytes for the BFGS matrix. Past them its memory is limited, with a warning.",
         irqn, NumberOption{&Options::memoryBudget, 0, infinity}},
        {"tau", "τ", "The step size of projection, and the first one of extragradient.", baselines,
         NumberOption{&Options::tau, 0, infinity}},
        {"secant", "secant", "Whether the BFGS pair ends at the trial point y or, as printed, at the next iterate.",
         irqn, SwitchOption{&Options::secantAtIterate, "trial", "iterate"}},
        {"start", "start", "Whether a start outside C is used as it is or projected first.", all,
         SwitchOption{&Options::projectStart, "keep", "project"}},
        {"acceptance", "acceptance",
         "The test for a unit step: the paper's (none for INM), or a fall below the best natural residual so far.",
         newton, SwitchOption{&Options::acceptBestResidual, "paper", "best-residual"}},
        {"regularization", "regularization",
         "μ is the paper's residual, or the natural residual times a factor that learns from each step.", newton,
         SwitchOption{&Options::adaptiveRegularization, "paper", "adaptive"}},
        {"correction", "correction",
         "Project on the hyperplane and then on C, or on the intersection of C and the half-space at once.", newton,
         SwitchOption{&Options::correctOnIntersection, "paper", "intersection"}},
    };
}

double requirePositive(double value, std::string_view name, bool allowInfinity) {
    if (!(value > 0) || (value == infinity && !allowInfinity)) {
        throw InputError(fmt::format("{} must be a positive number, but is {}", name, value));
    }
    return value;
}

std::vector<std::string> optionNames() {
    std::vector<std::string> names;
    for (const OptionSpec& spec : optionSpecs()) {
        names.push_back(spec.name);
    }
    return names;
}

}  // namespace

std::string OptionSpec::range() const {
    if (const auto* number = std::get_if<NumberOption>(&kind)) {
        if (number->whole) {
            return fmt::format("{}, {}, …", number->low, number->low + 1);
        }
        return fmt::format("{}{}, {})", number->includesLow ? '[' : '(', number->low,
                           number->high == infinity ? "∞" : exactText(number->high));
    }
    const auto& choice = std::get<SwitchOption>(kind);
    return choice.off + " | " + choice.on;
}

std::string OptionSpec::text(const Options& options) const {
    if (const auto* number = std::get_if<NumberOption>(&kind)) {
        return exactText(options.*number->field);
    }
    const auto& choice = std::get<SwitchOption>(kind);
    return options.*choice.field ? choice.on : choice.off;
}

void OptionSpec::assign(Options& options, const std::string& value) const {
    if (const auto* choice = std::get_if<SwitchOption>(&kind)) {
        if (value != choice->off && value != choice->on) {
            throw InputError(
                fmt::format("{} must be {} or {}, but is {}", name, choice->off, choice->on, inQuotes(value)));
        }
        options.*choice->field = value == choice->on;
        return;
    }
    const auto& number = std::get<NumberOption>(kind);
    const double parsed =
        number.whole
            ? static_cast<double>(requireInteger(value, name, std::llround(number.low), std::llround(number.high)))
            : requireNumber(value, name);
    if (!number.whole && !(parsed < number.high && (number.includesLow ? parsed >= number.low : parsed > number.low))) {
        throw InputError(fmt::format("{} must lie in {}, but is {}", name, range(), parsed));
    }
    options.*number.field = parsed;
}

const std::vector<OptionSpec>& optionSpecs() {
    static const std::vector<OptionSpec> specs = declareOptions();
    return specs;
}

const OptionSpec& findOption(const std::string& name) {
    for (const OptionSpec& spec : optionSpecs()) {
        if (spec.name == name) {
            return spec;
        }
    }
    throw InputError(fmt::format("there is no option {}{}", inQuotes(name), suggestion(name, optionNames())));
}

Options resolveOptions(const Settings& settings) {
    requirePositive(settings.tolerance, "tol", false);
    requirePositive(settings.timeLimit, "the time limit", true);
    if (settings.maxSteps < 0) {
        throw InputError(fmt::format("the step limit must not be negative, but is {}", settings.maxSteps));
    }
    Options options = findMethod(settings.method).defaults;
    for (const auto& [name, value] : settings.options) {
        findOption(name).assign(options, value);
    }
    return options;
}

void assignSetting(Settings& settings, const std::string& name, const std::string& value) {
    if (name == "method") {
        settings.method = findMethod(value).id;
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
        std::vector<std::string> known = optionNames();
        if (std::ranges::find(known, name) == known.end()) {
            known.insert(known.end(), {"method", "stop", "tol", "max_steps", "time_limit"});
            throw InputError(fmt::format("there is no option {}{}", inQuotes(name), suggestion(name, known)));
        }
        Options checked;
        findOption(name).assign(checked, value);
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
    if (name == "tol" || name == "time_limit") {
        return exactText(name == "tol" ? settings.tolerance : settings.timeLimit);
    }
    if (name == "max_steps") {
        return std::to_string(settings.maxSteps);
    }
    if (const auto given = settings.options.find(name); given != settings.options.end()) {
        return given->second;
    }
    const OptionSpec& spec = findOption(name);
    return std::holds_alternative<NumberOption>(spec.kind) ? spec.text({}) : "";
}

std::string_view idOf(StopRule rule) {
    return rule == StopRule::Paper ? "paper" : "natural";
}

}  // namespace vilab
