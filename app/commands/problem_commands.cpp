#include <fmt/format.h>

#include <cmath>

#include "commands/commands.h"
#include "commands/terminal.h"
#include "examples/catalogue.h"
#include "io/text_file.h"
#include "study/problem_check.h"
#include "study/solution_report.h"
#include "support/text.h"

namespace vilab {
namespace {

constexpr std::size_t mostActiveListed = 1000;

Result solveWatched(const Setup& setup, TextTable* trace) {
    const Solver& solver = setup.onlyMethod();
    const Settings& settings = solver.settings;
    Terminal terminal("steps");
    terminal.control().plan(settings.maxSteps);
    Control control{.stop = terminal.control().stop};
    if (trace != nullptr || terminal.showsProgress()) {
        control.observer = [&](const StepView& view) {
            terminal.showStep(view.record.k,
                              settings.stop == StopRule::Paper ? view.record.residual : view.record.naturalResidual);
            if (trace != nullptr) {
                trace->rows.push_back(traceRow(view.record, *solver.method));
            }
        };
    }
    return solver.solve(setup.problem, setup.start, control);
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
    warnings.insert(warnings.end(), setup.problem.warnings.begin(), setup.problem.warnings.end());
    return warnings;
}

void printResultJson(const Setup& setup, const Result& result) {
    Warnings warnings = warningsAbout(setup);
    warnings.insert(warnings.end(), result.warnings.begin(), result.warnings.end());
    Json active = Json::array();
    for (const auto& [name, multiplier] : activeConstraints(setup.problem, result.x, result.f, mostActiveListed)) {
        active.push_back({{"constraint", name}, {"multiplier", multiplier}});
    }
    printJson({{"status", idOf(result.status)},
               {"message", result.message},
               {"warnings", warnings},
               {"method", setup.onlyMethod().spelling},
               {"steps", result.steps},
               {"step_counts", stepCounts(result, *setup.onlyMethod().method)},
               {"residual", result.residual},
               {"natural_residual", result.naturalResidual},
               {"merit", result.merit},
               {"f_evaluations", result.fEvaluations},
               {"jacobian_evaluations", result.jacobianEvaluations},
               {"seconds", result.seconds},
               {"distance_to_solution", distanceToSolution(setup.problem, result.x)},
               {"active_constraints", active},
               {"x", toJson(result.x)},
               {"error_estimate", result.errorEstimate},
               {"doubt", result.doubt.empty() ? Json() : Json(result.doubt)}});
}

void printResult(const Setup& setup, const Result& result) {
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
    line("x", pointText(result.x, 10, 10));
    line("F(x)", pointText(result.f, 10, 4));
    line("steps", kinds.empty() ? "0" : join(kinds, ", "));
    line("paper's residual", fmt::format("{:.3e}", result.residual));
    line("natural residual", fmt::format("{:.3e}", result.naturalResidual));
    if (!std::isnan(result.errorEstimate)) {
        line("error estimate", fmt::format("{:.1e}", result.errorEstimate));
    }
    for (const auto& [name, multiplier] : activeConstraints(setup.problem, result.x, result.f, 10)) {
        line("active", fmt::format("{}, multiplier {:.6g}", name, multiplier));
    }
    if (!setup.problem.solutions.empty()) {
        line("distance", fmt::format("{:.3e} to a known solution", distanceToSolution(setup.problem, result.x)));
    }
    line("work", fmt::format("{} of F, {} of the Jacobian, {:.3g} s", counted(result.fEvaluations, "evaluation"),
                             result.jacobianEvaluations, result.seconds));
    for (const std::string& warning : result.warnings) {
        fmt::print("warning: {}\n", warning);
    }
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
    const Setup setup(arguments);
    requireWritable(arguments, "--trace");
    TextTable trace{traceHeader()};
    const Result result = solveWatched(setup, arguments.has("--trace") ? &trace : nullptr);
    (arguments.has("--json") ? printResultJson : printResult)(setup, result);
    if (arguments.has("--trace")) {
        writeFileAtomically(arguments.required("--trace"), trace.csv());
    }
    return result.converged() ? 0 : 1;
}

int checkCommand(const Arguments& arguments) {
    const Setup setup(arguments);
    const ProblemCheck check = checkProblem(setup.problem);
    if (!arguments.has("--json")) {
        fmt::print("{}\n{}\n", setup.source->info().name, join(check.sentences(), "\n"));
        for (const FileReading& read : setup.source->info().readings) {
            fmt::print("{} from {}: {}\n", read.key, read.file, read.words);
        }
        return 0;
    }
    const auto& [violation, decided, pairs] = check.monotonicity;
    printJson(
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
    return 0;
}

}  // namespace vilab
