#include <QObject>

#include "plots/legend.h"
#include "plots/panel_figures.h"
#include "plots/paths.h"
#include "plots/sight.h"
#include "plots/space_scenery.h"

namespace vilab {
namespace {

Matrix extentOfStep(const StepGeometry& step, const Frame& frame) {
    // The hyperplane needs room around the points to be seen as a plane.
    constexpr double margin = 0.2;
    Eigen::AlignedBox3d box;
    for (const Vector* x : step.landmarks()) {
        box.extend(SpacePoint(frame.coordinates(*x)));
    }
    const SpacePoint room = SpacePoint::Constant(margin * box.sizes().maxCoeff());
    return (Matrix(3, 2) << box.min() - room, box.max() + room).finished();
}

Figure figureFor(const Camera& camera, const PanelContent& content, const QString& words) {
    Figure figure =
        figureOver(camera.range(), content.title, QObject::tr("across the screen"), QObject::tr("up the screen"));
    figure.axesShown = AxesShown::None;
    figure.turns = true;
    figure.note = content.theme.forExport ? words : QObject::tr("%1; drag to turn").arg(words);
    return figure;
}

void addSetAsBody(Figure& figure, const Camera& camera, const BodyRequest& request, IteratesPanel& panel,
                  const Theme& theme) {
    const FeasibleSet& set = request.problem->set;
    if (set.isWhole()) {
        return;
    }
    mergeLegend(figure.legend, setLegend(set.size() == 3 ? SetShown::Whole : SetShown::Shadow, theme));
    const auto* answer = panel.body.ask(request, *panel.plot, theme);
    if (answer != nullptr && answer->request.frame == request.frame) {
        addBody(figure, camera, answer->value.shape, !set.curved().empty(), theme);
        figure.title += answer->value.tight ? "" : " " + looseShadowWords();
    }
}

void addStep(Figure& figure, const Camera& camera, const Frame& space, const StepGeometry& step,
             const PanelContent& content) {
    const Theme& theme = content.theme;
    if (step.showsHyperplane()) {
        const auto [normal, offset] = step.hyperplaneIn(space);
        addPlane(figure, camera, normal, offset, theme);
        figure.legend.push_back({QObject::tr("the hyperplane"), withAlpha(theme.accent(), 0.35), Marker::Square});
    }
    step.drawPoints(figure, {step.from(), camera.screenOf(space), camera.range()}, false,
                    content.looks[content.shown.selected].colour, theme);
}

}  // namespace

Figure spaceFigure(const PanelContent& content, IteratesPanel& panel) {
    // A body that is cut off is hard to read, so the paths give up more room to it than in a plane.
    constexpr double limitOfSet = 4;
    const auto& [shown, looks, theme, runs, title, frame, step] = content;
    const Problem& problem = *shown.problem;
    const Matrix extent = step && content.follows()
                              ? extentOfStep(*step, frame)
                              : withSetIfModest(extentOfPaths(shown, frame), shown, frame, limitOfSet);
    const Camera camera(roomyBox(extent), shown.view.turn);
    const Frame screen = camera.screenOf(frame);
    Figure figure = figureFor(camera, content, sightWords(shown, frame));
    addPaths(figure, shown, looks, runs, positionIn(screen), theme);
    std::vector<SpacePoint> ends;
    for (const int index : runs) {
        if (looks[index].muted) {
            continue;
        }
        ends.emplace_back(frame.coordinates(shown.runs[index].history.steps().front().x));
        ends.emplace_back(frame.coordinates(shown.runs[index].stepAt(std::max(0, lastStepOfPaths(shown)))->x));
    }
    addPlumbLines(figure, camera, ends, theme);
    nameCorners(figure, problem, shown.outlook.flat(shown), screen, theme);
    QStringList names;
    for (Index j = 0; j < 3; ++j) {
        names << (frame.axis(j) >= 0 ? axisName(shown, frame, j) : QObject::tr("principal %1").arg(j + 1));
    }
    addAxesBox(figure, camera, names, theme);
    const Vector base = baseOfPlane(shown);
    const Surroundings surroundings{base, content.follows() ? 0 : reachOfPaths(shown, base)};
    addSetAsBody(figure, camera, {shown.problem, frame, camera.box().min(), camera.box().max(), surroundings}, panel,
                 theme);
    if (step && content.isStaged() && problem.size() == 3) {
        addStep(figure, camera, frame, *step, content);
    }
    return figure;
}

Figure stepSpaceFigure(const PanelContent& content, const StepGeometry& step, IteratesPanel& panel) {
    const RunsOnShow& shown = content.shown;
    const Frame frame = step.ownFrame(3, shown.outlook.flat(shown));
    const Camera camera(roomyBox(extentOfStep(step, frame)), shown.view.turn);
    Figure figure = figureFor(camera, content, QObject::tr("the space through %1").arg(step.spanWords(3)));
    addAxesBox(figure, camera, {QObject::tr("along the step"), QObject::tr("across"), QObject::tr("height")},
               content.theme);
    addSetAsBody(figure, camera,
                 {shown.runs[shown.selected].problem, frame, camera.box().min(), camera.box().max(), {step.from()}},
                 panel, content.theme);
    addStep(figure, camera, frame, step, content);
    return figure;
}

}  // namespace vilab
