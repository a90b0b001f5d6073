#include "methods/built_in_methods.h"
#include "support/text.h"

namespace vilab {
namespace {

std::string stepSizeFigure(const TakenStep& step) {
    return "τ = " + roundedText(step.record.stepSize);
}

}  // namespace

MethodDescriptor extragradientDescriptor() {
    const auto search = [](const TakenStep& step) {
        return step.record.backtracks == 0
                   ? std::string("The first τ passes, and gives y.")
                   : "τ passes, and gives y, after " + counted(step.record.backtracks, "shortening") + ".";
    };
    return {.id = "extragradient",
            .name = "Extragradient",
            .description = "Korpelevich's method with an adaptive step, as a baseline.",
            .make = makeExtragradient,
            .options = builtInOptions({"alpha", "tau", "start"}, {"tau"}),
            .stepKinds = {{StepKind::Extragradient, "extragradient", "extragradient step",
                           "A trial step leads to y. The real step starts from x again, with F taken at y."}},
            .tests = {{Stage::LineSearch, &StepRecord::lineSearchTest, "Step size", "τ‖F(y) − F(x)‖ ≤ 0.9‖y − x‖"}},
            .algorithm = {{Stage::LineSearch, "Shorten τ until y = P(x − τF(x)) passes.", search},
                          {Stage::Next, "x⁺ = P(x − τF(y))"}},
            .figures = stepSizeFigure};
}

MethodDescriptor projectionDescriptor() {
    return {.id = "projection",
            .name = "Projection",
            .description = "x ← P(x − τF(x)) with a fixed step, as a baseline. It fails on a rotation.",
            .make = makeProjection,
            .options = builtInOptions({"alpha", "tau", "start"}, {"tau"}),
            .stepKinds = {{StepKind::Projection, "projection", "projection step",
                           "x moves against F(x) by a fixed multiple, and is projected on C."}},
            .algorithm = {{Stage::Next, "x⁺ = P(x − τF(x))"}},
            .figures = stepSizeFigure,
            .adviceOnStall = "A smaller tau may help, or the extragradient method.",
            .adviceOnDivergence = "A smaller tau may help, unless F turns: then the extragradient method may."};
}

}  // namespace vilab
