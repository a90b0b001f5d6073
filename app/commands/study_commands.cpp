#include <fmt/format.h>

#include "commands/commands.h"
#include "commands/result_tables.h"
#include "commands/terminal.h"
#include "io/data_file.h"
#include "methods/settings.h"
#include "study/paper_tables.h"
#include "study/start_comparison.h"
#include "study/start_map.h"
#include "study/start_samples.h"
#include "study/sweep.h"
#include "support/interrupt.h"
#include "support/limits.h"
#include "support/text.h"

namespace vilab {
namespace {

/// Runs `work` with progress and Ctrl-C, and times it.
struct Study {
    explicit Study(const CommandClock& clock) : stop(clock.stop()) {}

    template <typename Work>
    auto run(const Arguments& arguments, const Work& work) {
        requireWritable(arguments, "--out");
        Terminal terminal("runs");
        const Stopwatch clock;
        const auto threads = static_cast<int>(arguments.integer("--threads", 1, 1024, 0));
        auto result = work(StudyControl{threads, stop, &terminal.progress()});
        seconds = clock.seconds();
        exitStatus = stop.stop_requested() ? 1 : 0;
        return result;
    }

    std::stop_token stop;
    double seconds = 0;
    int exitStatus = 0;
};

std::vector<Vector> chooseStarts(const Arguments& arguments, const Problem& problem, std::uint64_t seed,
                                 const std::stop_token& stop) {
    arguments.forbidTogether("--starts", "--random");
    if (arguments.has("--starts")) {
        Warnings warnings;
        std::vector<Vector> starts = readPointsFile(arguments.required("--starts"), problem, warnings).points;
        for (const std::string& warning : warnings) {
            fmt::print(stderr, "warning: {}\n", warning);
        }
        return starts;
    }
    if (!arguments.has("--random") && !arguments.has("--box")) {
        return problem.starts;
    }
    const Index count = requireInteger(arguments.required("--random"), "--random", 1, mostSampledStarts);
    if (!arguments.has("--box")) {
        return sampleInside(problem.set, regionOfInterest(problem, {stop, infinity}), count, seed, stop);
    }
    const std::vector<double> ends = arguments.numbers("--box", 2);
    return sampleRegion(cube(problem.size(), ends[0], ends[1]), count, seed, stop);
}

int runComparison(const Arguments& arguments, CommandClock& clock) {
    const Setup setup(arguments, clock);
    requireWritable(arguments, "--out");
    std::vector<Vector> starts =
        inPhase("choosing the starts", clock,
                [arguments, problem = setup.problem, seed = setup.instance.seed, stop = clock.stop()] {
                    std::vector<Vector> chosen = chooseStarts(arguments, *problem, seed, stop);
                    // A stop leaves fewer than were asked for.
                    checkErrand();
                    return chosen;
                });
    Study study(clock);
    const StartComparison comparison = study.run(arguments, [&](const StudyControl& control) {
        return compareStarts(*setup.problem, std::move(starts), setup.methods, false, control);
    });
    const bool listsRuns = arguments.has("--out") || arguments.has("--json");
    const TextTable runs = listsRuns ? comparisonTable(comparison, *setup.problem) : TextTable();
    if (arguments.has("--out")) {
        writeOutput(arguments, "--out", runs.csv());
    }
    if (!arguments.has("--json")) {
        fmt::print("{}", comparisonSummary(comparison).plain());
        return study.exitStatus;
    }
    Json methods = toJson(comparisonSummary(comparison));
    for (std::size_t method = 0; method < methods.size(); ++method) {
        for (const auto& [ratio, share] : performanceProfile(comparison.outcomes, method, Measure::Evaluations)) {
            methods[method]["profile"].push_back({{"ratio", ratio}, {"share", share}});
        }
    }
    printJson({{"starts", comparison.starts.size()},
               {"seconds", study.seconds},
               {"methods", methods},
               {"runs", toJson(runs)}});
    return study.exitStatus;
}

/// Each by its number from 1, or by its name.
std::array<Index, 2> readAxes(const Arguments& arguments, const Problem& problem) {
    const std::vector<std::string> words = splitResultNames(arguments.required("--axes"));
    const bool byNumbers = words.size() != 2 || std::ranges::all_of(words, [](const std::string& word) {
                               return parseNumber(word).has_value();
                           });
    const auto axis = [&](std::size_t i) {
        if (byNumbers || parseNumber(words[i])) {
            const std::string number = byNumbers ? exactText(arguments.numbers("--axes", 2)[i]) : words[i];
            return requireInteger(number, "each of --axes", 1, problem.size()) - 1;
        }
        for (Index variable = 0; variable < problem.size(); ++variable) {
            if (problem.variableName(variable) == replaceAll(words[i], " ", "")) {
                return variable;
            }
        }
        throw InputError(fmt::format("--axes takes two variables, by number or by a name such as {}, but was given {}",
                                     problem.variableName(0), inQuotes(words[i])));
    };
    return {axis(0), axis(1)};
}

/// "(a, b, …)", as far as pointText goes.
std::string namesOfPoint(const Problem& problem, Index most) {
    std::vector<std::string> names;
    for (Index i = 0; i < std::min(problem.size(), most); ++i) {
        names.push_back(problem.variableName(i));
    }
    return fmt::format("({}{})", join(names, ", "), problem.size() > most ? ", …" : "");
}

int runMap(const Arguments& arguments, CommandClock& clock) {
    const Setup setup(arguments, clock);
    static_cast<void>(arguments.required("--out"));
    const std::array<Index, 2> axes = readAxes(arguments, *setup.problem);
    const std::vector<double> range = arguments.numbers("--range", 4);
    const StartGrid grid{{setup.start, {axes[0], axes[1]}, {range[0], range[1], range[2], range[3]}},
                         requireInteger(arguments.required("--grid"), "--grid", 1, largestMapSide)};
    Study study(clock);
    const StartMaps maps = study.run(arguments, [&](const StudyControl& control) {
        return computeStartMaps(*setup.problem, grid, {setup.onlyMethod()}, control);
    });
    writeOutput(arguments, "--out", mapCsv(maps));
    const auto& cells = maps.cells.front();
    const auto converged = std::ranges::count_if(cells, &Outcome::solved, &MapCell::outcome);
    const auto doubted = std::ranges::count_if(cells, &Outcome::doubted, &MapCell::outcome);
    Json solutions = Json::array();
    std::string text = fmt::format("{} of {} starts converged, in {:.3g} s.\n", converged, cells.size(), study.seconds);
    if (doubted > 0) {
        text += fmt::format("{} more ended in doubt, with a small residual but no solution in sight.\n", doubted);
    }
    if (hasNames(*setup.problem) && !maps.solutions.empty() && maps.solutions.front().x.size() > 0) {
        text += fmt::format("The solutions are given as {}.\n", namesOfPoint(*setup.problem, 8));
    }
    for (const auto& [position, x, shares] : maps.solutions) {
        solutions.push_back({{"solution", solutions.size() + 1},
                             {"share", shares[0]},
                             {"position", position},
                             {"x", x.size() > 0 ? toJson(x) : Json()}});
        text += fmt::format("solution {}: {:.3g}% at {}\n", solutions.size(), 100 * shares[0],
                            pointText(x.size() > 0 ? x : Vector{{position[0], position[1]}}, 8, 4));
    }
    if (arguments.has("--json")) {
        Json json({{"cells", cells.size()},
                   {"converged", converged},
                   {"seconds", study.seconds},
                   {"solutions", solutions},
                   {"doubted", doubted}});
        if (hasNames(*setup.problem)) {
            json["variables"] = setup.problem->variables;
        }
        printJson(json);
    } else {
        fmt::print("{}", text);
    }
    return study.exitStatus;
}

/// Of the problems that could not be built, and of the solutions that may be no equilibrium: the first, and a count.
Warnings sweepWarnings(const Sweep& sweep) {
    Warnings refusals;
    Warnings cautions;
    for (Index point = 0; !sweep.runs.empty() && point < std::ssize(sweep.runs[0]); ++point) {
        if (const auto& refusal = sweep.runs[0][point].refusal) {
            refusals.emplace_back(refusal->what());
        }
        const auto warned =
            std::ranges::find_if(sweep.runs, [&](const auto& runs) { return !runs[point].caution.empty(); });
        if (warned != sweep.runs.end()) {
            const std::string second =
                sweep.axes.size() > 1 ? fmt::format(" and {} = {:g}", sweep.axes[1].name, sweep.value(point, 1)) : "";
            cautions.push_back(fmt::format("with {} = {:g}{}: {}", sweep.axes[0].name, sweep.value(point, 0), second,
                                           (*warned)[point].caution));
        }
    }
    Warnings warnings;
    for (const Warnings* all : {&refusals, &cautions}) {
        if (!all->empty()) {
            warnings.push_back(all->front() +
                               (all->size() > 1
                                    ? fmt::format(" (and likewise at {})", counted(std::ssize(*all) - 1, "more value"))
                                    : ""));
        }
    }
    return warnings;
}

/// For a terminal, which has no room for the results beside all that is known of each run.
TextTable resultsInBrief(const Sweep& sweep, TextTable table) {
    const auto firstResult = std::ssize(table.header) - std::ssize(sweep.columns);
    for (auto column = firstResult - 1; column > std::ssize(sweep.axes); --column) {
        if (const std::string& name = table.header[column];
            name != "status" && name != "steps" && name != doubtColumn) {
            table.header.erase(table.header.begin() + column);
            for (Row& row : table.rows) {
                row.erase(row.begin() + column);
            }
        }
    }
    return table;
}

int runSweep(const Arguments& arguments, CommandClock& clock) {
    const Setup setup(arguments, clock);
    if (!arguments.has("--vary")) {
        throw InputError("--vary is missing");
    }
    Sweep request;
    for (const std::string& text : arguments.all("--vary")) {
        request.axes.push_back(parseSweepAxis(text, setup.source->info()));
    }
    for (const std::string& list : arguments.all("--result")) {
        if (splitResultNames(list).empty()) {
            throw InputError("--result takes the names of variables or lets");
        }
        std::ranges::copy(splitResultNames(list), std::back_inserter(request.results));
    }
    request.methods = solversForSweep(setup.entries, setup.settings, setup.source->info().solver, request.axes);
    if (!std::ranges::equal(request.methods, setup.methods, {}, &Solver::spelling, &Solver::spelling)) {
        fmt::print(stderr, "note: --vary takes the place of the value that --method gives the same option\n");
    }
    Study study(clock);
    const Sweep sweep = study.run(arguments, [&](const StudyControl& control) {
        return computeSweep(*setup.source, setup.instance, setup.start, request, control);
    });
    const TextTable table = sweepTable(sweep);
    if (sweep.methods.front().settings.stop != setup.settings.stop) {
        fmt::print(stderr, "note: the paper's residual depends on alpha, so these runs stop on the natural one\n");
    }
    const Warnings warnings = sweepWarnings(sweep);
    for (const std::string& warning : warnings) {
        fmt::print(stderr, "warning: {}\n", warning);
    }
    if (arguments.has("--out")) {
        writeOutput(arguments, "--out", table.csv());
    }
    if (arguments.has("--json")) {
        Json json(
            {{"stop", idOf(sweep.methods.front().settings.stop)}, {"seconds", study.seconds}, {"runs", toJson(table)}});
        if (sweep.followsResults()) {
            json["warnings"] = warnings;
        }
        printJson(json);
    } else if (!arguments.has("--out")) {
        constexpr int digitsOfResults = 7;
        fmt::print("{}", sweep.followsResults() ? plainWithDigits(resultsInBrief(sweep, table), digitsOfResults)
                                                : table.plain());
    }
    return study.exitStatus;
}

/// `ofNoRuns` is the JSON for a study that is stopped before its first run.
int runStudy(const Arguments& arguments, int (*study)(const Arguments&, CommandClock&), const Json& ofNoRuns) {
    CommandClock clock;
    try {
        return study(arguments, clock);
    } catch (const StoppedEarly& stopped) {
        return stopped.report(arguments, ofNoRuns);
    }
}

}  // namespace

int tablesCommand(const Arguments& arguments) {
    const std::string format = arguments.has("--format") ? arguments.required("--format") : "text";
    const std::map<std::string, std::string (TextTable::*)() const> writers{{"text", &TextTable::plain},
                                                                            {"csv", &TextTable::csv},
                                                                            {"markdown", &TextTable::markdown},
                                                                            {"latex", &TextTable::latex}};
    if (!writers.contains(format)) {
        throw InputError(fmt::format("--format must be text, csv, markdown or latex, but is {}", inQuotes(format)));
    }
    const CommandClock clock;
    Study study(clock);
    const auto runs = study.run(arguments, [&](const StudyControl& control) {
        std::vector<PaperRun> all = paperRuns(arguments.integer("--max-n", 1, limits::steps, limits::size));
        solvePaperRuns(all, control);
        return all;
    });
    const TextTable table = paperTable(runs);
    if (!arguments.has("--json")) {
        fmt::print("{}", (table.*writers.at(format))());
        return study.exitStatus;
    }
    Json rows = toJson(table);
    for (std::size_t i = 0; i < runs.size(); ++i) {
        rows[i]["start"] = runs[i].startText();
        rows[i]["start_index"] = runs[i].start + 1;
    }
    printJson(rows);
    return study.exitStatus;
}

int compareCommand(const Arguments& arguments) {
    return runStudy(arguments, runComparison,
                    {{"starts", 0}, {"seconds", 0}, {"methods", Json::array()}, {"runs", Json::array()}});
}

int mapCommand(const Arguments& arguments) {
    return runStudy(arguments, runMap,
                    {{"cells", 0}, {"converged", 0}, {"seconds", 0}, {"solutions", Json::array()}, {"doubted", 0}});
}

int sweepCommand(const Arguments& arguments) {
    return runStudy(arguments, runSweep, {{"stop", nullptr}, {"seconds", 0}, {"runs", Json::array()}});
}

}  // namespace vilab
