#include "methods/options.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/text.h"

namespace vilab {
namespace {

std::vector<OptionSpec> declareOptions() {
    const auto positive = [](double Options::*field) {
        return NumberOption{.low = 0, .high = infinity, .field = field};
    };
    const auto fraction = [](double Options::*field) { return NumberOption{.low = 0, .high = 1, .field = field}; };
    const auto option = [](const char* name, const char* symbol, const char* gist, const char* meaning,
                           decltype(OptionSpec::kind) kind) {
        return OptionSpec{.name = name, .symbol = symbol, .meaning = meaning, .kind = std::move(kind), .gist = gist};
    };
    return {
        option("alpha", "α", "merit's scale", "Scale of the merit function and of the paper's residual.",
               positive(&Options::alpha)),
        option("gamma", "γ", "unit step test", "A unit step must bring the merit down to this fraction.",
               fraction(&Options::gamma)),
        option("lambda", "λ", "separation", "How much separation the line search demands.", fraction(&Options::lambda)),
        option("eta", "η", "model error", "The model error up to which the hyperplane is taken without a line search.",
               fraction(&Options::eta)),
        option("beta", "β", "backtracking", "Each backtrack shortens the step by this factor.",
               fraction(&Options::beta)),
        option("h", "h", "curvature test", "BFGS is updated only if the curvature is at least h·μ^r.",
               positive(&Options::h)),
        option("r", "r", "power of μ", "The exponent of μ in the curvature test.", positive(&Options::r)),
        option("rho", "ρ", "inexactness", "How inexactly the subproblem may be solved; 0 solves it exactly.",
               NumberOption{.low = 0, .high = 1, .includesLow = true, .field = &Options::rho}),
        option("memory", "memory", "BFGS pairs kept", "The number of BFGS pairs kept; 0 keeps all.",
               NumberOption{.low = 0, .high = 100000, .includesLow = true, .whole = true, .field = &Options::memory}),
        option("memory_budget", "budget", "megabytes for B",
               "Megabytes for the BFGS matrix. Past them its memory is limited, with a warning.",
               positive(&Options::memoryBudget)),
        option("tau", "τ", "step size", "The step size of projection, and the first one of extragradient.",
               positive(&Options::tau)),
        option("secant", "secant", "",
               "Whether the BFGS pair ends at the trial point y or, as printed, at the next iterate.",
               SwitchOption{"trial", "iterate", &Options::secantAtIterate}),
        option("start", "start", "outside C", "Whether a start outside C is used as it is or projected first.",
               SwitchOption{"keep", "project", &Options::projectStart}),
        option(
            "acceptance", "acceptance", "",
            "The test for a unit step: the paper's (none for INM), or a fall below the best natural residual so far.",
            SwitchOption{"paper", "best-residual", &Options::acceptBestResidual}),
        option("regularization", "regularization", "",
               "μ is the paper's residual, or the natural residual times a factor that learns from each step.",
               SwitchOption{"paper", "adaptive", &Options::adaptiveRegularization}),
        option("correction", "correction", "",
               "Project on the hyperplane and then on C, or on the intersection of C and the half-space at once.",
               SwitchOption{"paper", "intersection", &Options::correctOnIntersection}),
    };
}

}  // namespace

std::string OptionSpec::range() const {
    if (const auto* number = std::get_if<NumberOption>(&kind)) {
        if (number->whole) {
            return fmt::format("{}, {}, …", number->low, number->low + 1);
        }
        return fmt::format("{}{}, {}{}", number->includesLow ? '[' : '(',
                           number->low == -infinity ? "−∞" : exactText(number->low),
                           number->high == infinity ? "∞" : exactText(number->high), number->includesHigh ? ']' : ')');
    }
    const auto& choice = std::get<SwitchOption>(kind);
    return choice.off + " | " + choice.on;
}

double OptionSpec::parse(const std::string& text) const {
    if (const auto* choice = std::get_if<SwitchOption>(&kind)) {
        if (text != choice->off && text != choice->on) {
            throw InputError(
                fmt::format("{} must be {} or {}, but is {}", name, choice->off, choice->on, inQuotes(text)));
        }
        return text == choice->on ? 1 : 0;
    }
    const auto& number = std::get<NumberOption>(kind);
    if (number.whole) {
        return static_cast<double>(requireInteger(text, name, std::llround(number.low), std::llround(number.high)));
    }
    const double value = requireNumber(text, name);
    const bool aboveLow = number.includesLow ? value >= number.low : value > number.low;
    const bool belowHigh = number.includesHigh ? value <= number.high : value < number.high;
    if (!(aboveLow && belowHigh)) {
        throw InputError(fmt::format("{} must lie in {}, but is {}", name, range(), value));
    }
    return value;
}

std::string OptionSpec::text(double value) const {
    if (const auto* choice = std::get_if<SwitchOption>(&kind)) {
        return value != 0 ? choice->on : choice->off;
    }
    return exactText(value);
}

double OptionSpec::valueIn(const Options& options) const {
    return std::visit(
        [&](const auto& option) -> double {
            return option.field != nullptr ? options.*option.field : options.own.at(name);
        },
        kind);
}

void OptionSpec::assign(Options& options, double value) const {
    if (const auto* number = std::get_if<NumberOption>(&kind); number != nullptr && number->field != nullptr) {
        options.*number->field = value;
    } else if (const auto* choice = std::get_if<SwitchOption>(&kind); choice != nullptr && choice->field != nullptr) {
        options.*choice->field = value != 0;
    } else {
        options.own[name] = value;
    }
}

std::vector<OptionSpec> builtInOptions(const std::vector<std::string>& names, const std::vector<std::string>& prominent,
                                       const Options& defaults) {
    std::vector<OptionSpec> chosen;
    for (OptionSpec& spec : declareOptions()) {
        if (std::ranges::count(names, spec.name) > 0) {
            spec.usual = spec.valueIn(defaults);
            spec.prominent = std::ranges::count(prominent, spec.name) > 0;
            chosen.push_back(std::move(spec));
        }
    }
    if (chosen.size() != names.size()) {
        throw std::logic_error("not all of these are built-in options: " + join(names, ", "));
    }
    return chosen;
}

}  // namespace vilab
