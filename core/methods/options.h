// Each option is declared once, in options.cpp. Validation, the command line and the window's form derive from that.
#pragma once

#include <map>
#include <string>
#include <variant>
#include <vector>

#include "vilab/solve.h"

namespace vilab {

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
};

struct NumberOption {
    double Options::*field;
    double low;
    double high;
    bool includesLow = false;
    bool whole = false;
};

struct SwitchOption {
    bool Options::*field;
    std::string off;
    std::string on;
};

struct OptionSpec {
    std::string name;
    std::string symbol;
    std::string help;
    /// The ids of the methods that read it.
    std::vector<std::string> methods;
    std::variant<NumberOption, SwitchOption> kind;

    /// "(0, 1)" or "keep | project"
    [[nodiscard]] std::string range() const;
    [[nodiscard]] std::string text(const Options& options) const;
    /// Throws an InputError that names the option and its range.
    void assign(Options& options, const std::string& value) const;
};

const std::vector<OptionSpec>& optionSpecs();
/// Throws an InputError that suggests the nearest name.
const OptionSpec& findOption(const std::string& name);

/// Checks all of `settings`, and returns the method's defaults with the given options over them.
Options resolveOptions(const Settings& settings);

/// Sets "method", "stop", "tol", "max_steps", "time_limit" or an option from its text. Throws InputError.
void assignSetting(Settings& settings, const std::string& name, const std::string& value);
/// What assignSetting would take to set it so; empty for a switch that is left to each method.
std::string settingText(const Settings& settings, const std::string& name);
std::string_view idOf(StopRule rule);

}  // namespace vilab
