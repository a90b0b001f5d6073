#include "model/swept_run.h"

#include <algorithm>

namespace vilab {
namespace {

int tickEntryFor(Scene& scene, const Solver& wanted) {
    std::optional<int> found;
    for (const Solver& solver : solversOf(scene.methods, scene.settings)) {
        const bool same = solver.method == wanted.method &&
                          optionDifferences(*solver.method, solver.options(), {wanted.options()}).empty();
        if (same && (!found || !scene.methods[*found].ticked)) {
            found = solver.entry;
        }
    }
    if (found) {
        scene.methods[*found].ticked = true;
        return *found;
    }
    MethodEntry entry{wanted.method};
    const auto inherited = sharedSettingsFor(*wanted.method, scene.settings).options;
    for (const auto& [name, value] : wanted.settings.options) {
        if (const auto shared = inherited.find(name); shared == inherited.end() || shared->second != value) {
            entry.setOption(name, value);
        }
    }
    scene.methods.push_back(entry);
    return static_cast<int>(scene.methods.size()) - 1;
}

}  // namespace

std::optional<int> setUpRun(Document& document, const Instance& instance, const Solver& solver,
                            const SharedVector& start, const EditStep& step) {
    std::vector<Start> starts = document.starts();
    // A model's parameter may change its size.
    std::erase_if(starts, [&](const Start& listed) { return listed.x->size() != start->size(); });
    if (const auto listed = std::ranges::find(starts, start, &Start::x); listed != starts.end()) {
        listed->ticked = true;
    } else if (starts.size() < mostListedStarts) {
        starts.push_back({start});
    } else {
        return std::nullopt;
    }
    std::optional<int> entry;
    document.edit(step, [&](Scene& scene) {
        const bool rebuilds = scene.source->complete(instance) != scene.source->complete(scene.instance);
        if (rebuilds) {
            scene.setInstance(instance);
        }
        // The problem's own starts may move with its parameters, and a sweep's start does not.
        if (rebuilds || starts != document.starts()) {
            scene.starts = starts;
        }
        scene.settings.stop = solver.settings.stop;
        entry = tickEntryFor(scene, solver);
    });
    return entry;
}

}  // namespace vilab
