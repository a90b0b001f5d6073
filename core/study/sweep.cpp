#include "study/sweep.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "methods/registry.h"
#include "methods/settings.h"
#include "study/interim.h"
#include "study/start_comparison.h"
#include "study/sweep_runs.h"
#include "support/text.h"

namespace vilab {
namespace {

constexpr Index mostSweepValues = 1000;

void requireUsable(const SweepAxis& axis) {
    if (axis.count < 2 || axis.count > mostSweepValues || !std::isfinite(axis.to - axis.from) || axis.from >= axis.to) {
        throw InputError(fmt::format("the sweep of {} needs finite ends with FROM < TO, and 2 to {} values",
                                     inQuotes(axis.name), mostSweepValues));
    }
    if (axis.logarithmic && axis.from <= 0) {
        throw InputError(fmt::format("a logarithmic sweep of {} needs positive ends", inQuotes(axis.name)));
    }
}

/// Checks the ends of a swept option against each method that has it. Others ignore it.
void fitToOption(SweepAxis& axis, const std::vector<Solver>& methods) {
    if (isGeneralSetting(axis.name)) {
        throw InputError(fmt::format("{} is no option of a method, and cannot be swept", axis.name));
    }
    const auto hasIt = [&](const Solver& solver) { return solver.method->findOption(axis.name) != nullptr; };
    const bool anyHasIt = std::ranges::any_of(methods, hasIt);
    std::vector<MethodPointer> swept;
    for (const Solver& solver : methods) {
        swept.push_back(solver.method);
        for (const double end : {axis.from, axis.to}) {
            if (hasIt(solver) || !anyHasIt) {
                static_cast<void>(resolveOptions(*solver.method, {.options = {{axis.name, exactText(end)}}}));
            }
        }
    }
    for (const OptionSpec* spec : allOptions(swept)) {
        if (const auto* number = std::get_if<NumberOption>(&spec->kind); number != nullptr && spec->name == axis.name) {
            axis.whole = number->whole;
        }
    }
}

/// A parameter that counts takes whole values, and on a linear axis each of them once.
void fitToParameter(SweepAxis& axis, const ProblemInfo& info) {
    const auto parameter = std::ranges::find(info.parameters, axis.name, &Parameter::name);
    if (parameter == info.parameters.end() || !parameter->isWhole) {
        return;
    }
    axis.whole = true;
    axis.from = std::ceil(axis.from);
    axis.to = std::floor(axis.to);
    if (axis.from >= axis.to) {
        throw InputError(fmt::format("{} takes whole values, so its sweep needs two of them between FROM and TO",
                                     inQuotes(axis.name)));
    }
    axis.count = static_cast<Index>(std::min(static_cast<double>(axis.count), axis.to - axis.from + 1));
}

}  // namespace

double SweepAxis::coordinate(double position) const {
    const double share = position / static_cast<double>(count - 1);
    return logarithmic ? std::pow(10.0, std::lerp(std::log10(from), std::log10(to), share))
                       : std::lerp(from, to, share);
}

double SweepAxis::value(Index position) const {
    const double value =
        position == 0 ? from : (position == count - 1 ? to : coordinate(static_cast<double>(position)));
    if (whole) {
        return std::round(value);
    }
    return tidy ? parseNumber(fmt::format("{:.15g}", value)).value_or(value) : value;
}

std::optional<Index> SweepAxis::positionAt(double coordinate) const {
    const auto scaled = [this](double value) { return logarithmic ? std::log10(value) : value; };
    const auto last = static_cast<double>(count - 1);
    const double position = std::round(last * (scaled(coordinate) - scaled(from)) / (scaled(to) - scaled(from)));
    return position >= 0 && position <= last ? std::optional(static_cast<Index>(position)) : std::nullopt;
}

Instance Sweep::instanceAt(Index point, Instance instance) const {
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
        if (axes[axis].ofProblem) {
            instance.parameters[axes[axis].name] = value(point, axis);
        }
    }
    return instance;
}

Solver Sweep::solverAt(Index point, std::size_t method) const {
    Solver solver = methods[method];
    for (std::size_t axis = 0; axis < axes.size(); ++axis) {
        if (!axes[axis].ofProblem && solver.method->findOption(axes[axis].name) != nullptr) {
            solver.settings.options[axes[axis].name] = exactText(value(point, axis));
        }
    }
    return solver;
}

