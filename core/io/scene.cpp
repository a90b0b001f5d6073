#include "io/scene.h"

#include <fmt/format.h>

#include "methods/options.h"
#include "support/text.h"

namespace vilab {
namespace {

std::string shellWord(const std::string& word) {
    constexpr std::string_view safe = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/";
    return word.find_first_not_of(safe) == std::string::npos ? word : "'" + replaceAll(word, "'", R"('\'')") + "'";
}

}  // namespace

Scene sceneFor(SourcePointer source) {
    const ProblemInfo& info = source->info();
    const std::vector<std::string> usual =
        info.id.empty() ? std::vector<std::string>{"irqn", "inm", "hybrid"} : std::vector<std::string>{"irqn", "inm"};
    return {
        .source = std::move(source), .methods = info.methods.empty() ? usual : info.methods, .settings = info.solver};
}

std::string commandLineFor(const RunRecipe& recipe, const std::string& problem) {
    const auto& [source, instance, settings, start] = recipe;
    std::string line = fmt::format("vilab-cli solve {} --method {}", shellWord(problem), settings.method);
    if (instance.n && instance.n != source->info().n) {
        line += fmt::format(" --n {}", *instance.n);
    }
    if (source->info().seeded) {
        line += fmt::format(" --seed {}", instance.seed);
    }
    for (const auto& [name, value] : instance.parameters) {
        line += " --param " + shellWord(name + "=" + exactText(value));
    }
    // An option that the problem sets and the user has reset must be named too.
    for (const OptionSpec& spec : optionSpecs()) {
        if (settings.options.contains(spec.name) || source->info().solver.options.contains(spec.name)) {
            line += fmt::format(" --option {}={}", spec.name, spec.text(resolveOptions(settings)));
        }
    }
    line +=
        fmt::format(" --stop {} --tol {} --max-steps {}", idOf(settings.stop), settings.tolerance, settings.maxSteps);
    if (settings.timeLimit != source->info().solver.timeLimit) {
        line += fmt::format(" --time-limit {}", settings.timeLimit);
    }
    return line + " --start=" + pointEntry(start, ",");
}

}  // namespace vilab
