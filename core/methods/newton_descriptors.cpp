// IRQN, INM, the hybrid method and the Broyden method share one safeguard, and so most of their words.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "methods/broyden.h"
#include "methods/built_in_methods.h"
#include "support/text.h"

namespace vilab {
namespace {

StepPredicate isOfKind(std::vector<StepKind> kinds) {
    return
        [kinds = std::move(kinds)](const TakenStep& step) { return std::ranges::count(kinds, step.record.kind) > 0; };
}

/// `yes` or `no`, as a test went.
Words byOutcome(Comparison StepRecord::*test, const char* yes, const char* no) {
    return [=](const TakenStep& step) { return (step.record.*test).passed ? yes : no; };
}

Words bySwitch(bool Options::*field, const char* off, const char* on) {
    return [=](const TakenStep& step) { return step.options.*field ? on : off; };
}

Words withBacktracks(const char* name) {
    return [=](const TakenStep& step) { return fmt::format("{}, m = {}", name, step.record.backtracks); };
}

std::string noteOnShift(const StepRecord& record) {
    if (record.extraShift > 0) {
        return fmt::format(" μ was raised by {}, as the subproblem was indefinite.", roundedText(record.extraShift));
    }
    return "";
}

/// The reason for a step that was no unit step.
Words fallback(const char* reason) {
    return [=](const TakenStep& step) {
        const char* without = step.record.rescaled ? "Unit steps had led to where F only fades, so none is tried."
                                                   : "INM has no unit step.";
        const char* rejected = step.record.unitTest.made ? "z did not pass the test for a unit step." : without;
        return fmt::format("{} {}{}", rejected, reason, noteOnShift(step.record));
    };
}

std::vector<StepKindSpec> newtonStepKinds() {
    const auto unit = [](const TakenStep& step) -> std::string {
        if (std::isnan(step.record.mu)) {
            return fmt::format(
                "Pivoting did not settle, so an interior-point method followed F itself to z, in {}. z is taken whole.",
                counted(step.record.innerIterations, "iteration"));
        }
        return "z improves on what came before by enough, so it is taken whole." + noteOnShift(step.record);
    };
    return {{StepKind::Unit, "unit", "unit step", unit},
            {StepKind::Hyperplane, "hyperplane", "hyperplane",
             fallback("The model was accurate at z, so x is projected on the hyperplane there.")},
            {StepKind::LineSearch, "linesearch", "line search + hyperplane",
             fallback("The model was poor at z, so a search along the step found y, and x is projected on the "
                      "hyperplane through y.")},
            {StepKind::Restore, "restore", "back into C",
             "x lies outside C and the line search found nothing, so x is projected on C."}};
}

std::vector<TestSpec> newtonTests() {
    return {
        {Stage::Subproblem, &StepRecord::errorNormTest, "Error", "‖e‖ ≤ ρμ‖z − x‖"},
        {Stage::Subproblem, &StepRecord::errorProductTest, "Error", "⟨e, φ(z) + z − x⟩ ≤ ρμ‖z − x‖²"},
        {Stage::UnitTest, &StepRecord::unitTest, bySwitch(&Options::acceptBestResidual, "Merit", "Natural residual"),
         bySwitch(&Options::acceptBestResidual, "f(z) ≤ γ·f(x)", "‖R(z)‖² ≤ γ·‖R_best‖²")},
        {Stage::HyperplaneTest, &StepRecord::hyperplaneTest, "Hyperplane", "‖v + μ(y − x)‖ ≤ ημ‖y − x‖"},
        {Stage::LineSearch, &StepRecord::lineSearchTest, withBacktracks("Line search"),
         "⟨F(y), x − z⟩ ≥ λ(1 − ρ)μ‖z − x‖²", "≥",
         [](const TakenStep& step) { return step.record.kind != StepKind::Damped; }}};
}

std::string explainLineSearch(const TakenStep& step) {
    if (!step.record.lineSearchTest.passed) {
        return fmt::format("None of {} passes.", counted(step.record.backtracks, "trial point"));
    }
    if (step.record.backtracks == 0) {
        return "The first trial point passes, and becomes y.";
    }
    return fmt::format("Trial point number {} is the first to pass, and becomes y.", step.record.backtracks + 1);
}

std::vector<AlgorithmLine> newtonAlgorithm(Words unitLine) {
    const auto subproblem = [](const TakenStep& step) {
        return fmt::format(
            "F is replaced by a linear model with the matrix B + μI, where μ = {}. z solves that problem on C.",
            roundedText(step.record.mu));
    };
    return {
        {Stage::Subproblem, "Solve the linear model for z.", subproblem},
        {Stage::UnitTest, std::move(unitLine),
         byOutcome(&StepRecord::unitTest, "z is good enough to be taken whole.",
                   "z is not good enough to be taken whole.")},
        {Stage::HyperplaneTest, "If the model fits at z, y = z.",
         byOutcome(&StepRecord::hyperplaneTest, "The model agrees with F at z, so z itself gives a hyperplane.",
                   "The model and F disagree at z, so a line search is needed.")},
        {Stage::LineSearch, "Else search the line for y.", explainLineSearch},
        {Stage::Hyperplane, "Project x on the hyperplane: x̂.",
         "If F is monotone, every solution lies on the far side of the hyperplane through y with the normal v. x̂ is "
         "the projection of x on it."},
        {Stage::Next,
         bySwitch(&Options::correctOnIntersection, "x⁺ = P(x̂).", "x⁺ = x projected on C ∩ half-space."),
         {},
         isOfKind({StepKind::Hyperplane, StepKind::LineSearch, StepKind::Restore})}};
}

/// INM with the given defaults, before it has a name.
MethodDescriptor newtonDescriptor(const std::vector<std::string>& prominent, const Options& defaults = {}) {
    const auto figures = [](const TakenStep& step) -> std::string {
        if (!(step.record.mu >= 0)) {
            return "";
        }
        return fmt::format("μ = {}, inner iterations {}{}", roundedText(step.record.mu), step.record.innerIterations,
                           step.record.rescaled ? ", in balanced units" : "");
    };
    return {.options = builtInOptions({"alpha", "gamma", "lambda", "eta", "beta", "rho", "start", "acceptance",
                                       "regularization", "correction"},
                                      prominent, defaults),
            .stepKinds = newtonStepKinds(),
            .tests = newtonTests(),
            .algorithm = newtonAlgorithm(bySwitch(&Options::acceptBestResidual, "", "If z is good enough, x⁺ = z.")),
            .figures = figures,
            .backtrackFactor = [](const TakenStep& step) { return step.options.beta; }};
}

std::vector<OptionSpec> broydenOptions(const Options& defaults) {
    std::vector<OptionSpec> options =
        builtInOptions({"alpha", "gamma", "lambda", "eta", "beta", "memory", "memory_budget", "start", "correction"},
                       {"gamma"}, defaults);
    const auto named = [&](const char* name) { return std::ranges::find(options, name, &OptionSpec::name); };
    named("gamma")->meaning = "A unit step must bring the squared natural residual down to this fraction of its best.";
    named("memory")->gist = "steps kept";
    named("memory")->meaning = "The number of latest steps that B keeps when it is cut back; 0 never cuts it.";
    named("memory_budget")->meaning = "Megabytes for B. Past them its memory is limited, with a warning.";
    options.push_back({.name = patienceOption,
                       .symbol = "patience",
                       .meaning = "The most steps in a row that only improve B. The next one must move x.",
                       .kind = NumberOption{.low = 0, .high = 1000, .includesLow = true, .whole = true},
                       .usual = 10,
                       .prominent = true,
                       .gist = "steps without a move"});
    return options;
}

std::vector<StepKindSpec> broydenStepKinds() {
    std::vector<StepKindSpec> kinds = newtonStepKinds();
    std::ranges::find(kinds, StepKind::LineSearch, &StepKindSpec::kind)->why = [](const TakenStep& step) {
        if (step.record.backtracks == 0) {
            return "z did not pass the test for a unit step. But F(z) parts x from the solutions, so x is projected on "
                   "the hyperplane through z.";
        }
        return "z gave neither a unit step nor a hyperplane, and x had waited long enough or z was too far off to "
               "learn from. So a search along the step found y, and x is projected on the hyperplane through y.";
    };
    const auto learn = [](const TakenStep& step) {
        if (step.record.backtracks > 1) {
            return "The line search found nothing, so x stays, and B begins again as a multiple of I.";
        }
        return step.record.matrixUpdated
                   ? "z gave neither a unit step nor a hyperplane, so x stays. B learns from F(z), and will propose "
                     "another z."
                   : "z was too near x to tell anything, so x stays, and B begins again as a multiple of I.";
    };
    kinds.push_back({learningStep, "learn", "learning step", learn});
    return kinds;
}

std::vector<AlgorithmLine> broydenAlgorithm() {
    std::vector<AlgorithmLine> lines = newtonAlgorithm("If z is good enough, x⁺ = z.");
    const auto at = [&](Stage stage) { return std::ranges::find(lines, stage, &AlgorithmLine::stage); };
    at(Stage::HyperplaneTest)->explanation =
        byOutcome(&StepRecord::hyperplaneTest, "The model agrees with F at z, so z itself gives a hyperplane.",
                  "The model and F disagree at z. F(z) may still give a hyperplane.");
    at(Stage::LineSearch)->text = "Else try y = z, and search the line if x must move.";
    at(Stage::LineSearch)->explanation = [](const TakenStep& step) -> std::string {
        if (step.record.kind == learningStep && step.record.backtracks == 1) {
            return "z does not pass. No other point is tried, since a better B is worth more than a shorter step.";
        }
        return explainLineSearch(step);
    };
    lines.push_back({Stage::Next, "Or x⁺ = x, if there is no y.", {}, isOfKind({learningStep})});
    lines.push_back({.stage = Stage::Next,
                     .text = "After any step, fit B to the new values of F.",
                     .used = [](const TakenStep& step) { return step.record.matrixUpdated; },
                     .aside = true});
    return lines;
}

}  // namespace

MethodDescriptor irqnDescriptor() {
    MethodDescriptor irqn = newtonDescriptor({"gamma", "eta"});
    irqn.id = "irqn";
    irqn.name = "IRQN";
    irqn.description = "The inexact regularized quasi-Newton method of Ye, Li and Han.";
    irqn.make = makeIrqn;
    std::ranges::move(builtInOptions({"h", "r", "memory", "memory_budget", "secant"}),
                      std::back_inserter(irqn.options));
    irqn.tests.push_back({Stage::Next, &StepRecord::curvatureTest,
                          [](const TakenStep& step) { return step.record.matrixUpdated ? "B updated" : "B kept"; },
                          "(tᵀs)/(sᵀs) ≥ h·μ^r", "≥"});
    irqn.algorithm = newtonAlgorithm("If z is good enough, x⁺ = z.");
    irqn.algorithm.push_back({.stage = Stage::Next,
                              .text = "After any step, update B by BFGS.",
                              .used = [](const TakenStep& step) { return step.record.matrixUpdated; },
                              .aside = true});
    return irqn;
}

MethodDescriptor inmDescriptor() {
    MethodDescriptor inm = newtonDescriptor({"eta", "beta"});
    inm.id = "inm";
    inm.name = "INM";
    inm.description = "The inexact Newton method of Solodov and Svaiter.";
    inm.make = makeInm;
    return inm;
}

MethodDescriptor hybridDescriptor() {
    MethodDescriptor hybrid = newtonDescriptor({"gamma"}, {.projectStart = true,
                                                           .acceptBestResidual = true,
                                                           .adaptiveRegularization = true,
                                                           .correctOnIntersection = true});
    hybrid.id = "hybrid";
    hybrid.name = "Hybrid";
    hybrid.description = "VI Lab's own safeguarded Newton method, not the paper's. Use it to get the answer.";
    hybrid.make = makeHybrid;
    const auto damped = [](const TakenStep& step) {
        if (!step.record.unitTest.made) {
            return fmt::format(
                "The linear models had led nowhere, so this is {} of Newton's step on the Fischer-Burmeister "
                "equations.",
                roundedText(step.record.stepSize));
        }
        return fmt::format("Newton's step was no unit step, but {} of it made progress.",
                           roundedText(step.record.stepSize));
    };
    const auto descent = [](const TakenStep& step) -> std::string {
        if (std::isnan(step.record.mu)) {
            return "Newton's steps had led to where F only fades, so each component moves against its own Fᵢ, further "
                   "for as long as that keeps its sign.";
        }
        return fallback(
                   "The Jacobian is symmetric, so F is treated as a gradient: y lies downhill, and is taken as it is.")
            .about(step);
    };
    hybrid.stepKinds.insert(
        hybrid.stepKinds.end(),
        {{StepKind::Damped, "damped", "damped Newton step", damped},
         {StepKind::Descent, "descent", "descent step", descent},
         {StepKind::Restart, "restart", "restart",
          "Progress had stopped, or had led to a doubtful point, so the run goes on from elsewhere."}});
    hybrid.tests.push_back({Stage::LineSearch, &StepRecord::lineSearchTest, withBacktracks("Damping"),
                            "the scaled residual falls enough", "≤", isOfKind({StepKind::Damped})});
    hybrid.algorithm.insert(
        hybrid.algorithm.end(),
        {{Stage::Next,
          "Or x⁺ = y, if y is a damped Newton step or lies downhill.",
          {},
          isOfKind({StepKind::Damped, StepKind::Descent})},
         {Stage::Next, "Or begin again, if progress has stopped.", {}, isOfKind({StepKind::Restart})}});
    hybrid.backtrackFactor = [](const TakenStep& step) {
        return step.record.kind == StepKind::Damped ? 0.5 : step.options.beta;
    };
    hybrid.adviceOnStall = "Try another start, and check that the problem has a solution.";
    hybrid.adviceOnDivergence = "The problem may have no solution.";
    hybrid.remedy = "";
    return hybrid;
}

MethodDescriptor broydenDescriptor() {
    MethodDescriptor broyden = newtonDescriptor({});
    broyden.id = "broyden";
    broyden.name = "Broyden";
    broyden.description =
        "VI Lab's own quasi-Newton method, not the paper's. It needs no Jacobian, and its model can turn, as games do.";
    broyden.make = makeBroyden;
    // Two of these are no options here, but tell the inspector and the pictures which tests the method makes.
    broyden.defaults = {.gamma = 0.98,
                        .beta = 0.5,
                        .memory = 100,
                        .projectStart = true,
                        .acceptBestResidual = true,
                        .adaptiveRegularization = true,
                        .correctOnIntersection = true};
    broyden.options = broydenOptions(broyden.defaults);
    broyden.stepKinds = broydenStepKinds();
    broyden.algorithm = broydenAlgorithm();
    // The subproblem is solved exactly, so there is no error to test, and no ρ.
    std::erase_if(broyden.tests, [](const TestSpec& test) { return test.stage == Stage::Subproblem; });
    TestSpec& search = *std::ranges::find(broyden.tests, Stage::LineSearch, &TestSpec::stage);
    search.formula = "⟨F(y), x − z⟩ ≥ λμ‖z − x‖²";
    search.name = [](const TakenStep& step) {
        const StepRecord& record = step.record;
        return fmt::format("Line search, m = {}", record.backtracks - (record.lineSearchTest.passed ? 0 : 1));
    };
    return broyden;
}

}  // namespace vilab
