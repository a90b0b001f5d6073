#include "model/workspace.h"

#include <algorithm>

#include "model/words.h"
#include "study/outcome.h"

namespace vilab {
namespace {

std::vector<Start> tickedStarts(const std::vector<Vector>& points) {
    std::vector<Start> starts;
    for (std::size_t i = 0; i < std::min(points.size(), Workspace::mostStarts); ++i) {
        starts.push_back({points[i]});
    }
    return starts;
}

}  // namespace

Workspace::Workspace() {
    connect(&builder_, &Job::busyChanged, this, &Workspace::buildingChanged);
    connect(&builder_, &Job::failed, this, [this](const InputError& error) {
        requested_ = scene_.instance;
        if (changingInstance_) {
            emit instanceRefused(qt(error.cause()));
        } else {
            emit refused(qt(error.what()));
        }
    });
}

std::vector<Settings> Workspace::settingsOfMethods() const {
    return settingsPerMethod(scene_.settings, scene_.methods);
}

Scene Workspace::snapshot() const {
    Scene scene = scene_;
    scene.starts = starts_;
    return scene;
}

std::vector<Scene> Workspace::scenesToSave(Scene shown) const {
    std::vector<Scene> scenes{std::move(shown)};
    for (const auto& [scene, work] : visited_) {
        if (work == Work::None && !scene.source->info().id.empty()) {
            continue;
        }
        // A page of a lesson gives way to the user's own set-up of the same problem.
        if (scene.source->info().id == scene_.source->info().id) {
            scenes.front() = scene;
        } else {
            scenes.push_back(scene);
        }
    }
    return scenes;
}

std::vector<SourcePointer> Workspace::ownProblems() const {
    std::vector<SourcePointer> own{scene_.source};
    std::ranges::transform(visited_, std::back_inserter(own), [](const Visit& visit) { return visit.scene.source; });
    std::erase_if(own, [](const SourcePointer& source) { return !source || !source->info().id.empty(); });
    return own;
}

std::vector<SourcePointer> Workspace::modifiedProblems() const {
    std::vector<SourcePointer> modified(work_ == Work::Unsaved ? 1 : 0, scene_.source);
    for (const auto& [scene, work] : visited_) {
        modified.insert(modified.end(), work == Work::Unsaved ? 1 : 0, scene.source);
    }
    return modified;
}

void Workspace::setModified(bool modified) {
    work_ = modified ? Work::Unsaved : Work::Saved;
    for (Visit& visit : visited_) {
        visit.work = modified ? visit.work : std::min(visit.work, Work::Saved);
    }
    emit modifiedChanged();
}

void Workspace::announceEdit(Change change) {
    setModified(true);
    emit changed(change);
}

void Workspace::forget(const SourcePointer& source) {
    std::erase_if(visited_, [&](const Visit& visit) { return visit.scene.source->info().id == source->info().id; });
}

void Workspace::enter(Visit visit, const std::function<void()>& arrive, Done done, Adjust adjust) {
    changingInstance_ = false;
    builder_.start([this, scene = std::move(visit.scene), work = visit.work, arrive, done = std::move(done),
                    adjust = std::move(adjust)](Job::Context& context) mutable {
        auto problem = std::make_shared<const Problem>(scene.source->build(scene.instance));
        if (adjust) {
            adjust(scene, *problem);
        }
        if (!scene.starts) {
            scene.starts = tickedStarts(problem->starts);
        }
        context.post([this, scene = std::move(scene), problem = std::move(problem), work, arrive, done]() mutable {
            if (scene_.source && !std::exchange(borrowed_, false)) {
                visited_.push_back({snapshot(), work_});
            }
            scene_ = std::move(scene);
            problem_ = problem;
            work_ = work;
            requested_ = scene_.instance;
            starts_ = std::exchange(scene_.starts, std::nullopt).value_or(std::vector<Start>());
            if (arrive) {
                arrive();
            }
            if (!borrowed_) {
                forget(scene_.source);
            }
            emit changed(Change::Scene);
            emit viewChanged();
            if (done) {
                done();
            }
        });
    });
}

void Workspace::open(Scene scene, Done done, Adjust adjust) {
    enter({std::move(scene)}, {}, std::move(done), std::move(adjust));
}

void Workspace::restore(Scene scene, std::vector<Scene> others, bool saved, Done done, Adjust adjust) {
    const Work work = saved ? Work::Saved : Work::Unsaved;
    const auto arrive = [this, work, others = std::move(others)] {
        visited_.clear();
        for (const Scene& other : others) {
            visited_.push_back({other, work});
        }
    };
    enter({std::move(scene), work}, arrive, std::move(done), std::move(adjust));
}

void Workspace::borrow(Scene scene, Done done, Adjust adjust) {
    enter(
        {std::move(scene)}, [this] { borrowed_ = true; }, std::move(done), std::move(adjust));
}

void Workspace::choose(const SourcePointer& source, Done done) {
    const auto visited =
        std::ranges::find_if(visited_, [&](const Visit& visit) { return visit.scene.source == source; });
    Visit visit = visited != visited_.end() ? *visited : Visit{sceneFor(source)};
    if (source == scene_.source && !borrowed_) {
        visit = {snapshot(), work_};
    }
    visit.scene.view.tab = view().tab;
    visit.scene.view.startsPage = view().startsPage;
    visit.scene.view.step.reset();
    enter(std::move(visit), {}, std::move(done), {});
}

void Workspace::takeProblem(ProblemPointer problem) {
    const bool resized = problem->size() != problem_->size();
    // Starts that the user has not touched follow the problem's own, which may depend on its parameters.
    const bool untouched = std::ranges::equal(starts_, problem_->starts,
                                              [](const Start& start, const Vector& own) { return *start.x == own; });
    if (resized || (problem->starts != problem_->starts && (!changingInstance_ || untouched))) {
        starts_ = tickedStarts(problem->starts);
    }
    if (resized) {
        scene_.startsFromFile.clear();
        scene_.view.axes = {0, 1};
        scene_.view.range = scene_.view.mapRange = std::nullopt;
    }
    problem_ = std::move(problem);
    // Whether the text is saved is the editor's to say.
    if (changingInstance_) {
        setModified(true);
    }
    emit changed(Change::Problem);
    emit viewChanged();
}

void Workspace::revise(const SourcePointer& source, const ProblemPointer& problem) {
    builder_.cancel();
    changingInstance_ = false;
    const Scene before = sceneFor(scene_.source);
    const Scene after = sceneFor(source);
    scene_.settings = before.settings == after.settings ? scene_.settings : after.settings;
    scene_.methods = before.methods == after.methods ? scene_.methods : after.methods;
    scene_.source = source;
    scene_.instance = requested_ = {};
    takeProblem(problem);
}

void Workspace::setInstance(const Instance& instance) {
    // A scene that is on its way in must not be displaced by a change to the one that is leaving.
    if (isBuilding() && !changingInstance_) {
        return;
    }
    changingInstance_ = true;
    requested_ = instance;
    builder_.start([this, source = scene_.source, instance](Job::Context& context) {
        context.post([this, instance, problem = std::make_shared<const Problem>(source->build(instance))] {
            scene_.instance = instance;
            takeProblem(problem);
        });
    });
}

void Workspace::setStarts(std::vector<Start> starts) {
    starts_ = std::move(starts);
    announceEdit(Change::Starts);
}

void Workspace::addStarts(const std::vector<Vector>& points) {
    if (starts_.size() + points.size() > mostStarts) {
        emit refused(tr("The list holds %1 starts at most. For more, use the sets of starts in the Starts view.")
                         .arg(mostStarts));
        return;
    }
    std::ranges::copy(tickedStarts(points), std::back_inserter(starts_));
    announceEdit(Change::Starts);
}

void Workspace::setMethods(std::vector<std::string> methods) {
    scene_.methods = std::move(methods);
    announceEdit(Change::Settings);
}

void Workspace::setSettings(Settings settings) {
    scene_.settings = std::move(settings);
    announceEdit(Change::Settings);
}

void Workspace::setPinned(std::vector<RunRecipe> pinned) {
    scene_.pinned = std::move(pinned);
    announceEdit(Change::Pins);
}

void Workspace::setStartsFromFile(std::vector<Vector> starts) {
    scene_.startsFromFile = std::move(starts);
    announceEdit(Change::Starts);
}

void Workspace::changeView(const std::function<void(ViewSettings&)>& change) {
    const ViewSettings before = scene_.view;
    change(scene_.view);
    if (scene_.view != before) {
        emit viewChanged();
    }
}

}  // namespace vilab
