#include "study/start_samples.h"

#include <cmath>

#include "subproblem/projector.h"
#include "support/limits.h"
#include "support/random.h"

namespace vilab {
namespace {

Vector drawFrom(const Region& region, Random& random) {
    return region.lower + (region.upper - region.lower).cwiseProduct(random.vector(region.lower.size(), 0, 1));
}

void requireRoomForStarts(const Region& region, Index count) {
    requireMemory(static_cast<double>(count * region.lower.size()) * sizeof(double), "these starts");
}

Vector firstStartOf(const Problem& problem) {
    return problem.starts.empty() ? Vector::Zero(problem.size()) : problem.starts.front();
}

/// `low` begins as a point of C.
Region regionAround(const Problem& problem, Vector low) {
    const Polyhedron& box = problem.set.polyhedron();
    Vector high = low;
    for (const auto* points : {&problem.starts, &problem.solutions}) {
        for (const Vector& point : *points) {
            low = low.cwiseMin(point);
            high = high.cwiseMax(point);
        }
    }
    const Vector margin = ((high - low) / 4).cwiseMax(high.cwiseAbs() / 4).cwiseMax(1);
    return {box.lower.array().isFinite().select(box.lower, low - margin),
            box.upper.array().isFinite().select(box.upper, high + margin)};
}

}  // namespace

Region cube(Index n, double low, double high) {
    if (!(low <= high) || !std::isfinite(high - low)) {
        throw InputError("the box of the starts needs finite ends, the lower one first");
    }
    return {Vector::Constant(n, low), Vector::Constant(n, high)};
}

bool projectsQuickly(const FeasibleSet& set) {
    // Each is about the size at which a projection comes to take ten milliseconds.
    constexpr Index mostUnknowns = 400;
    constexpr Index mostUnknownsWithCurves = 130;
    constexpr Index fewVariables = 30;
    constexpr Index mostRowsOverFewVariables = 2000;
    const Index rows = set.polyhedron().b.size() + std::ssize(set.curved());
    if (!set.curved().empty()) {
        return set.size() + rows <= mostUnknownsWithCurves;
    }
    return rows == 0 || set.size() + rows <= mostUnknowns ||
           (set.size() <= fewVariables && rows <= mostRowsOverFewVariables);
}

Region regionOfInterest(const Problem& problem, const Interrupt& interrupt) {
    return regionAround(problem, projectOn(problem.set, firstStartOf(problem), interrupt));
}

Region quickRegionOfInterest(const Problem& problem) {
    if (projectsQuickly(problem.set)) {
        return regionOfInterest(problem);
    }
    const Vector start = firstStartOf(problem);
    return regionAround(problem, problem.set.contains(start) ? start : problem.set.anchor());
}

Region regionAroundStarts(const Problem& problem) {
    Region region = quickRegionOfInterest(problem);
    for (const Vector& start : problem.starts) {
        region.lower = region.lower.cwiseMin(start);
        region.upper = region.upper.cwiseMax(start);
    }
    return region;
}

std::vector<Vector> sampleRegion(const Region& region, Index count, std::uint64_t seed, const std::stop_token& stop) {
    requireRoomForStarts(region, count);
    Random random(seed);
    std::vector<Vector> points;
    while (std::ssize(points) < count && !stop.stop_requested()) {
        points.push_back(drawFrom(region, random));
    }
    return points;
}

std::vector<Vector> sampleInside(const FeasibleSet& set, const Region& region, Index count, std::uint64_t seed,
                                 const std::stop_token& stop) {
    requireRoomForStarts(region, count);
    Random random(seed);
    std::vector<Vector> points;
    const Interrupt interrupt(stop, infinity);
    for (int misses = 0; std::ssize(points) < count && !stop.stop_requested();) {
        Vector point = drawFrom(region, random);
        if (misses >= 200) {
            try {
                const Vector other = projectOn(set, drawFrom(region, random), interrupt);
                points.push_back(projectOn(
                    set, other + random.uniform(0, 1) * (projectOn(set, point, interrupt) - other), interrupt));
            } catch (const Interrupted&) {
                break;
            }
        } else if (set.contains(point)) {
            points.push_back(std::move(point));
            misses = 0;
        } else {
            ++misses;
        }
    }
    return points;
}

}  // namespace vilab
