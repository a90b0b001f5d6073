#include "run/run.h"

#include "methods/settings.h"

namespace vilab {

Options Run::options() const {
    return resolveOptions(method(), recipe.settings);
}

const Step* Run::stepAt(int k) const {
    const std::size_t count = history.countUpTo(k);
    return count > 0 ? &history.steps()[count - 1] : nullptr;
}

}  // namespace vilab
