// What an option of a method is, and those that the built-in methods choose theirs from.
#pragma once

#include <map>
#include <string>
#include <variant>
#include <vector>

namespace vilab {

/// The values that a run reads. The built-in options are fields, since a step may take under a microsecond.
struct Options {
    double alpha = 0.01;
    double gamma = 0.5;
    double lambda = 0.5;
    double eta = 0.3;
    double beta = 0.7;
    double h = 1e-5;
    double r = 1;
    double rho = 0;
    double memory = 0;
    double memoryBudget = 1000;
    double tau = 0.1;
    bool secantAtIterate = false;
    bool projectStart = false;
    bool acceptBestResidual = false;
    bool adaptiveRegularization = false;
    bool correctOnIntersection = false;
    /// The options that have no field, by name. A switch is 0 or 1.
    std::map<std::string, double> own{};
};

struct NumberOption {
    double low;
    double high;
    bool includesLow = false;
    bool whole = false;
    double Options::*field = nullptr;
    bool includesHigh = false;
};

struct SwitchOption {
    std::string off;
    std::string on;
    bool Options::*field = nullptr;
};

struct OptionSpec {
    std::string name;
    std::string symbol;
    std::string meaning;
    std::variant<NumberOption, SwitchOption> kind;
    /// The default. A switch is 0 or 1.
    double usual = 0;
    /// Whether a form shows it before the rest are unfolded.
    bool prominent = false;
    /// Two or three words of the meaning, to stand beside the symbol. A symbol that is a word may do without.
    std::string gist{};

    /// "(0, 1)" or "keep | project"
    [[nodiscard]] std::string range() const;
    /// Throws an InputError that names the option and its range.
    [[nodiscard]] double parse(const std::string& text) const;
    /// What parse() reads back.
    [[nodiscard]] std::string text(double value) const;

    [[nodiscard]] double valueIn(const Options& options) const;
    void assign(Options& options, double value) const;
};

/// The built-in options of these names, with their values in `defaults` as the usual ones.
std::vector<OptionSpec> builtInOptions(const std::vector<std::string>& names,
                                       const std::vector<std::string>& prominent = {}, const Options& defaults = {});

}  // namespace vilab
