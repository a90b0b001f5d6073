#pragma once

#include "geometry/principal_axes.h"
#include "run/runs_on_show.h"

namespace vilab {

/// What the pictures of the runs on show have in common, and is too dear to find for each drawing: the flat of C, its
/// extent, and the principal directions of the paths. Each is found when first asked for.
class Outlook {
public:
    struct Principal {
        /// Three directions, on the components that the runs keep.
        Frame frame;
        /// Of the paths' spread, along the first two directions and along all three.
        double shareOfPlane = 1;
        double shareOfSpace = 1;
    };

    /// For all three, `shown` must have a problem.
    const Flat& flat(const RunsOnShow& shown);
    /// They are those that the view holds, if it does. Otherwise they change when a batch of runs has ended, but not
    /// during a gesture. The first batch of a scene gets provisional ones while it runs.
    const Principal& principal(const RunsOnShow& shown);
    /// The least and the greatest coordinates of C's points, in two columns. Where C is unbounded or too complex to
    /// ask at once, they are far away.
    Matrix extentOfSet(const RunsOnShow& shown, const Frame& frame);

    void noteRuns(bool replaced);
    void noteScene();
    void setBusy(bool solving, bool inGesture);
    [[nodiscard]] bool isInGesture() const { return inGesture_; }

private:
    void follow(const std::shared_ptr<const Problem>& problem);
    void chooseDirections(const RunsOnShow& shown, const std::vector<Path>& paths);

    std::shared_ptr<const Problem> problem_;
    std::optional<Flat> flat_;
    std::vector<std::pair<Frame, Matrix>> extents_;
    Principal principal_;
    std::vector<std::vector<double>> heldDirections_;
    /// Whether the runs have changed since the directions were chosen, and since the shares were measured.
    bool directionsStale_ = true;
    bool sharesStale_ = true;
    /// While the directions are provisional, the number of points that they came from.
    std::optional<std::size_t> provisionalPoints_ = 0;
    bool solving_ = false;
    bool inGesture_ = false;
};

/// The pictures that there are for this problem, in the order of the list.
std::vector<IteratesMode> modesOffered(const RunsOnShow& shown);
/// The view's if it is offered; else the problem's, the shape of a block that either names, or the first offered.
IteratesMode modeOf(const RunsOnShow& shown);
/// Whether it draws paths in a plane or in space.
bool drawsPaths(IteratesMode mode);
/// Whether it shows only the selected run.
bool drawsOneRun(IteratesMode mode);
bool isSpatial(IteratesMode mode);
bool isPrincipal(IteratesMode mode);
/// Whether a step that is taken apart is drawn along its own directions, and not along those of the mode.
bool stagesHaveOwnFrame(const RunsOnShow& shown);
/// The stage to show on going to another step: its last, unless that would replace the picture of the paths.
std::optional<Stage> stageOfWholeStep(const RunsOnShow& shown);

}  // namespace vilab
