#include "document/scene.h"

#include <algorithm>

namespace vilab {

Index Scene::size() const {
    return source ? source->sizeOf(instance) : 0;
}

Settings Scene::usualSettings() const {
    return source ? source->info().solver : Settings();
}

std::vector<Solver> Scene::tickedSolvers() const {
    return tickedSolversOf(methods, settings, usualSettings());
}

void Scene::setInstance(const Instance& wanted) {
    const Index before = size();
    instance = wanted;
    if (size() != before) {
        starts.reset();
        startsFromFile.clear();
        view.resetPlane();
    }
}

Scene sceneFor(SourcePointer source) {
    const ProblemInfo& info = source->info();
    Scene scene;
    scene.settings = info.solver;
    scene.methods = parseEntries(source->isExample() ? "irqn,inm" : "irqn,inm,hybrid");
    if (!info.methods.empty()) {
        scene.methods.clear();
        std::ranges::transform(info.methods, std::back_inserter(scene.methods),
                               [](const std::string& spelling) { return parseEntry(spelling); });
    }
    scene.source = std::move(source);
    return scene;
}

std::vector<Start> listedStarts(const std::vector<Vector>& points) {
    std::vector<Start> starts;
    for (std::size_t i = 0; i < std::min(points.size(), mostListedStarts); ++i) {
        starts.push_back({points[i]});
    }
    return starts;
}

}  // namespace vilab
