#include "methods/entry.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "methods/registry.h"
#include "methods/settings.h"
#include "support/text.h"

namespace vilab {
namespace {

Settings settingsOf(const MethodEntry& entry, const Settings& shared) {
    Settings settings = sharedSettingsFor(*entry.method, shared);
    for (const auto& [name, value] : entry.options) {
        settings.options[name] = value;
    }
    return settings;
}

MethodPointer methodNamed(const std::string& name, const MethodFiles& files) {
    if (!namesMethodFile(name)) {
        return findMethod(name);
    }
    if (!files) {
        throw InputError(fmt::format("{} is a file, and only an id such as irqn can stand here", inQuotes(name)));
    }
    return files(name);
}

std::string optionWords(const OptionSpec& option, const Options& values) {
    const double value = option.valueIn(values);
    constexpr int digitsThatTellApart = 6;
    const bool isNumber = std::holds_alternative<NumberOption>(option.kind);
    return fmt::format("{} = {}", option.symbol,
                       isNumber ? roundedText(value, digitsThatTellApart) : option.text(value));
}

std::string nameByDifferences(const Solver& solver, const std::vector<Solver>& all, const Settings& usual) {
    std::vector<Options> others{resolveOptions(*solver.method, settingsOf({solver.method}, usual))};
    for (const Solver& other : all) {
        if (other.method == solver.method) {
            others.push_back(other.options());
        }
    }
    const std::vector<std::string> differences = optionDifferences(*solver.method, solver.options(), others);
    return differences.empty() ? solver.method->name : solver.method->name + " " + join(differences, ", ");
}

void nameSolvers(std::vector<Solver>& solvers, const Settings& usual) {
    std::vector<Solver*> order;
    std::ranges::transform(solvers, std::back_inserter(order), [](Solver& solver) { return &solver; });
    // If the user calls an entry by another's name, it is theirs that gets the number.
    std::stable_partition(order.begin(), order.end(), [](const Solver* solver) { return solver->name.empty(); });
    std::set<std::string> taken;
    for (Solver* solver : order) {
        const std::string wanted = solver->name.empty() ? nameByDifferences(*solver, solvers, usual) : solver->name;
        solver->name = wanted;
        for (int copy = 2; !taken.insert(solver->name).second; ++copy) {
            solver->name = fmt::format("{} ({})", wanted, copy);
        }
    }
}

void colourSolvers(std::vector<Solver>& solvers) {
    // Further colours are harder to tell apart, and are not handed out while a clearer one is free.
    constexpr int methodsWithOwnColour = 5;
    const std::vector<MethodPointer>& methods = registeredMethods();
    std::set<int> taken;
    std::vector<Solver*> waiting;
    for (Solver& solver : solvers) {
        const auto registered = std::ranges::find(methods, solver.method);
        solver.colour = static_cast<int>(registered - methods.begin());
        if (solver.colour >= methodsWithOwnColour || !taken.insert(solver.colour).second) {
            waiting.push_back(&solver);
        }
    }
    for (Solver* solver : waiting) {
        solver->colour = 0;
        while (!taken.insert(solver->colour).second) {
            ++solver->colour;
        }
    }
}

}  // namespace

void MethodEntry::setOption(const std::string& optionName, const std::string& value) {
    if (isGeneralSetting(optionName)) {
        throw InputError(fmt::format("{} is the same for all methods, and cannot be set for one of them", optionName));
    }
    const OptionSpec& spec = method->option(optionName);
    static_cast<void>(spec.parse(value));
    const auto given = std::ranges::find(options, spec.name, &std::pair<std::string, std::string>::first);
    if (given != options.end()) {
        given->second = value;
    } else {
        options.emplace_back(spec.name, value);
    }
}

bool MethodEntry::clearOption(const std::string& optionName) {
    const OptionSpec* spec = method->findOption(optionName);
    return spec != nullptr &&
           std::erase_if(options, [&](const auto& option) { return option.first == spec->name; }) > 0;
}

std::string MethodEntry::spelling() const {
    std::string text = method->id;
    for (const auto& [optionName, value] : options) {
        text += fmt::format(":{}={}", optionName, value);
    }
    return text;
}

Settings sharedSettingsFor(const MethodDescriptor& method, Settings shared) {
    shared.method = method.id;
    std::erase_if(shared.options, [&](const auto& option) {
        return method.findOption(option.first) == nullptr || method.hasUsersParam(option.first);
    });
    return shared;
}

MethodEntry entryWithParams(const MethodPointer& method, const Settings& settings) {
    MethodEntry entry{method};
    for (const auto& [name, value] : settings.options) {
        if (method->hasUsersParam(name)) {
            entry.setOption(name, value);
        }
    }
    return entry;
}

MethodEntry parseEntry(std::string_view text, const MethodFiles& files) {
    const std::vector<std::string_view> parts = split(text, ':');
    MethodEntry entry{methodNamed(std::string(trim(parts.front())), files)};
    for (auto part = parts.begin() + 1; part != parts.end(); ++part) {
        const std::vector<std::string_view> sides = split(*part, '=');
        if (sides.size() != 2) {
            throw InputError(
                fmt::format("in {}, OPTION=VALUE must follow each colon, as in irqn:gamma=0.1", inQuotes(text)));
        }
        try {
            entry.setOption(std::string(trim(sides[0])), std::string(trim(sides[1])));
        } catch (const InputError& error) {
            throw InputError(fmt::format("in {}, {}", inQuotes(text), error.cause()));
        }
    }
    return entry;
}

std::vector<MethodEntry> parseEntries(std::string_view text, const MethodFiles& files) {
    const std::vector<std::string_view> items = split(text, ',');
    for (std::size_t i = 1; i < items.size(); ++i) {
        const std::string_view head = split(items[i], ':').front();
        if (items[i - 1].find('=') != std::string_view::npos &&
            (parseNumber(head) || head.find('=') != std::string_view::npos)) {
            throw InputError(
                fmt::format("in {}, a comma begins another method: join options by colons, write decimals "
                            "with a point, and name the method again for another value",
                            inQuotes(text)));
        }
    }
    std::vector<MethodEntry> entries;
    std::ranges::transform(items, std::back_inserter(entries),
                           [&](std::string_view item) { return parseEntry(item, files); });
    return entries;
}

Options Solver::options() const {
    return resolveOptions(*method, settings);
}

Result Solver::solve(const Problem& problem, const Vector& start, const Control& control,
                     TrustedSolutions* trusted) const {
    return vilab::solve(problem, start, *method, settings, control, trusted);
}

std::vector<Solver> solversOf(const std::vector<MethodEntry>& entries, const Settings& shared, const Settings& usual) {
    std::vector<Solver> solvers;
    solvers.reserve(entries.size());
    for (const MethodEntry& entry : entries) {
        solvers.push_back(
            {entry.method, settingsOf(entry, shared), entry.spelling(), entry.name, static_cast<int>(solvers.size())});
    }
    nameSolvers(solvers, usual);
    colourSolvers(solvers);
    return solvers;
}

std::vector<Solver> tickedSolversOf(const std::vector<MethodEntry>& entries, const Settings& shared,
                                    const Settings& usual) {
    std::vector<Solver> solvers = solversOf(entries, shared, usual);
    std::erase_if(solvers, [&](const Solver& solver) { return !entries[solver.entry].ticked; });
    return solvers;
}

Solver solverOf(const Settings& settings) {
    return solversOf({{findMethod(settings.method)}}, settings, settings).front();
}

std::vector<std::string> optionDifferences(const MethodDescriptor& method, const Options& own,
                                           const std::vector<Options>& others) {
    std::vector<std::string> differences;
    for (const OptionSpec& spec : method.options) {
        if (std::ranges::any_of(others,
                                [&](const Options& other) { return spec.valueIn(own) != spec.valueIn(other); })) {
            differences.push_back(optionWords(spec, own));
        }
    }
    return differences;
}

}  // namespace vilab
