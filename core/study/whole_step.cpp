#include "study/whole_step.h"

#include "geometry/frame.h"

namespace vilab {

std::optional<WholeStep> solveAgainUpTo(int k, const Problem& problem, const Vector& start,
                                        const MethodDescriptor& method, Settings settings,
                                        const std::stop_token& stop) {
    std::stop_source enough;
    const std::stop_callback passOn(stop, [&] { enough.request_stop(); });
    Vector from;
    std::optional<WholeStep> found;
    const auto observer = [&](const StepView& view) {
        if (view.record.k == k - 1) {
            from = view.x;
        } else if (view.record.k == k) {
            found = {std::move(from), keepStep(view, problem, allComponents(problem.size()), true)};
            enough.request_stop();
        }
    };
    // The run came this far within its time, however busy the machine is now.
    settings.timeLimit = infinity;
    solve(problem, start, method, settings, {observer, enough.get_token()});
    return found;
}

}  // namespace vilab
