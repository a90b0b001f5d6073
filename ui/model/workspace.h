#pragma once

#include <QObject>

#include "io/scene.h"
#include "run/job.h"

namespace vilab {

using ProblemPointer = std::shared_ptr<const Problem>;

/// The scene that the window shows, with its problem built. Building happens in a worker thread, and a scene that
/// cannot be built leaves the last good one in place.
class Workspace : public QObject {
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
    };

    /// The Run view keeps a curve for each start; more belong in the Starts view.
    static constexpr std::size_t mostStarts = 100;

    using Done = std::function<void()>;
    /// Runs in the worker, once the problem is built.
    using Adjust = std::function<void(Scene&, const Problem&)>;

    Workspace();

    /// Null until the first scene is built, and so is the scene's source.
    [[nodiscard]] const ProblemPointer& problem() const { return problem_; }
    [[nodiscard]] const Scene& scene() const { return scene_; }
    [[nodiscard]] const ViewSettings& view() const { return scene_.view; }
    [[nodiscard]] const std::vector<Start>& starts() const { return starts_; }
    [[nodiscard]] std::vector<Settings> settingsOfMethods() const;
    /// The scene with its starts, as it is saved.
    [[nodiscard]] Scene snapshot() const;
    [[nodiscard]] bool isBorrowed() const { return borrowed_; }
    [[nodiscard]] bool isBuilding() const { return builder_.isBusy(); }
    /// The scene to save and then all others that the user has worked on, given the one on show.
    [[nodiscard]] std::vector<Scene> scenesToSave(Scene shown) const;
    /// The problems that are no examples, whether on show or not.
    [[nodiscard]] std::vector<SourcePointer> ownProblems() const;
    /// Those for which the user has set up something that is not saved.
    [[nodiscard]] std::vector<SourcePointer> modifiedProblems() const;
    [[nodiscard]] bool isModified() const { return !modifiedProblems().empty(); }
    void setModified(bool modified);

    void open(Scene scene, Done done = {}, Adjust adjust = {});
    /// Opens a scene with `others` in place of all that was set up before. After a crash they are not `saved`.
    void restore(Scene scene, std::vector<Scene> others, bool saved, Done done, Adjust adjust);
    /// Opens a scene of a lesson or of the tables. It does not displace what the user has set up for that problem.
    void borrow(Scene scene, Done done, Adjust adjust = {});
    /// As the user last left that problem, if they have been there.
    void choose(const SourcePointer& source, Done done = {});
    /// A new version of the problem from the editor. Starts and settings stay unless the text has changed them.
    void revise(const SourcePointer& source, const ProblemPointer& problem);

    /// The instance last asked for, which may still be being built.
    [[nodiscard]] const Instance& requestedInstance() const { return requested_; }
    void setInstance(const Instance& instance);
    void setStarts(std::vector<Start> starts);
    void addStarts(const std::vector<Vector>& points);
    void setMethods(std::vector<std::string> methods);
    void setSettings(Settings settings);
    void setPinned(std::vector<RunRecipe> pinned);
    void setStartsFromFile(std::vector<Vector> starts);
    void changeView(const std::function<void(ViewSettings&)>& change);

signals:
    void changed(vilab::Workspace::Change change);
    void viewChanged();
    void modifiedChanged();
    void buildingChanged(bool building);
    /// Of setInstance, and of everything else.
    void instanceRefused(const QString& cause);
    void refused(const QString& cause);

private:
    enum class Work { None, Saved, Unsaved };

    /// A problem as the user left it.
    struct Visit {
        Scene scene;
        Work work = Work::None;
    };

    /// `arrive` runs once the scene before has been put away.
    void enter(Visit visit, const std::function<void()>& arrive, Done done, Adjust adjust);
    void forget(const SourcePointer& source);
    void takeProblem(ProblemPointer problem);
    void announceEdit(Change change);

    Scene scene_;
    std::vector<Start> starts_;
    ProblemPointer problem_;
    Instance requested_;
    bool changingInstance_ = false;
    Work work_ = Work::None;
    bool borrowed_ = false;
    /// One for each example at most, and one for the user's own problem.
    std::vector<Visit> visited_;
    Job builder_;
};

}  // namespace vilab
