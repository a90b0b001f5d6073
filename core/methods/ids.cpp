#include <array>

#include "vilab/solve.h"

namespace vilab {

std::string_view idOf(Status status) {
    constexpr std::array<std::string_view, 8> names{"converged", "step_limit", "time_limit", "cancelled",
                                                    "stalled",   "diverged",   "not_finite", "no_solution"};
    return names.at(static_cast<std::size_t>(status));
}

std::string_view idOf(StepKind kind) {
    constexpr std::array<std::string_view, stepKindCount> names{
        "start",  "unit",    "hyperplane", "linesearch",    "restore",
        "damped", "descent", "restart",    "extragradient", "projection"};
    const auto position = static_cast<std::size_t>(kind);
    return position < names.size() ? names.at(position) : "own";
}

}  // namespace vilab
