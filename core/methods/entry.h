// A method can be listed several times, each time with options of its own. Each listing is an entry.
#pragma once

#include <optional>
#include <string_view>

#include "methods/descriptor.h"

namespace vilab {

struct MethodEntry {
    MethodPointer method;
    /// Names and values as they were given. They stand over the options that all entries share.
    std::vector<std::pair<std::string, std::string>> options{};
    /// The user's name for it; empty for one that says how it differs.
    std::string name{};
    bool ticked = true;
    /// A typed method's text while it has an error. `method` is then its last good version.
    std::optional<std::string> draft{};

    /// Throws an InputError that names the option and its range.
    void setOption(const std::string& optionName, const std::string& value);
    /// Says whether it had a value of its own.
    bool clearOption(const std::string& optionName);
    /// As parseEntry reads it, such as "irqn:gamma=0.1".
    [[nodiscard]] std::string spelling() const;

    bool operator==(const MethodEntry&) const = default;
};

/// Gives the method of a name that ends in .method. Throws InputError.
using MethodFiles = std::function<MethodPointer(const std::string& name)>;

/// NAME[:OPTION=VALUE]…, and a list of those between commas. NAME is an id or, given `files`, a file. Both throw
/// InputError.
MethodEntry parseEntry(std::string_view text, const MethodFiles& files = {});
std::vector<MethodEntry> parseEntries(std::string_view text, const MethodFiles& files = {});

/// What a method takes of the settings that all entries share. A user's param is not among them: it may have the name
/// of another method's option, and mean something else.
Settings sharedSettingsFor(const MethodDescriptor& method, Settings shared);

/// An entry of the method, with the user's params that `settings` set as options of its own.
MethodEntry entryWithParams(const MethodPointer& method, const Settings& settings);

/// An entry that is ready to run.
struct Solver {
    MethodPointer method;
    /// With the options that this method has, and no others.
    Settings settings;
    /// The entry's spelling for tables and scripts, and its name for people.
    std::string spelling{};
    std::string name{};
    /// Its position among the entries, ticked or not.
    int entry = 0;
    /// Which of the distinct colours it gets. Each of the first few methods keeps its own for its first entry.
    int colour = 0;

    [[nodiscard]] Options options() const;
    [[nodiscard]] Result solve(const Problem& problem, const Vector& start, const Control& control = {},
                               TrustedSolutions* trusted = nullptr) const;
};

/// One for each entry, whether ticked or not. The names differ from each other. They give the options that are not as
/// in `usual`, and those in which the entries of one method differ.
std::vector<Solver> solversOf(const std::vector<MethodEntry>& entries, const Settings& shared,
                              const Settings& usual = {});
std::vector<Solver> tickedSolversOf(const std::vector<MethodEntry>& entries, const Settings& shared,
                                    const Settings& usual = {});

/// The solver of settings.method.
Solver solverOf(const Settings& settings);

/// The options in which `own` differs from any of `others`, each as "γ = 0.1".
std::vector<std::string> optionDifferences(const MethodDescriptor& method, const Options& own,
                                           const std::vector<Options>& others);

}  // namespace vilab
