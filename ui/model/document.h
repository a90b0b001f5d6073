#pragma once

#include "document/scene_files.h"
#include "model/draft_reader.h"
#include "model/scene_history.h"

namespace vilab {

/// The open workspace, and the one scene of it that is on show, with its problem built.
///
/// An edit changes the workspace at once. What is on show follows as soon as a worker has built the problem, so that
/// scene(), problem() and starts() always belong together.
class Document : public QObject {
    Q_OBJECT

public:
    enum class Change {
        /// Another scene altogether.
        Scene,
        /// The same problem with another n, seed, parameter or formula.
        Problem,
        Starts,
        /// The methods or their settings.
        Settings,
        Pins,
        /// The draft, or what is typed in the editor's form.
        Text,
    };

    using Done = std::function<void()>;

    Document();

    /// 0 before the first scene is there.
    [[nodiscard]] SceneId shownId() const { return shownId_; }
    [[nodiscard]] const Scene& scene() const { return scene_; }
    /// Null if the scene has no source yet, or could not be built.
    [[nodiscard]] const ProblemPointer& problem() const { return problem_; }
    [[nodiscard]] const std::vector<Start>& starts() const { return starts_; }
    [[nodiscard]] const ViewSettings& view() const { return scene_.view; }
    /// The instance last asked for, which may still be being built.
    [[nodiscard]] const Instance& requestedInstance() const;
    /// Why there is no problem; empty if there is one.
    [[nodiscard]] QString whyNoProblem() const;
    [[nodiscard]] const std::optional<InputError>& draftError() const { return drafts_.error(); }
    [[nodiscard]] bool isBuilding() const { return building_ || drafts_.isBusy(); }
    /// Whether the scene on show belongs to a lesson or to the paper's tables, and not to the workspace.
    [[nodiscard]] bool isBorrowed() const { return borrowed_.scenes().contains(shownId_); }
    /// The user's problems, and the examples that they have visited.
    [[nodiscard]] const Scenes& scenes() const { return history_.scenes(); }

    /// In place of all that was there. After a crash it is not `saved`.
    void replace(Workspace workspace, bool saved, Done done = {});
    void show(SceneId id);
    /// As the user last left it, if they have been there.
    void showExample(const SourcePointer& example);
    /// Shows a scene without displacing what the user has set up for its problem. Its edits last until it is left.
    SceneId borrow(Scene scene, Done done = {});
    void changeView(const std::function<void(ViewSettings&)>& change);
    /// Ends the building of a problem, and takes it up again.
    void stopBuilding();
    void buildAgain();

    /// Changes the scene on show. While another one is on its way in, it does nothing.
    void edit(const EditStep& step, const std::function<void(Scene&)>& change);
    /// Adds a scene to the workspace, and shows it.
    void add(Scene scene, const EditStep& step);
    /// Replaces a scene of the workspace, and shows it; or, with nothing, removes it.
    void put(SceneId id, std::optional<Scene> scene, const EditStep& step);
    void endGesture();
    /// Whether a start or a slider is being dragged, or a text typed.
    [[nodiscard]] bool isInGesture() const { return history_.isInGesture() || borrowed_.isInGesture(); }
    /// The user sees one stack, on which the steps of a borrowed scene lie on top of the workspace's. A name is empty
    /// if there is no such step.
    [[nodiscard]] QString undoName() const { return stackToUndo().undoText(); }
    [[nodiscard]] QString redoName() const { return stackToRedo().redoText(); }
    void undo();
    void redo();
    [[nodiscard]] const QUndoStack& workspaceSteps() const { return history_.stack(); }

    /// What a workspace file holds of it now, and what is left if the unsaved changes are dropped.
    [[nodiscard]] Workspace snapshot() const;
    [[nodiscard]] Workspace snapshotUnmodified() const;
    [[nodiscard]] std::vector<const Scene*> modifiedScenes() const;
    [[nodiscard]] bool isModified(SceneId id) const { return history_.isModified(id); }
    /// snapshot() has been written. What that holds of a borrowed scene is the workspace's from now on.
    void markSaved();
    /// The scene that is on show, or on its way in, can be had again from a file or a template.
    void markReplaceable();

signals:
    /// Of what is on show.
    void changed(vilab::Document::Change change);
    void viewChanged();
    void gestureEnded();
    /// Of anything that is saved, the view apart.
    void edited();
    /// A step was undone or redone, so inputs should drop what was typed in them.
    void stepped();
    void draftErrorChanged();
    void buildingChanged();
    /// An edit of n, the seed or a parameter was taken back; and anything else that could not be done.
    void instanceRefused(const QString& cause);
    void refused(const QString& cause);

private:
    struct Building {
        SourcePointer source;
        Instance instance;
        /// Whether an edit of the instance asked for it, which can be taken back if it fails.
        bool byEdit;
    };

    [[nodiscard]] SceneHistory& historyOf(SceneId id) { return borrowed_.scenes().contains(id) ? borrowed_ : history_; }
    [[nodiscard]] const Scene& wanted() const;
    [[nodiscard]] const QUndoStack& stackToUndo() const;
    [[nodiscard]] const QUndoStack& stackToRedo() const;
    /// The scene of the workspace that stands for the borrowed one in a file.
    [[nodiscard]] std::pair<SceneId, Scene> standIn() const;
    [[nodiscard]] SceneId fallback();
    [[nodiscard]] Workspace workspaceOf(const Scenes& scenes, SceneId shown) const;
    /// Goes to a scene, on the tab that is on show.
    void visit(SceneId id);
    void want(SceneId id, Done done);
    void present(bool byEdit = false);
    void abandonBuilding(const QString& cause);
    void takeVersion(const SourcePointer& source, const ProblemPointer& problem);
    void putOnShow(Scene scene, ProblemPointer problem);
    void followDraft();

    SceneHistory history_;
    SceneHistory borrowed_;
    SceneId lastId_ = 0;
    /// The scenes of the workspace that were on show, the latest last.
    std::vector<SceneId> visited_;
    SceneId wantedId_ = 0;
    /// Where the borrowed scene goes, or has gone, when the workspace is saved.
    SceneId keptAs_ = 0;
    Done done_;
    std::optional<Building> building_;
    QString buildError_;
    bool isBeingTyped_ = false;

    SceneId shownId_ = 0;
    Scene scene_;
    ProblemPointer problem_;
    std::vector<Start> starts_;

    DraftReader drafts_;
    Job builder_;
};

}  // namespace vilab
