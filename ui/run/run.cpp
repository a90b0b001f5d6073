#include "run/run.h"

#include <algorithm>

#include "methods/settings.h"

namespace vilab {

Options Run::options() const {
    return resolveOptions(method(), recipe.settings);
}

std::string_view Run::equilibriumWarning() const {
    if (!result) {
        return {};
    }
    const auto found = std::ranges::find_if(result->warnings, [](const std::string& warning) {
        return warning.find("no equilibrium") != std::string::npos;
    });
    return found != result->warnings.end() ? std::string_view(*found) : std::string_view();
}

const Step* Run::stepAt(int k) const {
    const std::size_t count = history.countUpTo(k);
    return count > 0 ? &history.steps()[count - 1] : nullptr;
}

}  // namespace vilab
