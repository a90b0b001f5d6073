#include "document/recipe_words.h"

#include <fmt/format.h>

#include <algorithm>

#include "methods/settings.h"
#include "support/text.h"

namespace vilab {
namespace {

using Differences = std::vector<std::string>;

std::string shellWord(const std::string& word) {
    constexpr std::string_view safe = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/";
    return word.find_first_not_of(safe) == std::string::npos ? word : "'" + replaceAll(word, "'", R"('\'')") + "'";
}

Differences problemDifferences(const RunRecipe& pin, const Scene& live) {
    const ProblemInfo& info = pin.source->info();
    const ProblemInfo& liveInfo = live.source->info();
    Differences differences;
    if (pin.source != live.source && (info.fingerprint == 0 || info.fingerprint != liveInfo.fingerprint)) {
        differences.push_back(info.name == liveInfo.name ? "before the edit" : info.name);
    }
    const Instance own = pin.source->complete(pin.instance);
    const Instance other = live.source->complete(live.instance);
    if (own.n != other.n) {
        differences.push_back(fmt::format("n = {}", pin.start->size()));
    }
    if (info.seeded && own.seed != other.seed) {
        differences.push_back(fmt::format("seed {}", own.seed));
    }
    for (const auto& [name, value] : own.parameters) {
        if (!other.parameters.contains(name) || other.parameters.at(name) != value) {
            differences.push_back(fmt::format("{} = {}", name, roundedText(value, 6)));
        }
    }
    return differences;
}

Differences stoppingDifferences(const Settings& own, const Settings& other) {
    Differences differences;
    if (own.stop != other.stop) {
        differences.emplace_back(own.stop == StopRule::Paper ? "paper's residual" : "natural residual");
    }
    if (own.tolerance != other.tolerance) {
        differences.push_back("tolerance " + roundedText(own.tolerance));
    }
    if (own.maxSteps != other.maxSteps) {
        differences.push_back("up to " + counted(own.maxSteps, "step"));
    }
    if (own.timeLimit != other.timeLimit) {
        differences.push_back(own.timeLimit < infinity ? "up to " + roundedText(own.timeLimit) + " s"
                                                       : "no time limit");
    }
    return differences;
}

}  // namespace

std::string commandLineFor(const RunRecipe& recipe, const std::string& problem, const std::string& methodFile) {
    const auto& [source, instance, method, settings, start] = recipe;
    const ProblemInfo& info = source->info();
    std::string line = fmt::format("vilab-cli solve {} --method {}", shellWord(problem),
                                   shellWord(method->isUsers() ? methodFile : method->id));
    // A user's file may have been saved with other values than its source has, so all of them are named.
    const Instance named = source->isExample() ? instance : source->complete(instance);
    if (named.n && info.resizable && (named.n != info.n || !source->isExample())) {
        line += fmt::format(" --n {}", *named.n);
    }
    if (info.seeded) {
        line += fmt::format(" --seed {}", named.seed);
    }
    for (const auto& [name, value] : named.parameters) {
        line += " --param " + shellWord(name + "=" + exactText(value));
    }
    // An option that the problem sets and the user has reset must be named too.
    const Options options = resolveOptions(*method, settings);
    for (const OptionSpec& spec : method->options) {
        if (settings.options.contains(spec.name) || info.solver.options.contains(spec.name)) {
            line += " --option " + shellWord(spec.name + "=" + spec.text(spec.valueIn(options)));
        }
    }
    line +=
        fmt::format(" --stop {} --tol {} --max-steps {}", idOf(settings.stop), settings.tolerance, settings.maxSteps);
    if (settings.timeLimit != info.solver.timeLimit) {
        line += fmt::format(" --time-limit {}", settings.timeLimit);
    }
    return line + " --start=" + pointEntry(start, ",");
}

std::string pinLabel(const Scene& scene, const std::vector<Start>& starts, std::size_t position) {
    const RunRecipe& pin = scene.pinned.at(position);
    const Options options = resolveOptions(*pin.method, pin.settings);
    std::string name = pin.method->name;
    // It goes by the name of the live entry that has its options. If none has, it is held against them all.
    std::vector<Options> live;
    bool isOlderText = false;
    for (const Solver& solver : scene.tickedSolvers()) {
        if (solver.method != pin.method) {
            isOlderText = isOlderText || solver.method->id == pin.method->id;
            continue;
        }
        if (optionDifferences(*pin.method, options, {solver.options()}).empty()) {
            name = solver.name;
            live = {options};
            break;
        }
        live.push_back(solver.options());
    }
    Differences differences = problemDifferences(pin, scene);
    const auto add = [&](const Differences& more) { differences.insert(differences.end(), more.begin(), more.end()); };
    if (isOlderText) {
        differences.emplace_back("its earlier text");
    }
    add(optionDifferences(*pin.method, options, live.empty() ? std::vector{pin.method->defaults} : live));
    add(stoppingDifferences(pin.settings, scene.settings));
    if (pin.start->size() == scene.size() && std::ranges::count(starts, Start{pin.start}) == 0) {
        differences.push_back("from " + replaceAll(pointText(pin.start, 3, 4), "-", "−"));
    }
    return fmt::format("{} pin {}{}{}", name, position + 1, differences.empty() ? "" : ": ", join(differences, ", "));
}

}  // namespace vilab
