#include "methods/typed_method.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <map>
#include <mutex>

#include "language/formula_error.h"
#include "language/iteration.h"
#include "language/names.h"
#include "support/embedded_files.h"
#include "support/text.h"

namespace vilab {
namespace {

OptionSpec optionOf(const Iteration::Parameter& parameter) {
    return {.name = parameter.name,
            .symbol = std::string(withGreekLetter(parameter.name)),
            .meaning = parameter.comment.empty() ? "A param of the method." : parameter.comment,
            .kind = NumberOption{.low = parameter.low,
                                 .high = parameter.high,
                                 .includesLow = parameter.includesLow,
                                 .includesHigh = parameter.includesHigh},
            .usual = parameter.value,
            .prominent = true,
            .gist = parameter.comment.empty() ? "param" : parameter.comment};
}

MethodDescriptor typedDescriptor(std::string id, std::string name, std::string_view text) {
    const auto iteration = std::make_shared<const Iteration>(readIteration(text));
    MethodDescriptor method{.id = std::move(id),
                            .name = std::move(name),
                            .description = iteration->heading.empty() ? "A typed method." : iteration->heading,
                            .make = [iteration](RunState& run) { return makeTypedStep(*iteration, run); },
                            .stepKinds = {{typedStepKind, "typed", "typed step", "The lines run from top to bottom."}},
                            .adviceOnStall = "Other values of the method's params may help.",
                            .adviceOnDivergence = "The steps may be too long, or the method may not suit this F.",
                            .iteration = iteration,
                            // Rates such as 1/k are the rule here, and that one gains this much until step 10⁷.
                            .leastGain = 1e-5};
    std::ranges::transform(iteration->parameters, std::back_inserter(method.options), optionOf);
    method.figures = [iteration](const TakenStep& step) {
        std::vector<std::string> values;
        for (const Iteration::Parameter& parameter : iteration->parameters) {
            values.push_back(fmt::format("{} = {}", withGreekLetter(parameter.name),
                                         roundedText(step.options.own.at(parameter.name))));
        }
        return values.empty() ? "" : "params: " + join(values, ", ");
    };
    const int count = static_cast<int>(iteration->lines.size());
    for (int i = iteration->startLines; i < count; ++i) {
        const Iteration::Line& line = iteration->lines[i];
        const std::string told =
            fmt::format("Line {} sets {}{}{}", line.number, line.name, line.comment.empty() ? "" : ": ",
                        line.comment.ends_with('.') ? line.comment : line.comment + ".");
        method.algorithm.push_back({stageOfLine(*iteration, i), line.text.c_str(), told.c_str()});
    }
    return method;
}

}  // namespace

Stage stageOfLine(const Iteration& iteration, int line) {
    if (line < iteration.startLines) {
        return Stage::Point;
    }
    return line + 1 == std::ssize(iteration.lines) ? Stage::Next : lineStage(line - iteration.startLines);
}

MethodPointer typedMethod(const std::string& fileName, std::string_view text) {
    static std::mutex mutex;
    static std::map<std::pair<std::string, std::string>, std::weak_ptr<const MethodDescriptor>> inUse;
    const std::scoped_lock lock(mutex);
    std::erase_if(inUse, [](const auto& entry) { return entry.second.expired(); });
    std::weak_ptr<const MethodDescriptor>& known = inUse[{fileName, std::string(text)}];
    MethodPointer method = known.lock();
    if (!method) {
        const std::string name = std::filesystem::path(fileName).stem();
        known = method = describeMethod(typedDescriptor(fileName, name, text));
    }
    return method;
}

MethodPointer readTypedMethod(const std::string& fileName, std::string_view text) {
    try {
        return typedMethod(fileName, text);
    } catch (const FormulaError& error) {
        throw InputError(error.what(), placeAfter({fileName, 1, 1}, text.substr(0, error.span().begin)));
    }
}

std::vector<MethodDescriptor> typedBaselineDescriptors() {
    std::vector<MethodDescriptor> methods;
    for (const EmbeddedFile& file : embeddedFiles("methods")) {
        std::string name(file.id);
        name[0] = static_cast<char>(std::toupper(name[0]));
        methods.push_back(typedDescriptor(std::string(file.id), name, file.text));
    }
    return methods;
}

}  // namespace vilab
