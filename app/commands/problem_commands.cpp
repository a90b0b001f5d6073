#include <fmt/format.h>

#include <cmath>
#include <optional>

#include "commands/commands.h"
#include "commands/result_tables.h"
#include "commands/terminal.h"
#include "examples/catalogue.h"
#include "io/text_file.h"
#include "methods/driver.h"
#include "methods/registry.h"
#include "study/named_results.h"
#include "study/problem_check.h"
#include "study/solution_report.h"
#include "support/text.h"

namespace vilab {
namespace {

/// Nothing if they could not be found in the time that was left.
using ActiveList = std::optional<std::vector<ActiveConstraint>>;

/// The trace is written out step by step, so that a stop need not wait for that.
Result solveWatched(const Setup& setup, const CommandClock& clock, std::string* trace) {
    const Solver& solver = setup.onlyMethod();
    const Settings& settings = solver.settings;
    Terminal terminal("steps");
    terminal.progress().total = settings.maxSteps;
    Control control{.stop = clock.stop()};
    if (trace != nullptr || terminal.showsProgress()) {
        control.observer = [&](const StepView& view) {
            terminal.showStep(view.record.k,
                              settings.stop == StopRule::Paper ? view.record.residual : view.record.naturalResidual);
            if (trace != nullptr) {
                appendCsv(*trace, traceRow(view.record, *solver.method));
            }
        };
    }
    return solveWithin(clock.secondsLeft(), *setup.problem, setup.start, *solver.method, settings, control);
}

ActiveList findActive(const Setup& setup, const Result& result, const CommandClock& clock, std::size_t most) {
    if (setup.problem->set.isWhole()) {
        return std::vector<ActiveConstraint>();
    }
    const bool wasStopped = result.status == Status::Cancelled || result.status == Status::TimeLimit;
    // They need a projection like that of the residual, for which there was no time.
    if (wasStopped && std::isnan(result.naturalResidual)) {
        return std::nullopt;
    }
    const Interrupt interrupt = wasStopped || clock.stop().stop_requested()
                                    ? Interrupt({}, secondsOfGrace)
                                    : Interrupt(clock.stop(), std::max(clock.secondsLeft(), secondsOfGrace));
    try {
        return runErrand([problem = setup.problem, x = result.x, f = result.f,
                          most] { return activeConstraints(*problem, x, f, most); },
                         interrupt);
    } catch (const Interrupted&) {
        return std::nullopt;
    }
}

/// Every kind that StepKind lists, whatever the method, and then its own.
Json stepCounts(const Result& result, const MethodDescriptor& method) {
    Json counts = Json::object();
    for (std::size_t i = 1; i < stepKindCount; ++i) {
        counts[std::string(idOf(static_cast<StepKind>(i)))] = result.stepCounts.at(i);
    }
    for (const StepKindSpec& spec : method.stepKinds) {
        if (spec.kind != StepKind::Start) {
            counts[spec.id] = result.count(spec.kind);
        }
    }
    return counts;
}

Warnings warningsAbout(const Setup& setup) {
    Warnings warnings = setup.source->info().warnings;
    warnings.insert(warnings.end(), setup.problem->warnings.begin(), setup.problem->warnings.end());
    return warnings;
}

/// What a result does not say by itself is null.
Json resultJson(const Result& result, const MethodDescriptor& method) {
    return {{"status", idOf(result.status)},
            {"message", result.message},
            {"warnings", result.warnings},
            {"method", nullptr},
            {"steps", result.steps},
            {"step_counts", stepCounts(result, method)},
            {"residual", result.residual},
            {"natural_residual", result.naturalResidual},
            {"merit", result.merit},
            {"f_evaluations", result.fEvaluations},
            {"jacobian_evaluations", result.jacobianEvaluations},
            {"seconds", result.seconds},
            {"distance_to_solution", nullptr},
            {"active_constraints", nullptr},
            {"x", toJson(result.x)},
            {"error_estimate", result.errorEstimate},
            {"doubt", result.doubt.empty() ? Json() : Json(result.doubt)}};
}

void printResultJson(const Setup& setup, const Result& result, const ActiveList& active) {
    Json json = resultJson(result, *setup.onlyMethod().method);
    Warnings warnings = warningsAbout(setup);
    warnings.insert(warnings.end(), result.warnings.begin(), result.warnings.end());
    json["warnings"] = warnings;
    json["method"] = setup.onlyMethod().spelling;
    json["distance_to_solution"] = distanceToSolution(*setup.problem, result.x);
    if (active) {
        Json& list = json["active_constraints"] = Json::array();
        for (const auto& [name, multiplier, isBound] : *active) {
            list.push_back({{"constraint", name}, {"multiplier", multiplier}});
        }
    }
    if (hasNames(*setup.problem)) {
        json["variables"] = setup.problem->variables;
        json["f"] = toJson(result.f);
    }
    if (setup.problem->model) {
        json["lets"] = letsJson(*setup.problem->model, result.x);
    }
    printJson(json);
}

void printResult(const Setup& setup, const Result& result, const ActiveList& active) {
    const auto line = [](std::string_view label, const std::string& value) {
        fmt::print("  {:<18}{}\n", label, value);
    };
    std::vector<std::string> kinds;
    for (const StepKindSpec& spec : setup.onlyMethod().method->stepKinds) {
        if (result.count(spec.kind) > 0) {
            kinds.push_back(fmt::format("{} {}", result.count(spec.kind), spec.id));
        }
    }
    fmt::print("{}, {}\n{}\n", setup.source->info().name, setup.onlyMethod().spelling, result.message);
    // A model's tables have x, F and the active bounds.
    const bool isModel = setup.problem->model != nullptr;
    if (!isModel) {
        line("x", pointText(result.x, 10, 10));
        line("F(x)", pointText(result.f, 10, 4));
    }
    line("steps", kinds.empty() ? "0" : join(kinds, ", "));
    const auto residualText = [](double value) { return std::isnan(value) ? "unknown" : fmt::format("{:.3e}", value); };
    line("paper's residual", residualText(result.residual));
    line("natural residual", residualText(result.naturalResidual));
    if (!std::isnan(result.errorEstimate)) {
        line("error estimate", fmt::format("{:.1e}", result.errorEstimate));
    }
    for (const auto& [name, multiplier, isBound] : active.value_or(std::vector<ActiveConstraint>())) {
        if (!isModel || !isBound) {
            line("active", fmt::format("{}, multiplier {:.6g}", name, multiplier));
        }
    }
    if (!active) {
        line("active", "unknown: there was no time left to find the active constraints");
    }
    if (!setup.problem->solutions.empty()) {
        line("distance", fmt::format("{:.3e} to a known solution", distanceToSolution(*setup.problem, result.x)));
    }
    line("work", fmt::format("{} of F, {} of the Jacobian, {:.3g} s", counted(result.fEvaluations, "evaluation"),
                             result.jacobianEvaluations, result.seconds));
    if (hasNames(*setup.problem)) {
        fmt::print("{}{}", resultTables(*setup.problem, result), result.warnings.empty() ? "" : "\n");
    }
    for (const std::string& warning : result.warnings) {
        fmt::print("warning: {}\n", warning);
    }
}

int solveAndPrint(const Arguments& arguments, CommandClock& clock) {
    constexpr std::size_t mostActiveInJson = 1000;
    constexpr std::size_t mostActiveInText = 10;
    const Setup setup(arguments, clock, Setup::Limited::Command);
    requireWritable(arguments, "--trace");
    requireWritable(arguments, "--out");
    std::string trace = TextTable{traceHeader()}.csv();
    const Result result = solveWatched(setup, clock, arguments.has("--trace") ? &trace : nullptr);
    if (arguments.has("--json")) {
        printResultJson(setup, result, findActive(setup, result, clock, mostActiveInJson));
    } else {
        printResult(setup, result, findActive(setup, result, clock, mostActiveInText));
    }
    if (arguments.has("--trace")) {
        writeOutput(arguments, "--trace", trace);
    }
    if (arguments.has("--out")) {
        writeOutput(arguments, "--out", resultsCsv(*setup.problem, namedPoint(*setup.problem, result.x, result.f)));
    }
    return result.converged() ? 0 : 1;
}

/// The result of a run that never began.
void printUnbegun(const Arguments& arguments, const StoppedEarly& stopped, double limit) {
    const std::string why =
        stopped.status == Status::TimeLimit ? fmt::format("Reached the time limit of {:g} s", limit) : "Cancelled";
    const Result result{.status = stopped.status,
                        .message = fmt::format("{} while {}, before the run began.", why, stopped.phase)};
    // Without the flag, the method is the problem's own.
    const std::vector<MethodEntry> entries = readMethods(arguments, {{findMethod(Settings().method)}});
    if (!arguments.has("--json")) {
        fmt::print("{}\n", result.message);
        return;
    }
    Json json = resultJson(result, *entries.front().method);
    if (arguments.has("--method")) {
        json["method"] = entries.front().spelling();
    }
    printJson(json);
}

void printCheck(const Arguments& arguments, const Setup& setup, const ProblemCheck& check) {
    if (!arguments.has("--json")) {
        fmt::print("{}\n{}\n", setup.source->info().name, join(check.sentences(), "\n"));
        if (setup.problem->model) {
            fmt::print("{}\n", describeBlocks(*setup.problem->model));
        }
        for (const FileReading& read : setup.source->info().readings) {
            fmt::print("{} from {}: {}\n", read.key, read.file, read.words);
        }
        return;
    }
    const auto& [violation, decided, pairs] = check.monotonicity;
    Json json(
        {{"name", setup.source->info().name},
         {"n", check.n},
         {"set", check.set},
         {"affine", check.affine},
         {"structure", check.structure},
         {"nonzeros", check.nonZeros},
         {"asymmetry", check.asymmetry},
         {"monotone", violation ? Json(false) : (decided ? Json(true) : Json())},
         {"monotonicity_test", decided ? "decided" : "sampled"},
         {"violation",
          violation ? Json{{"x", toJson(violation->x)}, {"y", toJson(violation->y)}, {"product", violation->product}}
                    : Json()},
         {"message", join(check.sentences(), " ")},
         {"warnings", warningsAbout(setup)}});
    if (hasNames(*setup.problem)) {
        json["variables"] = setup.problem->variables;
    }
    if (setup.problem->model) {
        json["shared_terms"] = check.sharedTerms;
    }
    printJson(json);
}

}  // namespace

int listCommand(const Arguments& arguments) {
    TextTable table{{"id", "name", "n", "group"}};
    for (const SourcePointer& source : catalogue()) {
        const ProblemInfo& info = source->info();
        table.rows.push_back({info.id, info.name, static_cast<double>(info.n), info.group});
    }
    if (arguments.has("--json")) {
        printJson(toJson(table));
    } else {
        fmt::print("{}", table.plain());
    }
    return 0;
}

int solveCommand(const Arguments& arguments) {
    CommandClock clock;
    try {
        return solveAndPrint(arguments, clock);
    } catch (const StoppedEarly& stopped) {
        printUnbegun(arguments, stopped, clock.limit());
        return 1;
    }
}

int checkCommand(const Arguments& arguments) {
    CommandClock clock;
    try {
        const Setup setup(arguments, clock);
        printCheck(arguments, setup,
                   inPhase("checking F", clock, [problem = setup.problem, interrupt = clock.interrupt()] {
                       return checkProblem(*problem, interrupt);
                   }));
        return 0;
    } catch (const StoppedEarly& stopped) {
        Json json;
        for (const char* key : {"name", "n", "set", "affine", "structure", "nonzeros", "asymmetry", "monotone",
                                "monotonicity_test", "violation"}) {
            json[key] = nullptr;
        }
        json["message"] = fmt::format("Cancelled while {}.", stopped.phase);
        json["warnings"] = Json::array();
        return stopped.report(arguments, json);
    }
}

}  // namespace vilab
