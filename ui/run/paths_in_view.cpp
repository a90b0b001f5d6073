#include "run/paths_in_view.h"

#include <algorithm>

namespace vilab {

std::vector<Path> pathsInView(const std::vector<Run>& runs, Index n) {
    // In units of the largest start or answer: a run that fails beyond the first diverges, and is cut at the second.
    constexpr double farEnd = 30;
    constexpr double nearPart = 3;
    const auto counts = [n](const Run& run) { return !run.history.empty() && run.problem->size() == n; };
    double unit = 0;
    for (const Run& run : runs) {
        if (counts(run)) {
            const std::vector<Step>& steps = run.history.steps();
            unit = std::max({unit, steps.front().x.norm(), run.converged() ? steps.back().x.norm() : 0});
        }
    }
    unit = unit > 0 ? unit : 1;
    std::vector<Path> paths;
    for (const Run& run : runs) {
        if (!counts(run)) {
            continue;
        }
        const bool saysSo = run.result && run.result->status == Status::Diverged;
        const bool diverges = saysSo || !(run.history.steps().back().x.norm() <= farEnd * unit);
        Path& path = paths.emplace_back();
        for (const Step& step : run.history.steps()) {
            if (diverges && !(step.x.norm() <= nearPart * unit)) {
                break;
            }
            path.push_back(&step.x);
        }
    }
    return paths;
}

}  // namespace vilab
