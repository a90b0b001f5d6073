#include "study/start_samples.h"

#include <cmath>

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

}  // namespace

Region cube(Index n, double low, double high) {
    if (!(low <= high) || !std::isfinite(high - low)) {
        throw InputError("the box of the starts needs finite ends, the lower one first");
    }
    return {Vector::Constant(n, low), Vector::Constant(n, high)};
}

Region regionOfInterest(const Problem& problem) {
    const Polyhedron& box = problem.set.polyhedron();
    Vector low = problem.set.project(problem.starts.empty() ? Vector::Zero(problem.size()) : problem.starts.front());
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

Region regionAroundStarts(const Problem& problem) {
    Region region = regionOfInterest(problem);
    for (const Vector& start : problem.starts) {
        region.lower = region.lower.cwiseMin(start);
        region.upper = region.upper.cwiseMax(start);
    }
    return region;
}

std::vector<Vector> sampleRegion(const Region& region, Index count, std::uint64_t seed) {
    requireRoomForStarts(region, count);
    Random random(seed);
    std::vector<Vector> points;
    while (std::ssize(points) < count) {
        points.push_back(drawFrom(region, random));
    }
    return points;
}

std::vector<Vector> sampleInside(const FeasibleSet& set, const Region& region, Index count, std::uint64_t seed,
                                 const std::stop_token& stop) {
    requireRoomForStarts(region, count);
    Random random(seed);
    std::vector<Vector> points;
    for (int misses = 0; std::ssize(points) < count && !stop.stop_requested();) {
        Vector point = drawFrom(region, random);
        if (misses >= 200) {
            const Vector other = set.project(drawFrom(region, random));
            points.push_back(set.project(other + random.uniform(0, 1) * (set.project(point) - other)));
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
