#include "run/bench.h"

#include <algorithm>

namespace vilab {
namespace {

bool sameRecipe(const RunRecipe& a, const RunRecipe& b) {
    return a.source == b.source && a.instance == b.instance && a.settings == b.settings && a.start == b.start;
}

}  // namespace

Bench::Bench() {
    connect(&workspace, &Workspace::changed, this, &Bench::follow);
}

std::vector<Run> Bench::planRuns(bool reuse) const {
    const Scene& scene = workspace.scene();
    std::vector<Run> runs;
    for (const Settings& settings : workspace.settingsOfMethods()) {
        for (int i = 0; i < std::ssize(workspace.starts()); ++i) {
            if (const auto& [x, ticked] = workspace.starts()[i]; ticked) {
                runs.push_back({{scene.source, scene.instance, settings, x}, workspace.problem(), i});
            }
        }
    }
    for (int i = 0; i < std::ssize(scene.pinned); ++i) {
        const bool current = scene.pinned[i].source == scene.source && scene.pinned[i].instance == scene.instance;
        runs.push_back({scene.pinned[i], current ? workspace.problem() : nullptr, i, true});
    }
    for (Run& run : runs) {
        const auto solved = std::ranges::find_if(runner.runs(), [&](const Run& old) {
            return old.result && old.result->status != Status::Cancelled && sameRecipe(old.recipe, run.recipe);
        });
        if ((reuse || run.pinned) && solved != runner.runs().end()) {
            run = {run.recipe,      solved->problem, run.position,  run.pinned,
                   solved->history, solved->result,  solved->active};
        }
    }
    return runs;
}

void Bench::run() {
    if (workspace.problem()) {
        runner.start(planRuns(false));
        playback.replay();
    }
}

void Bench::solveMissing() {
    runner.start(planRuns(true));
    playback.seekEnd();
}

void Bench::follow(Workspace::Change change) {
    const bool solves = solvesUnasked();
    const ViewSettings& view = workspace.view();
    if (change == Workspace::Change::Scene && view.step) {
        runner.start(planRuns(false));
        playback.showAll();
        playback.seek(*view.step, view.stage);
    } else if (change == Workspace::Change::Scene && solves && view.tab == Tab::Run) {
        run();
    } else {
        const bool anyToKeep = std::ranges::any_of(
            runner.runs(), [&](const Run& run) { return run.pinned || run.problem == workspace.problem(); });
        std::vector<Run> runs = solves || anyToKeep ? planRuns(true) : std::vector<Run>();
        std::erase_if(runs, [&](const Run& run) { return !solves && !run.hasEnded(); });
        runner.start(std::move(runs));
        // A step that is being taken apart stays in view while its start is dragged.
        playback.showAll();
        if (!playback.stage() || change == Workspace::Change::Scene) {
            playback.seekEnd();
        }
    }
}

bool Bench::awaitsRun() const {
    const auto wanted =
        std::ssize(workspace.scene().methods) * std::ranges::count_if(workspace.starts(), &Start::ticked);
    return !runner.isBusy() && std::ranges::count(runner.runs(), false, &Run::pinned) < wanted;
}

void Bench::stop() {
    runner.stop();
    playback.showAll();
}

void Bench::togglePause() {
    if (isMoving()) {
        playback.pause();
    } else if (runner.runs().empty() && !runner.isBusy()) {
        run();
    } else {
        playback.play();
    }
}

int Bench::selectedIndex() const {
    return std::min(workspace.view().selectedRun, static_cast<int>(runner.runs().size()) - 1);
}

const Run* Bench::selectedRun() const {
    return runner.runs().empty() ? nullptr : &runner.runs()[selectedIndex()];
}

void Bench::select(int index) {
    workspace.changeView([&](ViewSettings& view) { view.selectedRun = index; });
}

void Bench::openRun(const SharedVector& start, const std::string& method) {
    std::vector<Start> starts = workspace.starts();
    if (const auto listed = std::ranges::find(starts, start, &Start::x); listed == starts.end()) {
        workspace.addStarts({*start});
    } else if (!listed->ticked) {
        listed->ticked = true;
        workspace.setStarts(starts);
    }
    std::vector<Run> runs = planRuns(true);
    const auto found = std::ranges::find_if(
        runs, [&](const Run& run) { return !run.pinned && run.method() == method && run.recipe.start == start; });
    if (found != runs.end()) {
        const int index = static_cast<int>(found - runs.begin());
        solveMissing();
        workspace.changeView([&](ViewSettings& view) {
            view.selectedRun = index;
            view.tab = Tab::Run;
        });
    }
}

const Vector& Bench::selectedStart() const {
    // The list is asked, since the runs on show may be those from before the latest change.
    const Run* run = selectedRun();
    const auto& starts = workspace.starts();
    const bool listed =
        run != nullptr && !run->pinned && run->problem == workspace.problem() && run->position < std::ssize(starts);
    return starts.empty() ? workspace.problem()->starts.front() : *starts[listed ? run->position : 0].x;
}

void Bench::togglePin() {
    const Run* run = selectedRun();
    std::vector<RunRecipe> pinned = workspace.scene().pinned;
    if (run != nullptr) {
        const auto removed =
            std::erase_if(pinned, [&](const RunRecipe& recipe) { return sameRecipe(recipe, run->recipe); });
        pinned.insert(pinned.end(), removed == 0 && !run->pinned ? 1 : 0, run->recipe);
        workspace.setPinned(std::move(pinned));
    }
}

Scene Bench::snapshot() const {
    Scene scene = workspace.snapshot();
    const bool held = !playback.staysAtEnd() && !playback.isPlaying();
    scene.view.step = held ? std::optional(playback.cursor()) : std::nullopt;
    scene.view.stage = playback.stage();
    return scene;
}

}  // namespace vilab