SweepAxis parseSweepAxis(std::string_view text, const ProblemInfo& info) {
    const auto sides = split(text, '=');
    const auto parts = split(sides.back(), ',');
    const bool scaled = parts.size() == 4 && (trim(parts[3]) == "log" || trim(parts[3]) == "linear");
    if (sides.size() != 2 || (parts.size() != 3 && !scaled)) {
        throw InputError(
            fmt::format("a sweep is written NAME=FROM,TO,COUNT or NAME=FROM,TO,COUNT,log, not {}", inQuotes(text)));
    }
    constexpr std::string_view prefix = "option.";
    const std::string name(trim(sides[0]));
    return {name.starts_with(prefix) ? name.substr(prefix.size()) : name,
            std::ranges::count(info.parameters, name, &Parameter::name) > 0,
            requireNumber(parts[0], "FROM"),
            requireNumber(parts[1], "TO"),
            requireInteger(parts[2], "COUNT", 2, mostSweepValues),
            scaled && trim(parts[3]) == "log"};
}

std::vector<Solver> solversForSweep(std::vector<MethodEntry> entries, Settings shared, Settings usual,
                                    const std::vector<SweepAxis>& axes) {
    bool overridden = false;
    for (const SweepAxis& axis : axes) {
        if (axis.ofProblem) {
            continue;
        }
        shared.options.erase(axis.name);
        usual.options.erase(axis.name);
        for (MethodEntry& entry : entries) {
            if (entry.clearOption(axis.name)) {
                // The user's name for it may speak of the value that is gone.
                entry.name.clear();
                overridden = true;
            }
        }
    }
    std::vector<MethodEntry> kept;
    for (const MethodEntry& entry : entries) {
        const auto standsForIt = [&entry](MethodEntry other) {
            // The order in which the options were given means nothing, and neither does a name that is not there.
            if (std::ranges::is_permutation(other.options, entry.options)) {
                other.options = entry.options;
            }
            if (entry.name.empty()) {
                other.name.clear();
            }
            return other == entry;
        };
        if (!overridden || std::ranges::none_of(kept, standsForIt)) {
            kept.push_back(entry);
        }
    }
    return tickedSolversOf(kept, shared, usual);
}

Sweep computeSweep(const ProblemSource& source, const Instance& instance, const Vector& start, Sweep sweep,
                   const StudyControl& control, const std::function<void(Sweep)>& finishedPart) {
    auto& axes = sweep.axes;
    if (axes.empty() || axes.size() > 2 ||
        (axes.size() == 2 && axes[0].name == axes[1].name && axes[0].ofProblem == axes[1].ofProblem)) {
        throw InputError("a sweep takes one parameter, or two different ones");
    }
    Index points = 1;
    for (SweepAxis& axis : axes) {
        requireUsable(axis);
        if (axis.ofProblem) {
            fitToParameter(axis, source.info());
        } else {
            fitToOption(axis, sweep.methods);
            for (Solver& solver : sweep.methods) {
                solver.settings.stop = axis.name == "alpha" ? StopRule::Natural : solver.settings.stop;
            }
        }
        points *= axis.count;
    }
    std::optional<SweepRuns> runs;
    try {
        runs.emplace(source, instance, start, sweep, control);
    } catch (const Interrupted&) {
        sweep.outcomes.assign(sweep.methods.size(), std::vector<Outcome>(points));
        return sweep;
    }
    SweepRuns& begun = *runs;
    if (finishedPart) {
        reportDuring([&] { begun.solveAll(); }, [&] { finishedPart(begun.endedPart()); });
    } else {
        begun.solveAll();
    }
    return begun.whole();
}

TextTable sweepTable(const Sweep& sweep) {
    TextTable table{{"method"}};
    std::ranges::transform(sweep.axes, std::back_inserter(table.header), &SweepAxis::name);
    std::ranges::copy(outcomeHeader(), std::back_inserter(table.header));
    table.header.emplace_back(doubtColumn);
    const std::vector<std::string> taken = table.header;
    const auto status =
        std::ranges::find(taken.begin() + 1 + std::ssize(sweep.axes), taken.end(), "status") - taken.begin();
    for (const ChosenResult& column : sweep.columns) {
        table.header.push_back(std::ranges::count(taken, column.name) > 0 ? "result_" + column.name : column.name);
    }
    for (std::size_t method = 0; method < sweep.methods.size(); ++method) {
        for (Index point = 0; point < std::ssize(sweep.outcomes[method]); ++point) {
            Row& row = table.rows.emplace_back(Row{sweep.methods[method].spelling});
            for (std::size_t axis = 0; axis < sweep.axes.size(); ++axis) {
                row.emplace_back(sweep.value(point, axis));
            }
            appendOutcome(row, sweep.outcomes[method][point]);
            row.push_back(doubtCell(sweep.outcomes[method][point]));
            for (Index column = 0; column < std::ssize(sweep.columns); ++column) {
                row.emplace_back(sweep.values[method](point, column));
            }
            if (!sweep.runs.empty() && sweep.runs[method][point].refusal) {
                row[status] = "not_built";
            }
        }
    }
    return table;
}

}  // namespace vilab
