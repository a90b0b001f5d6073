#include "model/document.h"

#include <QScopedValueRollback>
#include <algorithm>

#include "document/scene_text.h"
#include "examples/catalogue.h"
#include "model/model_diagnosis.h"
#include "support/words.h"

namespace vilab {
namespace {

SceneId sceneOfExample(const Scenes& scenes, const SourcePointer& example) {
    const auto found = std::ranges::find_if(
        scenes, [&](const auto& item) { return item.second.source == example && !item.second.isOwn(); });
    return found != scenes.end() ? found->first : 0;
}

/// The tab belongs to the window, and the cursor to the runs that are on show.
void adoptPlace(ViewSettings& view, const ViewSettings& from) {
    view.tab = from.tab;
    view.startsPage = from.startsPage;
    view.step.reset();
    view.stage.reset();
}

}  // namespace

Document::Document() {
    for (SceneHistory* history : {&history_, &borrowed_}) {
        connect(history, &SceneHistory::stepped, this, [this, history](SceneId id) {
            visit(history->scenes().contains(id) ? id : fallback());
            emit stepped();
        });
    }
    connect(&builder_, &Job::failed, this, [this](const InputError& error) {
        const bool byEdit = building_ && building_->byEdit;
        abandonBuilding(qt(error.what()));
        if (byEdit) {
            emit instanceRefused(qt(error.cause()));
        } else {
            emit refused(qt(error.what()));
        }
    });
    connect(&drafts_, &DraftReader::succeeded, this, &Document::takeVersion);
    connect(&drafts_, &DraftReader::errorChanged, this, &Document::draftErrorChanged);
    connect(&drafts_, &DraftReader::busyChanged, this, &Document::buildingChanged);
}

const Scene& Document::wanted() const {
    return (borrowed_.scenes().contains(wantedId_) ? borrowed_ : history_).scenes().at(wantedId_);
}

const Instance& Document::requestedInstance() const {
    return building_ && wantedId_ == shownId_ && building_->source == scene_.source ? building_->instance
                                                                                    : scene_.instance;
}

QString Document::whyNoProblem() const {
    if (problem_) {
        return "";
    }
    if (isBuilding() || shownId_ == 0) {
        return tr("Building the problem…");
    }
    if (scene_.source) {
        return buildError_;
    }
    if (scene_.draft && holdsModel(scene_.draft->text) && (!draftError() || isUnfinishedModel(*draftError()))) {
        return tr("This model is not finished yet. The Editor says what it lacks.");
    }
    return draftError() && !isLackOfF(*draftError()) ? tr("This problem has an error, which the Editor shows.")
                                                     : tr("This problem has no F yet. Type one in the Editor.");
}

void Document::replace(Workspace workspace, bool saved, Done done) {
    Scenes scenes;
    const SceneId shown = lastId_ + 1 + static_cast<SceneId>(workspace.shown);
    for (Scene& scene : workspace.scenes) {
        scenes[++lastId_] = std::move(scene);
    }
    history_.reset(std::move(scenes), saved);
    visited_.clear();
    want(shown, std::move(done));
    emit edited();
}

void Document::show(SceneId id) {
    endGesture();
    visit(id);
    emit edited();
}

void Document::showExample(const SourcePointer& example) {
    SceneId id = sceneOfExample(scenes(), example);
    if (id == 0) {
        history_.adopt(id = ++lastId_, sceneFor(example));
    }
    show(id);
}

SceneId Document::borrow(Scene scene, Done done) {
    const SceneId id = ++lastId_;
    keptAs_ = ++lastId_;
    borrowed_.reset({{id, std::move(scene)}}, true);
    want(id, std::move(done));
    emit edited();
    return id;
}

SceneId Document::fallback() {
    std::erase_if(visited_, [this](SceneId id) { return !scenes().contains(id); });
    if (scenes().empty()) {
        history_.adopt(++lastId_, sceneFor(openingExample()));
    }
    return visited_.empty() ? scenes().rbegin()->first : visited_.back();
}

void Document::visit(SceneId id) {
    adoptPlace(historyOf(id).view(id), view());
    want(id, {});
}

void Document::want(SceneId id, Done done) {
    if (std::exchange(wantedId_, id) != id && building_) {
        building_->byEdit = false;
    }
    done_ = std::move(done);
    if (scenes().contains(id)) {
        borrowed_.reset({}, true);
        std::erase(visited_, id);
        visited_.push_back(id);
    }
    present();
}

void Document::present(bool byEdit) {
    Scene scene = wanted();
    const bool sameSource = scene.source == scene_.source;
    if (!scene.source || (problem_ && sameSource && scene.instance == scene_.instance)) {
        builder_.cancel();
        building_.reset();
        const ProblemPointer problem = scene.source ? problem_ : nullptr;
        putOnShow(std::move(scene), problem);
        return;
    }
    const bool continues = wantedId_ == shownId_ && sameSource && problem_;
    if (!building_ || building_->source != scene.source || building_->instance != scene.instance) {
        building_ = {scene.source, scene.instance, byEdit && continues};
        builder_.start([this, source = scene.source, instance = scene.instance](Job::Context& context) {
            const ProblemPointer problem = context.errand([source, instance, stop = context.stop()] {
                return std::make_shared<const Problem>(source->build(instance, stop));
            });
            context.post([this, problem] {
                building_.reset();
                putOnShow(wanted(), problem);
            });
        });
    }
    if (!continues) {
        followDraft();
        emit buildingChanged();
        return;
    }
    // All but the instance can be shown meanwhile.
    if (scene.size() != scene_.size()) {
        scene.starts = scene_.starts;
        scene.startsFromFile = scene_.startsFromFile;
        scene.view = scene_.view;
    }
    scene.instance = scene_.instance;
    putOnShow(std::move(scene), problem_);
}

void Document::abandonBuilding(const QString& cause) {
    const bool byEdit = building_ && building_->byEdit;
    builder_.cancel();
    building_.reset();
    if (byEdit) {
        historyOf(wantedId_).amend(wantedId_, scene_);
        present();
        emit edited();
    } else {
        buildError_ = cause;
        done_ = {};
        putOnShow(wanted(), nullptr);
    }
}

void Document::stopBuilding() {
    drafts_.stop();
    if (building_) {
        abandonBuilding(tr("The building of the problem was stopped. Press Run (F5) to begin again."));
        emit stepped();
    }
}

void Document::buildAgain() {
    if (wantedId_ != 0) {
        present();
    }
}

void Document::takeVersion(const SourcePointer& source, const ProblemPointer& problem) {
    Scene scene = wanted();
    vilab::takeVersion(scene, source, *problem);
    historyOf(wantedId_).amend(wantedId_, scene);
    // Each good version can be returned to.
    endGesture();
    putOnShow(std::move(scene), problem);
    emit edited();
}

void Document::putOnShow(Scene scene, ProblemPointer problem) {
    const bool another = std::exchange(shownId_, wantedId_) != wantedId_ || !problem_ != !problem;
    const bool rebuilt = problem != problem_ || scene.source != scene_.source;
    problem_ = std::move(problem);
    const Scene before = std::exchange(scene_, std::move(scene));
    if (!problem_) {
        starts_.clear();
    } else if (another || rebuilt || scene_.starts != before.starts) {
        starts_ = scene_.starts ? *scene_.starts : listedStarts(problem_->starts);
    }
    followDraft();
    if (another || rebuilt) {
        emit changed(another ? Change::Scene : Change::Problem);
    } else {
        const auto announce = [this](bool differs, Change change) {
            if (differs) {
                emit changed(change);
            }
        };
        announce(scene_.starts != before.starts || scene_.startsFromFile != before.startsFromFile, Change::Starts);
        announce(scene_.methods != before.methods || scene_.settings != before.settings, Change::Settings);
        announce(scene_.pinned != before.pinned, Change::Pins);
        announce(scene_.draft != before.draft || scene_.unwritten != before.unwritten, Change::Text);
    }
    if (another || rebuilt || scene_.view != before.view) {
        emit viewChanged();
    }
    emit buildingChanged();
    if (const Done done = building_ ? Done() : std::exchange(done_, {})) {
        done();
    }
}

void Document::followDraft() {
    const bool due = scene_.draft && !building_;
    drafts_.follow(due ? std::optional(textOnShow(scene_, problem_.get()).text) : std::nullopt, isBeingTyped_);
}

void Document::changeView(const std::function<void(ViewSettings&)>& change) {
    const ViewSettings before = scene_.view;
    change(scene_.view);
    if (scene_.view == before) {
        return;
    }
    if (wantedId_ == shownId_ && shownId_ != 0 && wanted().size() == scene_.size()) {
        historyOf(wantedId_).view(wantedId_) = scene_.view;
    } else if (wantedId_ != 0 && scene_.view.tab != before.tab) {
        historyOf(wantedId_).view(wantedId_).tab = scene_.view.tab;
    }
    emit viewChanged();
}

void Document::edit(const EditStep& step, const std::function<void(Scene&)>& change) {
    if (shownId_ == 0 || wantedId_ != shownId_ || wanted().source != scene_.source) {
        return;
    }
    Scene scene = wanted();
    change(scene);
    // Starts that were made for the problem on show do not fit one of another size that is on its way in.
    const auto misfits = [size = scene.size()](const Start& start) { return start.x->size() != size; };
    if ((scene.starts && std::ranges::any_of(*scene.starts, misfits)) ||
        (!scene.startsFromFile.empty() && misfits({scene.startsFromFile.front()}))) {
        return;
    }
    historyOf(wantedId_).commit(wantedId_, std::move(scene), step);
    const QScopedValueRollback typing(isBeingTyped_, step.continues);
    present(true);
    emit edited();
}

void Document::add(Scene scene, const EditStep& step) {
    put(++lastId_, std::move(scene), step);
}

void Document::put(SceneId id, std::optional<Scene> scene, const EditStep& step) {
    const bool removes = !scene;
    history_.commit(id, std::move(scene), step);
    const QScopedValueRollback typing(isBeingTyped_, step.continues);
    visit(removes ? fallback() : id);
    emit edited();
}

void Document::endGesture() {
    const bool wasInGesture = isInGesture();
    history_.endGesture();
    borrowed_.endGesture();
    if (wasInGesture) {
        emit gestureEnded();
    }
}

const QUndoStack& Document::stackToUndo() const {
    return borrowed_.stack().canUndo() ? borrowed_.stack() : history_.stack();
}

const QUndoStack& Document::stackToRedo() const {
    return borrowed_.stack().count() > 0 ? borrowed_.stack() : history_.stack();
}

void Document::undo() {
    (&stackToUndo() == &history_.stack() ? history_ : borrowed_).undo();
    emit edited();
}

void Document::redo() {
    (&stackToRedo() == &history_.stack() ? history_ : borrowed_).redo();
    emit edited();
}

Workspace Document::workspaceOf(const Scenes& scenes, SceneId shown) const {
    Workspace workspace;
    for (const auto& [id, kept] : scenes) {
        Scene scene = kept;
        adoptPlace(scene.view, view());
        Scene untouched = scene.isOwn() ? Scene() : sceneFor(scene.source);
        adoptPlace(untouched.view, view());
        if (id == shown) {
            workspace.shown = workspace.scenes.size();
        }
        if (id == shown || scene != untouched) {
            workspace.scenes.push_back(std::move(scene));
        }
    }
    return workspace;
}

std::pair<SceneId, Scene> Document::standIn() const {
    Scene page = wanted();
    const SceneId same = sceneOfExample(scenes(), page.source);
    if (same == 0 || same == keptAs_ || scenes().at(same).setup() == sceneFor(page.source).setup()) {
        return {same != 0 ? same : keptAs_, page};
    }
    // The user's own set-up of the example stays. If they have worked on the page too, that becomes a copy.
    if (borrowed_.stack().count() > 0) {
        try {
            renameScene(page, nullptr, tr("Copy of %1").arg(qt(titleOf(page))).toStdString());
            return {keptAs_, page};
        } catch (const InputError&) {
            // It is too large to copy, and so stays unsaved.
        }
    }
    return {same, scenes().at(same)};
}

Workspace Document::snapshot() const {
    Scenes all = scenes();
    if (all.contains(wantedId_)) {
        return workspaceOf(all, wantedId_);
    }
    const auto [id, scene] = standIn();
    all[id] = scene;
    return workspaceOf(all, id);
}

std::vector<const Scene*> Document::modifiedScenes() const {
    std::vector<const Scene*> modified = history_.modifiedScenes();
    std::ranges::copy(borrowed_.modifiedScenes(), std::back_inserter(modified));
    return modified;
}

Workspace Document::snapshotUnmodified() const {
    Scenes all = history_.unmodifiedScenes();
    if (all.empty()) {
        all[0] = sceneFor(openingExample());
    }
    const auto latest = std::find_if(visited_.rbegin(), visited_.rend(), [&](SceneId id) { return all.contains(id); });
    const SceneId shown = latest != visited_.rend() ? *latest : all.rbegin()->first;
    return workspaceOf(all, shown);
}

void Document::markSaved() {
    if (!scenes().contains(wantedId_)) {
        auto [id, scene] = standIn();
        if (id == keptAs_ || scene == wanted()) {
            history_.commit(keptAs_ = id, std::move(scene), {tr("Keep the page's set-up")});
            borrowed_.markSaved();
        }
    }
    history_.markSaved();
    emit edited();
}

void Document::markReplaceable() {
    history_.markReplaceable(wantedId_);
    emit edited();
}

}  // namespace vilab
