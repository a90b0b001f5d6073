#pragma once

#include <cstdint>
#include <stop_token>

#include "vilab/problem.h"

namespace vilab {

/// Bounds for each component.
struct Region {
    Vector lower;
    Vector upper;
};

/// [low, high] in every component. Throws InputError unless both are finite and in order.
Region cube(Index n, double low, double high);

/// C's own bounds where it has them; elsewhere, an interval around the problem's starts and solutions.
Region regionOfInterest(const Problem& problem);

/// That region, widened to hold the problem's starts even where they lie outside C.
Region regionAroundStarts(const Problem& problem);

inline constexpr Index mostSampledStarts = 1'000'000;

/// Seeded points, uniform in the region.
std::vector<Vector> sampleRegion(const Region& region, Index count, std::uint64_t seed);

/// Seeded points of C. They are uniform on C's part of the region where that is a fair share of it; where C is thin
/// or flat, each is a random point between the projections of two points of the region. A stop leaves fewer.
std::vector<Vector> sampleInside(const FeasibleSet& set, const Region& region, Index count, std::uint64_t seed,
                                 const std::stop_token& stop = {});

}  // namespace vilab
