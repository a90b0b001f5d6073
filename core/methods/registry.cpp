#include <fmt/format.h>

#include "methods/method.h"
#include "support/text.h"

namespace vilab {

const std::vector<MethodSpec>& methodSpecs() {
    constexpr Options hybridDefaults{.projectStart = true,
                                     .acceptBestResidual = true,
                                     .adaptiveRegularization = true,
                                     .correctOnIntersection = true};
    static const std::vector<MethodSpec> specs{
        {"irqn", "IRQN", "The inexact regularized quasi-Newton method of Ye, Li and Han.", {}, makeIrqn},
        {"inm", "INM", "The inexact Newton method of Solodov and Svaiter.", {}, makeInm},
        {"hybrid", "Hybrid", "VI Lab's own safeguarded Newton method, not the paper's. Use it to get the answer.",
         hybridDefaults, makeHybrid},
        {"extragradient",
         "Extragradient",
         "Korpelevich's method with an adaptive step, as a baseline.",
         {},
         makeExtragradient},
        {"projection",
         "Projection",
         "x ← P(x − τF(x)) with a fixed step, as a baseline. It fails on a rotation.",
         {},
         makeProjection},
    };
    return specs;
}

const MethodSpec& findMethod(const std::string& id) {
    for (const MethodSpec& spec : methodSpecs()) {
        if (spec.id == id) {
            return spec;
        }
    }
    std::vector<std::string> ids;
    for (const MethodSpec& spec : methodSpecs()) {
        ids.push_back(spec.id);
    }
    throw InputError(fmt::format("there is no method {}{}", inQuotes(id), suggestion(id, ids)));
}

std::string_view idOf(Status status) {
    constexpr std::array<std::string_view, 8> names{"converged", "step_limit", "time_limit", "cancelled",
                                                    "stalled",   "diverged",   "not_finite", "no_solution"};
    return names.at(static_cast<std::size_t>(status));
}

std::string_view idOf(StepKind kind) {
    constexpr std::array<std::string_view, stepKindCount> names{
        "start",  "unit",    "hyperplane", "linesearch",    "restore",
        "damped", "descent", "restart",    "extragradient", "projection"};
    return names.at(static_cast<std::size_t>(kind));
}

}  // namespace vilab
