#include "run/outlook.h"

#include <algorithm>

#include "geometry/support_points.h"
#include "run/paths_in_view.h"
#include "study/block_group.h"

namespace vilab {

void Outlook::follow(const std::shared_ptr<const Problem>& problem) {
    if (std::exchange(problem_, problem) != problem) {
        flat_.reset();
        extents_.clear();
    }
}

const Flat& Outlook::flat(const RunsOnShow& shown) {
    follow(shown.problem);
    return flat_ ? *flat_ : flat_.emplace(problem_->set);
}

void Outlook::noteRuns(bool replaced) {
    directionsStale_ = sharesStale_ = true;
    if (replaced && provisionalPoints_) {
        provisionalPoints_ = 0;
    }
}

void Outlook::noteScene() {
    principal_ = {};
    provisionalPoints_ = 0;
    directionsStale_ = sharesStale_ = true;
}

void Outlook::setBusy(bool solving, bool inGesture) {
    solving_ = solving;
    inGesture_ = inGesture;
}

void Outlook::chooseDirections(const RunsOnShow& shown, const std::vector<Path>& paths) {
    std::size_t points = 0;
    for (const Path& path : paths) {
        points += path.size();
    }
    std::vector<Index> kept = keptComponents(shown.problem->size());
    const bool fits = principal_.frame.components == kept;
    if (fits && solving_ && provisionalPoints_ && points <= 2 * *provisionalPoints_) {
        return;
    }
    Matrix directions = principalAxes(paths, std::ssize(kept), flat(shown));
    principal_.frame = {std::move(kept), std::move(directions)};
    provisionalPoints_ = solving_ ? std::optional(points) : std::nullopt;
    directionsStale_ = solving_;
}

const Outlook::Principal& Outlook::principal(const RunsOnShow& shown) {
    const Index n = shown.problem->size();
    const Index size = std::min(n, mostKeptComponents);
    const auto& held = shown.view.directions;
    const bool isHeld = held.size() == 3 && std::ssize(held.front()) == size;
    const bool fits = principal_.frame.dimension() == 3 && principal_.frame.components.back() == n - 1;
    if (heldDirections_ != held || (isHeld && !fits)) {
        heldDirections_ = held;
        directionsStale_ = sharesStale_ = true;
        Orthonormaliser columns(size, 3);
        for (std::size_t j = 0; j < 3 && isHeld; ++j) {
            columns.offer(Vector::Map(held[j].data(), size));
        }
        if (isHeld) {
            principal_.frame = {keptComponents(n), columns.columns()};
        }
    }
    const bool waits = (solving_ || inGesture_) && !provisionalPoints_;
    const bool chooses = !isHeld && (!fits || (directionsStale_ && !waits));
    if (!chooses && !sharesStale_) {
        return principal_;
    }
    const std::vector<Path> paths = pathsInView(shown.runs, n);
    if (chooses) {
        chooseDirections(shown, paths);
    }
    principal_.shareOfPlane = shareOfSpread(paths, principal_.frame.directions.leftCols(2));
    principal_.shareOfSpace = shareOfSpread(paths, principal_.frame.directions);
    sharesStale_ = false;
    return principal_;
}

Matrix Outlook::extentOfSet(const RunsOnShow& shown, const Frame& frame) {
    // The window waits for this, so it is only asked of sets that answer in milliseconds.
    constexpr Index mostVariables = 30;
    constexpr Index mostRows = 2000;
    constexpr Index mostRowsWithCurves = 30;
    constexpr std::size_t mostRemembered = 16;
    follow(shown.problem);
    if (const auto known = std::ranges::find(extents_, frame, &std::pair<Frame, Matrix>::first);
        known != extents_.end()) {
        return known->second;
    }
    const FeasibleSet& set = problem_->set;
    Matrix extent = Eigen::RowVector2d(-infinity, infinity).replicate(frame.dimension(), 1);
    const Index rows = set.polyhedron().b.size() + std::ssize(set.curved());
    if (set.isWhole() || set.size() > mostVariables || rows > (set.curved().empty() ? mostRows : mostRowsWithCurves)) {
        return extent;
    }
    SupportPoints supports(set, Vector::Zero(set.size()), Interrupt::never());
    const double radius = std::max({1.0, supports.centre().norm(), shown.selectedStart().norm()});
    for (Index j = 0; j < frame.dimension(); ++j) {
        const Vector direction = frame.combination(Vector::Unit(frame.dimension(), j), set.size());
        for (const Index end : {0, 1}) {
            if (const auto support = supports.along(end == 0 ? Vector(-direction) : direction, radius)) {
                extent(j, end) = frame.coordinates(support->point)[j];
            }
        }
    }
    if (extents_.size() >= mostRemembered) {
        extents_.clear();
    }
    return extents_.emplace_back(frame, extent).second;
}

std::vector<IteratesMode> modesOffered(const RunsOnShow& shown) {
    // Beyond this the pairs are too many to read.
    constexpr Index largestInPairs = 5;
    const Index n = shown.problem ? shown.problem->size() : 0;
    const bool isModel = shown.problem && shown.problem->model;
    if (n <= 2) {
        std::vector offered{IteratesMode::Plane, IteratesMode::Components, IteratesMode::Profile};
        if (isModel) {
            offered.insert(offered.begin() + 1, IteratesMode::Shape);
        }
        return offered;
    }
    const Flat& flat = shown.outlook.flat(shown);
    const bool hasOwnPlanes = !flat.ownPlanes().empty();
    // Triangles show all of a small game at once, with its field. A network says more even so.
    const bool shapeLeads =
        isModel && (!hasOwnPlanes || flat.simplices().empty() || chooseGroup(shown.problem->model).front().isOverPairs);
    const std::vector<std::pair<IteratesMode, bool>> all{{IteratesMode::Shape, shapeLeads},
                                                         {IteratesMode::OwnPlane, hasOwnPlanes},
                                                         {IteratesMode::Shape, isModel && !shapeLeads},
                                                         {IteratesMode::Principal, true},
                                                         {IteratesMode::Coordinates, n <= mostKeptComponents},
                                                         {IteratesMode::Pairs, n <= largestInPairs},
                                                         {IteratesMode::Plane, n <= largestWithStepVectors},
                                                         {IteratesMode::PrincipalSpace, n > 3},
                                                         {IteratesMode::Space, n <= mostKeptComponents},
                                                         {IteratesMode::Components, true},
                                                         {IteratesMode::Profile, true},
                                                         {IteratesMode::HeatMap, true}};
    std::vector<IteratesMode> offered;
    for (const auto& [mode, exists] : all) {
        if (exists) {
            offered.push_back(mode);
        }
    }
    return offered;
}

IteratesMode modeOf(const RunsOnShow& shown) {
    const std::vector<IteratesMode> offered = modesOffered(shown);
    const bool namesBlock = !shown.view.block.empty() || !shown.suggestedBlock.empty();
    const auto ofBlock = namesBlock ? std::optional(IteratesMode::Shape) : std::nullopt;
    for (const std::optional<IteratesMode>& wanted : {shown.view.iterates, shown.suggestedMode, ofBlock}) {
        if (wanted && std::ranges::count(offered, *wanted) > 0) {
            return *wanted;
        }
    }
    return offered.front();
}

bool drawsPaths(IteratesMode mode) {
    return mode != IteratesMode::Components && mode != IteratesMode::Profile && mode != IteratesMode::HeatMap &&
           mode != IteratesMode::Shape;
}

bool drawsOneRun(IteratesMode mode) {
    return !drawsPaths(mode) && mode != IteratesMode::Profile;
}

bool isSpatial(IteratesMode mode) {
    return mode == IteratesMode::Space || mode == IteratesMode::PrincipalSpace;
}

bool isPrincipal(IteratesMode mode) {
    return mode == IteratesMode::Principal || mode == IteratesMode::PrincipalSpace;
}

bool stagesHaveOwnFrame(const RunsOnShow& shown) {
    const IteratesMode mode = modeOf(shown);
    return drawsPaths(mode) && mode != IteratesMode::Plane &&
           (mode != IteratesMode::Space || shown.problem->size() > 3);
}

std::optional<Stage> stageOfWholeStep(const RunsOnShow& shown) {
    return !shown.stage && stagesHaveOwnFrame(shown) ? std::nullopt : std::optional(Stage::Next);
}

}  // namespace vilab
