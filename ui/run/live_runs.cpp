#include "run/live_runs.h"

#include <algorithm>
#include <set>

#include "document/recipe_words.h"
#include "model/edits.h"
#include "support/words.h"

namespace vilab {
namespace {

/// A number straight after "IRQN γ = 0.1" would read as part of it.
QString runLabel(const Solver& solver, int start, bool onlyStart) {
    if (solver.name == solver.method->name) {
        return qt(solver.name) + " " + QString::number(start + 1);
    }
    return onlyStart ? qt(solver.name) : QObject::tr("%1, start %2").arg(qt(solver.name), QString::number(start + 1));
}

}  // namespace

LiveRuns::LiveRuns(Document& document) : document_(document) {
    connect(&runner_, &Runner::replaced, this, [this] { outlook_.noteRuns(true); });
    connect(&runner_, &Runner::advanced, this, [this] { outlook_.noteRuns(false); });
    connect(&runner_, &Runner::busyChanged, this, &LiveRuns::changed);
    connect(&document, &Document::gestureEnded, this, &LiveRuns::changed);
    connect(&document, &Document::changed, this, &LiveRuns::follow);
    connect(&document, &Document::changed, this, &LiveRuns::changed);
    connect(&document, &Document::viewChanged, this, &LiveRuns::changed);
    connect(&document, &Document::draftErrorChanged, this, &LiveRuns::changed);
    connect(&document, &Document::buildingChanged, this, &LiveRuns::changed);
    connect(&playback_, &Playback::moved, this, &LiveRuns::changed);
    connect(&playback_, &Playback::playingChanged, this, &LiveRuns::changed);
    connect(&runner_, &Runner::replaced, this, &LiveRuns::changed);
}

RunsOnShow LiveRuns::onShow() const {
    static const std::vector<Run> none;
    const Scene& scene = document_.scene();
    outlook_.setBusy(runner_.isBusy(), document_.isInGesture());
    return {.problem = document_.problem(),
            .starts = document_.starts(),
            .view = scene.view,
            .settings = scene.settings,
            .runs = document_.problem() ? runner_.runs() : none,
            .outlook = outlook_,
            .suggestedMode = scene.source ? scene.source->info().iterates : std::nullopt,
            .suggestedRange = scene.source ? scene.source->info().range : std::nullopt,
            .selected = selectedIndex(),
            .cursor = playback_.cursor(),
            .revealed = playback_.revealed(),
            .stage = playback_.stage(),
            .staysAtEnd = playback_.staysAtEnd(),
            .moving = playback_.isMoving(),
            .awaitsRun = awaitsRun(),
            .message = emptyMessage(),
            .pointing = pointing_,
            .filming = filming_,
            .suggestedBlock = scene.source ? scene.source->info().block : ""};
}

QString LiveRuns::emptyMessage() const {
    if (!document_.problem()) {
        return document_.whyNoProblem();
    }
    if (std::ranges::any_of(runner_.runs(), [](const Run& run) { return !run.history.empty(); })) {
        return "";
    }
    if (runner_.isBusy() || document_.isBuilding()) {
        return tr("Solving…");
    }
    if (const Run* run = selectedRun()) {
        return qt(run->error);
    }
    return awaitsRun() ? tr("Press Run (F5) to solve.") : tr("Tick a method and a start.");
}

std::vector<Run> LiveRuns::planRuns(bool reuse) const {
    const Scene& scene = document_.scene();
    const std::vector<Start>& starts = document_.starts();
    std::vector<Run> runs;
    if (!document_.problem()) {
        return runs;
    }
    std::set<int> colours;
    for (const Solver& solver : solversOf(scene.methods, scene.settings, scene.usualSettings())) {
        colours.insert(solver.colour);
        for (int i = 0; i < std::ssize(starts) && scene.methods[solver.entry].ticked; ++i) {
            if (starts[i].ticked) {
                runs.push_back({{scene.source, scene.instance, solver.method, solver.settings, starts[i].x},
                                document_.problem(),
                                {runLabel(solver, i, starts.size() == 1), qt(solver.name), solver.spelling,
                                 solver.colour, solver.entry, i}});
            }
        }
    }
    int colour = 0;
    for (int i = 0; i < std::ssize(scene.pinned); ++i) {
        const RunRecipe& pin = scene.pinned[i];
        while (!colours.insert(colour).second) {
            ++colour;
        }
        const QString label = qt(pinLabel(scene, starts, i));
        const bool current = pin.source == scene.source && pin.instance == scene.instance;
        runs.push_back({pin, current ? document_.problem() : nullptr, {label, label, pin.method->id, colour, -1, i}});
    }
    for (Run& run : runs) {
        const auto solved = std::ranges::find_if(runner_.runs(), [&](const Run& old) {
            return old.result && old.result->status != Status::Cancelled && old.recipe == run.recipe;
        });
        if ((reuse || run.isPinned()) && solved != runner_.runs().end()) {
            run = {run.recipe,     run.problem ? run.problem : solved->problem,
                   run.identity,   solved->history,
                   solved->result, solved->active,
                   solved->points};
        }
    }
    return runs;
}

void LiveRuns::run() {
    if (document_.problem()) {
        runner_.start(planRuns(false));
        playback_.replay();
    }
}

void LiveRuns::solveMissing() {
    runner_.start(planRuns(true));
    playback_.seekEnd();
}

bool LiveRuns::solvesUnasked() const {
    return solvesOnEdit_ && document_.scene().size() <= largestSolvedUnasked;
}

void LiveRuns::follow(Document::Change change) {
    if (change == Document::Change::Text) {
        return;
    }
    const bool solves = solvesUnasked();
    const bool another = change == Document::Change::Scene;
    const ViewSettings& view = document_.view();
    if (another) {
        outlook_.noteScene();
        pointAt({});
    }
    if (another && view.step) {
        runner_.start(planRuns(false));
        playback_.showAll();
        playback_.seek(*view.step, view.stage);
    } else if (another && solves && view.tab == Tab::Run && document_.problem()) {
        run();
    } else {
        const bool anyToKeep = std::ranges::any_of(
            runner_.runs(), [&](const Run& run) { return run.isPinned() || run.problem == document_.problem(); });
        std::vector<Run> runs = solves || anyToKeep ? planRuns(true) : std::vector<Run>();
        std::erase_if(runs, [&](const Run& run) { return !solves && !run.hasEnded(); });
        runner_.start(std::move(runs));
        // A step that is being taken apart stays in view while its start is dragged.
        playback_.showAll();
        if (!playback_.stage() || another) {
            playback_.seekEnd();
        }
    }
}

bool LiveRuns::awaitsRun() const {
    const auto wanted = std::ranges::count_if(document_.scene().methods, &MethodEntry::ticked) *
                        std::ranges::count_if(document_.starts(), &Start::ticked);
    return !runner_.isBusy() && std::ranges::count(runner_.runs(), false, &Run::isPinned) < wanted;
}

void LiveRuns::stop() {
    runner_.stop();
    playback_.showAll();
}

void LiveRuns::togglePause() {
    if (playback_.isMoving()) {
        playback_.pause();
    } else if (runner_.runs().empty() && !runner_.isBusy()) {
        run();
    } else {
        playback_.play();
    }
}

int LiveRuns::selectedIndex() const {
    return document_.problem() ? std::min(document_.view().selectedRun, static_cast<int>(runner_.runs().size()) - 1)
                               : -1;
}

const Run* LiveRuns::selectedRun() const {
    return selectedIndex() >= 0 ? &runner_.runs()[selectedIndex()] : nullptr;
}

void LiveRuns::select(int index) {
    document_.changeView([&](ViewSettings& view) { view.selectedRun = index; });
}

void LiveRuns::pointAt(const Pointing& pointing) {
    if (std::exchange(pointing_, pointing) != pointing) {
        emit pointingChanged();
    }
}

void LiveRuns::pointAtRun(std::optional<int> index) {
    pointAt(index && *index < std::ssize(runner_.runs()) ? Pointing::at(runner_.runs()[*index]) : Pointing());
}

void LiveRuns::setFilming(bool filming) {
    filming_ = filming;
    emit changed();
}

void LiveRuns::openRun(const SharedVector& start, int entry) {
    std::vector<Start> starts = document_.starts();
    if (const auto listed = std::ranges::find(starts, start, &Start::x); listed == starts.end()) {
        addStarts(document_, {*start});
    } else {
        listed->ticked = true;
        setStarts(document_, starts, {tr("Tick start %1").arg(listed - starts.begin() + 1)});
    }
    const std::vector<Run> runs = planRuns(true);
    const auto found = std::ranges::find_if(
        runs, [&](const Run& run) { return run.identity.entry == entry && run.recipe.start == start; });
    if (found != runs.end()) {
        solveMissing();
        document_.changeView([&](ViewSettings& view) {
            view.selectedRun = static_cast<int>(found - runs.begin());
            view.tab = Tab::Run;
        });
    }
}

void LiveRuns::togglePin() {
    const Run* run = selectedRun();
    if (run == nullptr) {
        return;
    }
    const RunRecipe recipe = run->recipe;
    const bool unpins = run->isPinned() || std::ranges::count(document_.scene().pinned, recipe) > 0;
    document_.edit({(unpins ? tr("Unpin %1") : tr("Pin %1")).arg(run->label())}, [&](Scene& scene) {
        if (unpins) {
            std::erase(scene.pinned, recipe);
        } else {
            scene.pinned.push_back(recipe);
        }
    });
}

Workspace LiveRuns::withCursor(Workspace workspace) const {
    Scene& scene = workspace.scenes.at(workspace.shown);
    if (scene.setup() == document_.scene().setup()) {
        const bool held = !playback_.staysAtEnd() && !playback_.isPlaying();
        scene.view.step = held ? std::optional(playback_.cursor()) : std::nullopt;
        scene.view.stage = playback_.stage();
    }
    return workspace;
}

}  // namespace vilab
