#include "model/scene_history.h"

#include <QScopedValueRollback>
#include <utility>

namespace vilab {
namespace {

/// A step can hold a version of a large problem.
constexpr int mostStepsKept = 1000;

bool sameSetup(const Scenes& some, const Scenes& others, SceneId id) {
    return some.contains(id) && others.contains(id) && some.at(id).setup() == others.at(id).setup();
}

}  // namespace

class SceneHistory::Exchange final : public QUndoCommand {
public:
    Exchange(SceneHistory& history, SceneId scene, std::optional<Scene> other, const QString& name)
        : QUndoCommand(name.simplified()),
          history_(history),
          scene_(scene),
          other_(std::move(other)),
          gesture_(history.gesture_) {}

    void undo() override { history_.exchange(scene_, other_); }
    void redo() override { history_.exchange(scene_, other_); }
    [[nodiscard]] int id() const override { return gesture_; }

    // This step holds the scene from before the gesture, which is all that undoing it needs.
    bool mergeWith(const QUndoCommand* /*later*/) override {
        setObsolete(changesNothing());
        return true;
    }

    [[nodiscard]] bool changesNothing() const { return history_.isAsItStands(scene_, other_); }

private:
    SceneHistory& history_;
    SceneId scene_;
    std::optional<Scene> other_;
    int gesture_;
};

SceneHistory::SceneHistory() {
    stack_.setUndoLimit(mostStepsKept);
}

SceneHistory::~SceneHistory() = default;

void SceneHistory::reset(Scenes scenes, bool saved) {
    scenes_ = std::move(scenes);
    saved_ = saved ? scenes_ : Scenes();
    replaceable_.clear();
    endGesture();
    stack_.clear();
}

void SceneHistory::adopt(SceneId id, Scene scene) {
    scenes_[id] = std::move(scene);
    markReplaceable(id);
}

bool SceneHistory::isAsItStands(SceneId id, const std::optional<Scene>& other) const {
    return scenes_.contains(id) ? other && other->setup() == scenes_.at(id).setup() : !other;
}

void SceneHistory::exchange(SceneId id, std::optional<Scene>& other) {
    auto current = scenes_.extract(id);
    if (other) {
        if (current && current.mapped().size() == other->size()) {
            other->view = current.mapped().view;
        }
        scenes_[id] = std::move(*other);
    }
    other = current ? std::optional(std::move(current.mapped())) : std::nullopt;
    if (!committing_) {
        endGesture();
        emit stepped(id);
    }
}

void SceneHistory::commit(SceneId id, std::optional<Scene> scene, const EditStep& step) {
    if (isAsItStands(id, scene)) {
        return;
    }
    if (!step.continues || step.name != gestureName_ || id != gestureScene_) {
        ++gesture_;
    }
    gestureName_ = step.continues ? step.name : "";
    gestureScene_ = id;
    const QScopedValueRollback committing(committing_, true);
    stack_.push(new Exchange(*this, id, std::move(scene), step.name));
}

void SceneHistory::amend(SceneId id, Scene scene) {
    for (Scenes* earlier : {&saved_, &replaceable_}) {
        if (sameSetup(*earlier, scenes_, id)) {
            earlier->at(id) = scene;
        }
    }
    scenes_.at(id) = std::move(scene);
    if (const auto* latest = static_cast<const Exchange*>(stack_.command(stack_.index() - 1));
        latest != nullptr && latest->changesNothing()) {
        // The stack deletes an obsolete step in place of undoing it, and offers no other way to make one so.
        const_cast<Exchange*>(latest)->setObsolete(true);
        stack_.undo();
    }
}

void SceneHistory::markSaved() {
    saved_ = scenes_;
    endGesture();
}

void SceneHistory::markReplaceable(SceneId id) {
    replaceable_[id] = scenes_.at(id);
}

bool SceneHistory::isModified(SceneId id) const {
    if (saved_.contains(id)) {
        return !sameSetup(saved_, scenes_, id);
    }
    return scenes_.contains(id) && !sameSetup(replaceable_, scenes_, id);
}

std::vector<const Scene*> SceneHistory::modifiedScenes() const {
    std::vector<const Scene*> modified;
    for (const auto& [id, scene] : scenes_) {
        if (isModified(id)) {
            modified.push_back(&scene);
        }
    }
    for (const auto& [id, scene] : saved_) {
        if (!scenes_.contains(id)) {
            modified.push_back(&scene);
        }
    }
    return modified;
}

Scenes SceneHistory::unmodifiedScenes() const {
    Scenes scenes = saved_;
    for (const auto& [id, current] : scenes_) {
        if (replaceable_.contains(id)) {
            scenes.try_emplace(id, replaceable_.at(id));
        }
        if (scenes.contains(id) && scenes.at(id).size() == current.size()) {
            scenes.at(id).view = current.view;
        }
    }
    return scenes;
}

}  // namespace vilab
