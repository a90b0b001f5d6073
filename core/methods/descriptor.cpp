#include "methods/descriptor.h"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "language/names.h"
#include "support/text.h"

namespace vilab {
namespace {

/// Ids and options stand between the commas, colons and equals signs of an entry.
bool isPlainWord(const std::string& word) {
    constexpr std::string_view allowed = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_";
    return !word.empty() && word.find_first_not_of(allowed) == std::string::npos;
}

void requireComplete(const MethodDescriptor& method) {
    const auto require = [&](bool holds, std::string_view need) {
        if (!holds) {
            throw std::logic_error(fmt::format("the method {} needs {}", inQuotes(method.id), need));
        }
    };
    require(isPlainWord(method.id) || method.isUsers(), "an id of letters, digits, - and _");
    require(!method.name.empty() && !method.description.empty(), "a name and a description");
    require(method.make != nullptr, "a function that makes it");
    require(!method.stepKinds.empty(), "its kinds of step");
    require(!method.algorithm.empty(), "the lines of its algorithm");
    for (const StepKindSpec& spec : method.stepKinds) {
        require(isPlainWord(spec.id) && !spec.name.empty() && spec.why,
                "an id, a name and a reason for each kind of step");
        require(std::ranges::count(method.stepKinds, spec.kind, &StepKindSpec::kind) == 1, "kinds of step that differ");
    }
    for (const OptionSpec& spec : method.options) {
        // A param is a name of the language, which may have other letters too.
        require((isPlainWord(spec.name) || method.iteration) && !spec.symbol.empty() && !spec.meaning.empty(),
                "a name, a symbol and a meaning for each option");
        require(std::ranges::count(method.options, spec.name, &OptionSpec::name) == 1, "options whose names differ");
        try {
            static_cast<void>(spec.parse(spec.text(spec.usual)));
        } catch (const InputError& error) {
            require(false, "defaults within their ranges: " + error.cause());
        }
    }
}

}  // namespace

bool namesMethodFile(std::string_view name) {
    return lowerCase(name).ends_with(methodExtension);
}

bool MethodDescriptor::isUsers() const {
    return iteration && namesMethodFile(id);
}

bool MethodDescriptor::hasUsersParam(const std::string& param) const {
    const OptionSpec* spec = isUsers() ? findOption(param) : nullptr;
    return spec != nullptr && defaults.own.contains(spec->name);
}

std::vector<Stage> MethodDescriptor::stagesOf(const StepRecord& record) const {
    std::vector<Stage> stages{Stage::Point};
    const auto addIf = [&](bool happened, Stage stage) {
        if (happened) {
            stages.push_back(stage);
        }
    };
    addIf(record.mu >= 0, Stage::Subproblem);
    addIf(record.unitTest.made, Stage::UnitTest);
    addIf(record.hyperplaneTest.made, Stage::HyperplaneTest);
    addIf(record.lineSearchTest.made, Stage::LineSearch);
    addIf(record.kind == StepKind::Hyperplane || record.kind == StepKind::LineSearch, Stage::Hyperplane);
    for (const AlgorithmLine& line : algorithm) {
        addIf(line.stage >= Stage::FirstLine && line.stage < Stage::Next, line.stage);
    }
    stages.push_back(Stage::Next);
    return stages;
}

const OptionSpec* MethodDescriptor::findOption(const std::string& optionName) const {
    // In a typed method, tau and τ are one name.
    const auto found = std::ranges::find_if(options, [&](const OptionSpec& spec) {
        return spec.name == optionName || (iteration && withGreekLetter(spec.name) == withGreekLetter(optionName));
    });
    return found != options.end() ? &*found : nullptr;
}

const OptionSpec& MethodDescriptor::option(const std::string& optionName) const {
    if (const OptionSpec* found = findOption(optionName)) {
        return *found;
    }
    std::vector<std::string> names;
    std::ranges::transform(options, std::back_inserter(names), &OptionSpec::name);
    throw InputError(fmt::format("{} has no option {}{}", id, inQuotes(optionName), suggestion(optionName, names)));
}

const StepKindSpec& MethodDescriptor::stepKind(StepKind kind) const {
    const auto found = std::ranges::find(stepKinds, kind, &StepKindSpec::kind);
    if (found == stepKinds.end()) {
        throw std::logic_error(
            fmt::format("the method {} took a step of a kind that it does not list: {}", inQuotes(id), idOf(kind)));
    }
    return *found;
}

MethodPointer describeMethod(MethodDescriptor descriptor) {
    requireComplete(descriptor);
    for (OptionSpec& spec : builtInOptions({"alpha", "start"})) {
        if (descriptor.findOption(spec.name) == nullptr) {
            descriptor.options.push_back(std::move(spec));
        }
    }
    for (const OptionSpec& spec : descriptor.options) {
        spec.assign(descriptor.defaults, spec.usual);
    }
    descriptor.stepKinds.push_back(
        {StepKind::Start, "start", "start", "Nothing has happened yet. Step forward, or go stage by stage."});
    descriptor.algorithm.insert(descriptor.algorithm.begin(), {Stage::Point, "Stop if the residual is small.",
                                                               "The step begins at x, which is not yet a solution."});
    return std::make_shared<const MethodDescriptor>(std::move(descriptor));
}

}  // namespace vilab
