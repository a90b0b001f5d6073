#include "support/limits.h"

#include <fmt/format.h>
#include <unistd.h>

#include "support/text.h"

namespace vilab {

void requireMemory(double bytes, std::string_view purpose) {
    static const double installed =
        static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    if (bytes > installed / 2) {
        throw InputError(fmt::format("{} would need {} of memory; the limit is {}, half of what this machine has",
                                     purpose, bytesText(bytes), bytesText(installed / 2)));
    }
}

void requireDenseMemory(Index n, int copies, std::string_view purpose) {
    constexpr Index alwaysFits = 1000;
    if (n > alwaysFits) {
        const auto order = static_cast<double>(n);
        requireMemory(order * order * sizeof(double) * copies, fmt::format("{} with n = {}", purpose, n));
    }
}

void requireFewVariables(std::string_view constraint, Index count) {
    if (count > limits::variablesOfSmoothConstraint) {
        throw InputError(fmt::format(
            "the constraint {} has {} variables; for a non-linear one that is no ball or cone, the limit is {}",
            inQuotes(constraint), count, limits::variablesOfSmoothConstraint));
    }
}

}  // namespace vilab
