// The figures of one panel of the iterates, and what they are made from.
#pragma once

#include <algorithm>

#include "plots/field_layer.h"
#include "plots/run_looks.h"
#include "plots/set_layer.h"
#include "plots/step_geometry.h"
#include "study/whole_step.h"

namespace vilab {

struct BodyRequest {
    std::shared_ptr<const Problem> problem;
    Frame frame;
    SpacePoint low;
    SpacePoint high;
    Surroundings surroundings;

    [[nodiscard]] Shadow<Body> compute(const std::stop_token& stop) const {
        return shadowOfSet(problem->set, frame, Eigen::AlignedBox3d(low, high), surroundings, stop);
    }

    bool operator==(const BodyRequest&) const = default;
};

struct StepRequest {
    std::shared_ptr<const Problem> problem;
    RunRecipe recipe;
    int k = 1;

    [[nodiscard]] std::optional<WholeStep> compute(const std::stop_token& stop) const {
        return solveAgainUpTo(k, *problem, recipe.start, *recipe.method, recipe.settings, stop);
    }

    bool operator==(const StepRequest&) const = default;
};

/// A plot of the iterates, with the parts of its figures that workers compute.
struct IteratesPanel {
    PlotWidget* plot = nullptr;
    Deferred<SetRequest> set;
    Deferred<FieldRequest> field;
    Deferred<BodyRequest> body;
    Deferred<StepRequest> wholeStep;
};

/// It refers to its parts, and is used at once.
struct PanelContent {
    const RunsOnShow& shown;
    const RunLooks& looks;
    const Theme& theme;
    /// In the order of drawing.
    std::vector<int> runs;
    QString title;
    Frame frame;
    /// The selected run's step at the cursor, if the history has it.
    std::optional<StepGeometry> step;

    /// Whether that step is being taken apart here.
    [[nodiscard]] bool isStaged() const { return step && shown.stage && std::ranges::count(runs, shown.selected) > 0; }
    /// A film has fixed axes, unless it is of stages, which are too small to see from afar.
    [[nodiscard]] bool follows() const { return shown.view.follow && step && (!shown.filming || shown.stage); }
};

/// An empty one, with one scale on both axes.
Figure figureOver(const PlaneRange& range, const QString& title, const QString& across, const QString& up);
/// The paths in a plane, over what that shows of C.
Figure planeFigure(const PanelContent& content, IteratesPanel& panel);
/// The step in its own plane.
Figure stepPlaneFigure(const PanelContent& content, const StepGeometry& step, IteratesPanel& panel);
/// For n = 1: the graph of F.
Figure graphFigure(const PanelContent& content);
/// The paths in space, within C as a body.
Figure spaceFigure(const PanelContent& content, IteratesPanel& panel);
/// The step in its own space.
Figure stepSpaceFigure(const PanelContent& content, const StepGeometry& step, IteratesPanel& panel);

/// The point that the plane of a mode goes through, and that a click there takes its other coordinates from.
Vector baseOfPlane(const RunsOnShow& shown);

}  // namespace vilab
