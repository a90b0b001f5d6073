#pragma once

#include <QUndoStack>
#include <map>
#include <optional>

#include "document/scene.h"
#include "model/edit_step.h"

namespace vilab {

/// Tells the scenes of an open document apart. Later scenes have greater ones, and 0 is none.
using SceneId = int;
using Scenes = std::map<SceneId, Scene>;

/// Scenes as values, the edits that led to them, and what they were when they were saved.
///
/// A step exchanges one scene for its other version, so whatever has happened to the scene since the edit comes back
/// when the step is redone. The view is no edit: it stays as it is, unless it was chosen for another n.
class SceneHistory : public QObject {
    Q_OBJECT

public:
    SceneHistory();
    ~SceneHistory() override;

    [[nodiscard]] const Scenes& scenes() const { return scenes_; }
    [[nodiscard]] const QUndoStack& stack() const { return stack_; }
    void undo() { stack_.undo(); }
    void redo() { stack_.redo(); }

    /// Forgets all steps. After a crash the scenes are not `saved`.
    void reset(Scenes scenes, bool saved);
    /// Takes in a scene as it first opens, which is no edit.
    void adopt(SceneId id, Scene scene);
    /// Adds, replaces or, with nothing, removes a scene, as a step that can be undone.
    void commit(SceneId id, std::optional<Scene> scene, const EditStep& step);
    void endGesture() { gestureName_.clear(); }
    [[nodiscard]] bool isInGesture() const { return !gestureName_.isEmpty(); }
    /// What a worker has found out about the latest edit, which is no step of its own. If that leaves nothing of the
    /// edit, its step goes.
    void amend(SceneId id, Scene scene);
    [[nodiscard]] ViewSettings& view(SceneId id) { return scenes_.at(id).view; }

    void markSaved();
    /// The scene as it is now can be had again, from a file or a template, and so is no work to be lost.
    void markReplaceable(SceneId id);
    [[nodiscard]] bool isModified(SceneId id) const;
    /// Those that were changed, added or removed since they were saved.
    [[nodiscard]] std::vector<const Scene*> modifiedScenes() const;
    /// The scenes without those changes.
    [[nodiscard]] Scenes unmodifiedScenes() const;

signals:
    /// An undo or a redo has changed, added or removed this scene.
    void stepped(vilab::SceneId id);

private:
    class Exchange;

    void exchange(SceneId id, std::optional<Scene>& other);
    [[nodiscard]] bool isAsItStands(SceneId id, const std::optional<Scene>& other) const;

    Scenes scenes_;
    Scenes saved_;
    Scenes replaceable_;
    /// Of the gesture under way, if there is one.
    QString gestureName_;
    SceneId gestureScene_ = 0;
    int gesture_ = 0;
    bool committing_ = false;
    QUndoStack stack_;
};

}  // namespace vilab
